"""Where the data and the parity lie in a word."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from nbsc._codes.code import Code
from nbsc._codes.encoder import eliminated, parity_last
from nbsc._errors import InputError


class WordLayout(NamedTuple):
    """The variables that hold `data`, and those that are `sent`, both in rising order.

    Attributes:
        data_bytes, word_bytes: The whole bytes that the first hold, and the bytes that the others take up.
        pivots, transform: As `eliminate` gives them, for the other variables.
    """

    data: np.ndarray
    sent: np.ndarray
    data_bytes: int
    word_bytes: int
    pivots: np.ndarray
    transform: np.ndarray


@lru_cache(maxsize=2)
def layout_of(code: Code) -> WordLayout:
    pivots, transform = eliminated(code, parity_last(code))
    data, sent = np.setdiff1d(np.arange(code.variables), pivots), np.flatnonzero(~code.punctured)
    data_bits = len(data) * code.field.bits
    if data_bits < 8:
        raise InputError(f"a word of this code holds {data_bits} bits of data, which is less than a byte")
    return WordLayout(data, sent, data_bits // 8, -(-len(sent) * code.field.bits // 8), pivots, transform)


def as_byte_array(name: str, given: object) -> np.ndarray:
    """Bytes, or an array of whole numbers from 0 to 255, as a flat array."""
    if isinstance(given, bytes | bytearray | memoryview):
        return np.frombuffer(given, np.uint8)
    values = np.asarray(given)
    if values.size and (values.dtype.kind not in "iub" or values.min() < 0 or values.max() > 255):
        raise InputError(f"{name} must be bytes, or an array of whole numbers from 0 to 255")
    return values.astype(np.uint8).ravel()
