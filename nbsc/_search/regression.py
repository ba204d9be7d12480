"""Bayesian linear regression, which carries what was measured of some candidates over to the others."""

from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

SAMPLES = 200


class Prior(NamedTuple):
    """What is expected of one candidate's figure: its `mean`, and how far each of its `effects` may move it.

    Each effect is a standard normal number that is the same for all candidates that name it, times the factor here.
    """

    mean: float
    effects: Mapping[Hashable, float]


class Measured(NamedTuple):
    value: float
    error: float


def posterior_samples(
    priors: Sequence[Prior], own: float, measured: Mapping[int, Measured], generator: np.random.Generator
) -> np.ndarray:
    """[candidate, sample]: figures that agree with what was `measured` of some, by their places.

    Samples of the prior are moved by how far they miss the measurements (Matheron's rule).

    Args:
        own: The deviation of the part of a figure that no other candidate shares.
    """
    effects = _effect_matrix(priors)
    samples = effects @ generator.standard_normal((effects.shape[1], SAMPLES))
    samples += np.array([[prior.mean] for prior in priors]) + own * generator.standard_normal(samples.shape)
    if not measured:
        return samples

    places = list(measured)
    values, errors = np.transpose(list(measured.values()))
    known = effects[places]
    misses = values[:, None] - samples[places] - errors[:, None] * generator.standard_normal((len(places), SAMPLES))
    pulls = np.linalg.solve((known @ known.T).toarray() + np.diag(own**2 + errors**2), misses)
    samples += effects @ (known.T @ pulls)
    samples[places] += own**2 * pulls
    return samples


def _effect_matrix(priors: Sequence[Prior]) -> sparse.csr_array:
    numbers: dict[Hashable, int] = {}
    columns = [numbers.setdefault(name, len(numbers)) for prior in priors for name in prior.effects]
    factors = [factor for prior in priors for factor in prior.effects.values()]
    starts = np.cumsum([0] + [len(prior.effects) for prior in priors])
    return sparse.csr_array((factors, columns, starts), shape=(len(priors), len(numbers)))
