"""Decoders made of others."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from nbsc._channels.frames import Frames
from nbsc._decoding.contract import COUNTS_ONLY, Details, Outcomes, Prepared


@dataclass(frozen=True)
class MixedPrecision:
    """Decodes anew, with `precise`, the frames on which `quick` was trapped. That result stands, even if worse."""

    quick: Prepared
    precise: Prepared

    def decode(self, frames: Frames, details: Details = COUNTS_ONLY) -> Outcomes:
        outcomes = self.quick.decode(frames, details)
        if len(trapped := np.flatnonzero(outcomes.trapped)):
            outcomes.put(trapped, self.precise.decode(frames.take(trapped), details))
            outcomes.trapped[trapped] = True
        return outcomes


@dataclass(frozen=True)
class StageChain:
    """A chain: each stage gets the frames on which the earlier ones found no codeword."""

    stages: Sequence[Prepared]

    def decode(self, frames: Frames, details: Details = COUNTS_ONLY) -> Outcomes:
        outcomes = self.stages[0].decode(frames, details)
        for number, stage in enumerate(self.stages[1:], 1):
            _carry_on(outcomes, stage, frames, details, stage_number=number, read=0)
        return outcomes


@dataclass(frozen=True)
class Rereading:
    """Decodes after each read until a codeword is found. The `last_resort` stages follow the last read."""

    regular: Prepared
    last_resort: Sequence[Prepared]
    regular_stages: int

    def decode(self, frames: Frames, details: Details = COUNTS_ONLY) -> Outcomes:
        outcomes, last = self.regular.decode(frames, details), len(frames.readouts) - 1
        for read in range(1, last + 1):
            _carry_on(outcomes, self.regular, frames.reread(read), details, stage_number=0, read=read)
        for number, stage in enumerate(self.last_resort, self.regular_stages):
            _carry_on(outcomes, stage, frames.reread(last), details, stage_number=number, read=last)
        return outcomes


def _carry_on(
    outcomes: Outcomes, decoder: Prepared, frames: Frames, details: Details, *, stage_number: int, read: int
) -> None:
    """Give `decoder` the frames without a codeword, and put what becomes of them into `outcomes`.

    Args:
        stage_number, read: What to record of the frames that come this far.
    """
    left = np.flatnonzero(outcomes.unsatisfied)
    if len(left) and not frames.stopped:
        later = decoder.decode(frames.take(left), details)
        later.iterations[:] += outcomes.iterations[left]
        later.stage[:] += stage_number
        later.read[:] = read
        outcomes.put(left, later)
