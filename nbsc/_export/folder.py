"""The folder of an export. Its list of files says which are nbsc's, and only those are ever replaced or deleted."""

import hashlib
import os
from collections.abc import Iterable
from pathlib import Path

from nbsc._errors import InputError
from nbsc._export.tables import FORMAT
from nbsc._files import PathLike, read_json, write_bytes, write_json
from nbsc._hashing import sha256_of

LIST = "files.json"


class ExportFolder:
    """It refuses, before anything is written, to take the place of a user's file under one of these `names`."""

    def __init__(self, folder: PathLike, names: Iterable[str]) -> None:
        self._folder = Path(folder)
        if self._folder.exists() and not self._folder.is_dir():
            raise InputError(f"{folder}: an export is a folder, and this is a file")
        self._earlier: dict[str, list[str]] = self._listed()
        self._written: dict[str, list[str]] = {}
        for name in names:
            if os.path.lexists(self._folder / name) and not self._is_ours(name):
                raise InputError(
                    f"{self._folder / name} was not written by nbsc, or was edited since; move it away, "
                    "or name another folder"
                )

    def _listed(self) -> dict[str, list[str]]:
        path = self._folder / LIST
        content = read_json(path) if path.exists() else {"kind": "export", "sha256": {}}
        if not (isinstance(content, dict) and content.get("kind") == "export" and "sha256" in content):
            raise InputError(f"{path} was not written by nbsc; move it away, or name another folder")
        return content["sha256"]

    def _is_ours(self, name: str) -> bool:
        path = self._folder / name
        is_plain = path.is_file() and not path.is_symlink() and path.resolve().is_relative_to(self._folder.resolve())
        return is_plain and sha256_of(path) in self._earlier.get(name, [])

    def write(self, files: dict[str, bytes]) -> None:
        """The list is written first, with the old hashes and the new, so that a kill leaves no file unknown."""
        self._written |= {name: [hashlib.sha256(content).hexdigest()] for name, content in files.items()}
        both = {name: [*self._earlier.get(name, []), *hashes] for name, hashes in self._written.items()}
        self._save_list(self._earlier | both, is_whole=False)
        for name, content in files.items():
            write_bytes(self._folder / name, content)

    def finish(self) -> list[str]:
        """Delete what only an earlier export had, and return the names of all files."""
        for name in self._earlier.keys() - self._written.keys():
            if self._is_ours(name):
                path = self._folder / name
                path.unlink()
                if not any(path.parent.iterdir()):
                    path.parent.rmdir()
        self._save_list(self._written, is_whole=True)
        return [*self._written, LIST]

    def _save_list(self, hashes: dict[str, list[str]], *, is_whole: bool) -> None:
        write_json(self._folder / LIST, {"kind": "export", "format": FORMAT, "complete": is_whole, "sha256": hashes})
