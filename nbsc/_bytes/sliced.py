"""The encoder for many words at once. Each is one bit of a vector, so that all arithmetic is exclusive or.

A symbol is then a few planes, one for each of its bits, and a product with a constant adds some of them up. The data's
syndrome follows the sparse matrix, and the parity is that syndrome times the dense inverse of `eliminate`.
"""

from typing import NamedTuple

import numpy as np

from nbsc._bytes.layout import WordLayout
from nbsc._codes.code import Code, Graph
from nbsc._codes.encoder import add_multiple, entry
from nbsc._jit import helper, kernel

BATCH = 1024  # words
_index = np.uint64


class SlicedEncoder(NamedTuple):
    """The tables of a code.

    Attributes:
        data_planes, word_planes: For each bit of the data and of a word, as 64-bit numbers hold them, its plane:
            variable · bits + bit. One more variable, which is always 0, stands for the bits that fill those up.
    """

    graph: Graph
    weights: np.ndarray
    product: np.ndarray
    layout: WordLayout
    data_planes: np.ndarray
    word_planes: np.ndarray


def sliced_encoder(code: Code, layout: WordLayout) -> SlicedEncoder:
    data_planes = _planes(code, layout.data, layout.data_bytes)
    word_planes = _planes(code, layout.sent, layout.word_bytes)
    return SlicedEncoder(code.graph, code.weights, code.field.product, layout, data_planes, word_planes)


def _planes(code: Code, variables: np.ndarray, size: int) -> np.ndarray:
    bits = code.field.bits
    in_stream = (variables[:, None] * bits + np.arange(bits)[::-1]).ravel()[: 8 * size]
    planes = np.full(-(-size // 8) * 64, code.variables * bits)
    planes[: len(in_stream)] = in_stream
    return planes.reshape(-1, 8)[:, ::-1].ravel()  # a byte's first bit is its highest


def encode_batch(encoder: SlicedEncoder, data: np.ndarray) -> np.ndarray:
    """From rows of `data_bytes` to rows of `word_bytes`."""
    rows = -(-len(data) // 64) * 64
    padded = np.zeros((rows, len(encoder.data_planes) // 8), np.uint8)
    padded[: len(data), : data.shape[1]] = data
    words = np.zeros((rows, len(encoder.word_planes) // 8), np.uint8)
    _encode(encoder, padded.view("<u8"), words.view("<u8"))
    return words[: len(data), : encoder.layout.word_bytes]


@helper
def _transpose(square: np.ndarray) -> None:
    """A table of 64 by 64 bits, by swapping ever smaller blocks."""
    size, mask = 32, np.uint64(0xFFFFFFFF)
    while size:
        for first in range(0, 64, 2 * size):
            for upper in range(first, first + size):
                change = (square[_index(upper)] >> _index(size) ^ square[_index(upper + size)]) & mask
                square[_index(upper)] ^= change << _index(size)
                square[_index(upper + size)] ^= change
        size //= 2
        mask ^= mask << _index(size)


@helper
def _slice(data: np.ndarray, places: np.ndarray, planes: np.ndarray, square: np.ndarray) -> None:
    for block in range(data.shape[1]):
        for group in range(planes.shape[1]):
            for row in range(64):
                square[row] = data[_index(64 * group + row), block]
            _transpose(square)
            for bit in range(64):
                planes[_index(places[_index(64 * block + bit)]), group] = square[bit]


@helper
def _unslice(planes: np.ndarray, places: np.ndarray, words: np.ndarray, square: np.ndarray) -> None:
    for block in range(words.shape[1]):
        for group in range(planes.shape[1]):
            for bit in range(64):
                square[bit] = planes[_index(places[_index(64 * block + bit)]), group]
            _transpose(square)
            for row in range(64):
                words[_index(64 * group + row), block] = square[row]


@kernel
def _encode(encoder: SlicedEncoder, data: np.ndarray, words: np.ndarray) -> None:
    graph, product, pivots, transform = encoder.graph, encoder.product, encoder.layout.pivots, encoder.layout.transform
    checks, bits, groups = len(pivots), transform.shape[1], len(data) // 64
    symbols = np.zeros((len(graph.variable_start), bits, groups), np.uint64)
    planes, square = symbols.reshape(-1, groups), np.zeros(64, np.uint64)
    _slice(data, encoder.data_planes, planes, square)

    syndrome = np.zeros((checks, bits, groups), np.uint64)
    for variable in encoder.layout.data:
        for edge in range(graph.variable_start[variable], graph.variable_start[variable + 1]):
            add_multiple(syndrome[graph.edge_check[edge]], symbols[variable], product[encoder.weights[edge]])

    parity = np.zeros((checks, bits * groups), np.uint64)
    multiples = np.zeros((len(product), bits, groups), np.uint64)
    flat_multiples = multiples.reshape(len(product), -1)
    for check in range(checks):
        multiples[:] = 0
        for factor in range(1, len(product)):
            add_multiple(multiples[factor], syndrome[check], product[factor])
        _add_column(transform[check], flat_multiples, parity)
    for row in range(checks):
        if pivots[row] >= 0:
            symbols[pivots[row]] = parity[row].reshape(bits, groups)
    _unslice(planes, encoder.word_planes, words, square)


@helper
def _add_column(column: np.ndarray, multiples: np.ndarray, parity: np.ndarray) -> None:
    """Each row of the parity gets the multiple that its entry of the column names."""
    for row in range(len(parity)):
        factor = entry(column, row)
        for place in range(parity.shape[1]):
            parity[row, _index(place)] ^= multiples[_index(factor), _index(place)]
