"""The subgraph that a set of variables induces, and the null-space test of the paper's Definition 1.

A variable of degree d tolerates ⌊(d − 1)/2⌋ unsatisfied checks. Checks of degree 1 in the subgraph are always
unsatisfied, and those above 2 must be satisfied. A set of degree-2 checks is admissible if, unsatisfied, it leaves
every variable within its tolerance. The set is a GAST when the rows that remain have a null vector without a zero.
"""

from typing import NamedTuple

import numpy as np

from nbsc._codes.code import Code, Graph
from nbsc._jit import helper, kernel

NOT_A_GAST = -1


class Subgraph(NamedTuple):
    """Working memory. Check k of the subgraph joins the members `ends[k]` through the code's `edges[k]`.

    `extent` is (members, checks). `room` is what each member still tolerates, and `dropped` marks the admissible set.
    """

    extent: np.ndarray
    checks: np.ndarray
    degree: np.ndarray
    ends: np.ndarray
    edges: np.ndarray
    room: np.ndarray
    dropped: np.ndarray
    chosen: np.ndarray
    matrix: np.ndarray
    pivot_row: np.ndarray
    values: np.ndarray


def new_subgraph(code: Code, size: int) -> Subgraph:
    checks = size * int(np.diff(code.graph.variable_start).max()) + 1
    shapes = (2, checks, checks, (checks, size), (checks, size), size, checks, checks, (checks, size), size, size)
    return Subgraph(*(np.zeros(shape, np.int64) for shape in shapes))


@helper
def induce(graph: Graph, members: np.ndarray, sub: Subgraph) -> int:
    """Describe the set `members`, which −1 may pad. Returns d1."""
    size = count = 0
    while size < len(members) and members[size] >= 0:
        first = graph.variable_start[members[size]]
        end = graph.variable_start[members[size] + 1]
        sub.room[size] = graph.tolerance[members[size]]
        for edge in range(first, end):
            sub.checks[count] = graph.edge_check[edge]
            sub.degree[count] = 0
            sub.dropped[count] = 0
            check = 0
            while sub.checks[check] != graph.edge_check[edge]:
                check += 1
            count += check == count
            sub.ends[check, sub.degree[check]] = size
            sub.edges[check, sub.degree[check]] = edge
            sub.degree[check] += 1
        size += 1
    sub.extent[0], sub.extent[1] = size, count
    lonely = 0
    for check in range(count):
        if sub.degree[check] == 1:
            lonely += 1
            sub.room[sub.ends[check, 0]] -= 1
    return lonely


@helper
def _drop(sub: Subgraph, check: int, change: int) -> None:
    sub.dropped[check] += change
    sub.room[sub.ends[check, 0]] -= change
    sub.room[sub.ends[check, 1]] -= change


@helper
def next_admissible(sub: Subgraph, size: int, first: bool) -> bool:
    """Move `dropped` to the first or the next admissible set of `size` checks. False, and none dropped, at the end."""
    depth = 0 if first else size
    candidate = 0
    advancing = first
    while True:
        if not advancing:
            if depth == 0:
                return False
            depth -= 1
            _drop(sub, sub.chosen[depth], -1)
            candidate = sub.chosen[depth] + 1
        if depth == size:
            return True
        while candidate < sub.extent[1] and not (
            sub.degree[candidate] == 2 and sub.room[sub.ends[candidate, 0]] > 0 and sub.room[sub.ends[candidate, 1]] > 0
        ):
            candidate += 1
        advancing = candidate < sub.extent[1]
        if advancing:
            _drop(sub, candidate, 1)
            sub.chosen[depth] = candidate
            depth += 1
            candidate += 1


