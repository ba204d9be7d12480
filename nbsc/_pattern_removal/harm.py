"""A model of what an error pattern adds to the frame error rate, fitted to what an estimate found.

The harm of a pattern of a symbols and b unsatisfied checks is its mass, times exp(−θ · (b, b²/a, a)), times a constant.
The second term lets each further check count for more in a small pattern, which has few symbols to hold it. Variables
with only two checks lower the harm by a fixed factor each.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp

from nbsc._codes.code import Code
from nbsc._estimation.forcing import GROUP_CHECKS, GROUP_SIZES, LEAST_MASS, MET_COLUMN, Tuning
from nbsc._patterns.shifts import Shifts, shifts_of
from nbsc._patterns.table import Patterns

# What fits chains of the paper's kind, and how far a fit may stray from it.
USUAL_THETA, THETA_SPREAD = np.array([2.0, 3.0, -0.25]), np.array([1.0, 2.0, 0.2])
EVIDENCE = 30  # the estimate's shares count as so many failures


class PatternHarm(NamedTuple):
    """For a channel with these `overlaps`, and codes with these `shifts`. Only ratios of harms have a meaning."""

    overlaps: np.ndarray
    shifts: Shifts
    theta: np.ndarray

    def of(self, code: Code, patterns: Patterns) -> np.ndarray:
        """That of each pattern, with all its multiples and shifts."""
        masses = patterns.masses(code, self.overlaps) * patterns.replicas(self.shifts).clip(min=0)
        return masses * patterns.discounts(code) * np.exp(-_features(patterns.sizes, patterns.unsatisfied) @ self.theta)


def _features(sizes: np.ndarray, unsatisfied: np.ndarray) -> np.ndarray:
    return np.c_[unsatisfied, unsatisfied**2 / sizes, sizes]


def fit_harm(code: Code, patterns: Patterns, overlaps: np.ndarray, tuning: Tuning) -> PatternHarm:
    """The likeliest θ, given the share of the error rate that forcing found for each (a, b) of the list."""
    from scipy.optimize import minimize

    harm = PatternHarm(overlaps, shifts_of(code), USUAL_THETA)
    if not tuning.credit:
        return harm
    is_grouped = (patterns.sizes < GROUP_SIZES) & (patterns.unsatisfied < MET_COLUMN)
    masses = harm._replace(theta=np.zeros(3)).of(code, patterns)[is_grouped]
    groups = (patterns.sizes * GROUP_CHECKS + patterns.unsatisfied)[is_grouped]
    by_group = np.bincount(groups, masses, GROUP_SIZES * GROUP_CHECKS)
    present = np.flatnonzero(by_group > LEAST_MASS)
    features, credit = _features(*np.divmod(present, GROUP_CHECKS)), np.sum(tuning.credit, axis=1)[present]

    def misfit(theta: np.ndarray) -> float:
        log_shares = np.log(by_group[present]) - features @ theta
        log_likelihood = EVIDENCE * credit @ (log_shares - logsumexp(log_shares))
        return float((((theta - USUAL_THETA) / THETA_SPREAD) ** 2).sum() / 2 - log_likelihood)

    theta = minimize(misfit, USUAL_THETA, bounds=[(0, None), (0, None), (None, None)]).x
    return harm._replace(theta=theta.round(2))  # so that no processor's last bit decides a change
