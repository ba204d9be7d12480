"""The parts of an estimate: forcing by itself, and the intervals."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy import stats

import nbsc
from nbsc._channels.frames import Link
from nbsc._estimation.forcing import Forcing, Tuning
from nbsc._estimation.heating import Heating
from nbsc._estimation.intervals import Sum
from nbsc._estimation.judge import Failures, Judge
from nbsc._estimation.parts import BEYOND, COVERED, UNCOVERED, Part, Repeat
from nbsc._estimation.sites import Sites
from nbsc._estimation.tilt import overlaps_of
from nbsc._estimation.verdict import _counted_parts
from nbsc._patterns.filled import filled
from nbsc._patterns.listing import list_patterns
from nbsc._patterns.shifts import shifts_of
from nbsc._simulation.engine import Engine

TLC = nbsc.read_levels("tlc-retention")
CHANNELS = [nbsc.nlm(wear=10), nbsc.awgn(4), nbsc.bec(0.1), nbsc.levels(TLC, rber=0.03, retry=[14])]


@pytest.fixture(scope="module")
def chain():
    """The same symbol of each replica is punctured."""
    return replace(nbsc.design("cv", kappa=5, length=3), punctured=np.arange(75) % 25 == 5)


class Surprised(Judge):
    """Fails every frame that is more surprising than a `limit`, so that the rate of that is easily counted."""

    limit = 0.0

    def failures(self, states):
        failed = np.flatnonzero(Heating(self.sites).surprises(states) > self.limit)
        return failed, Failures(states.take(failed), failed, failed), 0.0


@pytest.fixture(scope="module")
def shortened():
    """It has the symmetry of its circulants only when they are filled. Its replicas lose unequally many symbols."""
    return nbsc.design("cv", kappa=5, length=3, circulant_weights=True, shorten=7)


@pytest.fixture(scope="module")
def ring():
    return nbsc.design("cv", kappa=5, length=3, circulant_weights=True, tail_biting=True)


def test_a_shortened_codes_patterns_are_those_of_its_filled_circulants(shortened):
    whole = filled(shortened)
    assert shifts_of(shortened).p == 1
    assert shifts_of(whole.code) == (5, 25, 3, False)
    assert (whole.code.to_sparse()[:, whole.places] != shortened.to_sparse()).nnz == 0
    assert (whole.weights_of_shortened(whole.code) == shortened.weights).all()


def test_codewords_get_most_draws_while_the_pilot_has_found_less_than_their_mass_promises():
    code = nbsc.design("cv", kappa=5, length=3)
    link = Link(code, nbsc.nlm(wear=9), 0)
    judge = Judge(Engine(link, nbsc.Decoder()), Sites(link))
    patterns = list_patterns(code, overlaps_of(judge.sites), 0.01, 1)

    def share(fer):
        chances = Forcing(judge, patterns, Tuning(fer=fer, draw_seconds=1))._chances()
        return chances[patterns.unsatisfied == 0].sum()

    assert share(1e-100) > 0.4 > 0.15 > share(1e-3)


@pytest.mark.parametrize(
    ("name", "channel"), [*product(["chain"], CHANNELS), *product(["shortened", "ring"], CHANNELS[::3])]
)
def test_forcings_weights_give_a_rare_event_the_chance_that_plain_frames_give_it(name, channel, request, monkeypatch):
    chain = request.getfixturevalue(name)
    monkeypatch.setattr("nbsc._estimation.forcing.PLAIN_SHARE", 0.2)
    link, draws, generator = Link(chain, channel, 0), 20_000, np.random.default_rng(0)
    sites = Sites(link)
    plain = Heating(sites).surprises(Heating(sites).fresh(100_000, 0, generator))
    judge = Surprised(Engine(link, nbsc.Decoder()), sites)
    judge.limit = np.quantile(plain, 0.98) + 1e-6
    forcing = Forcing(judge, list_patterns(filled(chain).code, overlaps_of(sites), 0.01, 1), Tuning(cutoff=0.5))
    terms = np.concatenate([batch.weights / batch.chances for batch in forcing.sample(draws, generator)]) / draws
    found, counted = Sum.of_terms(terms), plain > judge.limit
    assert len(terms) > 2 * draws * counted.mean()
    assert abs(found.total - counted.mean()) < 4 * np.hypot(found.error, stats.sem(counted))


@pytest.mark.parametrize("channel", CHANNELS)
def test_sites_give_the_decoder_the_frames_of_monte_carlo(chain, channel):
    engine = Engine(Link(chain, channel, 0), nbsc.Decoder(max_iterations=1))
    sites = Sites(engine.link)
    by_sites = engine.decode(sites.frames(Heating(sites).fresh(6000, 0, np.random.default_rng(0)))).wrong_bits
    drawn = engine.run(np.arange(6000)).wrong_bits
    assert drawn.any()
    assert abs(by_sites.mean() - drawn.mean()) < 4 * np.hypot(stats.sem(by_sites), stats.sem(drawn))


def test_equal_terms_get_the_exact_interval_of_a_poisson_count():
    found = Sum.of_terms(np.full(7, 1e-200))
    assert found.low() == pytest.approx(stats.chi2.ppf(0.025, 14) / 2 * 1e-200, rel=1e-9, abs=0)
    assert found.high() == pytest.approx(stats.chi2.ppf(0.975, 16) / 2 * 1e-200, rel=1e-9, abs=0)


def test_the_intervals_of_heavy_tailed_runs_mostly_hold_their_mean():
    """Ten lognormal runs of σ = 1.5, for which Student's interval holds the mean three times in four."""
    runs = np.random.default_rng(0).lognormal(-(1.5**2) / 2, 1.5, (2000, 10))
    sums = [Sum.of_runs(each) for each in runs]
    assert np.mean([each.low() < 1 < each.high() for each in sums]) > 0.85
    assert np.mean([each.low(0.05) < 1 for each in sums]) > 0.95


def test_at_a_knee_the_small_failures_of_forcing_and_the_large_ones_of_splitting_add_up():
    rates = {COVERED: 1.0} | dict(zip(BEYOND, (2.0, 0.0), strict=True)) | dict(zip(UNCOVERED, (0.0, 4.0), strict=True))
    parts = {name: Part(Sum(rate, rate / 10, rate / 100), 0, 0, []) for name, rate in rates.items()}
    counted = _counted_parts([Repeat(parts, [], 0, 0)] * 3)
    assert Sum.added(counted.values()).total == pytest.approx(7)
