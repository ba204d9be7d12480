"""Light codewords by information-set decoding: a randomised search, which proves nothing.

Eliminating the columns in some order splits them into pivots and the rest. Each other column, or pair of them, then
completes to exactly one codeword on the pivots, which is light if the order happened to put its support first.
"""

from typing import NamedTuple

import numpy as np

from nbsc._codes.code import Code, Graph
from nbsc._codes.encoder import MAX_TRANSFORM_BYTES, add_multiple, eliminate, entry
from nbsc._jit import helper, kernel
from nbsc._parallel import parallel_map
from nbsc._random import below, new_state

WORD_OPERATIONS, MOST_TRIALS = 2e10, 200_000  # at effort 1
PIECES = 8
KEPT = 4096  # words of one piece
MOST_PAIRS = 200_000  # pairs of columns are tried only in codes that have no more


class Codeword(NamedTuple):
    """Its sorted non-zero `variables`, and their `values`, scaled so that the first is 1."""

    variables: tuple[int, ...]
    values: tuple[int, ...]

    @classmethod
    def of(cls, code: Code, variables: np.ndarray, values: np.ndarray) -> "Codeword":
        order, gf = np.argsort(variables), code.field
        return cls(
            tuple(variables[order].tolist()), tuple(gf.product[gf.inverse[values[order[0]]], values[order]].tolist())
        )


def light_codewords(code: Code, effort: float, seed: int, jobs: int | None) -> list[Codeword]:
    """The distinct codewords of the lowest weight that was met. None if one elimination is past the effort."""
    gf, words = code.field, (code.checks + 63) // 64
    pairs = max(code.variables - code.checks, 1) ** 2 * code.q // 2
    cost = words * gf.bits**2 * (code.checks**2 + 8 * code.edges + (4 * pairs if pairs <= MOST_PAIRS else 0)) + 5000
    trials = int(effort * min(WORD_OPERATIONS / cost, MOST_TRIALS)) or int(effort >= 1)
    if 8 * code.checks * gf.bits * words > MAX_TRANSFORM_BYTES:
        return []

    def search(piece: int) -> np.ndarray:
        count = (trials + PIECES - 1 - piece) // PIECES
        state = new_state("codewords", seed, piece)
        kept = np.zeros((min(KEPT, (1 << 24) // code.variables), code.variables), np.uint8)
        return kept[
            : _search(code.graph, code.weights, gf.product, gf.inverse, count, pairs <= MOST_PAIRS, state, kept)
        ]

    rows = np.unique(np.concatenate(parallel_map(search, range(min(PIECES, max(trials, 1))), jobs)), axis=0)
    sizes = np.count_nonzero(rows, axis=1)
    lightest = rows[sizes == sizes.min(initial=code.variables)]
    return sorted({Codeword.of(code, np.flatnonzero(row), row[row > 0]) for row in lightest})


@kernel
def _clustered(graph: Graph, order: np.ndarray) -> np.ndarray:
    """Another order, which always goes on with a variable that has the fewest checks not yet met."""
    fresh = np.diff(graph.variable_start).astype(np.int64)[order]
    place = np.argsort(order)
    met = np.zeros(len(graph.check_start), np.bool_)
    result = order.copy()
    for step in range(len(order)):
        chosen = fresh.argmin()
        variable = result[step] = order[chosen]
        fresh[chosen] = 1 << 40
        for check in graph.edge_check[graph.variable_start[variable] : graph.variable_start[variable + 1]]:
            if not met[check]:
                met[check] = True
                for other in graph.check_variables[graph.check_start[check] : graph.check_start[check + 1]]:
                    fresh[place[other]] -= 1
    return result


@helper
def _weight(vector: np.ndarray) -> int:
    total = 0
    for word in range(vector.shape[1]):
        used = np.uint64(0)
        for plane in range(len(vector)):
            used |= vector[plane, word]
        while used:
            total, used = total + 1, used & used - np.uint64(1)
    return total


@kernel
def _search(
    graph: Graph,
    weights: np.ndarray,
    product: np.ndarray,
    inverse: np.ndarray,
    trials: int,
    with_pairs: bool,
    state: np.ndarray,
    kept: np.ndarray,
) -> int:
    """Fill the rows of `kept` with the lightest words of so many orders, and return how many there are.

    Args:
        weights, product, inverse: Those of the edges, and the field's tables.
        trials: The random orders of the columns.
        with_pairs: Also try the words with two symbols outside the pivots.
        state: Of the random stream.
    """
    variables = len(graph.variable_start) - 1
    checks = len(graph.check_start) - 1
    q = len(product)
    planes, words = int(np.log2(q)), (checks + 63) // 64
    transform = np.zeros((checks, planes, words), np.uint64)
    reduced = np.zeros((variables, planes, words), np.uint64)
    total = np.zeros((planes, words), np.uint64)
    shuffled = np.arange(variables)
    least = variables + 1
    count = 0
    for trial in range(trials):
        for index in range(variables):
            other = below(state, index + 1)
            shuffled[index], shuffled[other] = shuffled[other], shuffled[index]
        order = _clustered(graph, shuffled) if trial % 2 == 0 and not with_pairs else shuffled
        transform[:], reduced[:] = 0, 0
        pivots = eliminate(graph, weights, product, inverse, order, transform)
        is_free = np.ones(variables, np.bool_)
        is_free[pivots[pivots >= 0]] = False
        free = np.flatnonzero(is_free)
        for index, variable in enumerate(free):
            for edge in range(graph.variable_start[variable], graph.variable_start[variable + 1]):
                add_multiple(reduced[index], transform[graph.edge_check[edge]], product[weights[edge]])
            first_partner = 0 if with_pairs else index
            for partner in range(
                first_partner, index + 1
            ):  # the column itself stands for no partner, with the factor 0
                factors = range(1, q) if partner < index else range(1)
                for factor in factors:
                    for plane in range(planes):
                        for word in range(words):
                            total[plane, word] = reduced[index, plane, word]
                    add_multiple(total, reduced[partner], product[factor])
                    weight = _weight(total) + (2 if factor else 1)
                    if weight < least:
                        least, count = weight, 0
                    if weight == least and count < len(kept):
                        kept[count] = 0
                        kept[count, free[partner]], kept[count, variable] = factor, 1
                        for row in range(checks):
                            if pivots[row] >= 0:
                                kept[count, pivots[row]] = entry(total, row)
                        count += 1
    return count
