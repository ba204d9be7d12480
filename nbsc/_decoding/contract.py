"""What every decoder promises: it is prepared for a code once, and then decodes batches of frames.

A decoder never uses the word sent, other than to say at the end which errors are left. A frame's outcome depends
neither on the other frames of its batch nor on the thread, and threads may share one decoder.
"""

from typing import NamedTuple, Protocol

import numpy as np

from nbsc._channels.frames import Frames
from nbsc._codes.code import Code


class Details(NamedTuple):
    """What to report beyond the counts: up to `trace` error patterns of each frame, and its final `beliefs`."""

    trace: int = 0
    beliefs: bool = False


COUNTS_ONLY = Details()


class Outcomes(NamedTuple):
    """What became of each frame. Every array has one row for each.

    Attributes:
        iterations: Those of all stages that the frame went through.
        passes: The runs over the whole code that its last stage made. A window makes one.
        wrong_symbols, wrong_bits: Where the decision differs from the word sent.
        unsatisfied: The checks that the decision leaves unsatisfied. It is a codeword if there are none.
        trapped: Whether single precision gave up on the frame.
        stage, read: The last stage of a chain, and the last read, that it reached; from 0.
        failed_alone: Whether a replica that is read by itself was wrong before the whole word helped.
        trace: (frames, depth, N): decision + word sent after each pass; the last row is that of the end.
        beliefs: (frames, N, q) if asked for: the probability of each error value, relative to the hard decision.
    """

    iterations: np.ndarray
    passes: np.ndarray
    wrong_symbols: np.ndarray
    wrong_bits: np.ndarray
    unsatisfied: np.ndarray
    trapped: np.ndarray
    stage: np.ndarray
    read: np.ndarray
    failed_alone: np.ndarray
    trace: np.ndarray
    beliefs: np.ndarray

    @classmethod
    def blank(cls, code: Code, frames: int, details: Details) -> "Outcomes":
        counts = np.zeros((len(cls._fields) - 2, frames), np.int32)
        trace = np.zeros((frames, details.trace, code.variables), np.uint8)
        return cls(*counts, trace, np.zeros((frames, code.variables if details.beliefs else 0, code.q)))  # type: ignore[call-arg]

    @property
    def failed(self) -> np.ndarray:
        """A frame fails if any symbol is wrong, in a codeword too."""
        return self.wrong_symbols > 0

    def put(self, frames: np.ndarray | slice, other: "Outcomes") -> None:
        """Replace the rows of these frames by `other`."""
        for own, new in zip(self, other, strict=True):
            own[frames] = new

    def record(self, code: Code, frame: int, errors: np.ndarray) -> None:
        """Fill in the end of a frame from the `errors` that are left: decision + word sent."""
        self.wrong_symbols[frame] = np.count_nonzero(errors)
        self.wrong_bits[frame] = np.bitwise_count(errors).sum()
        self.unsatisfied[frame] = np.count_nonzero(code.syndrome(errors)) if errors.any() else 0
        self.trace[frame, -1:] = errors

    def believe(self, frame: int, flips: np.ndarray) -> None:
        """For a decoder without soft output: be certain of the decision, which is the hard one + `flips`."""
        if self.beliefs.shape[1]:
            self.beliefs[frame] = np.eye(self.beliefs.shape[2])[flips]

    def patterns(self, frame: int) -> np.ndarray:
        """The rows of `trace` that hold a frame's passes, or its only pattern if it needed none."""
        trace = self.trace[frame]
        return np.vstack([trace[: max(min(self.passes[frame], len(trace)) - 1, 0)], trace[-1:]])


class Prepared(Protocol):
    """A decoder, prepared for a code."""

    def decode(self, frames: Frames, details: Details = COUNTS_ONLY) -> Outcomes: ...
