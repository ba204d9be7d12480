"""The quick waterfall, and the search for a tolerance."""

from math import exp, log
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

import nbsc
from nbsc._channels.family import Family
from nbsc._estimation import tolerance
from nbsc._estimation.crossing import CrossingSearch, Probe

CYCLE = nbsc.Code.from_matrix(np.eye(5, dtype=int) + np.roll(np.eye(5, dtype=int), 1, axis=1))


@pytest.fixture(scope="module")
def block():
    return nbsc.design("block", gamma=4, kappa=12, p=151, q=2, effort=0.002)


@pytest.mark.parametrize(("uber", "method"), [(4e-2, "monte-carlo"), (1e-15, "estimate")])
def test_the_tolerance_of_a_repetition_code(uber, method):
    """Five variables on one cycle repeat a bit, and three flips outvote the rest."""
    found = nbsc.tolerance(CYCLE, "bsc", uber=uber, effort=0.1)
    exact = stats.binom.sf(2, 5, found.rber)
    assert exact == pytest.approx(uber, rel=0.25, abs=0)
    assert found.confirmed_fer == pytest.approx(exact, rel=0.2, abs=0)
    assert found.rber_low < found.rber < found.rber_high
    assert found.points[-1]["rber"] == pytest.approx(found.rber)
    assert found.method == method


@pytest.mark.parametrize("kind", ["bsc", "awgn", "bec"])
def test_the_quick_waterfall_agrees_with_monte_carlo(block, kind):
    found = nbsc.tolerance(block, kind, waterfall=True, uber=3e-3, sector_bits=1, effort=0.3)
    channel = nbsc.awgn(found.point["ebn0"]) if kind == "awgn" else getattr(nbsc, kind)(found.rber)
    assert nbsc.simulate(block, channel, max_errors=100).fer == pytest.approx(3e-3, rel=1, abs=0)
    assert nbsc.simulate(block, channel, max_errors=100).fer > 1e-3
    assert (found.method, found.limited_by, found.confirmed_fer) == ("waterfall", None, None)


def test_the_quick_waterfall_does_not_depend_on_the_threads(block):
    one, two = (nbsc.tolerance(block, "bsc", waterfall=True, effort=0.01, jobs=jobs) for jobs in (1, 2))
    assert one == two


def test_a_tolerance_says_what_limits_it(block, small):
    by_waterfall = nbsc.tolerance(block, "bsc", uber=1e-4, sector_bits=1, effort=0.03)
    by_floor = nbsc.tolerance(small, "nlm", uber=1e-12, effort=0.03)
    assert by_waterfall.limited_by == "waterfall"
    assert by_waterfall.waterfall_rber == pytest.approx(by_waterfall.rber, rel=0.15)
    assert by_floor.limited_by == "floor"
    assert by_floor.rber < by_floor.waterfall_rber / 1.5


def test_an_answer_that_fresh_samples_disprove_is_lowered(monkeypatch):
    as_probe = tolerance._as_probe
    searched = []

    def blind_in_the_search(rber, found, target):
        probe = as_probe(rber, found, target)
        return probe if found in searched else probe._replace(gap=probe.gap - log(30))

    confirming = tolerance._Measurements.confirming
    monkeypatch.setattr(
        tolerance._Measurements, "confirming", lambda *given: searched.append(confirming(*given)) or searched[-1]
    )
    monkeypatch.setattr(tolerance, "_as_probe", blind_in_the_search)
    found = nbsc.tolerance(CYCLE, "bsc", effort=0.05)
    assert searched[0].fer > 10e-15
    assert found.confirmed_fer == pytest.approx(1e-15, rel=0.6, abs=0)


def made_up_point(rber, fer, samples):
    interval = {"fer_low": 0.9 * fer, "fer_high": 1.1 * fer}
    return SimpleNamespace(rber=rber, fer=fer, **interval, effective_samples=samples, shares={}, warning=None)


