"""What a repeat of an estimate finds: parts of the error rate, each with some failures that stand for it."""

from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from nbsc._channels.frames import Frames
from nbsc._estimation.intervals import Sum
from nbsc._estimation.splitting import evenly
from nbsc._simulation.engine import Engine
from nbsc._simulation.failures import classify_failure, trace_frames

# The names of the parts, which estimator.py explains. The last two each come for small failures and for large ones.
PLAIN, COVERED = "plain", "covered"
BEYOND, UNCOVERED = ("small_beyond", "large_beyond"), ("small_uncovered", "large_uncovered")
MOST_BITS_IF_SMALL = 48
LEAST_TERM = 1e-300  # a smaller one has too few digits to be divided or drawn by


class Examined(NamedTuple):
    """A failure that stands for the part `weight` of the error rate, and what a last resort, if any, leaves of it."""

    weight: float
    kind: str
    wrong_bits: int
    undetected: bool


class Part(NamedTuple):
    """A part of the error `rate` before any last resort, with what of it is `undetected`, and its `wrong_bits`."""

    rate: Sum
    undetected: float
    wrong_bits: float
    examined: list[Examined]

    def times(self, factor: float) -> "Part":
        examined = [each._replace(weight=factor * each.weight) for each in self.examined]
        return Part(self.rate.times(factor), factor * self.undetected, factor * self.wrong_bits, examined)


class Repeat(NamedTuple):
    """What one repeat found. `rung_rates` are splitting's error rates, at the rungs that it reached."""

    parts: dict[str, Part]
    rung_rates: list[float]
    frames: int
    frame_errors: int

    @classmethod
    def from_json(cls, value: Any) -> "Repeat":
        repeat = cls(*value)
        parts = {
            name: Part(Sum(*rate), undetected, wrong_bits, [Examined(*each) for each in examined])
            for name, (rate, undetected, wrong_bits, examined) in repeat.parts.items()
        }
        return repeat._replace(parts=parts)


def by_size(terms: np.ndarray, wrong_bits: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The terms of the small failures and those of the large ones, each with zeros for the others."""
    is_small = wrong_bits <= MOST_BITS_IF_SMALL
    return terms * is_small, terms * ~is_small


class Collector:
    """Adds up one part batch by batch, and keeps `count` failures that are drawn in proportion to their terms."""

    def __init__(self, count: int, generator: np.random.Generator) -> None:
        self._generator, self._part = generator, Part(Sum(), 0.0, 0.0, [])
        self._kept: list[Any] = [None] * count
        self._serials, self._seen = np.zeros(count, np.int64), 0

    def add(
        self, terms: np.ndarray, wrong_bits: np.ndarray, undetected: np.ndarray, take: Callable[[Any], Any]
    ) -> None:
        """Add a batch of failures. `take` gives what is kept of those at some places."""
        terms = np.where(terms > LEAST_TERM, terms, 0.0)
        before, rate = self._part, Sum.added([self._part.rate, Sum.of_terms(terms)])
        self._part = Part(
            rate, before.undetected + float(terms @ undetected), before.wrong_bits + float(terms @ wrong_bits), []
        )
        replaced = np.flatnonzero(self._generator.random(len(self._kept)) * rate.total < terms.sum())
        for slot, place in zip(replaced, evenly(terms, len(replaced), self._generator), strict=True):
            self._kept[slot], self._serials[slot] = take([place]), self._seen + place
        self._seen += len(terms)

    def part(self, frames_of: Callable[[list[Any]], Frames], engine: Engine, whole_engine: Engine) -> Part:
        """Examine the kept failures. `whole_engine` has the last resorts, which `engine` lacks."""
        if not self._part.rate.total:
            return self._part
        times = Counter(self._serials.tolist())
        frames = frames_of(list(dict(zip(self._serials.tolist(), self._kept, strict=True)).values()))
        kinds, wrong_bits, unsatisfied = [], [], []
        for outcomes, row in trace_frames(engine, frames):
            kinds.append(classify_failure(engine.code, outcomes.patterns(row)).kind)
            wrong_bits.append(int(outcomes.wrong_bits[row]))
            unsatisfied.append(int(outcomes.unsatisfied[row]))
        if whole_engine is not engine:
            left = whole_engine.decode(frames)
            wrong_bits, unsatisfied = left.wrong_bits.tolist(), left.unsatisfied.tolist()
        undetected = [bits > 0 and checks == 0 for bits, checks in zip(wrong_bits, unsatisfied, strict=True)]
        weights = [count * self._part.rate.total / len(self._kept) for count in times.values()]
        examined = map(Examined, weights, kinds, wrong_bits, undetected)
        return self._part._replace(examined=list(examined))
