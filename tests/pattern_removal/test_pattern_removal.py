"""Removal of the error patterns that carry a floor."""

import numpy as np
import pytest

import nbsc
from nbsc._patterns.shifts import shifts_of


def test_removal_lowers_the_floor_that_monte_carlo_measures(result):
    """With equal weights, every absorbing set of the graph is a GAST."""
    coupling = nbsc.design("cv", kappa=11, length=3).coupling
    chain = nbsc.Code.from_coupling(coupling, q=4, weights=np.ones((3, 11, 11), int))
    nbsc.write_code(chain, "code.json")
    printed = result("remove-patterns code.json --rber 8e-3 --effort 0.05 -o better.json")
    better = nbsc.read_code("better.json")
    before, after = (nbsc.simulate(code, nbsc.nlm(rber=8e-3), max_frames=300_000) for code in (chain, better))
    assert after.fer_high < before.fer_low
    assert printed["fer_after"] < printed["fer_before"] / 2
    assert printed["changes"] * 3 == np.count_nonzero(better.weights != chain.weights)
    assert shifts_of(better) == shifts_of(chain) == (11, 121, 3, False)
    assert better.origin["pattern_removal"][0]["changes"] == printed["changes"]


@pytest.mark.parametrize(
    ("line", "cause"), [("rep3.json --rber 1e-2", "binary code"), ("small.json --rber 1e-2 2e-2", "one point")]
)
def test_removal_refuses_what_it_cannot_do(faults, refusal, line, cause):
    assert cause in refusal(f"remove-patterns {line} -o out.json")
    assert not (faults / "out.json").exists()


def test_a_shortened_code_keeps_its_graph_and_one_weight_a_circulant():
    code = nbsc.design("block", kappa=9, p=17, circulant_weights=True, shorten=5, effort=0.001)
    removal = nbsc.remove_patterns(code, nbsc.bsc(1e-3), effort=0.05)
    assert removal.fer_after < removal.fer_before
    assert removal.code.has_circulant_weights
    assert (removal.code.coupling.shortened == code.coupling.shortened).all()
