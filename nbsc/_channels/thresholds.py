"""Where to read a cell."""

from functools import lru_cache
from itertools import pairwise
from math import log, sqrt

import numpy as np
from scipy.special import xlogy

from nbsc._channels.levels import Cell, LevelLaw
from nbsc._channels.measured import MeasuredLaw, fewest_errors
from nbsc._codes.tables import frozen

GRID = 1200


@lru_cache(maxsize=16)
def hard_thresholds(cell: Cell) -> np.ndarray:
    """The voltages, between the means, at which the densities of adjacent levels cross."""
    thresholds = []
    for level, (lower, upper) in enumerate(pairwise(cell.laws)):
        if isinstance(lower, MeasuredLaw) and isinstance(upper, MeasuredLaw):
            thresholds.append(fewest_errors(lower, upper))
        elif isinstance(lower, LevelLaw) and isinstance(upper, LevelLaw) and cell.is_gaussian:
            thresholds.append(_gaussian_crossing(lower, upper))
        else:
            thresholds.append(_crossing(cell, level))
    return frozen(np.array(thresholds))


def _gaussian_crossing(lower: LevelLaw, upper: LevelLaw) -> float:
    """The root of a quadratic, in the form that also holds for equal deviations; or else the nearer mean."""
    gap, of_lower, of_upper = upper.mean - lower.mean, lower.sigma**2, upper.sigma**2
    logarithm = log(of_upper / of_lower)
    root = sqrt(of_lower * of_upper * (gap**2 + (of_upper - of_lower) * logarithm))
    above_lower = of_lower * (gap**2 + of_upper * logarithm) / (of_lower * gap + root)
    return lower.mean + min(max(above_lower, 0), gap)


def _crossing(cell: Cell, level: int) -> float:
    low, high = cell.laws[level].mean, cell.laws[level + 1].mean
    for _ in range(7):  # each pass narrows the interval 64 times
        voltage = np.linspace(low, high, 65)
        below, above = cell.densities(voltage, slice(level, level + 2))
        ahead = np.sign(below - above)  # zero where both have underflowed
        first = np.argmax(np.r_[ahead[1:64] <= 0, True])
        last = np.argmax(np.r_[ahead[1:64] < 0, True])
        low, high = voltage[(first + last) // 2], voltage[(first + last) // 2 + 1]
    return (low + high) / 2


def _equivocation(masses: np.ndarray) -> np.ndarray:
    """An interval's share of H(level | read), up to a factor. The first axis of `masses` is the level."""
    total = masses.sum(axis=0)
    return xlogy(total, total) - xlogy(masses, masses).sum(axis=0)


def informative_thresholds(cell: Cell, reads: int) -> np.ndarray:
    """The thresholds that maximise the mutual information.

    Dynamic programming finds the best on a grid, and then on ever finer grids around that.
    """
    grid = np.linspace(*cell.span(), GRID)
    spacing = grid[1] - grid[0]
    for _ in range(3):
        thresholds = _best_on_grid(cell, grid, reads)
        offsets = np.linspace(-2 * spacing, 2 * spacing, 2 * min(max(GRID // reads // 2, 2), 16) + 1)
        grid, spacing = np.unique(thresholds[:, None] + offsets), offsets[1] - offsets[0]
    return thresholds


def _best_on_grid(cell: Cell, grid: np.ndarray, reads: int) -> np.ndarray:
    masses = cell.regions(grid)
    size = len(grid) + 1
    cost = np.full((size, size), np.inf)  # [first slice, last slice] of one interval
    for first in range(size):
        cost[first, first:] = _equivocation(np.cumsum(masses[:, first:], axis=1))
    best, choices = cost[0], []
    for _ in range(reads):
        totals = best[:-1, None] + cost[1:]
        choices.append(totals.argmin(axis=0))
        best = totals.min(axis=0)
    cuts = [size - 1]
    for choice in reversed(choices):
        cuts.append(choice[cuts[-1]])
    return grid[cuts[:0:-1]]
