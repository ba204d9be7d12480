"""A level's voltages as a histogram gives them.

At the edges of the bins, the share of the cells below is the measured one. Between them it is linear on a normal
probability plot, which is exact for a Gaussian level. Half a cell is added, evenly over all voltages of the table. So
an empty bin counts as rarer than one cell, and not as impossible.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr, ndtri

STRAY_CELLS = 0.5
MOST_CELLS = 1e12  # that a table of shares or densities is taken to stand for
GRID = 2049  # voltages between two means, among which a threshold is placed


@dataclass(frozen=True, eq=False)
class MeasuredLaw:
    """The law of so many `cells`.

    Attributes:
        edges, scores: From the first bin that holds a cell to the last: Φ⁻¹ of the share below each edge.
        window: The voltages over which the stray half cell lies.
    """

    mean: float
    cells: float
    edges: np.ndarray
    scores: np.ndarray
    window: tuple[float, float]

    @classmethod
    def of_counts(cls, edges: np.ndarray, counts: np.ndarray) -> "MeasuredLaw":
        """If the `counts` are no whole numbers, the least of them stands for one cell."""
        held = np.flatnonzero(counts)
        one_cell = counts[held].min() if (counts % 1).any() else 1.0
        cells = float(counts.sum() / max(one_cell, counts.sum() / MOST_CELLS))
        own_edges = edges[held[0] : held[-1] + 2]
        shares = counts[held[0] : held[-1] + 1] / counts.sum()
        below, above = np.r_[0, np.cumsum(shares)], np.r_[np.cumsum(shares[::-1])[::-1], 0]
        nearer_tail = (cells * np.minimum(below, above) + STRAY_CELLS / 2) / (cells + STRAY_CELLS)
        scores = np.where(below < above, 1, -1) * ndtri(nearer_tail)
        mean = float(shares @ (own_edges[1:] + own_edges[:-1]) / 2)
        return cls(mean, cells, own_edges, scores, (float(edges[0]), float(edges[-1])))

    @property
    def _stray(self) -> float:
        return STRAY_CELLS / (self.cells + STRAY_CELLS)

    def density(self, voltage: np.ndarray) -> np.ndarray:
        slopes = np.r_[0, np.diff(self.scores) / np.diff(self.edges), 0][np.searchsorted(self.edges, voltage, "right")]
        normal = np.exp(-(np.interp(voltage, self.edges, self.scores) ** 2) / 2) / np.sqrt(2 * np.pi)
        low, high = self.window
        return slopes * normal + self._stray / (high - low) * ((low <= voltage) & (voltage <= high))

    def split(self, voltage: np.ndarray) -> np.ndarray:
        """The probabilities below and above each voltage, both accurate far into the tails."""
        score = np.interp(voltage, self.edges, self.scores)
        passed = np.interp(voltage, self.window, (0, 1))
        below = ndtr(score) - ndtr(self.scores[0]) + self._stray * passed
        above = ndtr(-score) - ndtr(-self.scores[-1]) + self._stray * (1 - passed)
        return np.array([below, above])

    def span(self) -> tuple[float, float]:
        return float(self.edges[0]), float(self.edges[-1])

    def stretched(self, scale: float) -> "MeasuredLaw":
        low, high = (self.mean + max(scale, 1) * (end - self.mean) for end in self.window)
        return replace(self, edges=self.mean + scale * (self.edges - self.mean), window=(low, high))


def fewest_errors(lower: MeasuredLaw, upper: MeasuredLaw) -> float:
    """The threshold that misreads the fewest cells of two levels. Noisy counts cross more than once.

    Each further misread cell makes a voltage count e times less, so an empty stretch gets its middle.
    """
    voltage = np.linspace(lower.mean, upper.mean, GRID)
    errors = (lower.split(voltage)[1] + upper.split(voltage)[0]) * min(lower.cells, upper.cells)
    return float(np.average(voltage, weights=np.exp(errors.min() - errors)))