@helper
def _reduce(sub: Subgraph, weights: np.ndarray, product: np.ndarray, inverse: np.ndarray) -> int:
    """Bring the rows that must be satisfied into reduced echelon form, and return their rank."""
    size, matrix, rank = sub.extent[0], sub.matrix, 0
    for column in range(size):
        sub.pivot_row[column] = -1
    for check in range(sub.extent[1]):
        if sub.degree[check] == 1 or sub.dropped[check]:
            continue
        for column in range(size):
            matrix[rank, column] = 0
        for end in range(sub.degree[check]):
            matrix[rank, sub.ends[check, end]] = weights[sub.edges[check, end]]
        pivot = -1
        for column in range(size):
            if matrix[rank, column] and sub.pivot_row[column] >= 0:
                _subtract(matrix, rank, sub.pivot_row[column], product[matrix[rank, column]], size)
        for column in range(size):
            if matrix[rank, column]:
                pivot = column
        if pivot < 0:
            continue
        if rank + 1 == size:
            return size
        scale = product[inverse[matrix[rank, pivot]]]
        for column in range(size):
            matrix[rank, column] = scale[matrix[rank, column]]
        for row in range(rank):
            if matrix[row, pivot]:
                _subtract(matrix, row, rank, product[matrix[row, pivot]], size)
        sub.pivot_row[pivot] = rank
        rank += 1
    return rank


@helper
def _subtract(matrix: np.ndarray, target: int, source: int, multiples: np.ndarray, size: int) -> None:
    """Take a multiple of the row `source` off the row `target`.

    Args:
        multiples: The field's products with that factor.
        size: The columns in use.
    """
    for column in range(size):
        matrix[target, column] ^= multiples[np.uint64(matrix[source, column])]


@helper
def _has_full_null_vector(sub: Subgraph, weights: np.ndarray, product: np.ndarray, inverse: np.ndarray) -> bool:
    """Search the null space for a vector without a zero, and leave it in `values`.

    A pivot is the last entry of its row, so each member's value is free or follows from the members before it.
    """
    size, values = sub.extent[0], sub.values
    if _reduce(sub, weights, product, inverse) == size:
        return False
    member = 0
    while member < size:
        row, value, cause = sub.pivot_row[member], 1, -1
        if row >= 0:
            value = 0
            for column in range(member):
                if sub.matrix[row, column]:
                    value ^= product[sub.matrix[row, column], values[column]]
                    cause = column
        if value:
            values[member] = value
            member += 1
            continue
        while cause > 0 and (sub.pivot_row[cause] >= 0 or values[cause] == len(product) - 1):
            cause -= 1
        if cause <= 0:  # scaling lets the first member stay 1
            return False
        values[cause] += 1
        member = cause + 1
    return True


@kernel
def smallest_b(
    graph: Graph,
    weights: np.ndarray,
    product: np.ndarray,
    inverse: np.ndarray,
    sets: np.ndarray,
    limits: np.ndarray,
    sub: Subgraph,
) -> tuple[np.ndarray, np.ndarray]:
    """For each UGAST, the smallest b up to limits[a] that makes it a GAST, or NOT_A_GAST; and values that do so.

    Args:
        weights, product, inverse: Those of the edges, and the field's tables.
        sets: A row of variables for each, padded with −1.
        sub: Scratch.
    """
    found, values = np.full(len(sets), NOT_A_GAST, np.int16), np.zeros(sets.shape, np.uint8)
    for index in range(len(sets)):
        lonely = induce(graph, sets[index], sub)
        extra, more = 0, sub.room[: sub.extent[0]].min() >= 0
        while more and found[index] < 0 and lonely + extra <= limits[sub.extent[0]]:
            more = False
            while found[index] < 0 and next_admissible(sub, extra, not more):
                more = True
                if _has_full_null_vector(sub, weights, product, inverse):
                    found[index] = lonely + extra
                    for member in range(sub.extent[0]):
                        values[index, member] = sub.values[member]
            extra += 1
    return found, values


def classify_sets(code: Code, sets: np.ndarray, limits: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """`smallest_b` for the rows of `sets`, which −1 pads."""
    gf = code.field
    members = np.ascontiguousarray(sets, np.int32)
    return smallest_b(
        code.graph, code.weights, gf.product, gf.inverse, members, limits, new_subgraph(code, sets.shape[1])
    )
