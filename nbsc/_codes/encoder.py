"""Rank and systematic encoding, by Gauss-Jordan elimination on bit planes."""

from functools import lru_cache
from math import prod

import numpy as np
from numpy.typing import ArrayLike

from nbsc._codes.code import Code, Graph, symbol_array
from nbsc._errors import InputError
from nbsc._jit import helper, kernel

MAX_TRANSFORM_BYTES = 512 << 20


def _transform_shape(code: Code) -> tuple[int, int, int]:
    return code.checks, code.field.bits, (code.checks + 63) // 64


def can_encode(code: Code) -> bool:
    """Whether the matrix is within the encoder's limit of size."""
    return 8 * prod(_transform_shape(code)) <= MAX_TRANSFORM_BYTES


def eliminated(code: Code, order: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The pivots and the transform of `eliminate`."""
    gf = code.field
    if not can_encode(code):
        most = int((8 * MAX_TRANSFORM_BYTES / gf.bits) ** 0.5)
        raise InputError(f"rank and encoding take at most {most:,} checks over GF({gf.q}), not {code.checks:,}")
    transform = np.zeros(_transform_shape(code), np.uint64)
    return eliminate(code.graph, code.weights, gf.product, gf.inverse, order, transform), transform


def parity_last(code: Code) -> np.ndarray:
    """The order of the columns that puts parity into the punctured ones, and then as far back as it can go."""
    backwards = np.arange(code.variables)[::-1]
    return backwards[np.argsort(~code.punctured[backwards], kind="stable")]


def pivot_columns(code: Code, order: np.ndarray) -> np.ndarray:
    """The columns that do not depend on those before them in this order. They can hold the parity."""
    pivots, _ = eliminated(code, order)
    return pivots[pivots >= 0]


class Encoder:
    """A systematic encoder, right for rank-deficient matrices too.

    A message stands unchanged in the `information` columns of its codeword. There are `dimension` = N − `rank` of
    them.
    """

    def __init__(self, code: Code) -> None:
        self._code = code
        self._pivots, self._transform = eliminated(code, np.arange(code.variables))
        self.information: np.ndarray = np.setdiff1d(np.arange(code.variables), self._pivots)
        self.dimension: int = len(self.information)
        self.rank: int = code.variables - self.dimension

    def encode(self, messages: ArrayLike) -> np.ndarray:
        """The codeword of one message of `dimension` symbols, or of each row of `messages`."""
        code = self._code
        symbols = symbol_array("messages", messages, self.dimension, code.q)
        words = np.zeros((len(np.atleast_2d(symbols)), code.variables), np.uint8)
        words[:, self.information] = symbols
        syndromes = np.ascontiguousarray(code.syndrome(words))
        _fill_parity(self._transform, self._pivots, code.field.product, syndromes, words)
        return words[0] if symbols.ndim == 1 else words


@lru_cache(maxsize=2)
def encoder_of(code: Code) -> Encoder:
    """The code's encoder, kept for the next call."""
    return Encoder(code)


def encode(code: Code, messages: ArrayLike) -> np.ndarray:
    """Encode one message of N − rank symbols, or each row of `messages`.

    >>> encode(Code.from_matrix([[1, 2, 0], [0, 3, 1]], q=4), [1])
    array([3, 2, 1], dtype=uint8)
    """
    return encoder_of(code).encode(messages)


def rank(code: Code) -> int:
    """The rank of the parity-check matrix over its field."""
    return encoder_of(code).rank


def rate(code: Code) -> float:
    """N − rank over the number of symbols that are sent."""
    return (code.variables - rank(code)) / int((~code.punctured).sum())


@helper
def entry(vector: np.ndarray, index: int) -> np.int64:
    """An element of a vector that is kept as bit planes."""
    value = np.int64(0)
    for plane in range(len(vector)):
        value |= np.int64((vector[plane, index >> 6] >> np.uint64(index & 63)) & np.uint64(1)) << plane
    return value


@helper
def add_multiple(target: np.ndarray, vector: np.ndarray, multiples: np.ndarray) -> None:
    """target += factor·vector, where `multiples` is the factor's row of the product table."""
    for source in range(len(vector)):
        for plane in range(len(vector)):
            if multiples[1 << source] >> plane & 1:
                for word in range(vector.shape[1]):
                    target[plane, word] ^= vector[source, word]


@kernel
def eliminate(
    graph: Graph,
    weights: np.ndarray,
    product: np.ndarray,
    inverse: np.ndarray,
    order: np.ndarray,
    transform: np.ndarray,
) -> np.ndarray:
    """Find T such that T·H has unit columns at the pivots, trying the columns in `order`. `transform[k]` is T[:, k].

    Returns each row's pivot column, or −1. Only T is ever dense, so the work hardly grows with the number of columns.

    Args:
        weights, product, inverse: Those of the edges, and the field's tables.
        transform: Zeros to start with, as bit planes.
    """
    checks, planes, words = transform.shape
    unused = np.zeros(words, np.uint64)
    for check in range(checks):
        transform[check, 0, check >> 6] = np.uint64(1) << np.uint64(check & 63)
        unused[check >> 6] |= transform[check, 0, check >> 6]
    pivots = np.full(checks, -1)
    column = np.zeros((planes, words), np.uint64)
    for variable in order:
        column[:] = 0
        for edge in range(graph.variable_start[variable], graph.variable_start[variable + 1]):
            add_multiple(column, transform[graph.edge_check[edge]], product[weights[edge]])
        row = -1
        for word in range(words):
            open_rows = np.uint64(0)
            for plane in range(planes):
                open_rows |= column[plane, word] & unused[word]
            if open_rows:
                row = 64 * word
                while not (open_rows >> np.uint64(row & 63)) & np.uint64(1):
                    row += 1
                break
        if row < 0:
            continue
        pivots[row] = variable
        bit = np.uint64(1) << np.uint64(row & 63)
        unused[row >> 6] ^= bit
        scale = inverse[entry(column, row)]
        column[0, row >> 6] ^= bit
        for check in range(checks):
            value = entry(transform[check], row)
            if value:
                add_multiple(transform[check], column, product[product[value, scale]])
    return pivots


@kernel
def _fill_parity(
    transform: np.ndarray, pivots: np.ndarray, product: np.ndarray, syndromes: np.ndarray, words: np.ndarray
) -> None:
    """Set the pivots' symbols of each word, so that its syndrome vanishes.

    Args:
        transform, pivots: As `eliminate` left them.
        syndromes: Those of the words' other symbols.
    """
    parity = np.zeros(transform.shape[1:], np.uint64)
    for frame in range(len(words)):
        parity[:] = 0
        for check in range(len(pivots)):
            add_multiple(parity, transform[check], product[syndromes[frame, check]])
        for row in range(len(pivots)):
            if pivots[row] >= 0:
                words[frame, pivots[row]] = entry(parity, row)
