"""A user's function as a decoder."""

import threading
import zlib

import numpy as np

from nbsc._channels.frames import Frames, Received
from nbsc._codes.code import Code, symbol_array
from nbsc._codes.encoder import encoder_of
from nbsc._decoding.contract import COUNTS_ONLY, Details, Outcomes
from nbsc._errors import InputError, Message
from nbsc._plugins import Plugin, call, load, name_of

BATCH_VALUES = 1 << 20  # likelihoods in one call
_ONE_AT_A_TIME = threading.RLock()  # a user's function need not be safe for threads


class UsersDecoder:
    """Calls `function(code, likelihoods) -> words` on arrays of shape (frames, N, q) and (frames, N)."""

    def __init__(self, code: Code, function: Plugin) -> None:
        load(function)
        self.code, self.function = code, function

    def decode(self, frames: Frames, details: Details = COUNTS_ONLY) -> Outcomes:
        code = self.code
        outcomes = Outcomes.blank(code, len(frames), details)
        size = max(BATCH_VALUES // code.variables // code.q, 1)
        for first in range(0, len(frames), size):
            if frames.stopped:
                break
            batch = [self._of_a_codeword(frames.received(index)) for index in range(len(frames))[first : first + size]]
            words = self._call(np.array([each.likelihoods for each in batch]))
            for index, (word, each) in enumerate(zip(words, batch, strict=True), first):
                outcomes.record(code, index, word ^ each.sent)
                outcomes.believe(index, word ^ each.likelihoods.argmax(axis=1))
        return outcomes

    def _call(self, likelihoods: np.ndarray) -> np.ndarray:
        with _ONE_AT_A_TIME:
            words = np.asarray(call(self.function, self.code, likelihoods))
        name = Message(f"the words that {name_of(self.function)} returns")
        if words.shape != likelihoods.shape[:2]:
            raise InputError(f"{name} must have the shape {likelihoods.shape[:2]}, not {words.shape}")
        if words.dtype.kind == "f" and np.isin(words, np.arange(self.code.q)).all():
            words = words.astype(np.uint8)
        return symbol_array(name, words, self.code.variables, self.code.q)

    def _of_a_codeword(self, frame: Received) -> Received:
        """The frame, or if its word is no codeword, as in an estimate, the same noise on a random one."""
        if not self.code.syndrome(frame.sent).any():
            return frame
        encoder = encoder_of(self.code)
        generator = np.random.default_rng(zlib.crc32(frame.sent.tobytes()))
        word = encoder.encode(generator.integers(0, self.code.q, encoder.dimension))
        moved = (word ^ frame.sent)[:, None] ^ np.arange(self.code.q)
        return Received(word, np.take_along_axis(frame.likelihoods, moved, axis=1))
