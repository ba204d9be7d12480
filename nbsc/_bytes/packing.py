"""Between bytes and symbols or cells of a few bits. The stream of bits takes the highest bit of each first."""

import numpy as np

from nbsc._jit import kernel

_index = np.uint64


@kernel
def unpacked(rows: np.ndarray, bits: int, count: int) -> np.ndarray:
    """(len(rows), count): each row of bytes as values of so many `bits`. Zeros follow its end."""
    values = np.empty((len(rows), count), np.uint8)
    for number in range(len(rows)):
        row, stream, held, taken = rows[number], 0, 0, 0
        for place in range(count):
            if held < bits:
                stream = (stream << 8 | (row[_index(taken)] if taken < len(row) else 0)) & 0xFFFF
                held, taken = held + 8, taken + 1
            held -= bits
            values[number, _index(place)] = stream >> held & (1 << bits) - 1
    return values


@kernel
def packed(values: np.ndarray, places: np.ndarray, bits: int, size: int) -> np.ndarray:
    """(len(values), size): the first bytes of the values at these `places` of each row. Zeros follow the last."""
    rows = np.empty((len(values), size), np.uint8)
    for number in range(len(values)):
        row, stream, held, taken = values[number], 0, 0, 0
        for byte in range(size):
            while held < 8:
                stream = (stream << bits | (row[_index(places[_index(taken)])] if taken < len(places) else 0)) & 0xFFFF
                held, taken = held + bits, taken + 1
            held -= 8
            rows[number, _index(byte)] = stream >> held & 0xFF
    return rows


@kernel
def differing_bits(rows: np.ndarray, others: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """For each row of symbols: in how many bits it differs from that of `others`, at the places that `counts` flags."""
    totals = np.zeros(len(rows), np.int32)
    for number in range(len(rows)):
        row, other, total = rows[number], others[number], 0
        for place in range(_index(len(row))):
            difference = row[place] ^ other[place]
            while difference and counts[place]:
                difference &= difference - np.uint8(1)
                total += 1
        totals[number] = total
    return totals
