"""How much a GAST of each class is expected to add to the error floor."""

from collections.abc import Mapping

import numpy as np

from nbsc._absorbing.census import Census, class_numbers

# A decoder fails on a GAST when about (a + b)/2 of its symbols are wrong, so each step of a or b costs about the
# square root of a symbol error rate of 1%.
STEP = 0.1


def prior_harm(a: np.ndarray | int, b: np.ndarray | int) -> np.ndarray:
    return STEP ** np.add(a, b, dtype=float)


def harm_table(before: Census, profile: Mapping[str, int]) -> np.ndarray:
    """table[a, b]: the prior, corrected by the failures per instance that a profile shows.

    The correction is a gamma-Poisson mean worth two failures, so a class that was seldom seen keeps its prior.
    """
    size = max(before.complete_for) + 1
    table = prior_harm(np.arange(size)[:, None], np.arange(200))
    instances, failures = np.zeros_like(table), np.zeros_like(table)
    for counts, total in ((before.gasts, instances), (profile, failures)):
        for name, count in counts.items():
            a, b = class_numbers(name)[:2]
            if a < size and b < table.shape[1]:
                total[a, b] += count
    failures[instances == 0] = 0
    if failures.any():
        expected = instances * table * failures.sum() / (instances * table).sum()
        table *= (failures + 2) / (expected + 2)
    return table


def expected_harm(counts: Census, q: int) -> float:
    """The harm that random weights would leave in an unlabelled graph's UGASTs, counting b = d1 only.

    A set is a GAST with probability about (q − 1)^(a − 1) times the chance that each inner check is satisfied.
    """
    total = 0.0
    for name, count in counts.ugasts.items():
        a, d1, d2, d3 = class_numbers(name)
        chance = min(float(q - 1) ** (a - 1 - d2 - 2 * d3) * (q - 2) ** d3, 1.0)
        total += count * chance * float(prior_harm(a, d1))
    return total
