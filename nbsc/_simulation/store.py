"""The durable store of counts.

    DIR/<task>/task.json                          what was simulated: matrix, channel, decoder and seed
    DIR/<task>/<fingerprint>/<start>-<stop>.json  a shard: the outcomes of those frames

The fingerprint is a hash of the simulator's source. Shards are written atomically and never changed. A frame's
outcome does not depend on its shard, so shards may overlap and merge in any order.
"""

import base64
import json
import zlib
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from nbsc._errors import InputError
from nbsc._files import PathLike, read_json, write_json, write_text
from nbsc._progress import log
from nbsc._sources import digest, fingerprint

FORMAT = 1


def simulator_fingerprint() -> str:
    return fingerprint("nbsc._simulation.engine", "nbsc._channels.flash")


@dataclass(frozen=True)
class Shard:
    """Frames `start` to `stop`. `each` has every frame's iterations: 32-bit little-endian, zlib, base64."""

    start: int
    stop: int
    failures: list[int]
    undetected: list[int]
    iterations: int
    each: str
    seconds: float
    fingerprint: str

    @classmethod
    def of(
        cls, start: int, iterations: np.ndarray, failed: np.ndarray, undetected: np.ndarray, seconds: float
    ) -> "Shard":
        each = base64.b64encode(zlib.compress(iterations.astype("<i4").tobytes(), 3)).decode()
        failures, silent = ((start + np.flatnonzero(flags)).tolist() for flags in (failed, undetected))
        stop = start + len(iterations)
        return cls(start, stop, failures, silent, int(iterations.sum()), each, seconds, simulator_fingerprint())

    def iterations_between(self, start: int, stop: int) -> int:
        if (start, stop) == (self.start, self.stop):
            return self.iterations
        each = np.frombuffer(zlib.decompress(base64.b64decode(self.each)), "<i4")
        return int(each[start - self.start : stop - self.start].sum())


class Store:
    """The shards of one task."""

    def __init__(self, folder: PathLike, task: Mapping[str, Any]) -> None:
        if Path(folder).exists() and not Path(folder).is_dir():
            raise InputError(f"{folder}: a store of counts is a folder, and this is a file")
        self.task, self.folder = task, Path(folder) / digest(task)

    def load(self, *, reuse_stale: bool) -> list[Shard]:
        current = simulator_fingerprint()
        stale = [folder for folder in self.folder.glob("*/") if folder.name != current]
        if stale and not reuse_stale:
            log.warning("%s has counts from another version of the simulator; they are kept but not used", self.folder)
        folders = [self.folder / current, *(stale if reuse_stale else [])]
        return [shard for folder in folders for shard in _shards(folder, repair=True) if shard]

    def save(self, shard: Shard) -> None:
        if not (self.folder / "task.json").exists():
            write_json(self.folder / "task.json", {"format": FORMAT, **self.task})
        content = {"format": FORMAT, "task": self.folder.name, **asdict(shard)}
        path = self.folder / shard.fingerprint / f"{shard.start:012}-{shard.stop:012}.json"
        write_text(path, json.dumps(content | {"checksum": digest(content)}) + "\n")


def _shards(folder: Path, *, repair: bool) -> Iterator[Shard | None]:
    """Each shard of a folder, or None for a damaged one, which `repair` sets aside."""
    for path in sorted(folder.glob("[0-9]*.json")):
        shard = _read_shard(path)
        if shard is None:
            log.warning(
                "damaged shard %s: its frames %s", path, "will be simulated again" if repair else "are left out"
            )
            if repair and path.exists():
                path.replace(path.with_suffix(".damaged"))
        yield shard


def _read_shard(path: Path) -> Shard | None:
    try:
        content = read_json(path)
    except InputError:
        return None
    if not isinstance(content, dict) or content.pop("checksum", None) != digest(content):
        return None
    if content.pop("format") > FORMAT:
        raise InputError(f"{path}: written by a newer nbsc; this one reads format {FORMAT}")
    return Shard(**content) if content.pop("task") == path.parent.parent.name else None


def set_aside_damaged(folder: PathLike) -> set[str]:
    """Check every shard of a store, and return the tasks that lost one."""
    return {part.parent.name for part in Path(folder).glob("*/*/") if None in list(_shards(part, repair=True))}


def stored_counts(folder: PathLike) -> list[dict[str, Any]]:
    """What a store holds: one entry for each task and simulator fingerprint, whether `current` or not."""
    if not Path(folder).is_dir():
        raise InputError(f"{folder}: no such folder")
    entries = []
    for part in sorted(Path(folder).glob("*/*/")):
        shards = sorted(filter(None, _shards(part, repair=False)), key=lambda shard: shard.start)
        if not shards:
            continue
        frames = reached = 0
        for shard in shards:
            frames, reached = frames + max(shard.stop - max(shard.start, reached), 0), max(reached, shard.stop)
        entries.append(
            read_json(part.parent / "task.json")
            | {"fingerprint": part.name, "current": part.name == simulator_fingerprint(), "frames": frames}
            | {"frame_errors": len({frame for shard in shards for frame in shard.failures})}
        )
    return entries
