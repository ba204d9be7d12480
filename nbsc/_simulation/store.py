"""The durable store of counts.

    DIR/<task>/task.json                                   what was simulated: matrix, channel, decoder and seed
    DIR/<task>/<version>/<start>-<stop>-<errors>-<id>.json a pack of shards within those frames (format 2)
    DIR/<task>/<version>/<start>-<stop>.json               one shard (format 1), which is only ever read
    DIR/<task>/<version>/note-<name>.json                  a step of an estimate

The version is a fingerprint of the simulator's source, and of a user's decoder. A file never changes. To add a shard,
a job writes a new pack that holds it and the small packs of its stretch of frames, and only then deletes those. Every
name is new, so jobs that merge at once can only duplicate frames, never lose them, and no lock is needed.
"""

import json
import re
import time
import uuid
from collections.abc import Mapping
from contextlib import suppress
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

from nbsc._errors import InputError
from nbsc._files import PathLike, read_json, write_json, write_text
from nbsc._hashing import digest
from nbsc._plugins import is_reference, source_version
from nbsc._progress import log
from nbsc._simulation.shards import Shard, compacted
from nbsc._sources import fingerprint

FORMAT, TASK_FORMAT = 2, 1
STRETCH = 1 << 24  # frames whose packs are merged
FULL_BYTES = 1 << 19  # a larger pack is left alone, so that saving stays quick
READ_TRIES, READ_PAUSE = 3, 0.2  # a network file system may fail for a moment
_PACK = re.compile(r"(\d{12,})-(\d{12,})(?:-(\d+)-[0-9a-f]+)?\.json")
_HASH = re.compile(r"[0-9a-f]{20}")


def simulator_fingerprint() -> str:
    """It covers the channels, the decoders, and the definition of a frame error."""
    return fingerprint("nbsc._simulation.montecarlo")


def decoder_version(users: list[Any]) -> str:
    """The part of a version that stands for the source files of the user's stages."""
    return f"-{digest([source_version(stage) for stage in users])}" if users else ""


class Pack(NamedTuple):
    """What a file's name says of it. `errors` is None in format 1."""

    start: int
    stop: int
    errors: int | None
    path: Path


def _packs(folder: Path) -> list[Pack]:
    names = [(_PACK.fullmatch(path.name), path) for path in folder.glob("[0-9]*.json")]
    found = [Pack(int(name[1]), int(name[2]), int(name[3]) if name[3] else None, path) for name, path in names if name]
    return sorted(found, key=lambda pack: (pack.start, -pack.stop))


def _write(path: Path, content: Mapping[str, Any]) -> None:
    content = {"format": FORMAT, "task": path.parent.parent.name, **content}
    write_text(path, json.dumps(content | {"checksum": digest(content)}, separators=(",", ":")) + "\n")


def _read(path: Path, *, repair: bool) -> dict[str, Any] | None:
    """A file's content, or None if it is damaged; `repair` then sets it aside. An error of reading is no damage."""
    for tries_left in reversed(range(READ_TRIES)):
        try:
            data = path.read_bytes()
            break
        except FileNotFoundError:
            raise
        except OSError as error:
            if not tries_left:
                raise InputError(f"{path}: cannot be read: {error.strerror}") from None
            time.sleep(READ_PAUSE)
    with suppress(json.JSONDecodeError, UnicodeDecodeError, RecursionError):
        content = json.loads(data)
        if isinstance(content, dict) and content.pop("checksum", None) == digest(content):
            if content["format"] > FORMAT:
                raise InputError(f"{path}: written by a newer nbsc; this one reads up to format {FORMAT}")
            if content["task"] == path.parent.parent.name:
                return content
    log.warning("damaged shard %s: its frames %s", path, "will be simulated again" if repair else "are left out")
    if repair:
        with suppress(FileNotFoundError):
            path.replace(path.with_suffix(".damaged"))
    return None


def _shards_of(pack: Pack, *, stale: bool, repair: bool) -> list[Shard]:
    content = _read(pack.path, repair=repair)
    return [Shard.from_json(shard, stale) for shard in content.get("shards", [content])] if content else []


def _shards(folder: Path, start: int, stop: float, *, stale: bool, repair: bool) -> list[Shard]:
    """The shards of the packs that touch these frames. One that another job merges meanwhile is looked for again.

    Args:
        stale: Whether they are of another version of the simulator.
        repair: Whether to set a damaged pack aside.
    """
    found: dict[Path, list[Shard]] = {}
    while unread := [
        pack for pack in _packs(folder) if pack.start < stop and pack.stop > start and pack.path not in found
    ]:
        vanished = False
        for pack in unread:
            try:
                found[pack.path] = _shards_of(pack, stale=stale, repair=repair)
            except FileNotFoundError:
                found[pack.path], vanished = [], True
        if not vanished:
            break
    return [shard for shards in found.values() for shard in shards]


