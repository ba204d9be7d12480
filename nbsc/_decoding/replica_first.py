"""Reading one sector of a page, as a drive does: by its own checks, and with the whole page only if that fails."""

from dataclasses import dataclass

import numpy as np

from nbsc._channels.frames import Frames
from nbsc._codes.code import Code
from nbsc._decoding.contract import COUNTS_ONLY, Details, Outcomes, Prepared

HELD_SYMBOLS = 1 << 25  # of the error patterns of one batch


@dataclass(frozen=True)
class ReplicaFirst:
    """Only the errors among the replica's `symbols` count. If it decodes `alone` to a wrong codeword, that stands."""

    code: Code
    symbols: slice
    alone: Prepared
    whole: Prepared

    def decode(self, frames: Frames, details: Details = COUNTS_ONLY) -> Outcomes:
        outcomes = Outcomes.blank(self.code, len(frames), details)
        size = max(HELD_SYMBOLS // self.code.variables, 1)
        for first in range(0, len(frames), size):
            batch = slice(first, first + size)
            traced = self._decode_batch(frames.take(batch), details._replace(trace=max(details.trace, 1)))
            outcomes.put(batch, traced._replace(trace=traced.trace[:, : details.trace]))
        return outcomes

    def _decode_batch(self, frames: Frames, details: Details) -> Outcomes:
        outcomes = self.alone.decode(frames, details)
        outcomes.trace[..., : self.symbols.start] = 0
        outcomes.trace[..., self.symbols.stop :] = 0
        failed_alone = outcomes.trace[:, -1].any(axis=1)

        left = np.flatnonzero(outcomes.unsatisfied)
        if len(left) and not frames.stopped:
            later = self.whole.decode(frames.take(left), details)
            later.iterations[:] += outcomes.iterations[left]
            outcomes.put(left, later)

        errors = outcomes.trace[:, -1, self.symbols]
        outcomes.wrong_symbols[:] = np.count_nonzero(errors, axis=1)
        outcomes.wrong_bits[:] = np.bitwise_count(errors).sum(axis=1)
        outcomes.failed_alone[:] = failed_alone
        return outcomes
