"""Estimates against exact answers and against Monte Carlo."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from oracles import bounded_distance, pairwise_error, planted
from scipy import stats

import nbsc
from nbsc._estimation.estimate import Estimation
from nbsc._estimation.estimator import Estimator
from nbsc._estimation.parts import Collector

TLC = nbsc.read_levels("tlc-retention")
REPETITION = nbsc.Code.from_matrix([[1, 1, 0], [0, 1, 1]])


@pytest.mark.parametrize(
    ("channel", "effort", "runs"),
    [
        (nbsc.nlm(rber=2.8e-2), 0.05, 1),
        pytest.param(nbsc.awgn(4), 0.3, 1, marks=pytest.mark.slow),  # at the knee, where less effort is often thin
        # One run in four is thin here, so the median of several is compared.
        pytest.param(nbsc.levels(TLC, rber=3e-2, mapping="page", retry=[14]), 0.05, 5, marks=pytest.mark.slow),
    ],
)
def test_the_estimate_agrees_with_monte_carlo(small, channel, effort, runs, monkeypatch):
    monkeypatch.setattr("nbsc._estimation.pilot.COUNTED_ERRORS", 1e9)
    monkeypatch.setattr("nbsc._estimation.pilot.SPLITTING_SAMPLES", 1e9)
    measured = nbsc.simulate(small, channel, max_frames=4_000_000, max_errors=100)
    estimates = [nbsc.estimate(small, channel, effort=effort, seed=seed) for seed in range(runs)]
    estimate = sorted(estimates, key=lambda each: each.fer)[runs // 2]
    assert "monte-carlo" not in estimate.methods
    assert measured.fer_low / 2 < estimate.fer < 2 * measured.fer_high
    assert 0.5 < (estimate.ber / estimate.fer) / (measured.ber / measured.fer) < 2
    assert sum(estimate.shares.values()) == pytest.approx(1)


def test_plain_frames_are_used_where_they_suffice(small):
    measured = nbsc.simulate(small, nbsc.bsc(0.06), max_errors=300)
    estimate = nbsc.estimate(small, nbsc.bsc(0.06), effort=0.02)
    assert estimate.methods == {"monte-carlo": 1}
    assert estimate.fer == pytest.approx(measured.fer, rel=0.35)


@pytest.mark.parametrize("flip", [1e-3, 1e-6, 1e-9])
def test_a_tiny_code_gets_its_exact_rates_at_any_depth(flip):
    """The sum over all error patterns. The deepest point is a FER of 1e-17."""
    code = nbsc.design("uncoupled", kappa=3, p=5, length=1, q=2)
    code = nbsc.Code.from_matrix(code.to_sparse().toarray()[:9, :12])
    patterns = np.array(list(product((0, 1), repeat=12)))
    decoded = nbsc.decode(code, np.where(patterns[..., None] == [0, 1], 1 - flip, flip))
    chances = flip ** patterns.sum(axis=1) * (1 - flip) ** (12 - patterns.sum(axis=1))
    failed = decoded.words.any(axis=1)
    estimate = nbsc.estimate(code, nbsc.bsc(flip), effort=0.1)
    assert estimate.fer == pytest.approx(chances[failed].sum(), rel=0.2, abs=0)
    assert estimate.undetected_fer == pytest.approx(chances[failed & decoded.converged].sum(), abs=0.2 * estimate.fer)
    assert estimate.fer_low <= estimate.fer_at_least <= estimate.fer <= estimate.fer_high
    assert estimate.warning is None


def test_the_repetition_code_on_awgn_has_the_rate_of_one_bit_with_all_the_energy():
    exact = stats.norm.sf(np.sqrt(2 * 10**1.4))
    assert nbsc.estimate(REPETITION, nbsc.awgn(14), effort=0.1).fer == pytest.approx(exact, rel=0.1, abs=0)


def test_a_users_decoder_that_no_pattern_explains_gets_its_exact_rate():
    """Any four errors defeat it, wherever they lie."""
    code = nbsc.Code.from_matrix(np.eye(6, 7, dtype=int) + np.eye(6, 7, 1, dtype=int))
    estimate = nbsc.estimate(code, nbsc.bsc(1e-4), nbsc.Decoder(bounded_distance), effort=0.5)
    assert estimate.fer == pytest.approx(stats.binom.sf(3, 7, 1e-4), rel=0.3, abs=0)


def test_a_stopping_set_of_erased_bits_is_found(faults):
    """Erased bits 8, 14, 17 and 22 defeat 15 of the 16 codewords, and are no codeword's."""
    estimate = nbsc.estimate(nbsc.read_code("tiny_gf4.json"), nbsc.bec(1e-4), effort=2)
    assert estimate.fer == pytest.approx(15 / 16 * 1e-16, rel=0.7, abs=0)


def test_a_term_at_the_end_of_a_doubles_range_counts_as_nothing():
    collector = Collector(30, np.random.default_rng(0))
    collector.add(np.array([5e-324]), np.ones(1), np.zeros(1), list)
    assert collector.part(None, None, None).rate.total == 0


