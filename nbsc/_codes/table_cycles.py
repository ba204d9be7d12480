"""Cycle counts of a coupled code from its γ×κ tables, without lifting it.

A closed walk through the block protograph lifts to cycles when its components cancel and its powers cancel mod p
(the paper's (1)). It then has p copies in each of the L − span places that fit its replicas (Lemma 1). In a
tail-biting chain the components need only cancel mod L, and every one of the L places fits.

Columns are called j1 to j4 and rows i1 to i4; r is a variable's replica and x its place in the circulant, both
relative to the variable of column j1.
"""

from typing import Any, NamedTuple

import numpy as np

from nbsc._codes.coupling import Coupling
from nbsc._jit import helper, kernel

MAX_GAMMA = 62  # the rows of a table are kept as the bits of one word
_PATH = np.dtype([(name, np.int64) for name in ("i1", "i2", "j2", "r2", "x2", "r3", "x3")])


class ShortCycles(NamedTuple):
    four: int
    six: int


class EightCycles(NamedTuple):
    """All 8-cycles, those without a chord, and those with both chords."""

    every: int
    chordless: int
    complete: int


class _Tables(NamedTuple):
    """A `Coupling` for kernels. It is `circular` if it is tail-biting."""

    partition: np.ndarray
    powers: np.ndarray
    p: int
    length: int
    circular: bool


def is_one_table(coupling: Coupling) -> bool:
    """Whether the counts here hold: the code is whole replicas of one γ×κ table of single circulants."""
    is_whole = not (coupling.cut_rows or len(coupling.shortened))
    return is_whole and coupling.repeats and not coupling.has_double_edges and coupling.gamma <= MAX_GAMMA


def _tables_of(coupling: Coupling) -> _Tables:
    assert is_one_table(coupling)
    return _Tables(coupling.partition, coupling.powers, coupling.p, coupling.length, coupling.tail_biting)


def short_cycles(coupling: Coupling) -> ShortCycles:
    four, six = _short_walks(_tables_of(coupling))
    return ShortCycles(int(four) * coupling.p, int(six) * coupling.p)


