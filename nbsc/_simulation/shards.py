"""The outcomes of a range of frames, in the form that is stored and added up."""

import base64
import zlib
from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from nbsc._decoding.contract import Outcomes

DETAILED_FRAMES = 1 << 24  # below this number each frame's effort is stored, so that any budget is served exactly
JOINED_SECONDS = 60.0  # later shards are joined up to this cost, which is the most that a cut inside one repeats
JOB_BORDER = 10**6  # shards are not joined across a multiple of this, where a job of a cluster usually starts
FEW_FAILURES = 4  # a later shard with no more failures is cut after each, where `max_errors` may end a run
_STAGE_SHIFT, _READ_SHIFT, _SIGN_SHIFT = 24, 27, 31


class Effort(NamedTuple):
    """What a frame took. In a shard it is packed into one number, which is negative if it `failed_alone`."""

    iterations: int
    stage: int
    read: int
    failed_alone: bool

    @classmethod
    def unpacked(cls, number: int) -> "Effort":
        stage = number % (1 << _READ_SHIFT) >> _STAGE_SHIFT
        read = number % (1 << _SIGN_SHIFT) >> _READ_SHIFT
        return cls(number % (1 << _STAGE_SHIFT), stage, read, number < 0)


@dataclass(frozen=True)
class Shard:
    """Frames `start` to `stop`.

    Attributes:
        failures, undetected: The numbers of the frames that failed, and of those among them that ended on a codeword.
        wrong_bits: For each failure; None in format 1, which did not count them.
        efforts: How many frames took each packed `Effort`.
        each: Every frame's effort, as 32-bit little-endian numbers, in zlib and base64; or None.
        stale: Whether another version of the simulator made it. This follows from its folder, and is not stored.
    """

    start: int
    stop: int
    failures: list[int]
    undetected: list[int]
    wrong_bits: list[int] | None
    efforts: dict[int, int]
    each: str | None
    seconds: float
    stale: bool = False

    @classmethod
    def of(cls, start: int, outcomes: Outcomes, seconds: float) -> "Shard":
        efforts = outcomes.iterations | outcomes.stage << _STAGE_SHIFT | outcomes.read << _READ_SHIFT
        efforts |= outcomes.failed_alone << _SIGN_SHIFT
        failed = np.flatnonzero(outcomes.failed)
        failures = (start + failed).tolist()
        undetected = (start + failed[outcomes.unsatisfied[failed] == 0]).tolist()
        bits = outcomes.wrong_bits[failed].tolist()
        return cls(start, start + len(efforts), failures, undetected, bits, *_packed(efforts), seconds)

    @classmethod
    def from_json(cls, content: dict[str, Any], stale: bool) -> "Shard":
        """From format 2, or from format 1, which has only `each`."""
        efforts = dict(content["efforts"]) if "efforts" in content else _histogram(_unpacked(content["each"]))
        counts = (content[name] for name in ("start", "stop", "failures", "undetected"))
        return cls(*counts, content.get("wrong_bits"), efforts, content["each"], content["seconds"], stale)  # type: ignore[call-arg]

    def as_json(self) -> dict[str, Any]:
        own = {name: value for name, value in vars(self).items() if name != "stale"}
        return own | {"efforts": sorted(self.efforts.items())}

    def part(self, start: int, stop: int) -> "Shard | None":
        """The shard of some of the frames, or None if that needs details that were not kept."""
        if (start, stop) == (self.start, self.stop):
            return self
        if self.each is None:
            return None
        inside = slice(*np.searchsorted(self.failures, [start, stop]))
        efforts, each = _packed(_unpacked(self.each)[start - self.start : stop - self.start])
        undetected = [frame for frame in self.undetected if start <= frame < stop]
        bits = None if self.wrong_bits is None else self.wrong_bits[inside]
        seconds = self.seconds * (stop - start) / (self.stop - self.start)
        return Shard(start, stop, self.failures[inside], undetected, bits, efforts, each, seconds, self.stale)

    def for_keeping(self) -> list["Shard"]:
        """The shard as the store holds it: whole if it is an early one, and else without its details."""
        if self.start < DETAILED_FRAMES or self.each is None:
            return [self]
        ends = [frame + 1 for frame in self.failures] if len(self.failures) <= FEW_FAILURES else []
        parts = (self.part(*span) for span in pairwise(sorted({self.start, *ends, self.stop})))
        return [replace(part, each=None) for part in parts if part]


def _histogram(efforts: np.ndarray) -> dict[int, int]:
    return dict(zip(*(column.tolist() for column in np.unique(efforts, return_counts=True)), strict=True))


def _packed(efforts: np.ndarray) -> tuple[dict[int, int], str]:
    return _histogram(efforts), base64.b64encode(zlib.compress(efforts.astype("<i4").tobytes(), 3)).decode()


def _unpacked(each: str) -> np.ndarray:
    return np.frombuffer(zlib.decompress(base64.b64decode(each)), "<i4")


def compacted(shards: list[Shard]) -> list[Shard]:
    """The shards in order, without repeats, and with short neighbours that have no details joined."""
    result: list[Shard] = []
    for _, shard in sorted({(shard.start, shard.stop): shard for shard in shards}.items()):
        last = result[-1] if result else None
        if (
            last is None
            or last.stop != shard.start
            or shard.start % JOB_BORDER == 0
            or last.each is not None
            or shard.each is not None
            or last.seconds + shard.seconds > JOINED_SECONDS
            or last.failures[-1:] == [last.stop - 1]
        ):
            result.append(shard)
            continue
        lists = last.failures + shard.failures, last.undetected + shard.undetected
        bits = (last.wrong_bits or []) + (shard.wrong_bits or [])
        efforts = Counter(last.efforts) + Counter(shard.efforts)
        result[-1] = Shard(last.start, shard.stop, *lists, bits, efforts, None, last.seconds + shard.seconds)
    return result


def route(shards: list[Shard], start: int, stop: int) -> tuple[list[Shard], list[tuple[int, int]]]:
    """Parts of the shards, and the gaps between them, that cover each frame from `start` to `stop` once.

    Of shards that overlap, a current one goes before a stale one, and then the one that reaches furthest.
    """
    waiting = sorted(shards, key=lambda shard: -shard.start)
    begun: list[Shard] = []
    parts, gaps = [], []
    while start < stop:
        while waiting and waiting[-1].start <= start:
            begun.append(waiting.pop())
        begun = sorted((shard for shard in begun if shard.stop > start), key=lambda shard: (shard.stale, -shard.stop))
        part = next(filter(None, (shard.part(start, min(shard.stop, stop)) for shard in begun)), None)
        if part:
            end = part.stop
            parts.append(part)
        else:
            end = min(waiting[-1].start, stop) if waiting else stop
            gaps.append((start, end))
        start = end
    return parts, gaps
