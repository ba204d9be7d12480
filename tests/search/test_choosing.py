"""How a search spends its effort, on made-up measurements."""

from dataclasses import replace
from math import exp, log

import numpy as np
import pytest
from scipy.optimize import brentq

import nbsc
from nbsc._search.candidates import FLOOR_MARGIN, Candidate, Floor, Ledger, latest, loss_by_floor
from nbsc._search.choosing import choose_candidates
from nbsc._search.regression import Measured, Prior, posterior_samples
from nbsc._search.room import all_shapes
from nbsc._search.schedule import steps_of
from nbsc._search.shapes import Shape
from nbsc._search.skeletons import Skeleton
from nbsc._search.terms import SearchTerms
from nbsc._search.thresholds import Thresholds

TERMS = SearchTerms(12_030, 14_448, "bsc", nbsc.Decoder(), q=[4, 16], family="block")


def test_samples_have_the_moments_of_the_exact_posterior(monkeypatch):
    monkeypatch.setattr("nbsc._search.regression.SAMPLES", 40_000)
    priors = [Prior(1.0, {"a": 1.0}), Prior(0.0, {"a": 0.5, "b": 1.0}), Prior(2.0, {"b": -2.0})]
    samples = posterior_samples(priors, 0.3, {0: Measured(2.0, 0.5), 2: Measured(0.0, 0.2)}, np.random.default_rng(0))
    effects = np.array([[1, 0], [0.5, 1], [0, -2]])
    precision = np.linalg.inv(effects @ effects.T + 0.3**2 * np.eye(3))
    covariance = np.linalg.inv(precision + np.diag([1 / 0.5**2, 0, 1 / 0.2**2]))
    assert samples.mean(axis=1) == pytest.approx(covariance @ (precision @ [1, 0, 2] + [2 / 0.5**2, 0, 0]), abs=0.015)
    assert np.cov(samples) == pytest.approx(covariance, abs=0.01)


@pytest.mark.parametrize("decades", [-3, -1, -0.4, 0, 2, 8])
def test_the_loss_is_where_waterfall_and_floor_add_up_to_the_target(decades):
    share = brentq(lambda rber: rber**50 + FLOOR_MARGIN * 10**decades * rber**7 - 1, 0, 1)
    assert loss_by_floor(decades) == pytest.approx(-log(share), rel=0.01)


def test_more_effort_keeps_the_earlier_rounds_and_spreads_wider():
    usual, more = steps_of(1), steps_of(8)
    assert more[: len(usual)] == usual
    usual_removals, more_removals = ([step for step in steps if step.stage == "removal"] for steps in (usual, more))
    assert more_removals[-1].candidates > usual_removals[-1].candidates
    assert [step.candidates for step in steps_of(1e-6)] == [1] * 5


def test_leaders_are_checked_until_a_checked_code_leads():
    """The two best by their brief estimates prove to have a floor far above the target."""
    shapes, waterfalls = all_shapes(TERMS)[:4], [0.0200, 0.0198, 0.0195, 0.0192]
    brief = [
        Candidate(shape, "floor", waterfall=waterfall, floors=(Floor(0.019, TERMS.target / 100, 0, 0.4),))
        for shape, waterfall in zip(shapes, waterfalls, strict=True)
    ]
    ledgers, checked = [Ledger(brief)], []
    for _ in range(4):
        ledger = choose_candidates(TERMS, ledgers, ("check", 1, 1.0))
        found = []
        for candidate in ledger.chosen:
            small = 10 * TERMS.target if candidate.shape in shapes[:2] else TERMS.target / 100
            found.append(replace(candidate, stage="check", floors=(Floor(0.019, small, 0, 1.0),)))
            checked.append(candidate.shape)
        ledgers = [ledger, Ledger(found)]
    assert checked == list(shapes[:3])


def test_an_unchecked_floor_near_the_target_loses_to_a_safe_one():
    shape, target = all_shapes(TERMS)[0], TERMS.target
    near = Candidate(shape, "removal", waterfall=0.0200, floors=(Floor(0.0194, target / 5, 0, 0.4),))
    safe = Candidate(shape, "removal", waterfall=0.0194, floors=(Floor(0.0188, target / 1000, 0, 0.4),))
    assert near.assured(target) < safe.assured(target) < replace(near, stage="check").assured(target)


def test_unforeseen_large_failures_lower_a_screening():
    shape = all_shapes(TERMS)[0]

    def screened(large):
        return Candidate(shape, waterfall=0.02, floors=(Floor(0.0194, 0, large, 0.1),)).screened(1e-12)

    assert screened(0) == pytest.approx(0.985 * 0.02, rel=1e-3)
    assert screened(1e-14) == screened(0)
    assert screened(1e-9) < 0.015


def test_the_quick_threshold_lies_a_little_below_the_known_one():
    terms = SearchTerms(5000, 10_000, "bsc", nbsc.Decoder(max_iterations=200))
    regular = Shape(Skeleton("block", 2, 5, 10, 1, 0, 0, 1000), ((3, 10),))
    assert 0.079 < Thresholds(terms).of(regular, 0) < 0.0855  # it is 0.084 with any number of iterations


@pytest.mark.parametrize(("best_field", "edge"), [(4, 1.2), (16, -0.5)])
def test_measurements_overrule_what_was_expected(best_field, edge):
    """The floor meets the target at the lightness `edge`, far from where it usually does, and removal does nothing."""

    def waterfall(shape):
        gain = 0.04 * shape.lightness - 0.5 * (shape.heavy_share - 0.2) ** 2 + 0.06 * (shape.skeleton.q == best_field)
        return 0.012 * exp(gain)

    def floor(shape):
        return Floor(waterfall(shape), TERMS.target * 10 ** (4 * (shape.lightness - edge)), 0, 0.4)

    def measured(candidate, stage):
        found = replace(candidate, stage=stage, threshold=1.5 * waterfall(candidate.shape))
        if stage != "threshold":
            found = replace(found, waterfall=waterfall(found.shape))
        if stage in ("floor", "removal"):
            found = replace(found, floors=(*found.floors, floor(found.shape)))
        return found

    ledgers = []
    for step in steps_of(1):
        ledger = choose_candidates(TERMS, ledgers, step)
        assert len({each.shape for each in ledger.chosen}) == len(ledger.chosen) <= step.candidates
        ledgers = [ledger, Ledger([measured(each, step.stage) for each in ledger.chosen])]
    found = max(each.screened(TERMS.target) for each in latest(ledgers) if each.floors)
    best = max(measured(Candidate(shape), "floor").screened(TERMS.target) for shape in all_shapes(TERMS))
    assert found > 0.98 * best
