"""Cycle counts of a coupled code from its γ×κ tables, without lifting it.

A closed walk through the block protograph lifts to cycles when its components cancel and its powers cancel mod p
(the paper's (1)). It then has p copies in each of the L − span places that fit its replicas (Lemma 1).
"""

import numpy as np

from nbsc._codes.coupling import Coupling
from nbsc._jit import helper, kernel


def short_cycles(coupling: Coupling) -> tuple[int, int]:
    """The numbers of 4-cycles and 6-cycles."""
    four, six = _short_walks(coupling.partition, coupling.powers, coupling.p, coupling.length)
    return int(four) * coupling.p, int(six) * coupling.p


def eight_cycles(coupling: Coupling) -> tuple[int, int, int]:
    """The numbers of 8-cycles, of those without a chord, and of those with both chords."""
    counts = _eight_walks(coupling.partition, coupling.powers, coupling.p, coupling.length)
    every, chordless, complete = (int(count) * coupling.p // 4 for count in counts)
    return every, chordless, complete


@kernel
def _short_walks(partition: np.ndarray, powers: np.ndarray, p: int, length: int) -> tuple[int, int]:
    gamma, kappa = partition.shape
    four = six = 0
    for j1 in range(kappa):
        for j2 in range(j1 + 1, kappa):
            for i1 in range(gamma):
                r2, x2 = partition[i1, j1] - partition[i1, j2], powers[i1, j2] - powers[i1, j1]
                for i2 in range(gamma):
                    if i2 == i1:
                        continue
                    layer, x = r2 + partition[i2, j2], x2 - powers[i2, j2]
                    if i2 > i1 and layer == partition[i2, j1] and (x + powers[i2, j1]) % p == 0:
                        four += max(length - abs(r2), 0)
                    for j3 in range(j2 + 1, kappa):
                        r3, x3 = layer - partition[i2, j3], x + powers[i2, j3]
                        for i3 in range(gamma):
                            closes = i3 != i1 and i3 != i2 and r3 + partition[i3, j3] == partition[i3, j1]
                            if closes and (x3 - powers[i3, j3] + powers[i3, j1]) % p == 0:
                                six += max(length - max(0, r2, r3) + min(0, r2, r3), 0)
    return four, six


@helper
def _shared_rows(partition: np.ndarray, powers: np.ndarray, p: int, j: int, k: int, replicas: int, shift: int) -> int:
    """A bit for each row in which a variable of column j meets the one of column k, `replicas` and `shift` on."""
    rows = 0
    for i in range(partition.shape[0]):
        if partition[i, j] - partition[i, k] == replicas and (powers[i, k] - powers[i, j] - shift) % p == 0:
            rows |= 1 << i
    return rows


@helper
def _two_step_paths(partition: np.ndarray, powers: np.ndarray, p: int, j1: int, j3: int, paths: np.ndarray) -> int:
    """List the paths from (j1, replica 0, position 0) to column j3 as (end, i1, i2, j2, r2, x2, r3, x3)."""
    gamma, kappa = partition.shape
    count = 0
    for j2 in range(j1 + 1, kappa):
        for i1 in range(gamma):
            for i2 in range(gamma):
                if i1 != i2 and j2 != j3:
                    r2, x2 = partition[i1, j1] - partition[i1, j2], (powers[i1, j2] - powers[i1, j1]) % p
                    r3, x3 = r2 + partition[i2, j2] - partition[i2, j3], (x2 + powers[i2, j3] - powers[i2, j2]) % p
                    if j3 != j1 or r3 != 0 or x3 != 0:
                        for field, value in enumerate((r3 * p + x3, i1, i2, j2, r2, x2, r3, x3)):
                            paths[count, field] = value
                        count += 1
    return count


@kernel
def _eight_walks(partition: np.ndarray, powers: np.ndarray, p: int, length: int) -> tuple[int, int, int]:
    """Four times the 8-cycles per lift: pairs of paths that start in the cycle's lowest column and end together."""
    gamma, kappa = partition.shape
    paths = np.empty((kappa * gamma * gamma, 8), np.int64)
    every = chordless = complete = 0
    for j1 in range(kappa):
        for j3 in range(j1, kappa):
            for first in range(_two_step_paths(partition, powers, p, j1, j3, paths)):
                end, i1, i2, j2 = paths[first, 0], paths[first, 1], paths[first, 2], paths[first, 3]
                r2, x2, r3, x3 = paths[first, 4], paths[first, 5], paths[first, 6], paths[first, 7]
                for second in range(first):
                    if paths[second, 0] != end:
                        continue
                    i4, i3, j4, r4, x4 = (
                        paths[second, 1],
                        paths[second, 2],
                        paths[second, 3],
                        paths[second, 4],
                        paths[second, 5],
                    )
                    if i1 == i4 or i2 == i3 or (j2 == j4 and r2 == r4 and x2 == x4):
                        continue
                    # Opposite checks of one row coincide when the opposite variables both lie on the first of them.
                    shared = _shared_rows(partition, powers, p, j1, j3, r3, x3)
                    if (i1 == i3 and shared >> i1 & 1) or (i2 == i4 and shared >> i4 & 1):
                        continue
                    copies = max(length - max(0, r2, r3, r4) + min(0, r2, r3, r4), 0) * (2 if j1 == j3 else 4)
                    chords = (shared != 0) + (_shared_rows(partition, powers, p, j2, j4, r4 - r2, x4 - x2) != 0)
                    every += copies
                    chordless += copies * (chords == 0)
                    complete += copies * (chords == 2)
    return every, chordless, complete