def answer_from(searching, confirming, start):
    """For the target 1e-12, from the points that two functions of the RBER make up."""
    estimates = SimpleNamespace(
        family=Family("bsc", 0.5),
        listing=SimpleNamespace(discard=lambda: None),
        searching=lambda rber, fine: searching(rber),
        confirming=confirming,
    )
    quick = SimpleNamespace(rber_at=lambda fer: start * (fer / 1e-12) ** (1 / 50))
    return tolerance._searched(estimates, quick, None, 1e-12, 1e-12)


def test_fresh_samples_just_above_the_target_join_those_of_the_search():
    """The floor meets the target at RBER 1e-2. The search sees 70% of it, and the fresh samples all."""

    def floor(rber, seen, samples):
        return made_up_point(rber, seen * 1e-12 * (rber / 1e-2) ** 7, samples)

    answer = answer_from(lambda rber: floor(rber, 0.7, 50), lambda rber: floor(rber, 1, 400), 1.1e-2)
    disproving, confirming = answer.points[-2:]
    assert disproving.rber == pytest.approx(1.052e-2, rel=0.003)
    assert 1.002e-2 < answer.rber < 1.02e-2
    assert confirming.rber == answer.rber


def test_a_search_whose_points_gave_too_flat_a_line_keeps_them():
    """The floor meets the target at RBER 1e-2. Close points fall with the RBER, so the first answer is far off."""

    def floor(rber):
        return 1e-12 * (rber / 1e-2) ** 3

    def falling(rber):
        return made_up_point(rber, floor(start) * (rber / start) ** -3, 1e6)

    start = 8e-3
    answer = answer_from(falling, lambda rber: made_up_point(rber, floor(rber), 1e6), start)
    assert answer.points[-2].fer_low > 1.5e-12
    assert floor(answer.rber) == pytest.approx(1e-12, rel=0.15, abs=0)


def test_a_point_without_failures_is_not_taken_to_meet_the_target():
    """Rescue mends every sampled failure of one iteration here, which proves far less than 1e-15."""
    code = nbsc.design("block", kappa=6, p=31, q=2, effort=0.002)
    decoder = nbsc.Decoder("sum-product,rescue", max_iterations=1, rescue_tries=1)
    found = nbsc.tolerance(code, "bsc", decoder, effort=1e-3)
    assert found.warning
    assert found.rber is None or found.points[-1]["fer_high"] > 1e-15


def test_the_search_finds_the_crossing_of_noisy_curves_with_a_knee():
    """A floor and a waterfall add up. Rough points are off by a factor of three, and miss the smaller part."""
    generator = np.random.default_rng(0)

    def miss(floor_slope, floor_gap, steepness):
        def parts(place):
            return floor_gap + floor_slope * (place + 5), steepness * (place + 5)

        def measure(place, fine):
            whole = np.logaddexp(*parts(place))
            large = round(exp(parts(place)[1] - whole), 2 if fine else 1)
            gap, error = whole + generator.normal(0, 0.25 if fine else 1.1), 0.25 if fine else 0.5
            return Probe(place, gap, error, large, most=gap + 2 * error)

        search = CrossingSearch(measure, (-13, -4), steepness * generator.uniform(0.8, 1.2))
        search.run(-5 + generator.normal(0, 0.02))
        return abs(np.logaddexp(*parts(search.curve.place_of(0))))

    misses = [miss(*shape) for shape in generator.uniform([3, -10, 40], [15, 12, 120], (300, 3))]
    assert np.percentile(misses, 95) < log(2)


@pytest.mark.parametrize("steepness", [10, 25, 60])
def test_the_search_recovers_from_a_first_point_that_met_only_the_floor(steepness):
    """The target is a FER of 1e-4, at the place -4. Further up every frame fails, which says nothing of the slope."""
    certain = log(1e4)

    def measure(place, fine):
        floor, waterfall = -17 + 3 * (place + 4), steepness * (place + 4)
        if place == -4 and not fine:
            return Probe(place, floor, 1, 0, most=certain)
        gap = min(np.logaddexp(floor, waterfall), certain)
        return Probe(place, gap, 0.1, float(waterfall > floor), most=gap + 0.2, saturated=gap > certain - log(2))

    search = CrossingSearch(measure, (-13, -1), steepness)
    search.run(-4)
    assert abs(steepness * (search.curve.place_of(0) + 4)) < log(2)
