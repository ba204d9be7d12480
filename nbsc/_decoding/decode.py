"""Decoding the user's own likelihoods."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nbsc._codes.code import Code
from nbsc._decoding.lanes import FRAME, TRAPPED, Lanes, VectorDecoder, begin, report, step
from nbsc._decoding.reference import ReferenceDecoder
from nbsc._decoding.settings import Decoder
from nbsc._decoding.windows import iterations_per_pass
from nbsc._errors import InputError
from nbsc._jit import kernel


class Decoded(NamedTuple):
    """The decided `words`, whether each is a codeword (`converged`), and the `iterations` that each took."""

    words: np.ndarray
    converged: np.ndarray
    iterations: np.ndarray


def decode(code: Code, likelihoods: ArrayLike, decoder: Decoder | None = None) -> Decoded:
    """Decode one frame of shape (N, q), or many of shape (frames, N, q).

    `likelihoods[n, x]` is P(what was read | symbol n is x), up to any positive factor for each n. They are
    probabilities, not logarithms. Zeros are allowed; give a punctured symbol equal likelihoods.

    >>> code = Code.from_matrix([[1, 1, 0], [0, 1, 1]])
    >>> decode(code, [[0.1, 0.9], [0.6, 0.4], [0.2, 0.8]]).words
    array([1, 1, 1], dtype=uint8)
    """
    decoder = decoder or Decoder()
    given = _checked(code, likelihoods)
    frames = np.ascontiguousarray(
        given.reshape(-1, code.variables, code.q) / given.max(axis=-1).reshape(-1, code.variables, 1)
    )
    results, words = np.zeros((len(frames), 3), np.int32), np.zeros((len(frames), 1, code.variables), np.uint8)
    if decoder.algorithm == "reference":
        reference, zero = ReferenceDecoder(code, decoder), np.zeros(code.checks, np.uint8)
        for index, frame in enumerate(frames):
            words[index, 0], results[index, 0], results[index, 2] = reference.decode(frame, zero, words[index])
    else:
        _decode_vectorised(code, decoder, frames, results, words)
    pick: int | slice = 0 if given.ndim == 2 else slice(None)
    return Decoded(words[pick, 0], results[pick, 2] == 0, results[pick, 0] * iterations_per_pass(code, decoder))


def _decode_vectorised(
    code: Code, decoder: Decoder, frames: np.ndarray, results: np.ndarray, words: np.ndarray
) -> None:
    vector = VectorDecoder(code, decoder)
    hard = frames.argmax(axis=-1).astype(np.uint8)
    ratios = np.take_along_axis(frames, hard[..., None] ^ np.arange(code.q, dtype=np.uint8), axis=-1)
    _decode_given(vector.new_lanes(), hard, vector.priors_of(ratios), results, words)
    again = results[:, 0] == TRAPPED
    if again.any():
        redone = results[again], words[again]
        _decode_vectorised(code, replace(decoder, precision="double"), frames[again], *redone)
        results[again], words[again] = redone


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


@kernel
def _decode_given(lanes: Lanes, hard: np.ndarray, priors: np.ndarray, results: np.ndarray, words: np.ndarray) -> None:
    """With the hard decision in the place of the error pattern, what is left of it is the decoded word."""
    frame = 0
    while True:
        for lane in range(len(lanes.status)):
            while lanes.status[lane, FRAME] < 0 and frame < len(hard):
                for variable in range(hard.shape[1]):
                    lanes.errors[lane, variable] = hard[frame, variable]
                    for symbol in range(priors.shape[2]):
                        lanes.priors[variable, symbol, lane] = priors[frame, variable, symbol]
                begin(lanes, lane, frame)
                report(lanes, lane, results, words)
                frame += 1
        if not step(lanes, results, words):
            return
