"""GF(2^λ) as plain tables. An element is the integer whose bit k is the coefficient of x^k."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from nbsc._errors import InputError, whole_number

DEFAULT_POLYNOMIALS = {2: 3, 4: 7, 8: 11, 16: 19, 32: 37, 64: 67, 128: 131, 256: 285}


@dataclass(frozen=True, eq=False)
class Field:
    """The tables of one field. `power` and `log` are to the base x where x is `primitive`."""

    q: int
    polynomial: int
    product: np.ndarray
    inverse: np.ndarray
    power: np.ndarray
    log: np.ndarray
    primitive: bool

    @property
    def bits(self) -> int:
        return self.q.bit_length() - 1


def check_order(q: object) -> int:
    if not isinstance(q, int | float | np.integer) or q not in DEFAULT_POLYNOMIALS:
        raise InputError(f"q must be a power of 2 from 2 to 256, not {q!r:.40}")
    return int(q)


def field(q: int, polynomial: int | None = None) -> Field:
    """GF(q) modulo `polynomial`.

    >>> int(field(4).product[2, 3])
    1
    """
    q = check_order(q)
    return _build(q, DEFAULT_POLYNOMIALS[q] if polynomial is None else whole_number("polynomial", polynomial, 2))


@cache
def _build(q: int, polynomial: int) -> Field:
    bits = q.bit_length() - 1
    if polynomial >> bits != 1:
        raise InputError(f"polynomial {polynomial} does not have degree {bits}: GF({q}) needs {q} to {2 * q - 1}")
    elements = np.arange(q)
    product = np.zeros((q, q), np.int64)
    shifted = elements
    for bit in range(bits):
        product ^= np.outer((elements >> bit) & 1, shifted)
        shifted = (shifted << 1) ^ np.where(shifted >> (bits - 1), polynomial, 0)
    if not product[1:, 1:].all():
        raise InputError(
            f"polynomial {polynomial} is reducible, so it gives no field; GF({q}) is usually {DEFAULT_POLYNOMIALS[q]}"
        )
    for generator in range(min(2, q - 1), q):
        power = [1]
        while (following := int(product[power[-1], generator])) != 1:
            power.append(following)
        if len(power) == q - 1:
            break
    log = np.zeros(q, np.int64)
    log[power] = np.arange(q - 1)
    inverse = np.argmax(product == 1, axis=1).astype(np.uint8)
    return Field(q, polynomial, product.astype(np.uint8), inverse, np.array(power, np.uint8), log, generator <= 2)


def gray_labels(levels: int) -> np.ndarray:
    """The symbols that a cell's levels hold, from the lowest up: all ones for the erased level.

    >>> [f"{symbol:02b}" for symbol in gray_labels(4)]
    ['11', '01', '00', '10']
    """
    width = levels.bit_length() - 1
    return np.array([int(f"{(level ^ level >> 1) ^ (levels - 1):0{width}b}"[::-1], 2) for level in range(levels)])
