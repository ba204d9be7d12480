"""Choosing a partition under fixed powers, as a problem that the annealer and the exact search share."""

from itertools import combinations, permutations, product
from typing import NamedTuple

import numpy as np

from nbsc._errors import InputError
from nbsc._jit import helper

MAX_CYCLES = 5_000_000


class Problem(NamedTuple):
    """Minimise the 6-cycles per lift, subject to low ≤ Σ over columns of features[pattern] ≤ high.

    A pattern is one column of the partition, numbered in base m + 1 with row 0 first. Each row of `cycles` is a
    6-cycle of the block protograph whose powers cancel: the entries (row·κ + column) at which it enters and leaves
    each of its three columns, the columns ascending.
    """

    kappa: int
    memory: int
    length: int
    patterns: np.ndarray
    cycles: np.ndarray
    features: np.ndarray
    low: np.ndarray
    high: np.ndarray


@helper
def copies(in1: int, out1: int, in2: int, out2: int, in3: int, out3: int, length: int) -> int:
    """How often a 6-cycle with these components fits into the coupled protograph: L − span, if it closes.

    Args:
        in1, out1, in2, out2, in3, out3: The components at which it enters and leaves each of its three columns.
    """
    second, third = out1 - in2, in1 - out3
    span = max(0, second, third) - min(0, second, third)
    return max(length - span, 0) * (second + out2 == third + in3)


def _active_cycles(powers: np.ndarray, p: int) -> np.ndarray:
    gamma, kappa = powers.shape
    j1, j2, j3 = np.array(list(combinations(range(kappa), 3)), np.int32).reshape(-1, 3).T
    found, total = [], 0
    for i1, i2, i3 in permutations(range(gamma), 3):
        entries = np.stack(
            [i1 * kappa + j1, i2 * kappa + j1, i2 * kappa + j2, i3 * kappa + j2, i3 * kappa + j3, i1 * kappa + j3],
            axis=1,
        )
        found.append(entries[powers.ravel()[entries] @ np.array([1, -1] * 3) % p == 0])
        total += len(found[-1])
        if total > MAX_CYCLES:
            raise InputError(f"kappa {kappa} is too large for gamma {gamma}: over {MAX_CYCLES:,} cycles to partition")
    return np.concatenate(found)


def partition_problem(powers: np.ndarray, p: int, memory: int, length: int, rule: str) -> Problem:
    """The problem whose partitions use every component (`any`), are `balanced`, or have `minimum-overlap`.

    Args:
        powers, p, memory, length: The code's.
        rule: One of those three words.
    """
    gamma, kappa = powers.shape
    patterns = np.array(list(product(range(memory + 1), repeat=gamma)))
    sizes = [(patterns == component).sum(axis=1) for component in range(memory + 1)]
    if rule == "any":
        limits = [(size, 1, gamma * kappa) for size in sizes]
    else:
        limits = [(size, gamma * kappa // (memory + 1), -(-gamma * kappa // (memory + 1))) for size in sizes]
    if rule == "minimum-overlap":
        first = patterns == 0
        overlap = -(-(3 * (kappa // 2) - kappa) // 3)
        # Rounding the rows up can force one more column into an overlap.
        overlap = max(overlap, -(-(3 * kappa // 2 - kappa) // 3))
        limits += [(first[:, row], kappa // 2, (kappa + 1) // 2) for row in range(3)]
        limits += [(first[:, one] & first[:, other], 0, overlap) for one, other in combinations(range(3), 2)]
        limits += [(first.all(axis=1), 0, 0)]
    features, low, high = (np.array(part, np.int64) for part in zip(*limits, strict=True))
    return Problem(kappa, memory, length, patterns, _active_cycles(powers, p), features.T.copy(), low, high)
