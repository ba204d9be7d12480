"""Run numbered frames of a channel through a decoder."""

import numpy as np

from nbsc._channels.frames import Frames, Link
from nbsc._decoding.build import prepare
from nbsc._decoding.contract import COUNTS_ONLY, Details, Outcomes
from nbsc._decoding.settings import Decoder


class CancelledError(Exception):
    """The engine was told to stop before its frames were done."""


class Engine:
    """A link and a decoder. Threads may share one engine."""

    def __init__(self, link: Link, decoder: Decoder, *, last_resorts: bool = True) -> None:
        self.link, self.code, self.decoder = link, link.code, decoder
        self._prepared = prepare(link.code, decoder, last_resorts=last_resorts)
        self._stop = np.zeros(1, bool)
        self._codewords = link.needs_codewords or bool(decoder.users_stages)  # only our own decoders take any coset

    def cancel(self) -> None:
        """Make the running calls, and all later ones, raise CancelledError."""
        self._stop[0] = True

    def draw(self, numbers: np.ndarray) -> Frames:
        return self.link.draw(numbers, codewords=self._codewords)

    def decode(self, frames: Frames, details: Details = COUNTS_ONLY) -> Outcomes:
        outcomes = self._prepared.decode(Frames(frames.source._replace(stop=self._stop), frames.readouts), details)
        if self._stop[0]:
            raise CancelledError
        return outcomes

    def run(self, numbers: np.ndarray, details: Details = COUNTS_ONLY) -> Outcomes:
        """Decode the frames with these numbers."""
        return self.decode(self.draw(numbers), details)
