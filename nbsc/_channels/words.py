"""Random codewords as the bits of cells, at about the cost of random bits.

Encoding takes longer than decoding. So only 64 random codewords are encoded, and each frame holds a random sum of them.
Every such sum is a uniformly random codeword, and any two are independent, so an error rate has the mean and the
variance that it would have with a fresh codeword in each frame.
"""

import numpy as np

from nbsc._codes.code import Code
from nbsc._codes.encoder import encoder_of
from nbsc._random import random_symbols

TABLES, WORDS_IN_TABLE = 16, 4  # a table has the 16 sums of its words, so one 64-bit number picks a row of each
SPARE_SYMBOLS = 8  # random ones, to fill the last cell
NO_TABLES = np.zeros((0, 0, 0), np.uint64)


def into_cells(words: np.ndarray, bits: int, cell_bits: int) -> np.ndarray:
    """Rows of symbols of so many `bits`, as rows of cells. Bits that do not fill a last cell are dropped."""
    stream = (words[..., None] >> np.arange(bits, dtype=np.uint8)[::-1] & 1).reshape(len(words), words.shape[1] * bits)
    cells = stream.shape[1] // cell_bits
    grouped = stream[:, : cells * cell_bits].reshape(len(words), cells, cell_bits)
    return grouped @ (1 << np.arange(cell_bits, dtype=np.uint8)[::-1])


def written_codewords(code: Code, cell_bits: int, key: np.uint64, numbers: np.ndarray) -> np.ndarray:
    """(len(numbers), cells): the cells' bits for the random codeword of each number."""
    encoder, bits = encoder_of(code), code.field.bits
    symbols = random_symbols(key, numbers, encoder.dimension + SPARE_SYMBOLS) & np.uint8(code.q - 1)
    words = np.hstack([encoder.encode(symbols[:, : encoder.dimension]), symbols[:, encoder.dimension :]])
    cells = -(-code.variables * bits // cell_bits)
    return into_cells(words, bits, cell_bits)[:, :cells].copy()


def codeword_tables(code: Code, cell_bits: int, key: np.uint64) -> np.ndarray:
    """[table, row, 64-bit word]: sums of random codewords.

    A word's cells are cut into 8 // `cell_bits` equal parts, which share the bytes of a row, the first in the low bits.
    """
    written = written_codewords(code, cell_bits, key, np.arange(TABLES * WORDS_IN_TABLE))
    parts = 8 // cell_bits
    width = -(-written.shape[1] // (8 * parts)) * 8
    cut = np.pad(written, [(0, 0), (0, parts * width - written.shape[1])]).reshape(len(written), parts, width)
    shifts = np.arange(parts, dtype=np.uint8) * np.uint8(cell_bits)
    packed = np.bitwise_or.reduce(cut << shifts[:, None], axis=1).reshape(TABLES, WORDS_IN_TABLE, width)

    tables = np.zeros((TABLES, 1, width), np.uint8)
    for word in range(WORDS_IN_TABLE):
        tables = np.concatenate([tables, tables ^ packed[:, word, None]], axis=1)
    return tables.view(np.uint64)
