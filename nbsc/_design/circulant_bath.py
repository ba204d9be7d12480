"""One annealing chain that redraws a single circulant at a time: its component and its power.

Every path from the circulant's column back to its row closes a cycle for exactly one component and one power. So one
walk over those paths prices all (m + 1)·p values, and a step costs the same at any memory and circulant size. That
makes it the move for high memories, large circulants, zero circulants and rings.
"""

import numpy as np

from nbsc._codes.table_cycles import places
from nbsc._design.heat_bath import BEST_COST, COST, FORBIDDEN, Landscape, MarkovChain
from nbsc._jit import helper, kernel
from nbsc._random import below, pick

NEGLIGIBLE = 40.0  # a value this many temperatures above the best is never drawn
_index = np.uint64


@helper
def _list_steps(now: np.ndarray, p: int, steps: np.ndarray, counts: np.ndarray, column: int) -> None:
    """steps[enter, leave, k] = (column, component entered, change of layer, change of power), without `column`.

    Args:
        now: The partition and the powers.
        counts: [enter, leave]: it is filled with the number of those steps.
    """
    partition, powers = now[0], now[1]
    for enter in range(len(partition)):
        for leave in range(len(partition)):
            count = 0
            if enter != leave:
                for other in range(partition.shape[1]):
                    if other != column and min(partition[enter, other], partition[leave, other]) >= 0:
                        step = steps[enter, leave, count]
                        shift = powers[leave, other] - powers[enter, other]
                        step[0] = other
                        step[1] = partition[enter, other]
                        step[2] = partition[leave, other] - partition[enter, other]
                        step[3] = shift + p if shift < 0 else shift
                        count += 1
            counts[enter, leave] = count


@helper
def _close(
    landscape: Landscape,
    last: np.ndarray,
    previous: int,
    layer: int,
    shift: int,
    low: int,
    high: int,
    tally: np.ndarray,
) -> None:
    """Close a path, which has reached this layer and has visited the replicas `low` to `high`, by each last step.

    Args:
        last, previous: Those steps, and the column that the path has just left.
        shift: The sum of its powers.
        tally: As for `_tally_cycles`.
    """
    for index in range(len(last)):
        step = last[_index(index)]
        component, replica = layer + step[2], layer - step[1]
        if landscape.circular:
            component, copies = component % landscape.length, landscape.length
        else:
            copies = max(landscape.length - max(high, replica) + min(low, replica), 0)
        usable = (_index(component) < _index(len(tally) - 1)) & (step[0] != previous)
        tally[_index(component if usable else len(tally) - 1), _index(shift + step[3])] += copies


@helper
def _tally_cycles(
    landscape: Landscape,
    now: np.ndarray,
    steps: np.ndarray,
    counts: np.ndarray,
    row: int,
    column: int,
    size: int,
    tally: np.ndarray,
) -> None:
    """tally[component, power or power + p]: the cycles of `size` edges, per lift, that pass the circulant once.

    Args:
        now, steps, counts: As for `_list_steps`.
        row, column: The circulant's.
    """
    partition, powers, p = now[0], now[1], landscape.p
    for i1 in range(len(partition)):
        if i1 == row or partition[i1, column] < 0:
            continue
        layer1, shift1 = partition[i1, column], powers[i1, column]
        if size == 4:
            _close(landscape, steps[i1, row, : counts[i1, row]], -1, layer1, shift1, 0, 0, tally)
            continue
        for i2 in range(len(partition)):
            for second in steps[i1, i2, : counts[i1, i2]]:
                r2 = layer1 - second[1]
                layer2 = layer1 + second[2]
                shift2 = (shift1 + second[3]) % p
                low, high = min(r2, 0), max(r2, 0)
                if size == 6:
                    _close(landscape, steps[i2, row, : counts[i2, row]], second[0], layer2, shift2, low, high, tally)
                    continue
                for i3 in range(len(partition)):
                    last = steps[i3, row, : counts[i3, row]]
                    if not len(last):
                        continue
                    for third in steps[i2, i3, : counts[i2, i3]]:
                        if third[0] != second[0]:
                            r3, shift3 = layer2 - third[1], shift2 + third[3]
                            shift3 = shift3 - p if shift3 >= p else shift3
                            _close(
                                landscape, last, third[0], layer2 + third[2], shift3, min(low, r3), max(high, r3), tally
                            )
                    # The third column may be the circulant's own, if the path passes it in two other rows.
                    if i2 != row and i3 != i2 and min(partition[i2, column], partition[i3, column]) >= 0:
                        r3 = layer2 - partition[i2, column]
                        shift3 = (shift2 + powers[i3, column] - powers[i2, column]) % p
                        _close(
                            landscape, last, -1, r3 + partition[i3, column], shift3, min(low, r3), max(high, r3), tally
                        )


