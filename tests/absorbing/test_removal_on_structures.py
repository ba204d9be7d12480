"""Removal keeps a code's structure, and one weight for each circulant."""

from dataclasses import replace

import numpy as np
import pytest
from strategies import plain

import nbsc

SHAPES = {
    "cut": {"method": "cv", "kappa": 7, "length": 3, "cut_rows": 1},
    "shortened": {"method": "cv", "kappa": 7, "length": 3, "shorten": 6},
    "band": {"rows": 1, "kappa": 3, "memory": 2, "length": 4, "p": 9},
    "double edges": {"rows": 2, "kappa": 5, "p": 19, "puncture": [4]},
}


def structure(code):
    return {name: np.asarray(value).tolist() for name, value in code.coupling.arguments().items()}


@pytest.mark.parametrize("by_circulant", [False, True])
@pytest.mark.parametrize("shape", SHAPES)
def test_gasts_are_removed(shape, by_circulant):
    code = nbsc.design(**SHAPES[shape], q=8, effort=1e-4)
    code = replace(code, weights=np.ones_like(code.weights))  # so that every UGAST is a GAST
    removal = nbsc.remove_gasts(code, 6, 2, circulant_weights=by_circulant, effort=0.01)
    assert structure(removal.code) == structure(code)
    assert removal.code.has_circulant_weights == by_circulant
    assert removal.after == nbsc.census(plain(removal.code), 6, 2).gasts
    assert sum(removal.after.values()) < sum(removal.before.values())


def test_a_code_keeps_its_circulant_weights_unasked():
    code = nbsc.design("cv", kappa=11, length=3, circulant_weights=True)
    removal = nbsc.remove_gasts(code, 6, 2, effort=0.01)
    assert removal.changes > 0
    assert removal.code.has_circulant_weights


@pytest.mark.parametrize("shape", ["cut", "shortened"])
def test_patterns_are_removed_by_circulants(shape):
    code = nbsc.design(**SHAPES[shape], q=4)
    removal = nbsc.remove_patterns(code, nbsc.nlm(rber=2e-3), circulant_weights=True, effort=0.03)
    assert structure(removal.code) == structure(code)
    assert removal.code.has_circulant_weights


@pytest.mark.parametrize(
    ("shape", "flip"), [("cut", 2e-2), ("shortened", 2e-2), ("band", 2e-2), ("double edges", 3e-3)]
)
def test_an_estimate_agrees_with_monte_carlo(shape, flip, monkeypatch):
    from nbsc._estimation import pilot

    monkeypatch.setattr(pilot, "COUNTED_IF_SHORT", 10**12)  # plain frames would only repeat Monte Carlo
    code, channel = nbsc.design(**SHAPES[shape], circulant_weights=True, effort=1e-4), nbsc.bsc(flip)
    found = [nbsc.estimate(code, channel, effort=0.1, seed=seed) for seed in range(5)]
    assert not any("monte-carlo" in each.methods for each in found)
    measured = nbsc.simulate(code, channel, max_frames=10**8, max_errors=300)
    assert measured.frame_errors == 300
    assert np.median([each.fer for each in found]) == pytest.approx(measured.fer, rel=0.35)
