"""One annealing chain over powers, and optionally the partition: it redraws a column at a time.

When κ is near p almost every change of a single power makes a 4-cycle. So a step redraws three entries of a column
together from the Boltzmann distribution, and forbidden cycles cost a penalty instead of being impossible.
"""

from typing import NamedTuple

import numpy as np

from nbsc._design.column_costs import Paths, describe_steps, drain_tally, tally_paths, twice_visiting_cycles
from nbsc._jit import helper, kernel
from nbsc._random import below, pick, uniform

WIDEST_DRAW = 48  # for larger p, one of the two powers is drawn from a window of this many
COST, FORBIDDEN, BEST_COST = range(3)


class Landscape(NamedTuple):
    """Cycles of 4, 6 and 8 edges cost `weights`; those shorter than `girth` are forbidden.

    `paths` serves only the steps on whole columns, and `circular`, for a ring, only those on single circulants.
    """

    p: int
    length: int
    memory: int
    girth: int
    weights: np.ndarray
    free_partition: bool
    paths: Paths
    circular: bool = False


class MarkovChain(NamedTuple):
    """`now` and `best` hold a partition and its powers. `score` has its COST, FORBIDDEN and BEST_COST, per lift."""

    now: np.ndarray
    best: np.ndarray
    score: np.ndarray
    state: np.ndarray


@helper
def _price(table: np.ndarray, values: np.ndarray) -> float:
    """The table's entry for a column with the components values[0] and the powers values[1]."""
    total = 0.0
    for one in range(values.shape[1]):
        for other in range(one + 1, values.shape[1]):
            difference = (values[1, one] - values[1, other]) % table.shape[4]
            total += table[one, other, values[0, one], values[0, other], difference]
    return total


@helper
def _pair_energy(energy: np.ndarray, one: int, a: int, other: int, b: int, difference: int) -> float:
    """`difference` is the power of row `one` less that of row `other`; negative ones wrap around.

    Args:
        one, a, other, b: Two rows, each with its component.
    """
    return energy[one, other, a, b, difference] if one < other else energy[other, one, b, a, -difference]


@helper
def _fixed_rows_energy(energy: np.ndarray, values: np.ndarray, rows: np.ndarray, row: int, a: int, power: int) -> float:
    """The energy between one row's entry and those that the step leaves as they are.

    Args:
        values: The column's components and powers.
        rows: All rows, with the three that are redrawn first.
        row, a, power: The entry's row, component and power.
    """
    total = 0.0
    for fixed in rows[3:]:
        total += _pair_energy(energy, row, a, fixed, values[0, fixed], power - values[1, fixed])
    return total


@helper
def _boltzmann(
    energy: np.ndarray, values: np.ndarray, rows: np.ndarray, low: np.ndarray, high: np.ndarray, factors: np.ndarray
) -> None:
    """Fill factors[pair, a, b, x] for the pairs (0, 1), (0, 2) and (1, 2) of the first three `rows`.

    x is the second row's power in the first two pairs, and the difference of the powers, twice over, in the last.

    Args:
        values, rows: As for `_fixed_rows_energy`.
        low, high: The range of each of the three rows' components.
    """
    p = energy.shape[4]
    for pair in range(3):
        one, other = pair // 2, min(pair + 1, 2)
        least = np.inf
        for a in range(low[one], high[one]):
            own = _fixed_rows_energy(energy, values, rows, rows[0], a, values[1, rows[0]]) if pair == 0 else 0.0
            for b in range(low[other], high[other]):
                for x in range(p):
                    value = own + _pair_energy(
                        energy, rows[one], a, rows[other], b, x if pair == 2 else values[1, rows[0]] - x
                    )
                    if pair < 2:
                        value += _fixed_rows_energy(energy, values, rows, rows[other], b, x)
                    factors[pair, a, b, x] = value
                    least = min(least, value)
        for a in range(low[one], high[one]):
            for b in range(low[other], high[other]):
                for x in range(p):
                    factors[pair, a, b, x] = factors[pair, a, b, x + p] = np.exp(
                        max(least - factors[pair, a, b, x], -200)
                    )


@helper
def _draw(
    factors: np.ndarray,
    values: np.ndarray,
    rows: np.ndarray,
    low: np.ndarray,
    high: np.ndarray,
    odds: np.ndarray,
    state: np.ndarray,
) -> None:
    """Draw the three rows' components and the last two's powers; shifting all powers of a column changes nothing.

    Args:
        factors, values, rows, low, high: As for `_boltzmann`. The new entries go into `values`.
        odds, state: Scratch, and the random stream.
    """
    p = factors.shape[3] // 2
    width = min(p, WIDEST_DRAW)
    first = 0 if width == p else (values[1, rows[1]] - below(state, width)) % p
    count = 0
    for a in range(low[0], high[0]):
        for b in range(low[1], high[1]):
            for c in range(low[2], high[2]):
                sums = odds[count : count + width]
                for index in range(width):
                    sums[index] = 0.0
                for third in range(p):
                    offset = first - third + p * (first < third)
                    factor = factors[1, a, c, third]
                    coupled = factors[2, b, c, offset : offset + width]
                    for index in range(width):
                        sums[index] += factor * coupled[index]
                for index in range(width):
                    sums[index] *= factors[0, a, b, first + index]
                count += width
    chosen, second = divmod(pick(state, odds, count), width)
    for index in range(2, -1, -1):
        chosen, step = divmod(chosen, high[index] - low[index])
        values[0, rows[index]] = low[index] + step
    a, b, c = values[0, rows[0]], values[0, rows[1]], values[0, rows[2]]
    second = (first + second) % p
    for third in range(p):
        odds[third] = factors[1, a, c, third] * factors[2, b, c, second - third + p]
    values[1, rows[1]], values[1, rows[2]] = second, pick(state, odds, p)


