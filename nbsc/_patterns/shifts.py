"""The shifts that map a code onto itself, weights included, so that one error pattern can stand for many."""

from typing import NamedTuple

import numpy as np

from nbsc._codes.circulants import circulant_sizes
from nbsc._codes.code import Code
from nbsc._jit import helper


class Shifts(NamedTuple):
    """A shift moves every variable on by some replicas, and turns it within its circulant.

    Attributes:
        p: The size of the circulants, or 1 if a turn would change a weight.
        period, replicas, circular: As in `Chain`.
    """

    p: int
    period: int
    replicas: int
    circular: bool

    def orbits(self, variables: np.ndarray) -> np.ndarray:
        """A number for each variable, which is the same for those that a shift maps onto each other."""
        return variables % self.period // self.p


def shifts_of(code: Code) -> Shifts:
    chain = code.chain
    sizes = [code.coupling.p] if code.coupling else circulant_sizes(code)
    p = next((size for size in sizes if chain.period % size == 0 and _turning_keeps(code, size)), 1)
    return Shifts(int(p), int(chain.period), int(chain.replicas), bool(chain.circular))


def turned(indices: np.ndarray, steps: np.ndarray | int, p: int) -> np.ndarray:
    """Rows or columns, moved on within their circulants."""
    return indices - indices % p + (indices + steps) % p


def _turning_keeps(code: Code, p: int) -> bool:
    unsent = code.punctured.reshape(-1, p)
    if not (unsent == unsent[:, :1]).all():
        return False
    rows, columns = code.rows.astype(np.int64), code.columns.astype(np.int64)
    entries = (columns * code.checks + rows) * code.q + code.weights
    images = (turned(columns, 1, p) * code.checks + turned(rows, 1, p)) * code.q + code.weights
    return np.array_equal(entries, np.sort(images))


@helper
def shifted(shifts: Shifts, variable: int, replicas: int, turn: int) -> int:
    """Where a shift takes a variable, or −1 if that is before the start of a chain. Both steps may be negative."""
    moved = variable + replicas * shifts.period
    if shifts.circular:
        moved %= shifts.period * shifts.replicas
    elif moved < 0:
        return -1
    if turn == 0:
        return moved
    return moved - moved % shifts.p + (moved + turn) % shifts.p