def _task_of(folder: Path) -> dict[str, Any] | None:
    """The content of a task's task.json, or None if that is missing or damaged."""
    try:
        content = read_json(folder / "task.json")
    except InputError:
        return None
    whole = isinstance(content, dict) and digest({k: v for k, v in content.items() if k != "format"}) == folder.name
    return content if whole else None


class Store:
    """What one `version` of the simulator has stored, or is to store, of one task."""

    def __init__(self, folder: PathLike, task: Mapping[str, Any], version: str) -> None:
        if Path(folder).exists() and not Path(folder).is_dir():
            raise InputError(f"{folder}: a store of counts is a folder, and this is a file")
        self.task, self.folder = task, Path(folder) / digest(task)
        self.current = self.folder / version
        if self.folder.exists():
            self._describe()

    def _describe(self) -> None:
        if _task_of(self.folder) is None:
            write_json(self.folder / "task.json", {"format": TASK_FORMAT, **self.task})

    def load(self, start: int, stop: int, *, reuse_stale: bool) -> list[Shard]:
        """The shards that may hold frames from `start` to `stop`. No other file is opened."""
        # Releases 1 and 2 sent real codewords only to some points, and said so in their tasks.
        earlier = self.folder.with_name(digest({**self.task, "words": "codewords"}))
        stale = [folder for task in (self.folder, earlier) for folder in task.glob("*/") if folder != self.current]
        if stale and not reuse_stale:
            log.warning("%s has counts from another version of the simulator; they are kept but not used", stale[0])
        folders = [self.current, *(stale if reuse_stale else [])]
        return [shard for each in folders for shard in _shards(each, start, stop, stale=each in stale, repair=True)]

    def errors_before(self, frame: int) -> tuple[int, int]:
        """At least how many failures lie in the packs that end by `frame`, and where the last of those ends."""
        errors = reached = 0
        for pack in _packs(self.current):
            if reached <= pack.start and pack.stop <= frame:
                errors, reached = errors + (pack.errors or 0), pack.stop
        return errors, reached

    def save(self, *shards: Shard) -> None:
        self._describe()
        kept = sorted((part for shard in shards for part in shard.for_keeping()), key=lambda shard: shard.start)
        for stretch, new in groupby(kept, key=lambda shard: shard.start // STRETCH):
            content, absorbed = list(new), []
            for pack in _packs(self.current):
                with suppress(FileNotFoundError):
                    if (
                        pack.start // STRETCH == stretch
                        and pack.errors is not None
                        and pack.path.stat().st_size < FULL_BYTES
                    ):
                        content += _shards_of(pack, stale=False, repair=True)
                        absorbed.append(pack.path)
            content = compacted(content)
            span = f"{content[0].start:012}-{max(shard.stop for shard in content):012}"
            errors = len({frame for shard in content for frame in shard.failures})
            _write(
                self.current / f"{span}-{errors}-{uuid.uuid4().hex[:12]}.json",
                {"shards": [each.as_json() for each in content]},
            )
            for path in absorbed:
                path.unlink(missing_ok=True)

    def note(self, name: str) -> Any:
        """The JSON value that was kept under this name, or None."""
        with suppress(FileNotFoundError):
            return (_read(self.current / f"note-{name}.json", repair=True) or {}).get("note")
        return None

    def keep_note(self, name: str, value: Any) -> None:
        self._describe()
        _write(self.current / f"note-{name}.json", {"note": value})


def stored_counts(folder: PathLike) -> list[dict[str, Any]]:
    """What a store holds: one entry for each task and version of the simulator.

    An entry has the task's `matrix`, `channel`, `decoder`, `seed` and `purpose`, the `frames` and `frame_errors` that
    are stored, and whether its `fingerprint` is the `current` one.
    """
    if not Path(folder).is_dir():
        raise InputError(f"{folder}: no such folder")
    entries = []
    for part in sorted(part for part in Path(folder).glob("*/*/") if _HASH.fullmatch(part.parent.name)):
        shards = sorted(_shards(part, 0, float("inf"), stale=False, repair=False), key=lambda shard: shard.start)
        if not shards:
            continue
        if (task := _task_of(part.parent)) is None:
            log.warning(
                "%s is damaged, so its counts are left out; the next run of them mends it", part.parent / "task.json"
            )
            continue
        frames = reached = 0
        for shard in shards:
            frames = frames + max(shard.stop - max(shard.start, reached), 0)
            reached = max(reached, shard.stop)
        users = list(filter(is_reference, task["decoder"]["algorithm"].split(",")))
        current = part.name.startswith(simulator_fingerprint() + decoder_version(users))
        errors = len({frame for shard in shards for frame in shard.failures})
        entries.append(task | {"fingerprint": part.name, "current": current, "frames": frames, "frame_errors": errors})
    return entries
