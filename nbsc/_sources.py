"""Fingerprints of the package's own source, so that no version has to be raised by hand."""

import hashlib
import json
import re
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent
_IMPORT = re.compile(rb"^[ \t]*from (nbsc(?:\.\w+)+) import", re.MULTILINE)
# These cannot change a number, so an edit to them invalidates nothing.
_NEUTRAL = {"nbsc._errors", "nbsc._files", "nbsc._progress", "nbsc._experiment.jobs"}


def digest(value: object) -> str:
    """Hash a JSON value; the order of keys plays no part."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:20]


def file_digest(path: Path) -> str:
    """Hash a source file, whatever line ends the checkout gave it."""
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()


def imports_of(path: Path) -> set[str]:
    """The package's modules that a file imports. They must be written `from nbsc.<module> import <name>`."""
    return {name.decode() for name in _IMPORT.findall(path.read_bytes())}


@cache
def _scan(module: str) -> tuple[str, set[str]]:
    path = PACKAGE.joinpath(*module.split(".")[1:]).with_suffix(".py")
    return file_digest(path), imports_of(path)


@cache
def fingerprint(*modules: str) -> str:
    """Hash the source of `modules` and of every module of the package that they import, directly or not."""
    seen: dict[str, str] = {}
    waiting = set(modules)
    while waiting := waiting - seen.keys() - _NEUTRAL:
        module = waiting.pop()
        seen[module], imported = _scan(module)
        waiting |= imported
    return digest(seen)
