"""The voltage distributions of a Flash cell's levels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.special import log_ndtr, ndtr

from nbsc._channels.measured import MeasuredLaw
from nbsc._codes.field import gray_labels
from nbsc._errors import InputError


def check_rising(name: str, means: Sequence[float]) -> None:
    if any(low >= high for low, high in pairwise(means)):
        raise InputError(f"{name} must rise from level to level, not {[round(mean, 6) for mean in means]}")


@dataclass(frozen=True)
class LevelLaw:
    """mean + sigma·W + upper·Z1 − lower·Z2, for W standard normal and Z1, Z2 standard exponential.

    Either sigma alone is positive (normal), or one tail alone (exponential), or all three (normal-Laplace).
    """

    mean: float
    sigma: float = 0.0
    upper: float = 0.0
    lower: float = 0.0

    def _tail(self, offset: np.ndarray, scale: float) -> np.ndarray:
        """scale times the density of sigma·W + scale·Z."""
        if scale == 0:
            return np.zeros_like(offset)
        if self.sigma == 0:
            return np.exp(-np.maximum(offset, 0) / scale) * (offset >= 0)
        ratio = self.sigma / scale
        return np.exp(ratio**2 / 2 - offset / scale + log_ndtr(offset / self.sigma - ratio))

    def density(self, voltage: np.ndarray) -> np.ndarray:
        offset = voltage - self.mean
        if self.upper + self.lower == 0:
            return np.exp(-((offset / self.sigma) ** 2) / 2) / (self.sigma * np.sqrt(2 * np.pi))
        return (self._tail(offset, self.upper) + self._tail(-offset, self.lower)) / (self.upper + self.lower)

    def split(self, voltage: np.ndarray) -> np.ndarray:
        """The probabilities below and above each voltage, both accurate far into the tails."""
        offset = voltage - self.mean
        if self.sigma:
            below, above = ndtr(offset / self.sigma), ndtr(-offset / self.sigma)
        else:
            below = 1.0 * (offset >= 0 if self.upper else offset > 0)
            above = 1 - below
        moved = self.upper * self._tail(offset, self.upper) - self.lower * self._tail(-offset, self.lower)
        moved /= self.upper + self.lower or 1
        return np.array([below - moved, above + moved])

    def span(self) -> tuple[float, float]:
        """Voltages that hold all but a sliver of it."""
        return self.mean - 5 * self.sigma - 8 * self.lower, self.mean + 5 * self.sigma + 8 * self.upper

    def stretched(self, scale: float) -> "LevelLaw":
        return LevelLaw(self.mean, scale * self.sigma, scale * self.upper, scale * self.lower)


def _regions(law: LevelLaw | MeasuredLaw, thresholds: np.ndarray) -> np.ndarray:
    """The probability of each of the intervals between the thresholds."""
    below, above = law.split(thresholds)
    below, above = np.concatenate([[0], below, [1]]), np.concatenate([[1], above, [0]])
    return np.maximum(np.where(below[1:] < above[:-1], np.diff(below), -np.diff(above)), 0)


@dataclass(frozen=True, eq=False)
class Cell:
    """Levels in rising voltage. A cell meant for level i follows law j with probability mixing[i, j].

    `labels` are the levels' bits, or None for the usual Gray code.
    """

    laws: tuple[LevelLaw | MeasuredLaw, ...]
    mixing: np.ndarray
    labels: tuple[int, ...] | None = None

    @property
    def symbols(self) -> np.ndarray:
        return gray_labels(len(self.laws)) if self.labels is None else np.array(self.labels)

    @cached_property
    def is_gaussian(self) -> bool:
        are_normal = all(isinstance(law, LevelLaw) and not law.upper + law.lower for law in self.laws)
        return are_normal and bool((self.mixing.diagonal() == 1).all())

    def stretched(self, scale: float) -> "Cell":
        """The cell whose levels are so many times as wide, about their means."""
        return replace(self, laws=tuple(law.stretched(scale) for law in self.laws))

    def densities(self, voltage: np.ndarray, levels: slice = slice(None)) -> np.ndarray:
        """[level, voltage], for all levels or for some."""
        mixing = self.mixing[levels]
        used = np.flatnonzero(mixing.any(axis=0))
        return mixing[:, used] @ np.array([self.laws[law].density(voltage) for law in used])

    def regions(self, thresholds: np.ndarray) -> np.ndarray:
        """[level, interval]: the probability of reading each interval."""
        return self.mixing @ np.array([_regions(law, thresholds) for law in self.laws])

    def transition(self, thresholds: np.ndarray) -> np.ndarray:
        """[symbol, interval]: `regions`, with the levels in the order of their labels."""
        return self.regions(thresholds)[np.argsort(self.symbols)]

    def span(self) -> tuple[float, float]:
        """Voltages that hold all but a sliver of every level."""
        lows, highs = zip(*(law.span() for law in self.laws), strict=True)
        return min(lows), max(highs)
