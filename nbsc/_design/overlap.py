"""The paper's overlap theory for γ = 3 and m = 1: Lemma 1, Theorem 1, the optimisation (11) and Lemma 2.

A vector is t = (t0, t1, t2, t01, t02, t12, t012), the overlaps of the rows of H0.
"""

from collections.abc import Sequence
from math import factorial, prod

import numpy as np

from nbsc._design.spec import column_counts
from nbsc._jit import helper, kernel

Vector = tuple[int, int, int, int, int, int, int]


@helper
def _plus(value: int) -> int:
    return max(value, 0)


@helper
def _term_a(t01: int, t02: int, t12: int, t012: int) -> int:
    """Equation (3)."""
    return (
        _plus(t012 * (t012 - 1) * (t12 - 2))
        + _plus(t012 * (t02 - t012) * (t12 - 1))
        + _plus((t01 - t012) * t012 * (t12 - 1))
        + _plus((t01 - t012) * (t02 - t012) * t12)
    )


@helper
def _rotation(t0: int, t1: int, t2: int, t01: int, t02: int, t12: int, t012: int, t34: int) -> tuple[int, int]:
    """The terms of (4), and of (5) and (6), for rows 0 and 1. The other terms follow by rotating the rows.

    Args:
        t0, t1, t2, t01, t02, t12, t012: The overlaps in one component.
        t34: That of rows 0 and 1 in the other.
    """
    pair, only0, only2 = t01 - t012, t0 - t01 - t02 + t012, t2 - t02 - t12 + t012
    b = (
        _plus(t012 * pair * (t1 - t12 - 1))
        + _plus(t012 * only0 * (t1 - t12))
        + _plus(pair * (pair - 1) * (t1 - t12 - 2))
        + _plus(pair * only0 * (t1 - t12 - 1))
    )
    c = _plus(t34 * t012 * (t12 - 1)) + _plus(t34 * (t02 - t012) * t12)
    d = _plus(t01 * only2 * (t2 - t12 - 1)) + _plus(t01 * (t12 - t012) * (t2 - t12))
    return b, c + d


@helper
def _half(t: Vector, other: Vector) -> tuple[int, int]:
    """A + B and C + D of one component."""
    t0, t1, t2, t01, t02, t12, t012 = t
    s0, d0 = _rotation(t0, t1, t2, t01, t02, t12, t012, other[3])
    s1, d1 = _rotation(t2, t0, t1, t02, t12, t01, t012, other[4])
    s2, d2 = _rotation(t1, t2, t0, t12, t01, t02, t012, other[5])
    return _term_a(t01, t02, t12, t012) + s0 + s1 + s2, d0 + d1 + d2


@kernel
def _cycles(t: Vector, kappa: int, length: int) -> int:
    t0, t1, t2, t01, t02, t12, t012 = t
    other = (
        kappa - t0,
        kappa - t1,
        kappa - t2,
        kappa - t0 - t1 + t01,
        kappa - t0 - t2 + t02,
        kappa - t1 - t2 + t12,
        kappa - t0 - t1 - t2 + t01 + t02 + t12 - t012,
    )
    (single0, double0), (single1, double1) = _half(t, other), _half(other, t)
    return length * (single0 + single1) + (length - 1) * (double0 + double1)


def overlap_cycles(vector: Sequence[int], kappa: int, length: int) -> int:
    """F, the 6-cycles of the coupled protograph with the overlap `vector`, by Lemma 1 and Theorem 1.

    >>> overlap_cycles([3, 4, 3, 0, 1, 2, 0], kappa=7, length=30)
    1170
    """
    column_counts(vector, kappa)
    return int(_cycles(tuple(map(int, vector)), kappa, length))


@kernel
def optimal_vectors(kappa: int, length: int) -> tuple[int, list[Vector]]:
    """F* and every vector that reaches it, by trying all that meet the constraints (12)."""
    best, found = 1 << 62, [(0, 0, 0, 0, 0, 0, 0)]
    for t0 in range(kappa + 1):
        for t01 in range(t0 + 1):
            for t1 in range(t01, kappa - t0 + t01 + 1):
                for t012 in range(t01 + 1):
                    for t02 in range(t012, t0 - t01 + t012 + 1):
                        for t12 in range(t012, t1 - t01 + t012 + 1):
                            low = max(t02 + t12 - t012, 3 * kappa // 2 - t0 - t1)
                            high = min(kappa - t0 - t1 + t01 + t02 + t12 - t012, (3 * kappa + 1) // 2 - t0 - t1)
                            for t2 in range(low, high + 1):
                                vector = (t0, t1, t2, t01, t02, t12, t012)
                                cycles = _cycles(vector, kappa, length)
                                if cycles < best:
                                    best = cycles
                                    found.clear()
                                if cycles == best:
                                    found.append(vector)
    return best, found


def partitioning_choices(vector: Sequence[int], kappa: int) -> int:
    """The number of partitions with these overlaps. Lemma 2's product of binomials is this multinomial."""
    return factorial(kappa) // prod(factorial(count) for count in column_counts(vector, kappa).values())


def partition_from_overlaps(vector: Sequence[int], kappa: int) -> np.ndarray:
    """A 3×κ partition with the overlap `vector`; every other one is a permutation of its columns.

    >>> partition_from_overlaps([1, 1, 2, 0, 1, 1, 0], kappa=3).tolist()
    [[0, 1, 1], [1, 0, 1], [0, 0, 1]]
    """
    counts = column_counts(vector, kappa)
    return np.ascontiguousarray(np.repeat(np.array(list(counts)), list(counts.values()), axis=0).T)
