"""Simulated annealing of a partition under fixed powers."""

import numpy as np

from nbsc._design.problem import Problem, copies
from nbsc._jit import helper, kernel
from nbsc._parallel import parallel_map
from nbsc._progress import progress
from nbsc._random import below, new_state, uniform

RESTARTS = 256
CYCLE_VISITS = 1.2e9  # the default effort, over all restarts
UNSOLVED = 1 << 60


def anneal_partition(problem: Problem, effort: float, seed: int, jobs: int | None) -> tuple[int, np.ndarray]:
    """The fewest 6-cycles per lift that were found, and the patterns of that partition's columns."""
    entries = problem.patterns.shape[1] * problem.kappa
    touched = problem.cycles.ravel()
    through = problem.cycles[np.argsort(touched, kind="stable") // 6]
    start = np.searchsorted(np.sort(touched), np.arange(entries + 1))
    per_entry = len(touched) / entries
    steps = min(CYCLE_VISITS / (2 * per_entry + 20), 3000.0 * entries**2) * effort
    restarts = int(np.clip(steps / (1500 * entries), 2, RESTARTS * max(effort, 1)))
    heat = problem.length * max(per_entry / (problem.memory + 1), 1) ** 0.5

    with progress("partition", restarts) as bar:

        def run(restart: int) -> tuple[int, np.ndarray]:
            state = new_state("partition", seed, restart)
            found = _anneal(problem, through, start, max(int(steps / restarts), 20 * entries), heat, state)
            bar.update()
            return found

        return min(parallel_map(run, range(restarts), jobs), key=lambda found: found[0])


@helper
def _cycles_among(cycles: np.ndarray, first: int, last: int, flat: np.ndarray, length: int) -> int:
    """The copies in the chain of the `cycles` from `first` up to `last`.

    Args:
        flat: The partition, row by row.
    """
    total = 0
    for index in range(first, last):
        at = cycles[index]
        total += copies(flat[at[0]], flat[at[1]], flat[at[2]], flat[at[3]], flat[at[4]], flat[at[5]], length)
    return total


@helper
def _excess(problem: Problem, sums: np.ndarray) -> int:
    total = 0
    for feature in range(len(sums)):
        total += max(problem.low[feature] - sums[feature], sums[feature] - problem.high[feature], 0)
    return total


@helper
def _relabel(problem: Problem, chosen: np.ndarray, sums: np.ndarray, column: int, pattern: int) -> None:
    """Give a column another pattern.

    Args:
        chosen, sums: Each column's pattern, and the sums of their features.
    """
    for feature in range(len(sums)):
        sums[feature] += problem.features[pattern, feature] - problem.features[chosen[column], feature]
    chosen[column] = pattern


@helper
def _propose(problem: Problem, chosen: np.ndarray, one: int, other: int, state: np.ndarray) -> tuple[int, int]:
    """New patterns for two columns: change an entry, swap two entries, or swap the columns.

    Args:
        chosen: Each column's pattern.
        one, other: The two columns.
    """
    gamma, base = problem.patterns.shape[1], problem.memory + 1
    move, row = below(state, 4), below(state, gamma)
    if move == 0:
        return chosen[other], chosen[one]
    value, place = problem.patterns[chosen[one], row], base ** (gamma - 1 - row)
    if move == 1:
        return chosen[one] + ((value + 1 + below(state, base - 1)) % base - value) * place, chosen[other]
    other_row = row if move == 2 else below(state, gamma)
    change = problem.patterns[chosen[other], other_row] - value
    return chosen[one] + change * place, chosen[other] - change * base ** (gamma - 1 - other_row)


@kernel
def _anneal(
    problem: Problem, through: np.ndarray, start: np.ndarray, steps: int, heat: float, state: np.ndarray
) -> tuple[int, np.ndarray]:
    """One chain. Returns the lowest cost that met the limits, and each column's pattern there.

    Args:
        through, start: The cycles through each entry, and where each one's start in that list.
        heat: The scale of the temperature.
        state: Of the random stream.
    """
    kappa, gamma, length = problem.kappa, problem.patterns.shape[1], problem.length
    chosen, flat = np.zeros(kappa, np.int64), np.zeros(gamma * kappa, np.int64)
    sums = problem.features[0] * kappa
    cost = _cycles_among(problem.cycles, 0, len(problem.cycles), flat, length)
    best, best_chosen = UNSOLVED, chosen.copy()
    penalty = heat
    for step in range(steps):
        temperature = 0.6 * heat * 0.15 ** (step / steps)
        one = below(state, kappa)
        other = (one + 1 + below(state, kappa - 1)) % kappa
        old = (chosen[one], chosen[other])
        new = _propose(problem, chosen, one, other, state)
        if old == new:
            continue
        excess = _excess(problem, sums)
        penalty = min(max(penalty * (1.001 if excess else 0.999), 0.1 * heat), 1e3 * heat)
        _relabel(problem, chosen, sums, one, new[0])
        _relabel(problem, chosen, sums, other, new[1])
        change = 0
        for column in (one, other):
            for row in range(gamma):
                entry, value = row * kappa + column, problem.patterns[chosen[column], row]
                if flat[entry] != value:
                    change -= _cycles_among(through, start[entry], start[entry + 1], flat, length)
                    flat[entry] = value
                    change += _cycles_among(through, start[entry], start[entry + 1], flat, length)
        new_excess = _excess(problem, sums)
        if change + penalty * (new_excess - excess) <= -temperature * np.log(uniform(state)):
            cost += change
            if new_excess == 0 and cost < best:
                best, best_chosen = cost, chosen.copy()
        else:
            for column, pattern in ((one, old[0]), (other, old[1])):
                _relabel(problem, chosen, sums, column, pattern)
                for row in range(gamma):
                    flat[row * kappa + column] = problem.patterns[pattern, row]
    return best, best_chosen
