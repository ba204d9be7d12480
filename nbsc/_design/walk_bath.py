"""Annealing the powers of a protograph's edges on lists of its closed walks.

A step redraws one power from the Boltzmann distribution. Each walk through that edge closes for just one value of
factor·power, so one pass over those walks prices all p values.
"""

from typing import NamedTuple

import numpy as np

from nbsc._design.walks import LONGEST, Walks
from nbsc._jit import helper, kernel
from nbsc._random import pick

NEGLIGIBLE = 40.0  # a value this many temperatures above the best is never drawn
FACTORS = 2 * LONGEST + 1  # a factor f has the place f + LONGEST in the tables
_index = np.uint64


class _Scratch(NamedTuple):
    """Each array has a row for each factor. `tally` is [factor, factor·power mod p], and is left all zeros."""

    multiples: np.ndarray
    is_used: np.ndarray
    tally: np.ndarray


@helper
def _fill_multiples(scratch: _Scratch, value: int) -> None:
    for factor in range(FACTORS):
        scratch.multiples[factor] = (factor - LONGEST) * value % scratch.tally.shape[1]


@helper
def _price(walks: Walks, sums: np.ndarray, edge: int, power: int, scratch: _Scratch, costs: np.ndarray) -> None:
    """Fill `costs` with the harm of the walks through an edge that each of its values would close.

    Args:
        sums, power: Each walk's present sum mod p, and the edge's present power.
    """
    p = len(costs)
    multiples, is_used, tally = scratch
    _fill_multiples(scratch, power)
    for place in range(_index(walks.starts[edge]), _index(walks.starts[edge + 1])):
        walk, kind = _index(walks.walks[place]), _index(walks.factors[place] + LONGEST)
        closing = multiples[kind] - sums[walk]
        tally[kind, _index(closing + p if closing < 0 else closing)] += walks.harms[walk]
        is_used[kind] = True
    costs[:] = 0
    for factor in range(FACTORS):
        if is_used[factor]:
            for value in range(p):
                costs[value] += tally[factor, (factor - LONGEST) * value % p]
            tally[factor], is_used[factor] = 0, False


@helper
def _move(walks: Walks, sums: np.ndarray, edge: int, change: int, scratch: _Scratch) -> None:
    """Bring the `sums` up to date, after an edge's power has grown by `change`.

    Args:
        walks, sums: As for `_price`.
    """
    p = scratch.tally.shape[1]
    _fill_multiples(scratch, change)
    for place in range(_index(walks.starts[edge]), _index(walks.starts[edge + 1])):
        walk = _index(walks.walks[place])
        total = sums[walk] + scratch.multiples[_index(walks.factors[place] + LONGEST)]
        sums[walk] = total - p if total >= p else total


@helper
def _draw(costs: np.ndarray, temperature: float, state: np.ndarray) -> int:
    """A value, with the odds that its cost gives it. `costs` is used up."""
    least = np.inf
    for cost in costs:
        least = min(least, cost)
    for value in range(len(costs)):
        energy = (costs[value] - least) / temperature
        costs[value] = np.exp(-energy) if energy < NEGLIGIBLE else 0.0
    return pick(state, costs, len(costs))


@kernel
def open_walks(
    walks: Walks, sums: np.ndarray, powers: np.ndarray, p: int, temperatures: np.ndarray, state: np.ndarray
) -> bool:
    """Change the `powers` until no walk closes, in at most one sweep for each temperature. Returns whether none does.

    Args:
        sums: As for `_price`.
        state: Of the random stream.
    """
    scratch = _Scratch(np.zeros(FACTORS, np.int64), np.zeros(FACTORS, np.bool_), np.zeros((FACTORS, p)))
    costs = np.zeros(p)
    for temperature in temperatures:
        if sums.all():
            break
        for edge in range(len(powers)):
            _price(walks, sums, edge, powers[edge], scratch, costs)
            power = _draw(costs, temperature, state)
            _move(walks, sums, edge, power - powers[edge], scratch)
            powers[edge] = power
    return bool(sums.all())


@kernel
def lower_harm(
    walks: tuple[Walks, Walks],
    sums: tuple[np.ndarray, np.ndarray],
    powers: np.ndarray,
    p: int,
    temperature: float,
    state: np.ndarray,
) -> float:
    """One sweep, in which none of the first `walks` may close. Returns the mean deviation of an edge's costs.

    Args:
        sums, powers, state: As for `open_walks`, for both lists.
    """
    forbidden, priced = walks
    scratch = _Scratch(np.zeros(FACTORS, np.int64), np.zeros(FACTORS, np.bool_), np.zeros((FACTORS, p)))
    closed, costs = np.zeros(p), np.zeros(p)
    deviations = 0.0
    for edge in range(len(powers)):
        _price(forbidden, sums[0], edge, powers[edge], scratch, closed)
        _price(priced, sums[1], edge, powers[edge], scratch, costs)
        deviations += costs.std()
        for value in range(p):
            if closed[value]:
                costs[value] = np.inf
        power = _draw(costs, temperature, state)
        if power != powers[edge]:
            _move(forbidden, sums[0], edge, power - powers[edge], scratch)
            _move(priced, sums[1], edge, power - powers[edge], scratch)
            powers[edge] = power
    return deviations / len(powers)
