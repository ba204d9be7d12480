"""How an estimate divides its seconds between its pilot and its repeats."""

from math import sqrt
from typing import NamedTuple

from nbsc._codes.code import Code
from nbsc._estimation.work import budget_for

# Shares of the seconds, up to effort 1. A chain has a second ladder on top.
LIST_SHARE, TUNING_SHARE, LADDER_SHARE, REPEATS_SHARE = 0.17, 0.15, 0.08, 0.57
RETUNING_SHARE = 0.03  # on top, where splitting has met much that forcing had missed
LEAST_SHARE = 0.25  # of the repeats up to effort 1, for each method, whatever it found in the pilot


class Budget(NamedTuple):
    """The `whole` seconds of a point, and the `base` of which the steps of its pilot take their shares.

    The two are equal up to effort 1. Beyond that the base grows only with the root of the effort, since it is the
    repeats that give precision, and only they spread over a cluster.
    """

    whole: float
    base: float

    @classmethod
    def of(cls, code: Code, effort: float) -> "Budget":
        return cls(budget_for(code, effort), budget_for(code, min(effort, sqrt(effort))))

    @property
    def repeats(self) -> float:
        """The seconds of all repeats."""
        return REPEATS_SHARE * self.base + (self.whole - self.base)

    @property
    def least_share(self) -> float:
        """Of the repeats, for a method that found nothing in the pilot."""
        return LEAST_SHARE * self.base / self.whole