@pytest.mark.parametrize("effort", [0.002, 0.1])
def test_the_upper_end_holds_what_one_codeword_proves(faults, effort):
    assert nbsc.estimate(nbsc.read_code("good.json"), nbsc.bec(1e-2), effort=effort).fer_high > 5e-285


def test_a_planted_codeword_carries_the_undetected_errors():
    code, word = planted(nbsc.design("block", gamma=4, kappa=8, p=23, q=16, effort=0.002), 8, seed=0)
    channel = nbsc.bsc(1e-5)
    estimate = nbsc.estimate(code, channel, effort=0.05)
    assert estimate.undetected_fer > pairwise_error(word, 1e-5) / 2


def test_a_thin_estimate_is_shown_as_a_bound(small, cli):
    nbsc.write_code(small, "code.json")
    _, (found,), errors = cli("estimate", "code.json", "--rber", 1e-4, "--effort", 1e-5, "--json")
    _, table, _ = cli("estimate", "code.json", "--rber", 1e-4, "--effort", 1e-5)
    assert found["thin"]
    assert "only the bounds hold" in errors
    _, sign, shown, *_ = table.splitlines()[2].split()
    assert float(shown) == pytest.approx(found["fer_at_least" if sign == ">" else "fer_high"], rel=1e-3, abs=0)
    assert sign == (">" if found["fer"] else "<")
    assert found["fer_high"] > 1e-14  # the true rate is about that


def test_a_thin_estimate_gets_half_as_many_repeats_again_and_no_more(small, monkeypatch):
    def repeats():
        return len(nbsc.estimate(small, nbsc.nlm(rber=5e-3), effort=0.02).repeats)

    monkeypatch.setattr("nbsc._estimation.verdict.FEWEST_SAMPLES", np.inf)
    when_thin = repeats()
    monkeypatch.setattr("nbsc._estimation.estimate.MORE_REPEATS", 0)
    assert when_thin == int(1.5 * repeats())


def test_an_estimate_does_not_depend_on_the_threads(small):
    one, two = (nbsc.estimate(small, nbsc.nlm(rber=1e-3), effort=0.01, jobs=jobs) for jobs in (1, 2))
    assert one == two


def test_an_estimate_resumes_from_parts_that_other_jobs_made(small, tmp_path, monkeypatch):
    def run(folder):
        return Estimation(small, nbsc.nlm(rber=5e-3), nbsc.Decoder(), 0.02, 0, 2, folder)

    whole = run(None).result(4096)
    for numbers in ([], range(2, 15), range(2)):
        run(tmp_path).repeats(numbers)
    monkeypatch.delattr(Estimator, "repeat")
    assert run(tmp_path).result(4096) == whole
    assert not list(tmp_path.glob("patterns-*"))


def test_rescue_is_tried_on_a_sample_of_the_estimates_failures(monkeypatch):
    monkeypatch.setattr("nbsc._estimation.estimate.MORE_REPEATS", 0)  # so that both rest on the same frames
    code, channel = nbsc.design("joint", kappa=11, length=6, effort=0.01), nbsc.nlm(rber=1e-2)
    plain, rescued = (
        nbsc.estimate(code, channel, decoder, effort=0.05)
        for decoder in (None, nbsc.Decoder("sum-product,rescue", rescue_tries=16))
    )
    assert rescued.fer_before_last_resort == pytest.approx(plain.fer, rel=1e-9, abs=0)
    assert rescued.fer_low <= rescued.fer < 0.9 * rescued.fer_before_last_resort


def test_a_last_resort_starts_from_the_wide_upper_bound_of_a_thin_estimate():
    code, channel = nbsc.design("block", kappa=6, p=31, q=2, effort=0.002), nbsc.bsc(3e-6)
    decoder = nbsc.Decoder("sum-product,rescue", max_iterations=1, rescue_tries=1)
    found = nbsc.estimate(code, channel, decoder, effort=1e-4)
    assert found.thin
    assert found.fer_high > 1000 * found.fer_before_last_resort


def test_a_punctured_chain_agrees_with_monte_carlo(small, monkeypatch):
    monkeypatch.setattr("nbsc._estimation.pilot.COUNTED_ERRORS", 1e9)
    monkeypatch.setattr("nbsc._estimation.pilot.SPLITTING_SAMPLES", 1e9)
    code, channel = replace(small, punctured=np.arange(490) % 49 == 5), nbsc.nlm(rber=2.8e-2)
    measured = nbsc.simulate(code, channel, max_frames=4_000_000, max_errors=100)
    assert measured.fer_low / 2 < nbsc.estimate(code, channel, effort=0.05).fer < 2 * measured.fer_high


@pytest.mark.parametrize(
    ("point", "cause"), [("--rber 0.3", "rber must be from"), ("--rber 1e-40 --channel bsc", "at least 1e-30")]
)
def test_a_point_out_of_reach_is_refused(faults, refusal, point, cause):
    assert cause in refusal(f"estimate small.json {point}")
