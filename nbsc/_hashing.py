"""Short hashes, which name stored files and key random streams."""

import hashlib
import json

DIGITS = 20


def bytes_digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:DIGITS]


def digest(value: object) -> str:
    """Hash a JSON value. The order of keys plays no part."""
    return bytes_digest(json.dumps(value, sort_keys=True).encode())
