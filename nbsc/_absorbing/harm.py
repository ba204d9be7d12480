"""How much a GAST of each class is expected to add to the error floor."""

from collections.abc import Mapping

import numpy as np

from nbsc._absorbing.census import Census
from nbsc._absorbing.sets import class_numbers
from nbsc._options import MAX_SET_SIZE

# What one more variable, unsatisfied check or check above degree 2 does to the failures per instance. These are round
# figures from profiles and floor estimates of OO-CPO codes over GF(4), at RBER 7e-3 to 1e-2.
PER_VARIABLE, PER_UNSATISFIED, PER_HIGHER_CHECK = 0.14, 0.04, 3.0
LEAK = 6.0  # messages hardly grow inside a set with b near a, which costs it exp(−LEAK·(b/a)²)
LARGEST_B = 127
PRIOR_FAILURES = 5  # a class needs about this many failures in a profile to move its harm from the prior
NAMED = 4.0  # how much more the classes count that the user named
Numbers = np.ndarray | int


def prior_harm(a: Numbers, b: Numbers, d3: Numbers) -> np.ndarray:
    return (
        np.power(PER_VARIABLE, a)
        * np.power(PER_UNSATISFIED, np.minimum(b, 12))
        * np.power(PER_HIGHER_CHECK, np.minimum(d3, 4))
        * np.exp(-LEAK * np.square(np.minimum(np.divide(b, a), 1)))
    )


def class_harm(name: str) -> float:
    a, b, _, _, d3 = class_numbers(name)
    return float(prior_harm(a, b, d3))


class GastHarm:
    """The prior, corrected for each (a, b) by the failures per instance that a profile shows.

    The correction is a gamma-Poisson mean, so a class that was seldom seen stays near its prior. The classes
    within the limits `named` by the user come first: they count several times over, and together several times
    as much as all others in the census.
    """

    def __init__(self, before: Census, profile: Mapping[str, int], named: np.ndarray) -> None:
        expected, failures = np.zeros((2, MAX_SET_SIZE + 1, LARGEST_B + 1))
        for name, count in before.gasts.items():
            expected[*np.minimum(class_numbers(name)[:2], LARGEST_B)] += count * class_harm(name)
        for name, count in profile.items():
            a, b = class_numbers(name)[:2]
            if a < len(expected) and b <= LARGEST_B and expected[a, b]:
                failures[a, b] += count
        scale = failures.sum() / (expected.sum() or 1)
        self._correction = (failures + PRIOR_FAILURES) / (scale * expected + PRIOR_FAILURES)
        first = np.zeros(expected.shape, bool)
        first[: len(named)] = np.arange(LARGEST_B + 1) <= named[:, None]
        own, others = ((expected * self._correction)[part].sum() for part in (first, ~first))
        self._correction[first] *= NAMED * max(others / own if own else 1, 1)

    def of(self, shape: np.ndarray, b: np.ndarray) -> np.ndarray:
        """For sets of these shapes (a, d1, d2, d3) with these b."""
        return prior_harm(shape[:, 0], b, shape[:, 3]) * self._correction[shape[:, 0], np.minimum(b, LARGEST_B)]


def expected_harm(counts: Census, q: int) -> float:
    """The harm that random weights would leave in an unlabelled graph's UGASTs.

    With b = d1, a set is a GAST with probability about (q − 1)^(a − 1) times the chance that each inner check is
    satisfied. One more unsatisfied check is q − 2 times as likely, at any of up to d2 places.
    """
    total = 0.0
    for name, count in counts.ugasts.items():
        a, d1, d2, d3 = class_numbers(name)
        chance = min(float(q - 1) ** (a - 1 - d2 - 2 * d3) * (q - 2) ** d3, 1.0)
        chance *= 1 + max(d2 - 2 * d1, 0) * (q - 2) * PER_UNSATISFIED
        total += count * chance * float(prior_harm(a, d1, d3))
    return total
