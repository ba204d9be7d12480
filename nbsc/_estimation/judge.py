"""The decoder's verdict on frames whose noise an estimate has chosen."""

from typing import NamedTuple

import numpy as np

from nbsc._decoding.contract import Outcomes
from nbsc._estimation.sites import Sites, States
from nbsc._estimation.work import seconds_of
from nbsc._parallel import parallel_map
from nbsc._simulation.engine import Engine

PIECES, LEAST_PIECE = 2, 16  # a pilot cuts a batch up in the same way, whatever the number of threads


class Failures(NamedTuple):
    """Frames that failed, the bits that each left wrong, and whether it ended on a codeword."""

    states: States
    wrong_bits: np.ndarray
    undetected: np.ndarray


class Judge:
    """A `shared` one spreads each batch over up to `jobs` threads, for a pilot, beside which nothing else runs."""

    def __init__(self, engine: Engine, sites: Sites, *, shared: bool = False, jobs: int | None = None) -> None:
        self.engine, self.sites, self._shared, self._jobs = engine, sites, shared, jobs

    def _decode(self, states: States) -> tuple[Outcomes, float]:
        frames = self.sites.frames(states)
        outcomes = self.engine.decode(frames)
        return outcomes, seconds_of(self.engine, frames, outcomes)

    def outcomes(self, states: States) -> tuple[Outcomes, float]:
        """With the seconds that they took."""
        if not self._shared or states.frames < PIECES * LEAST_PIECE:
            return self._decode(states)
        pieces = [states.take(chosen) for chosen in np.array_split(np.arange(states.frames), PIECES)]
        parts, seconds = zip(*parallel_map(self._decode, pieces, self._jobs), strict=True)
        return Outcomes(*map(np.concatenate, zip(*parts, strict=True))), sum(seconds)

    def failures(self, states: States) -> tuple[np.ndarray, Failures, float]:
        """The places of the frames that fail, those frames, and the seconds."""
        outcomes, seconds = self.outcomes(states)
        failed = np.flatnonzero(outcomes.failed)
        return (
            failed,
            Failures(states.take(failed), outcomes.wrong_bits[failed], outcomes.unsatisfied[failed] == 0),
            seconds,
        )
