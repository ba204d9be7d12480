"""Test vectors: random data, its word, its reads, and all that the decoder makes of them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nbsc._bytes.encoding import encode_bytes
from nbsc._bytes.layout import layout_of
from nbsc._bytes.packing import packed
from nbsc._bytes.reads import Reads
from nbsc._codes.code import Code
from nbsc._decoding.contract import Details
from nbsc._decoding.settings import Decoder
from nbsc._decoding.vectorised import Vectorised, costs_of
from nbsc._export.tables import quantiser_of
from nbsc._progress import progress

FAILING_SHARE = 4  # one in so many vectors, the last ones, are read ever noisier until the decoder fails
HEATING, MOST_HEATINGS = 1.03, 400
AT_ONCE = 8  # vectors whose beliefs are held together


class Vector(NamedTuple):
    """Each field is a file of its name.

    Attributes:
        hard, decision: [variable].
        priors: [variable, error].
        beliefs: [iteration, variable, error].
        result: Whether the decision is a codeword, whether it gives the word, and the iterations.
    """

    data: np.ndarray
    word: np.ndarray
    reads: np.ndarray
    hard: np.ndarray
    priors: np.ndarray
    beliefs: np.ndarray
    decision: np.ndarray
    result: np.ndarray


def make_vectors(code: Code, reads: Reads, decoder: Decoder, count: int, seed: int) -> Iterator[Vector]:
    """`decoder` is one in fixed point, fitted to the code.

    Args:
        count, seed: How many vectors, and the seed of their data and noise.
    """
    layout, whole = layout_of(code), Vectorised(code, decoder, decoder.algorithm)
    failing = -(-count // FAILING_SHARE) if count > 1 else 0
    with progress("vectors", count) as bar:
        for first in range(0, count, AT_ONCE):
            numbers = range(first, min(first + AT_ONCE, count))
            generators = [np.random.default_rng([seed, number]) for number in numbers]
            data = np.array([generator.integers(0, 256, layout.data_bytes, np.uint8) for generator in generators])
            words = np.frombuffer(encode_bytes(code, data, jobs=1), np.uint8).reshape(len(data), -1).copy()
            rows = [
                _failing_read(whole, reads, word, generator)
                if number >= count - failing
                else reads.drawn(word, generator)
                for number, word, generator in zip(numbers, words[:, None], generators, strict=True)
            ]
            yield from _decoded(whole, reads, data, words, np.concatenate(rows))
            bar.update(len(numbers))


def _failing_read(whole: Vectorised, reads: Reads, word: np.ndarray, generator: np.random.Generator) -> np.ndarray:
    for step in range(MOST_HEATINGS):
        row = reads.drawn(word, generator, HEATING**step)
        if whole.decode(reads.frames(row)[0]).unsatisfied[0]:
            break
    return row


def _decoded(
    whole: Vectorised, reads: Reads, data: np.ndarray, words: np.ndarray, rows: np.ndarray
) -> Iterator[Vector]:
    """The decoder keeps only its last beliefs, so it runs anew for each number of iterations.

    Args:
        data, words, rows: Those of some vectors, and their reads.
    """
    code, decoder, layout = whole.code, whole.decoder, layout_of(whole.code)
    frames, hard = reads.frames(rows)
    outcomes = whole.decode(frames, Details(trace=1))
    beliefs = [np.zeros((iterations, code.variables, code.q), np.uint16) for iterations in outcomes.iterations]
    for done in range(outcomes.iterations.max()):
        going = np.flatnonzero(outcomes.iterations > done)
        shorter = Vectorised(code, replace(decoder, max_iterations=done + 1), decoder.algorithm)
        costs = shorter.decode_to_costs(frames.take(going), Details(beliefs=True)).beliefs
        for number, own in zip(going.tolist(), costs, strict=True):
            beliefs[number][done] = own - own.min(axis=1, keepdims=True)

    decisions = np.ascontiguousarray(outcomes.trace[:, 0])
    are_right = (packed(decisions, layout.sent, code.field.bits, layout.word_bytes) == words).all(axis=1)
    for number in range(len(rows)):
        likelihoods = frames.received(number).likelihoods
        ratios = np.take_along_axis(likelihoods, hard[number, :, None] ^ np.arange(code.q), axis=1)
        priors = costs_of(ratios, quantiser_of(decoder)).astype(np.uint16)
        result = np.array([outcomes.unsatisfied[number] == 0, are_right[number], outcomes.iterations[number]])
        own = hard[number], priors, beliefs[number], decisions[number], result
        yield Vector(data[number], words[number], rows[number], *own)
