"""What a decoder is told of each symbol: an output number, which stands for a row of likelihoods.

A symbol lies in one cell or in pieces of several. Its likelihoods take the other bits of those cells as random, so the
decoder does not know that neighbours' errors go together.
"""

from math import lcm
from typing import NamedTuple

import numpy as np

from nbsc._channels.cells import Cells
from nbsc._codes.code import Code
from nbsc._errors import InputError

MAX_OUTPUT_NUMBERS = 1 << 16
MAX_TABLE_ENTRIES = 1 << 23


class Readout(NamedTuple):
    """One read, as tables. Symbol v is of the kind v mod len(share).

    Attributes:
        share: [kind, piece, outcome]: a symbol's output is the sum of this over the cells that it touches.
        hard: [output]: the likeliest symbol.
        ratios: [output, e]: the likelihood of hard + e over that of hard.
        chances: [output]: in proportion to how often it comes, and its hard decision is right.
        offsets: [symbol]: where each symbol is a cell whose usual output is offset + symbol sent; else empty.
        punctured: The symbols that get the last output, which tells nothing.
    """

    share: np.ndarray
    hard: np.ndarray
    ratios: np.ndarray
    chances: np.ndarray
    offsets: np.ndarray
    punctured: np.ndarray


class Piece(NamedTuple):
    """Some bits of a symbol in one cell: `width` of them, above `below` bits of the cell and `lower` of the symbol."""

    kind: int
    width: int
    below: int
    lower: int


def symbol_kinds(cells: Cells, bits: int) -> int:
    """After how many symbols the way that they lie in cells repeats."""
    return lcm(bits, cells.bits * len(cells.transition)) // bits


def pieces_of(cells: Cells, bits: int, symbol: int) -> list[Piece]:
    """The pieces of a symbol, from its first cell on."""
    start, stop = symbol * bits, (symbol + 1) * bits
    pieces = []
    for cell in range(start // cells.bits, (stop - 1) // cells.bits + 1):
        first, end = max(start, cell * cells.bits), min(stop, (cell + 1) * cells.bits)
        pieces.append(Piece(cell % len(cells.transition), end - first, (cell + 1) * cells.bits - end, stop - end))
    return pieces


def piece_matrix(cells: Cells, read: int, piece: Piece) -> np.ndarray:
    """[the piece's bits, what the read tells]: the transition matrix, with the cell's other bits random."""
    seen = cells.seen(read, piece.kind)
    return seen.reshape(-1, 1 << piece.width, 1 << piece.below, seen.shape[1]).mean(axis=(0, 2))


def symbol_matrix(cells: Cells, read: int, bits: int, symbol: int) -> np.ndarray:
    """[symbol sent, output]: the transition matrix of a whole symbol. Its first piece counts highest in the output."""
    matrix = np.ones((1, 1))
    for piece in pieces_of(cells, bits, symbol):
        factor = piece_matrix(cells, read, piece)
        _check_size(matrix.shape[1] * factor.shape[1], 1 << bits)
        matrix = np.kron(matrix, factor)
    return matrix


def _check_size(outputs: int, q: int) -> None:
    limit = min(MAX_OUTPUT_NUMBERS - 1, MAX_TABLE_ENTRIES // q)
    if outputs > limit:
        raise InputError(f"a GF({q}) symbol would have over {limit:,} outputs on these cells: read less, or lower q")


def readout_for(code: Code, cells: Cells, read: int) -> Readout:
    """The tables of one read of a code's cells."""
    q, bits, cells = code.q, code.field.bits, cells.as_believed(read)
    layouts = [pieces_of(cells, bits, kind) for kind in range(symbol_kinds(cells, bits))]
    matrices = [symbol_matrix(cells, read, bits, kind) for kind in range(len(layouts))]
    starts = np.cumsum([0, *(matrix.shape[1] for matrix in matrices)])
    _check_size(starts[-1], q)
    share = np.zeros((len(layouts), max(map(len, layouts)), cells.transition.shape[2]), np.uint16)
    for kind, pieces in enumerate(layouts):
        place_value = 1
        for index, piece in reversed(list(enumerate(pieces))):
            share[kind, index] = cells.told[read, piece.kind] * place_value + (starts[kind] if index == 0 else 0)
            place_value *= cells.told[read, piece.kind].max() + 1

    joined = np.hstack([*matrices, np.zeros((q, int(code.punctured.any())))])
    likelihoods = np.where(joined.any(axis=0), joined, 1).T
    hard, offsets = likelihoods.argmax(axis=1), np.zeros(0, np.uint16)
    if cells.bits == bits and (cells.told[read, :, :q] == np.arange(q)).all():
        usual = starts[:-1, None] + np.arange(q)
        if (likelihoods[usual, np.arange(q)] >= likelihoods[usual].max(axis=2)).all():
            hard[usual] = np.arange(q)
            offsets = np.resize(starts[:-1], code.variables).astype(np.uint16)
    ratios = np.take_along_axis(likelihoods, hard[:, None] ^ np.arange(q), axis=1)
    ratios = np.ascontiguousarray(ratios / ratios[:, :1])
    return Readout(share, hard.astype(np.uint8), ratios, joined.max(axis=0), offsets, np.flatnonzero(code.punctured))


def unquantised_readout(code: Code) -> Readout:
    """For frames that bring their own soft values: the output is just the hard decision."""
    no_share, no_ratios = np.zeros((0, 0, 0), np.uint16), np.zeros((0, code.q))
    hard = np.arange(code.q, dtype=np.uint8)
    return Readout(no_share, hard, no_ratios, np.zeros(0), np.zeros(0, np.uint16), np.flatnonzero(code.punctured))
