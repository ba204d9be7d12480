"""Splitting by itself: its heated channels, its pilot and its runs."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from scipy import stats

import nbsc
from nbsc._channels.frames import Link
from nbsc._estimation.judge import Judge
from nbsc._estimation.ladder import Ladder
from nbsc._estimation.moves import NEW_WORD
from nbsc._estimation.sites import Sites
from nbsc._estimation.splitting import Splitting
from nbsc._estimation.spot_heating import SpotHeating
from nbsc._estimation.spots import SHADES, spots_of
from nbsc._simulation.engine import Engine

TLC = nbsc.read_levels("tlc-retention")
CHANNELS = [
    nbsc.nlm(wear=10),
    nbsc.nlm(wear=10, mapping="page"),
    nbsc.awgn(4),
    nbsc.bec(0.1),
    nbsc.levels(TLC, rber=0.03, retry=[14]),
]


@pytest.fixture(scope="module")
def chain():
    """Long enough for spots. The same symbol of each replica is punctured."""
    return replace(nbsc.design("cv", kappa=11, length=6), punctured=np.arange(726) % 121 == 5)


@pytest.fixture(scope="module")
def block():
    return nbsc.design("block", gamma=4, kappa=8, p=31, q=2, effort=0.002)


def judge_of(code, channel):
    engine = Engine(Link(code, channel, 0), nbsc.Decoder())
    return Judge(engine, Sites(engine.link))


def heating_of(sites):
    return SpotHeating(sites, spots_of(sites.link.code, sites.count))


def rates_of_runs(judge, pilot_seconds, first_seconds, run_seconds):
    heating, generator = heating_of(judge.sites), np.random.default_rng(0)
    ladder = Ladder(Splitting(judge, heating, generator, adapts=True), pilot_seconds, first_seconds)
    ladder.descend(0)
    plan = ladder.plan(run_seconds, is_negligible=False)
    assert len(plan.rungs) > 1
    assert plan.rungs[-1].heat == 0
    return [Splitting(judge, heating, generator).run(*plan, 0)[0][-1] for _ in range(16)]


def test_a_block_code_is_heated_evenly():
    code = nbsc.design("block", gamma=3, kappa=6, p=401, q=2, effort=0.002)
    assert spots_of(code, code.variables).shades.tolist() == [[SHADES]]


def test_a_chain_has_narrow_spots_all_along_it_even_as_a_bare_matrix_with_its_rows_in_any_order(chain):
    matrix = chain.to_sparse().toarray()
    bare = nbsc.Code.from_matrix(np.random.default_rng(0).permutation(matrix), q=chain.q)
    spots = spots_of(bare, bare.variables)
    by_site = spots.shades[:, spots.segment_of_site]
    narrow = by_site[by_site.mean(axis=1) < 0.6 * SHADES]
    assert (narrow.max(axis=0) == SHADES).all()
    assert spots.chances.sum() == pytest.approx(1)
    assert all(map(np.array_equal, spots, spots_of(chain, chain.variables)))


@pytest.mark.parametrize("channel", CHANNELS)
def test_moves_and_cooling_keep_the_law_of_their_heat(chain, channel):
    """Under the right law, the derivative of the log probability has the mean 0, and a likelihood ratio the mean 1."""
    heating, generator = heating_of(Sites(Link(chain, channel, 0))), np.random.default_rng(0)
    assert not heating.is_even
    fresh = states = heating.fresh(1500, 0.3, generator)
    for move in range(NEW_WORD + heating.sites.codewords):
        states = heating.moved(states, 0.3, move, 0.5, generator)
    for heat, frames in ((0.3, fresh), (0.3, states), (0.1, heating.carried(states, 0.3, 0.1, generator))):
        slopes = heating.slopes(frames, heat)
        assert abs(slopes.mean()) < 4.5 * stats.sem(slopes)
        ratios = np.exp(heating.log_ratios(frames, heat, heat - 0.5 / slopes.std()))
        assert abs(ratios.mean() - 1) < 4.5 * stats.sem(ratios)


@pytest.mark.parametrize(("flip", "heat"), [(0.02, 0.2), (1e-20, 0.9)])
def test_every_spot_is_as_far_from_the_channel_as_even_heat_is(chain, flip, heat):
    heating = heating_of(Sites(Link(chain, nbsc.bsc(flip), 0)))
    heats = heating._heats_of_levels(heat)[heating._level_of]
    chances = 1 / (1 + ((1 - flip) / flip) ** (1 - heats))  # that a bit is flipped
    by_segment = stats.entropy([chances, 1 - chances], [np.full_like(heats, flip), np.full_like(heats, 1 - flip)])
    by_spot = by_segment[:, heating.spots.segment_of_site].sum(axis=1)
    assert by_spot == pytest.approx(by_spot[0], rel=0.03)


@pytest.mark.parametrize("channel", [nbsc.bsc(0.035), nbsc.awgn(3.2)])
def test_splitting_alone_agrees_with_monte_carlo_in_the_waterfall(block, channel):
    measured = nbsc.simulate(block, channel, max_frames=1_000_000, max_errors=100)
    rates = rates_of_runs(judge_of(block, channel), 0.5, 0.005, 0.1)
    error = np.hypot(stats.sem(rates), measured.fer / measured.frame_errors**0.5)
    assert abs(np.mean(rates) - measured.fer) < 4 * error


def test_every_run_comes_near_the_exact_rate_of_a_chain_that_fails_wherever_two_replicas_hold_many_errors():
    """Each of six pairs of replicas stands by itself, so the rate is binomial. It is 1.6e-13."""
    code, pairs, flip, most_errors = nbsc.design("cv", kappa=11, length=12, q=2), 6, 0.1, 65
    of_one_pair = stats.binom.sf(most_errors, code.variables // pairs, flip)

    class Counting(Judge):
        def outcomes(self, states):
            errors = (self.sites.surprise[0][states.written, states.outcomes] > 1).reshape(states.frames, pairs, -1)
            failed = errors.sum(axis=2).max(axis=1) > most_errors
            return SimpleNamespace(failed=failed), 1e-3 * states.frames

    plain = judge_of(code, nbsc.bsc(flip))
    ratios = np.array(rates_of_runs(Counting(plain.engine, plain.sites), 6, 1, 3)) / (pairs * of_one_pair)
    assert abs(ratios.mean() - 1) < 4 * stats.sem(ratios)
    assert ratios.min() > 0.1


def test_one_lucky_failure_does_not_make_the_pilot_take_errors_for_common(block):
    class Lucky(Splitting):
        def search(self, count, heat, most):
            if not self.frames:
                return 1, super().search(count, 5.0, 1)[1]
            return super().search(count, heat, most)

    judge = judge_of(block, nbsc.bsc(0.02))
    ladder = Ladder(Lucky(judge, heating_of(judge.sites), np.random.default_rng(0), adapts=True), 0.5, 0.005)
    assert ladder.heat > 0