@helper
def _price_column(
    landscape: Landscape, steps: np.ndarray, column: int, tally: np.ndarray, cost: np.ndarray, forbidden: np.ndarray
) -> None:
    """Add up what each pair of a column's entries would cost.

    Args:
        steps, tally: As for `tally_paths`.
        cost, forbidden: [row, later row, their components, the difference of their powers]: the weighted cycles, and
            those that are too short.
    """
    for enter in range(len(steps)):
        for leave in range(enter + 1, len(steps)):
            for size in (4, 6, 8):
                banned, weight = size < landscape.girth, landscape.weights[size // 2 - 2]
                if banned or weight > 0:
                    tally_paths(landscape.paths, steps, landscape.p, column, enter, leave, size, tally)
                    table = forbidden if banned else cost
                    drain_tally(landscape.paths, tally, 1.0 if banned else weight, table[enter, leave])


@helper
def _store_column(now: np.ndarray, column: int, values: np.ndarray, sizes: np.ndarray) -> None:
    for row in range(values.shape[1]):
        sizes[now[0, row, column]] -= 1
        sizes[values[0, row]] += 1
        now[0, row, column], now[1, row, column] = values[0, row], values[1, row]


@kernel
def advance(
    landscape: Landscape, chain: MarkovChain, count: int, temperature: float, penalty: float
) -> tuple[float, float]:
    """Take `count` steps. Returns the shares that changed the energy, and that left no forbidden cycle.

    Args:
        temperature, penalty: In units of the cost. The second is that of a forbidden cycle.
    """
    p = landscape.p
    base = landscape.memory + 1
    length = landscape.length
    now = chain.now
    score = chain.score
    partition, powers = now[0], now[1]
    gamma, kappa = partition.shape
    steps = np.zeros((gamma, gamma, kappa, 2), np.int32)
    for column in range(kappa):
        describe_steps(partition, powers, p, base, column, steps)
    tally = np.zeros((len(landscape.paths.layer) + 1, 2 * p), np.int32)
    tables = np.zeros((3, gamma, gamma, base, base, p))
    cost, forbidden, energy = tables[0], tables[1], tables[2]
    flat = tables.reshape(3, -1)
    factors, odds = np.zeros((3, base, base, 2 * p)), np.zeros(base**3 * p)
    heads = np.zeros((4 * base + 2) * p, np.int32)
    halves = np.zeros((kappa * gamma * gamma, 4), np.int32)
    sizes = np.zeros(base, np.int64)
    for component in partition.flat:
        sizes[component] += 1
    rows, low, high = np.arange(gamma), np.zeros(3, np.int64), np.full(3, base)
    old, new = np.zeros((2, gamma), np.int64), np.zeros((2, gamma), np.int64)
    moved = feasible = 0
    for _ in range(count):
        column = below(chain.state, kappa)
        flat[:2] = 0.0
        _price_column(landscape, steps, column, tally, cost, forbidden)
        for index in range(flat.shape[1]):
            flat[2, index] = (flat[0, index] + penalty * flat[1, index]) * (1 / temperature)
        for row in range(gamma):
            for part in range(2):
                old[part, row] = new[part, row] = now[part, row, column]
        for _ in range(2 * gamma - 5):
            for index in range(3):
                other = index + below(chain.state, gamma - index)
                rows[index], rows[other] = rows[other], rows[index]
                if not landscape.free_partition:
                    low[index], high[index] = new[0, rows[index]], new[0, rows[index]] + 1
            _boltzmann(energy, new, rows, low, high, factors)
            _draw(factors, new, rows, low, high, odds, chain.state)

        # Cycles that visit the column twice are not in the tables; a Metropolis test accounts for them.
        twice = 0.0
        if landscape.weights[2] > 0:
            twice -= twice_visiting_cycles(partition, powers, p, length, column, heads, halves)
        _store_column(now, column, new, sizes)
        if landscape.weights[2] > 0:
            twice += twice_visiting_cycles(partition, powers, p, length, column, heads, halves)
        twice *= landscape.weights[2]
        if sizes.min() == 0 or twice > -temperature * np.log(uniform(chain.state)):
            _store_column(now, column, old, sizes)
        else:
            describe_steps(partition, powers, p, base, column, steps)
            change = _price(cost, new) - _price(cost, old) + twice
            violations = _price(forbidden, new) - _price(forbidden, old)
            score[COST] += change
            score[FORBIDDEN] += violations
            moved += abs(change + penalty * violations) > 0.25 * temperature
        if score[FORBIDDEN] == 0:
            feasible += 1
            if score[COST] < score[BEST_COST]:
                score[BEST_COST] = score[COST]
                for row in range(gamma):
                    for other in range(kappa):
                        chain.best[0, row, other] = partition[row, other]
                        chain.best[1, row, other] = powers[row, other]
    return moved / count, feasible / count
