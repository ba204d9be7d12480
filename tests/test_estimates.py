"""Estimates, tolerances, limits and thresholds."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy import stats

import nbsc
from nbsc._channels.frames import Link
from nbsc._estimation.crossing import Probe, Search, crossing, missed_a_floor
from nbsc._estimation.estimate import Estimation
from nbsc._estimation.estimator import Estimator
from nbsc._estimation.limits import References
from nbsc._estimation.listing import list_sets
from nbsc._estimation.mixture import Components, Mixture
from nbsc._estimation.tilt import Tilt
from nbsc._estimation.tolerance import _doubt

TLC = nbsc.read_levels("tlc-retention")


@pytest.mark.parametrize("channel", [nbsc.nlm(wear=10), nbsc.awgn(1), nbsc.levels(TLC, rber=0.03, retry=[14])])
def test_the_likelihood_ratio_belongs_to_the_distribution_that_is_drawn(channel):
    """Weights must average 1, and give a rare event the probability that plain frames give it."""
    code = nbsc.design("cv", kappa=5, length=3)
    code = replace(code, punctured=np.arange(75) % 25 == 5)  # the same symbol of each replica
    sets, link = nbsc.census(code, 4, keep="gasts")._sets, Link(code, channel, 0)
    mixture = Mixture(Tilt(link), Components(sets.members, sets.values, sets.copies, sets.shape[:, 0] - 2))
    shares, frames = np.array([0.3, 0.3, 0.4]), 8000
    forced, bounds = mixture.draw(shares, frames, np.random.default_rng(0))
    drawn, natural = (
        list(map(link.draw(np.arange(frames), cells).reread(-1).received, range(frames))) for cells in (forced, None)
    )
    ratios = np.tile([1.0, 0, 0], (frames, 1))
    for frame, row in zip(drawn, ratios, strict=True):
        mixture.add_ratios(mixture.tilt.weigh(frame), row)
    weights = 1 / (ratios @ shares)
    assert (weights <= bounds * (1 + 1e-9)).all()
    assert abs(weights.mean() - 1) < 4 * stats.sem(weights)
    wrong, plain = (np.array([(each.argmax(axis=1) != sent).sum() for sent, each in some]) for some in (drawn, natural))
    cut = np.quantile(plain, 0.97)
    assert (wrong > cut).mean() > 1.5 * (plain > cut).mean()
    assert abs((weights * (wrong > cut)).mean() - (plain > cut).mean()) < 4 * np.hypot(
        stats.sem(weights * (wrong > cut)), stats.sem(plain > cut)
    )


@pytest.mark.parametrize(
    "channel",
    [
        nbsc.nlm(rber=2.8e-2),
        nbsc.awgn(4),
        pytest.param(nbsc.levels(TLC, rber=3e-2, mapping="page", retry=[14]), marks=pytest.mark.slow),
    ],
)
def test_the_estimate_agrees_with_monte_carlo(small, channel):
    measured = nbsc.simulate(small, channel, max_frames=4_000_000, max_errors=150)
    estimate = nbsc.estimate(small, channel, effort=0.25)
    assert measured.fer < 2e-3
    assert measured.fer_low / 2 < estimate.fer < 2 * measured.fer_high
    assert "monte-carlo" not in estimate.methods
    assert 0.5 < (estimate.ber / estimate.fer) / (measured.ber / measured.fer) < 2
    assert sum(estimate.shares.values()) == pytest.approx(1)


@pytest.mark.parametrize("channel", [nbsc.bsc(0.04), nbsc.awgn(2.6)])
def test_splitting_alone_agrees_with_monte_carlo_in_the_waterfall(channel):
    code = nbsc.design("block", gamma=4, kappa=8, p=31, q=2, effort=0.002)
    measured = nbsc.simulate(code, channel, max_frames=300_000, max_errors=200)
    splitting = Estimation(code, channel, nbsc.Decoder(), 1, 0, 1, None).estimator.splitting
    generator = np.random.default_rng(0)
    rungs, _, _ = splitting.pilot(64, 8, 0, generator, 1)
    rates = [splitting.run(rungs, 2000, 64, 8, generator).rate for _ in range(8)]
    assert len(rungs) > 1
    assert abs(np.mean(rates) - measured.fer) < 4 * np.hypot(
        stats.sem(rates), measured.fer / measured.frame_errors**0.5
    )


@pytest.mark.parametrize("flip", [1e-2, 1e-5, 1e-8])
def test_a_tiny_code_gets_its_exact_rate_at_any_depth(flip):
    """The sum over all error patterns. The deepest point is a FER of 1e-15."""
    code = nbsc.design("uncoupled", kappa=3, p=5, length=1, q=2)
    code = nbsc.Code.from_matrix(code.to_sparse().toarray()[:9, :12])
    patterns = np.array(list(product((0, 1), repeat=12)))
    failed = nbsc.decode(code, np.where(patterns[..., None] == [0, 1], 1 - flip, flip)).words.any(axis=1)
    exact = (flip ** patterns.sum(axis=1) * (1 - flip) ** (12 - patterns.sum(axis=1)))[failed].sum()
    estimate = nbsc.estimate(code, nbsc.bsc(flip), effort=0.05)
    assert estimate.fer == pytest.approx(exact, rel=0.2, abs=0)
    assert estimate.warning is None


def test_a_matrix_without_its_coupling_gets_a_list_of_its_own():
    code = nbsc.design("cv", kappa=5, length=2)
    coupled, plain = (list_sets(each, 1e-3, 1) for each in (code, replace(code, coupling=None)))
    assert (coupled.copies.max(), plain.copies.max()) == (2, 1)


def test_a_thin_estimate_warns_and_does_not_depend_on_the_threads(small):
    one, two = (nbsc.estimate(small, nbsc.nlm(rber=1e-4), effort=1e-5, jobs=jobs) for jobs in (1, 2))
    assert one == two
    assert "raise the effort" in one.warning


def test_an_estimate_resumes_from_parts_that_other_jobs_made(small, tmp_path, monkeypatch):
    def run(folder):
        return Estimation(small, nbsc.nlm(rber=1e-2), nbsc.Decoder(), 0.01, 0, 2, folder)

    whole = run(None).result(4096)
    for numbers in ([], range(5, 10), range(5)):
        run(tmp_path).repeats(numbers)
    monkeypatch.delattr(Estimator, "repeat")
    assert run(tmp_path).result(4096) == whole


def test_rescue_is_tried_on_a_sample_of_the_estimates_failures():
    code, channel = nbsc.design("joint", kappa=11, length=6, effort=0.01), nbsc.nlm(rber=1.5e-2)
    plain, rescued = (
        nbsc.estimate(code, channel, decoder, effort=0.01)
        for decoder in (None, nbsc.Decoder("sum-product,rescue", rescue_tries=16))
    )
    assert rescued.fer_before_last_resort == pytest.approx(plain.fer)
    assert rescued.fer_low <= rescued.fer < 0.8 * plain.fer


@pytest.mark.parametrize(("uber", "method"), [(1e-2, "monte-carlo"), (1e-15, "estimate")])
def test_the_tolerance_of_a_repetition_code(uber, method):
    """Five variables on one cycle repeat a bit, and three flips outvote the rest."""
    code = nbsc.Code.from_matrix(np.eye(5, dtype=int) + np.roll(np.eye(5, dtype=int), 1, axis=1))
    found = nbsc.tolerance(code, "bsc", uber=uber, effort=0.05)
    assert stats.binom.sf(2, 5, found.rber) == pytest.approx(uber, rel=0.25, abs=0)
    assert (found.method, found.rber_low < found.rber < found.rber_high) == (method, True)


def test_limits_have_the_independently_computed_values():
    hard, soft = (
        nbsc.limits(36_864, 32_768, {"kind": "levels", "levels": TLC, "reads": reads}, sector_bits=32_768)
        for reads in (7, 21)
    )
    by_page = nbsc.limits(36_864, 32_768, {"levels": TLC, "mapping": "page"}, sector_bits=32_768)
    assert (hard.bch_t, f"{by_page.bch_rber:.2e} {hard.limit_rber:.2e} {soft.limit_rber:.2e}") == (
        256,
        "4.50e-03 1.33e-02 2.20e-02",
    )
    rates = [References(2000, data_bits, "bsc").limit_fer(nbsc.bsc(0.11)) for data_bits in (875, 876)]  # rate 0.43761
    assert rates[0] < 1e-3 < rates[1]


@pytest.mark.parametrize(
    ("partition", "length", "channel", "published", "within"),
    [
        ([[0] * 6] * 3, 1, "bec", 0.4294, 0.001),
        ([[0, 0, 1, 1, 2, 2], [1, 1, 2, 2, 0, 0], [2, 2, 0, 0, 1, 1]], 50, "bec", 0.4881, 0.01),
        ([[0] * 6] * 3, 1, "bsc", 0.084, 0.02),
        ([[0] * 6] * 3, 1, "awgn", stats.norm.sf(1 / 0.881), 0.03),
    ],
)
def test_published_thresholds_of_the_3_6_ensemble(partition, length, channel, published, within):
    """The last two are from Richardson and Urbanke (2001). On AWGN, 3% of the RBER is 1.6% of σ."""
    table = np.array(partition)
    code = nbsc.Code.from_coupling(nbsc.Coupling(table, 0 * table, 1, length))
    assert nbsc.threshold(code, channel, effort=0.05).rber == pytest.approx(published, rel=within)


def test_a_point_without_failures_is_not_taken_to_meet_the_target():
    """Rescue mends every sampled failure of one iteration here, which proves far less than 1e-15."""
    code = nbsc.design("block", kappa=6, p=31, q=2, effort=0.002)
    decoder = nbsc.Decoder("sum-product,rescue", max_iterations=1, rescue_tries=1)
    found = nbsc.tolerance(code, "bsc", decoder, effort=1e-3)
    assert all(each["fer"] == 0 for each in found.points)
    assert "lower bound" in found.warning
    assert found.rber is None or min(each["fer_high"] for each in found.points) < 1e-10


def test_the_search_finds_the_crossing_of_noisy_curves_with_a_knee():
    """A floor and a waterfall add up, to a FER of 1 at most. Rough points are off by a factor of three."""
    generator = np.random.default_rng(0)

    def miss(floor_slope, floor_gap, steepness, cliff):
        def curve(place):
            return min(np.logaddexp(floor_gap + floor_slope * (place + 5), steepness * (place - cliff)), 26)

        def probe(place, fine):
            gap = curve(place) + generator.normal(0, 0.25 if fine else 1.1)
            return Probe(place, gap, gap - 0.6, gap + 0.6, {"fer": 1})

        (rber, _, _), warning = crossing(*Search(probe, -13, -4, -4.52).run(-5), (0, 1))
        return np.nan if warning else abs(curve(np.log(rber)))

    misses = [miss(*shape) for shape in generator.uniform([3, -10, 40, -5.25], [15, 12, 120, -4.75], (300, 4))]
    assert np.isnan(misses).mean() < 0.06
    assert np.nanpercentile(misses, 95) < np.log(2)


def test_the_search_is_not_held_back_by_rough_points_that_miss_a_floor():
    def probe(place, fine):
        gap = np.logaddexp(3 + 8 * (place + 5) if fine else -np.inf, 80 * (place + 5))
        return Probe(place, gap, gap - 0.6, gap + 0.6, {"fer": 1})

    (rber, _, _), warning = crossing(*Search(probe, -13, -4, -4.52).run(-5), (0, 1))
    assert (warning, np.log(rber)) == (None, pytest.approx(-5 - 3 / 8, abs=0.02))


def test_the_line_is_not_drawn_across_a_knee():
    def probe(place, fine):
        floor, waterfall = -1.5 + 7 * (place + 5), 120 * (place + 5)
        gap = np.logaddexp(floor, waterfall)
        return Probe(place, gap, gap - 0.6, gap + 0.6, {"fer": 1, "shares": {"large": float(waterfall > floor)}})

    for start in np.linspace(-5.3, -4.9, 9):
        (rber, _, _), _ = crossing(*Search(probe, -13, -4, -4.52).run(start), (0, 1))
        assert np.log(rber) == pytest.approx(-5.002, abs=0.016)


@pytest.mark.parametrize(("kind", "missed"), [("4,4,4,6,0", True), ("large", False)])
def test_a_floor_cannot_vanish_between_two_close_points(kind, missed):
    assert missed_a_floor([Probe(0, -2, -3, -1, {}), Probe(0.06, 0.6, 0, 1.2, {"shares": {kind: 1}})]) == missed


@pytest.mark.parametrize(("gaps", "trusted"), [((-1, 1), True), ((-0.1, 3), False)])
def test_two_thin_points_carry_a_tolerance_only_if_both_bear_on_it(gaps, trusted):
    pair = [Probe(gap, gap, gap, gap, {"effective_samples": 5, "warning": "thin"}) for gap in gaps]
    assert (_doubt(pair, may_pool=True), _doubt(pair, may_pool=False)) == (None if trusted else "thin", "thin")
