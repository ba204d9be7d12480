"""Decoding the user's own likelihoods."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nbsc._channels.frames import Frames
from nbsc._codes.code import Code
from nbsc._decoding.build import prepare
from nbsc._decoding.contract import Details, Outcomes
from nbsc._decoding.settings import DecoderLike, as_decoder
from nbsc._errors import InputError


class Decoded(NamedTuple):
    """The decided `words`, whether each is a codeword (`converged`), and the `iterations` that each took."""

    words: np.ndarray
    converged: np.ndarray
    iterations: np.ndarray


def decode(code: Code, likelihoods: ArrayLike, decoder: DecoderLike = None) -> Decoded:
    """Decode one frame or many.

    Args:
        likelihoods: Of shape (N, q) or (frames, N, q). `likelihoods[n, x]` is P(what was read | symbol n is x), up to
            any positive factor for each n. They are probabilities, not logarithms. Zeros are allowed; give a
            punctured symbol equal likelihoods.
        decoder: Sum-product by default.

    >>> code = Code.from_matrix([[1, 1, 0], [0, 1, 1]])
    >>> decode(code, [[0.1, 0.9], [0.6, 0.4], [0.2, 0.8]]).words
    array([1, 1, 1], dtype=uint8)
    """
    given = _checked(code, likelihoods)
    outcomes = _run(code, given, decoder, Details(trace=1))
    pick: int | slice = 0 if given.ndim == 2 else slice(None)
    return Decoded(outcomes.trace[pick, 0], outcomes.unsatisfied[pick] == 0, outcomes.iterations[pick])


def beliefs(code: Code, likelihoods: ArrayLike, decoder: DecoderLike = None) -> np.ndarray:
    """Decode as `decode` does, and return each symbol's distribution at the end, in the shape of `likelihoods`.

    A belief is the likelihood times the messages of all the symbol's checks, scaled to sum to 1. A frame whose hard
    decision is a codeword gets no messages, and a decoder without soft output is certain of its word.

    >>> beliefs(Code.from_matrix([[1, 1]]), [[0.1, 0.9], [0.6, 0.4]]).round(3).tolist()
    [[0.143, 0.857], [0.143, 0.857]]
    """
    given = _checked(code, likelihoods)
    relative = _run(code, given, decoder, Details(beliefs=True)).beliefs.reshape(given.shape)
    return np.take_along_axis(relative, given.argmax(axis=-1)[..., None] ^ np.arange(code.q), axis=-1)


def _run(code: Code, given: np.ndarray, decoder: DecoderLike, details: Details) -> Outcomes:
    settings = as_decoder(decoder)
    if settings.read_replica is not None:
        raise InputError("read_replica is for error rates; this function decodes whole words")
    frames = Frames.given(code, given.reshape(-1, code.variables, code.q))
    return prepare(code, settings).decode(frames, details)


def _checked(code: Code, likelihoods: ArrayLike) -> np.ndarray:
    given = np.asarray(likelihoods, float)
    if given.ndim not in (2, 3) or given.shape[-2:] != (code.variables, code.q):
        size = f"{code.variables}, {code.q}"
        raise InputError(f"likelihoods must have the shape ({size}) or (frames, {size}), not {given.shape}")
    if not np.isfinite(given).all() or (given < 0).any():
        raise InputError("likelihoods must be finite and not negative: pass probabilities, not logarithms or LLRs")
    if not given.any(axis=-1).all():
        raise InputError(f"all likelihoods of symbol {np.argwhere(~given.any(axis=-1))[0, -1]} are zero")
    return given