@helper
def _add_double_passes(
    landscape: Landscape,
    now: np.ndarray,
    steps: np.ndarray,
    counts: np.ndarray,
    row: int,
    column: int,
    cost: np.ndarray,
) -> None:
    """The 8-cycles that pass the circulant twice. Each half alone would close a 4-cycle, and they close at the mean.

    Args:
        now, steps, counts, row, column: As for `_tally_cycles`.
        cost: [component, power], to which they are added.
    """
    partition, powers, p, length = now[0], now[1], landscape.p, landscape.length
    for i1 in range(len(partition)):
        for i3 in range(i1 + 1):
            if min(partition[i1, column], partition[i3, column]) < 0:
                continue
            for index in range(counts[i1, row]):
                one = steps[i1, row, index]
                others = index + 1 if i3 == i1 else counts[i3, row]  # each pair of halves counts once
                for other_index in range(others):
                    other = steps[i3, row, other_index]
                    share = 0.5 if i3 == i1 and other_index == index else 1.0
                    first_layer = partition[i1, column] + one[2]
                    shifts = powers[i1, column] + one[3] + powers[i3, column] + other[3]
                    layers = first_layer + partition[i3, column] + other[2]
                    for component in range(len(cost)):
                        if (layers - 2 * component) % length if landscape.circular else layers != 2 * component:
                            continue
                        r2, r3 = partition[i1, column] - one[1], first_layer - component
                        copies = places(r2, r3, r3 + partition[i3, column] - other[1], length, landscape.circular)
                        for twice in (shifts % p, shifts % p + p):
                            if twice % 2 == 0:
                                cost[component, twice // 2] += landscape.weights[2] * share * copies


@helper
def _fill_odds(
    tables: np.ndarray, sizes: np.ndarray, present: int, is_free: bool, prices: tuple[float, float], odds: np.ndarray
) -> None:
    """odds[component·p + power]: the Boltzmann factor of each value of a circulant. The components in use are kept.

    Args:
        tables: The cost, and the forbidden cycles, of each value.
        sizes: The circulants in each component.
        present, is_free: The circulant's component, and whether the partition may change.
        prices: The temperature, and the penalty for a forbidden cycle.
    """
    temperature, penalty = prices
    may_leave, least, p = is_free and sizes[present] > 1, np.inf, tables.shape[2]
    for component in range(tables.shape[1]):
        is_allowed = component == present or (may_leave and sizes[component] > 0)
        for power in range(p):
            energy = np.inf
            if is_allowed:
                energy = (tables[0, component, power] + penalty * tables[1, component, power]) / temperature
            odds[component * p + power], least = energy, min(least, energy)
    for index in range(len(odds)):
        odds[index] = np.exp(least - odds[index]) if odds[index] < least + NEGLIGIBLE else 0.0


@kernel
def advance(
    landscape: Landscape, chain: MarkovChain, count: int, temperature: float, penalty: float
) -> tuple[float, float]:
    """Take `count` steps. Returns the shares that changed the energy, and that left no forbidden cycle.

    Args:
        temperature, penalty: In units of the cost. The second is that of a forbidden cycle.
    """
    p, now, score, base = landscape.p, chain.now, chain.score, landscape.memory + 1
    gamma, kappa = now[0].shape
    steps = np.zeros((gamma, gamma, kappa, 4), np.int32)
    counts = np.zeros((gamma, gamma), np.int64)
    tally = np.zeros((base + 1, 2 * p), np.int64)
    tables = np.zeros((2, base, p))
    odds = np.zeros(base * p)
    cost, forbidden, sizes = tables[0], tables[1], np.zeros(base + 1, np.int64)
    for component in now[0].flat:
        sizes[component] += 1  # zero circulants go to the last, which plays no part
    moved = feasible = 0
    for _ in range(count):
        row, column = divmod(below(chain.state, gamma * kappa), kappa)
        while now[0, row, column] < 0:
            row, column = divmod(below(chain.state, gamma * kappa), kappa)
        _list_steps(now, p, steps, counts, column)
        tables[:] = 0.0
        for size in (4, 6, 8):
            banned, weight = size < landscape.girth, landscape.weights[size // 2 - 2]
            if banned or weight > 0:
                tally[:] = 0
                _tally_cycles(landscape, now, steps, counts, row, column, size, tally)
                table, factor = (forbidden, 1.0) if banned else (cost, weight)
                for component in range(base):
                    for power in range(p):
                        table[component, power] += factor * (tally[component, power] + tally[component, power + p])
        if landscape.weights[2] > 0:
            _add_double_passes(landscape, now, steps, counts, row, column, cost)

        old = now[0, row, column], now[1, row, column]
        _fill_odds(tables, sizes, old[0], landscape.free_partition, (temperature, penalty), odds)
        new = divmod(pick(chain.state, odds, len(odds)), p)
        now[0, row, column], now[1, row, column] = new
        sizes[old[0]] -= 1
        sizes[new[0]] += 1
        change, violations = cost[new] - cost[old], forbidden[new] - forbidden[old]
        score[COST] += change
        score[FORBIDDEN] += violations
        moved += abs(change + penalty * violations) > 0.25 * temperature
        if score[FORBIDDEN] == 0:
            feasible += 1
            if score[COST] < score[BEST_COST]:
                score[BEST_COST] = score[COST]
                for index in range(now.size):
                    chain.best.flat[index] = now.flat[index]
    return moved / count, feasible / count