def eight_cycles(coupling: Coupling) -> EightCycles:
    paths = np.zeros(coupling.kappa * coupling.gamma**2, _PATH)
    counts = _eight_walks(_tables_of(coupling), paths)
    return EightCycles(*(int(count) * coupling.p // 4 for count in counts))


@helper
def _wrapped(replica: int, length: int, circular: bool) -> int:
    return replica % length if circular else replica


@helper
def places(r2: int, r3: int, r4: int, length: int, circular: bool) -> int:
    """How often a cycle through replica 0 and these replicas fits into the chain.

    Args:
        r2, r3, r4: Those replicas, relative to the first.
        length, circular: The chain's, and whether it is a ring.
    """
    return length if circular else max(length - max(0, r2, r3, r4) + min(0, r2, r3, r4), 0)


@kernel
def _short_walks(tables: _Tables) -> tuple[int, int]:
    """The 4-cycles and the 6-cycles per lift."""
    partition, powers, p, length, circular = tables
    gamma, kappa = partition.shape
    four = six = 0
    for j1 in range(kappa):
        for j2 in range(j1 + 1, kappa):
            for i1 in range(gamma):
                if min(partition[i1, j1], partition[i1, j2]) < 0:
                    continue
                r2 = partition[i1, j1] - partition[i1, j2]
                x2 = powers[i1, j2] - powers[i1, j1]
                for i2 in range(gamma):
                    if i2 == i1 or partition[i2, j2] < 0:
                        continue
                    layer, x = r2 + partition[i2, j2], x2 - powers[i2, j2]
                    closes = _wrapped(layer - partition[i2, j1], length, circular) == 0
                    if i2 > i1 and partition[i2, j1] >= 0 and closes and (x + powers[i2, j1]) % p == 0:
                        four += places(r2, 0, 0, length, circular)
                    for j3 in range(j2 + 1, kappa):
                        if partition[i2, j3] < 0:
                            continue
                        r3, x3 = layer - partition[i2, j3], x + powers[i2, j3]
                        for i3 in range(gamma):
                            if i3 in (i1, i2) or min(partition[i3, j3], partition[i3, j1]) < 0:
                                continue
                            closes = _wrapped(r3 + partition[i3, j3] - partition[i3, j1], length, circular) == 0
                            if closes and (x3 - powers[i3, j3] + powers[i3, j1]) % p == 0:
                                six += places(r2, r3, 0, length, circular)
    return four, six


@helper
def _shared_rows(tables: _Tables, j: int, k: int, replicas: int, shift: int) -> int:
    """A bit for each row in which a variable of column j meets one of column k.

    Args:
        replicas, shift: How much further on the second lies, along the chain and within its circulant.
    """
    partition, powers, rows = tables.partition, tables.powers, 0
    for i in range(len(partition)):
        is_present = min(partition[i, j], partition[i, k]) >= 0
        in_one_layer = _wrapped(partition[i, j] - partition[i, k] - replicas, tables.length, tables.circular) == 0
        if is_present and in_one_layer and (powers[i, k] - powers[i, j] - shift) % tables.p == 0:
            rows |= 1 << i
    return rows


@helper
def _list_paths(tables: _Tables, j1: int, j3: int, paths: np.ndarray) -> int:
    """Fill `paths` with those from column j1, through a later column, to another variable of j3. Returns how many."""
    partition, powers, p, length, circular = tables
    gamma, kappa = partition.shape
    count = 0
    for j2 in range(j1 + 1, kappa):
        for i1 in range(gamma):
            if j2 == j3 or min(partition[i1, j1], partition[i1, j2]) < 0:
                continue
            for i2 in range(gamma):
                if i1 == i2 or min(partition[i2, j2], partition[i2, j3]) < 0:
                    continue
                path = paths[count]
                path.i1, path.i2, path.j2 = i1, i2, j2
                path.r2 = _wrapped(partition[i1, j1] - partition[i1, j2], length, circular)
                path.x2 = (powers[i1, j2] - powers[i1, j1]) % p
                path.r3 = _wrapped(path.r2 + partition[i2, j2] - partition[i2, j3], length, circular)
                path.x3 = (path.x2 + powers[i2, j3] - powers[i2, j2]) % p
                count += j3 != j1 or path.r3 != 0 or path.x3 != 0
    return count


@helper
def _make_a_cycle(out: Any, back: Any) -> bool:
    """Whether two paths from one variable end together, and differ in their first and last checks and their middles."""
    if back.x3 != out.x3 or back.r3 != out.r3 or out.i1 == back.i1 or out.i2 == back.i2:
        return False
    return out.j2 != back.j2 or out.r2 != back.r2 or out.x2 != back.x2


@kernel
def _eight_walks(tables: _Tables, paths: np.ndarray) -> tuple[int, int, int]:
    """Four times the 8-cycles per lift: pairs of paths that start in the cycle's lowest column and end together."""
    kappa = tables.partition.shape[1]
    every = chordless = complete = 0
    for j1 in range(kappa):
        for j3 in range(j1, kappa):
            for first in range(_list_paths(tables, j1, j3, paths)):
                out = paths[first]
                for second in range(first):
                    back = paths[second]
                    if not _make_a_cycle(out, back):
                        continue
                    # Opposite checks of one row coincide when the opposite variables both lie on the first of them.
                    shared = _shared_rows(tables, j1, j3, out.r3, out.x3)
                    if (out.i1 == back.i2 and shared >> out.i1 & 1) or (out.i2 == back.i1 and shared >> out.i2 & 1):
                        continue
                    copies = places(out.r2, out.r3, back.r2, tables.length, tables.circular) * (2 if j1 == j3 else 4)
                    across = _shared_rows(tables, out.j2, back.j2, back.r2 - out.r2, back.x2 - out.x2)
                    every += copies
                    if shared and across:
                        complete += copies
                    elif not (shared or across):
                        chordless += copies
    return every, chordless, complete
