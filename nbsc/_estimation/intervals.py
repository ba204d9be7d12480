"""Intervals for a sum of rare, unequal terms.

Such a sum is skewed, and comes out low more often than high. So it gets a gamma distribution with its mean and its
variance, and the upper end allows for one more term as great as the greatest that was met (Fay and Feuer, "Confidence
intervals for directly standardized rates", 1997). For equal terms that is the exact interval of a Poisson count.
"""

from collections.abc import Iterable, Sequence
from math import hypot
from typing import NamedTuple

import numpy as np
from scipy.special import gammaincinv, ndtri, stdtrit

TAIL = 0.025
LEAST_ERROR = 1e-6  # of the total


class Sum(NamedTuple):
    """An estimate's `total`, its standard `error`, and its `greatest` term. No square is kept: it might underflow."""

    total: float = 0.0
    error: float = 0.0
    greatest: float = 0.0

    @classmethod
    def of_terms(cls, terms: np.ndarray) -> "Sum":
        """From the few of many independent samples that are not 0."""
        return cls(float(terms.sum()), hypot(*terms.tolist()), float(terms.max(initial=0)))

    @classmethod
    def of_runs(cls, values: Sequence[float]) -> "Sum":
        """The mean of a few independent runs. Its error is widened as by Student's t, since it is an estimate too.

        A run is a product of many factors, so one more may lie as many times above the greatest as that above the mean.
        """
        count, mean, greatest = len(values), float(np.mean(values)), max(values)
        if not mean:
            return cls()
        deviations = (np.array(values) - mean) / count
        widening = stdtrit(count - 1, 1 - TAIL) / ndtri(1 - TAIL) * np.sqrt(count / (count - 1))
        return cls(mean, float(widening * hypot(*deviations.tolist())), (greatest / mean * greatest - mean) / count)

    @classmethod
    def added(cls, parts: Iterable["Sum"]) -> "Sum":
        """Of independent parts."""
        totals, errors, greatest = zip(cls(), *parts, strict=True)
        return cls(sum(totals), hypot(*errors), max(greatest))

    def times(self, factor: float) -> "Sum":
        return Sum(*(factor * each for each in self))

    @property
    def effective_samples(self) -> float:
        """The errors that Monte Carlo would need for the same precision."""
        return 1 / max(self.error / self.total, LEAST_ERROR) ** 2 if self.total else 0.0

    def low(self, tail: float = TAIL) -> float:
        """The truth lies below this with the chance `tail`."""
        shape = self.effective_samples
        return float(self.total * gammaincinv(shape, tail) / shape) if shape else 0.0

    def high(self) -> float:
        return Sum.added([self, Sum(self.greatest, self.greatest)]).low(1 - TAIL)
