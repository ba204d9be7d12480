"""What a plan depends on beside its config: users' code files, and what their own functions compute with."""

import hashlib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from nbsc._channels.kinds import AXES, build_channel, kind_of
from nbsc._errors import InputError
from nbsc._files import read_bytes, read_json, write_bytes, write_json
from nbsc._plugins import live_version, source_version
from nbsc._shipped_files import file_path
from nbsc._sources import digest

COPIES = Path("work/files")  # each code file as the run first read it: in a folder named after its hash
FACTS = COPIES / "facts.json"
ANY_RBER = 1e-3


def sha256(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def copy_of(content_hash: str, folder: Path = Path()) -> Path | None:
    """A results folder's copy of the file with this hash."""
    return min((folder / COPIES / content_hash).glob("[!.]*"), default=None)


def find_code_file(name: str, content_hash: str | None, folder: Path) -> Path:
    """The file that a config in `folder` names. With a hash, it is that file or the results folder's copy of it."""
    path = file_path(name, folder)
    if content_hash is None:
        return path
    for candidate in (path, copy_of(content_hash, folder) if content_hash.isalnum() else None):
        if candidate and candidate.is_file() and sha256(read_bytes(candidate)) == content_hash:
            return candidate
    raise InputError(f"{name}: found no file of this name whose sha256 is {content_hash}; put it beside the config")


class Inputs:
    """Facts that are found once, by the main process. Cluster jobs take its word, since the files may have changed."""

    def __init__(self, facts: Mapping[str, Any] | None = None) -> None:
        self._facts = dict(facts or {})
        self.contents: dict[str, bytes] = {}

    @classmethod
    def recorded_in(cls, folder: Path) -> "Inputs":
        return cls(read_json(folder / FACTS))

    def record(self) -> None:
        """In the results' folder: keep the facts, and a copy of each file."""
        for path, content in self.contents.items():
            write_bytes(COPIES / sha256(content) / Path(path).name.lstrip(".").removesuffix(".gz"), content)
        write_json(FACTS, self._facts)

    def fact(self, name: str, find: Callable[[], Any]) -> Any:
        if name not in self._facts:
            self._facts[name] = find()
        return self._facts[name]

    def file(self, path: str) -> str:
        return self.fact(f"file {path}", lambda: sha256(self.contents.setdefault(path, read_bytes(path))))

    def function(self, reference: str) -> str:
        return self.fact(f"function {reference}", lambda: digest([source_version(reference), live_version(reference)]))

    def channel(self, settings: Mapping[str, Any]) -> str:
        """What a user's channel returns: at its point, or at some RBER if it has none."""
        is_family = kind_of(settings["kind"]).axes and not settings.keys() & AXES
        point = {**settings, "rber": ANY_RBER} if is_family else settings
        return self.fact(f"channel {digest(point)}", lambda: digest(dict(build_channel(point).settings)))
