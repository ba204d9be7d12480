"""Exact partitioning by branch and bound over the columns.

The bound at a node adds three disjoint kinds of cycles: those within the fixed columns, for each free column the
fewest it can form with two fixed ones, and the optimum of the free columns alone. That optimum comes from solving
ever longer tails of the problem first (Russian-doll search).
"""

import numpy as np

from nbsc._design.partition_search import UNSOLVED, anneal_partition
from nbsc._design.problem import Problem, copies
from nbsc._errors import InputError
from nbsc._jit import helper, kernel

MAX_TABLE_ENTRIES = 3e7
STEPS = 4e9  # the default effort, in table entries added


def prove_partition(
    problem: Problem, cost: int, chosen: np.ndarray, effort: float, *, exchangeable: bool
) -> tuple[int, np.ndarray, bool]:
    """Improve a partition to the optimum and say True, or give up after a number of steps and say False.

    Columns are `exchangeable` when their order does not matter, as in the protograph.

    Args:
        cost, chosen: The best partition so far: its 6-cycles per lift, and each column's pattern.
    """
    kappa, count = problem.kappa, len(problem.patterns)
    if cost == 0:
        return cost, chosen, True
    triples, which = np.unique(problem.cycles[:, ::2] % kappa, axis=0, return_inverse=True)
    tables = 1 if exchangeable else len(triples)
    if tables * count**3 > MAX_TABLE_ENTRIES:
        return cost, chosen, False
    table_of = np.full((kappa, kappa, kappa), -1, np.int32)
    table_of[tuple(triples.T)] = np.arange(len(triples)) % tables
    table = _triple_tables(problem, which.ravel(), tables)

    tails = np.zeros(kappa + 1, np.int64)
    budget = np.array([int(STEPS * effort)])
    free = problem._replace(low=np.zeros_like(problem.low), high=np.full_like(problem.high, 1 << 40))
    # Tails of more than two thirds of the columns bound only the first few levels, and cost most.
    for first in range(kappa - 3, 0, -1):
        solve = 3 * (kappa - first) <= 2 * kappa + 2
        ceiling = cost + 1
        tails[first] = (
            _branch(free, table, table_of, tails, first, ceiling, chosen.copy(), exchangeable, budget)
            if solve
            else tails[first + 1]
        )
    improved = chosen.copy()
    cost = _branch(problem, table, table_of, tails, 0, cost, improved, exchangeable, budget)
    return cost, improved, bool(budget[0] > 0)


@kernel
def _triple_tables(problem: Problem, which: np.ndarray, tables: int) -> np.ndarray:
    patterns = problem.patterns
    count = len(patterns)
    table = np.zeros((tables, count, count, count), np.int64)
    for cycle in range(len(which)):
        if which[cycle] < tables:
            i1, i2, i3 = problem.cycles[cycle, ::2] // problem.kappa
            for u in range(count):
                for v in range(count):
                    for w in range(count):
                        first, second, third = patterns[u], patterns[v], patterns[w]
                        table[which[cycle], u, v, w] += copies(
                            first[i1], first[i2], second[i2], second[i3], third[i3], third[i1], problem.length
                        )
    return table


@helper
def _within_reach(problem: Problem, sums: np.ndarray, depth: int, pattern: int, most: np.ndarray) -> bool:
    """Add a column's features, and tell whether the remaining columns can still meet the limits.

    Args:
        sums: [depth]: the features of the columns before it.
        depth, pattern: The column, and its pattern.
        most: What one column can add to each feature.
    """
    for feature in range(len(most)):
        total = sums[depth + 1, feature] = sums[depth, feature] + problem.features[pattern, feature]
        if total > problem.high[feature] or total + (problem.kappa - depth - 1) * most[feature] < problem.low[feature]:
            return False
    return True


@kernel
def _branch(
    problem: Problem,
    table: np.ndarray,
    table_of: np.ndarray,
    tails: np.ndarray,
    first: int,
    best: int,
    best_chosen: np.ndarray,
    exchangeable: bool,
    budget: np.ndarray,
) -> int:
    """Search the columns from `first` on for a cost below `best`.

    Args:
        table, table_of: The cycles among three columns by their patterns, and which table each triple of columns has.
        tails: [column]: a lower bound on the cycles among the columns from there on.
        best_chosen: It is filled with the patterns of a better partition.
        budget: The steps that are left, which it counts down.
    """
    kappa, count = problem.kappa, len(problem.patterns)
    most = np.array([problem.features[:, feature].max() for feature in range(len(problem.low))])
    sums = np.zeros((kappa + 1, len(most)), np.int64)
    added = np.zeros((kappa + 1, kappa, count), np.int64)  # [depth, free column, pattern]: cycles with fixed pairs
    cost, chosen = np.zeros(kappa + 1, np.int64), np.full(kappa + 1, -1)
    depth = first
    while depth >= first and budget[0] > 0:
        chosen[depth] += 1
        pattern = chosen[depth]
        if pattern == count:
            depth -= 1
            continue
        so_far = cost[depth] + added[depth, depth, pattern]
        if so_far + tails[depth + 1] >= best or not _within_reach(problem, sums, depth, pattern, most):
            continue
        if depth == kappa - 1:
            best = so_far
            best_chosen[:] = chosen[:kappa]
            continue
        lowest = pattern if exchangeable else 0
        bound = so_far + tails[depth + 1]
        end = depth + 2 if exchangeable else kappa  # one column stands for all that are exchangeable
        for column in range(depth + 1, end):
            row = added[depth + 1, column]
            for other in range(lowest, count):
                row[other] = added[depth, depth if exchangeable else column, other]
            for earlier in range(first, depth):
                index = table_of[earlier, depth, column]
                if index >= 0:
                    for other in range(lowest, count):
                        row[other] += table[index, chosen[earlier], pattern, other]
            budget[0] -= (depth - first + 2) * count
            bound += row[lowest:].min() * (kappa - column if exchangeable else 1)
            if bound >= best:
                break
        if bound < best:
            depth += 1
            cost[depth], chosen[depth] = so_far, lowest - 1
    return best


def solve_partition(
    problem: Problem, effort: float, seed: int, jobs: int | None, *, exchangeable: bool
) -> tuple[int, np.ndarray, bool]:
    """Anneal, then try to prove the result. Returns its 6-cycles per lift, the partition, and whether it is proved.

    Args:
        effort, seed, jobs: Those of the search.
        exchangeable: Whether the order of the columns plays no part, as in a protograph.
    """
    if problem.memory == 0:
        return (
            len(problem.cycles) * problem.length,
            np.zeros((problem.patterns.shape[1], problem.kappa), np.int64),
            True,
        )
    cost, chosen = anneal_partition(problem, effort, seed, jobs)
    cost, chosen, proved = prove_partition(problem, cost, chosen, effort, exchangeable=exchangeable)
    if cost == UNSOLVED:
        raise InputError("found no partition that meets the conditions of the method; raise the effort")
    return int(cost), np.ascontiguousarray(problem.patterns[chosen].T), proved
