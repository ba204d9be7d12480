"""Short hashes, which name stored files and key random streams."""

import hashlib
import json
import os
from pathlib import Path

DIGITS = 20


def bytes_digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:DIGITS]


def digest(value: object) -> str:
    """Hash a JSON value. The order of keys plays no part."""
    return bytes_digest(json.dumps(value, sort_keys=True).encode())


def sha256_of(path: str | os.PathLike[str]) -> str:
    """The whole hash of a file, as `sha256sum` prints it."""
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
