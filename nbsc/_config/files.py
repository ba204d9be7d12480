"""The user's files that a config names."""

import hashlib
from pathlib import Path

from nbsc._channels.kinds import TABLE_OPTIONS
from nbsc._config.model import Settings
from nbsc._config.recipes import COPIES, Imported
from nbsc._errors import InputError
from nbsc._files import read_bytes
from nbsc._shipped_files import file_path


class NamedFiles:
    """Reads them, relative to the config's `folder`, and keeps their `paths`. Each reader is imported when needed."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.paths: list[Path] = []

    def _find(self, name: str) -> Path:
        self.paths.append(file_path(name, self.folder))
        return self.paths[-1]

    def code(self, name: str, sha256: str | None, hints: Settings) -> Imported:
        """With a hash, it is that file or else the results folder's copy of it."""
        candidates = [self._find(name)]
        if sha256 is not None:
            copies = sorted((self.folder / COPIES / sha256).glob("[!.]*")) if sha256.isalnum() else []
            candidates = [path for path in (*candidates, *copies) if path.is_file()]
        for path in candidates:
            content = read_bytes(path)
            found = hashlib.sha256(content).hexdigest()
            if sha256 in (None, found):
                return Imported(path, content, found, hints)
        raise InputError(f"{name}: found no file of this name whose sha256 is {sha256}; put it beside the config")

    def with_tables(self, options: Settings) -> Settings:
        """A channel's or a design's options, with the content of each table in place of its name."""
        options = dict(options)
        if any(isinstance(options.get(option.name), str) for option in TABLE_OPTIONS):
            from nbsc._formats.channel_files import with_channel_tables

            options = with_channel_tables(options, lambda _, name: self._find(name))
        if isinstance(options.get("partition"), str):
            from nbsc._formats.partitions import read_partition

            options["partition"] = read_partition(self._find(options["partition"]))
        if isinstance(options.get("protograph"), str):
            from nbsc._formats.files import read_protograph

            base = read_protograph(self._find(options["protograph"]), puncture=options.get("puncture", ()))
            if base.length > 1:
                raise InputError("protograph takes one table, and the file holds a chain; `nbsc lift` takes that")
            options |= {"protograph": base.table.tolist(), "puncture": base.punctured.tolist()}
        return options

    def curve(self, name: str) -> list[dict[str, float]]:
        from nbsc._formats.tables import read_curve

        return read_curve(self._find(name))
