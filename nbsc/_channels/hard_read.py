"""The errors of a hard read, which takes each cell for one symbol."""

from typing import NamedTuple

import numpy as np

from nbsc._channels.levels import Cell
from nbsc._channels.thresholds import hard_thresholds


class HardRead(NamedTuple):
    """`chances[i, j]` is the probability of outcome j if row i is written, and `wrong[i, j]` has its wrong bits set.

    All rows are equally likely. Bit k of a symbol lies on page k.
    """

    chances: np.ndarray
    wrong: np.ndarray

    @classmethod
    def of_cell(cls, cell: Cell, thresholds: np.ndarray | None = None) -> "HardRead":
        """By default the thresholds are those that suit the cell."""
        if thresholds is None:
            thresholds = hard_thresholds(cell)
        return cls(cell.regions(thresholds), cell.symbols[:, None] ^ cell.symbols)

    @classmethod
    def of_matrix(cls, transition: np.ndarray) -> "HardRead":
        """Each output is taken for its likeliest symbol."""
        return cls(transition, np.arange(len(transition))[:, None] ^ transition.argmax(axis=0))

    @property
    def bits(self) -> int:
        return len(self.chances).bit_length() - 1

    def bit_error_rate(self, page: int | None = None) -> float:
        """That of one page, or else the mean over all."""
        if page is not None:
            return float((self.chances * (self.wrong >> page & 1)).sum() / len(self.chances))
        return float((self.chances * np.bitwise_count(self.wrong)).sum() / len(self.chances) / self.bits)

    def page_rbers(self) -> list[float]:
        return [self.bit_error_rate(page) for page in range(self.bits)]

    def wrong_bits(self) -> np.ndarray:
        """The probabilities that 0, 1, ... of a cell's bits are wrong."""
        totals = np.bincount(np.bitwise_count(self.wrong).ravel(), self.chances.ravel(), self.bits + 1)
        return totals / len(self.chances)
