"""Estimates, tolerances and limits where the decoder does not know its channel."""

from statistics import median

import numpy as np
import pytest
from scipy import stats

import nbsc

REPETITION = nbsc.Code.from_matrix([[1, 1, 0], [0, 1, 1]])


def test_word_lines_add_up_by_their_shares():
    found = nbsc.estimate(REPETITION, nbsc.bsc(1e-6, word_lines="10:0.01"), effort=0.05)
    exact = 3e-12 * (0.99 + 0.01 * 100)
    assert found.rber == 1e-6
    assert found.fer == pytest.approx(exact, rel=0.1)
    assert np.mean(found.repeats) == pytest.approx(found.fer)
    assert found.fer_low < found.fer < found.fer_high
    assert sum(found.shares.values()) == pytest.approx(1)


def test_a_tolerance_on_word_lines_is_that_of_the_mixture():
    channel = {"kind": "bsc", "word_lines": "10:0.03"}
    found = nbsc.tolerance(REPETITION, channel, uber=3e-12, sector_bits=1, effort=0.05)
    assert found.rber == pytest.approx(1e-6 / np.sqrt(0.97 + 3), rel=0.1)


def test_a_lopsided_table_loses_to_one_error():
    found = nbsc.estimate(REPETITION, nbsc.bsc(1e-6, llr_table=[9, -2]), effort=0.05)
    assert found.fer == pytest.approx(0.5 * 3e-6, rel=0.1)  # one false 0 outweighs two true ones


@pytest.mark.parametrize("options", [{"read_offset": 4, "llr_table": [3, -3]}, {"word_lines": "1.5:0.2"}])
def test_forcing_and_splitting_agree_with_monte_carlo(options, monkeypatch):
    code, channel = nbsc.design("cv", kappa=7, length=4), nbsc.nlm(wear=9.3, **options)
    measured = nbsc.simulate(code, channel, max_frames=10**7, max_errors=120)
    monkeypatch.setattr("nbsc._estimation.pilot.Pilot._ample_plain_frames", lambda *_: 0.0)
    estimates = [nbsc.estimate(code, channel, effort=0.15, seed=seed) for seed in range(3)]
    assert all("monte-carlo" not in each.methods for each in estimates)
    assert 0.6 < median(each.fer for each in estimates) / measured.fer < 1.6


def test_the_waterfall_is_that_of_the_worst_word_lines():
    code = nbsc.design("block", gamma=4, kappa=24, p=151, effort=0.002)

    def waterfall(uber, **options):
        return nbsc.tolerance(code, {"kind": "bsc", **options}, waterfall=True, uber=uber, effort=0.2).rber

    assert waterfall(1e-9, word_lines="1.5:0.1") == pytest.approx(waterfall(1e-8) / 1.5, rel=0.08)


def test_bch_is_the_mean_over_word_lines():
    found = nbsc.limits(1000, 800, {"kind": "bsc", "word_lines": "2:0.1"}, uber=1e-9, sector_bits=1)
    rates = stats.binom.sf(found.bch_t, 1000, np.array([1, 2]) * found.bch_rber)
    assert rates @ [0.9, 0.1] == pytest.approx(1e-9, rel=1e-3)
    worst = nbsc.limits(1000, 800, "bsc", uber=1e-8, sector_bits=1)
    assert found.limit_rber == pytest.approx(worst.limit_rber / 2, rel=1e-3)


def test_a_tolerance_with_an_offset_is_a_true_rber(small):
    channel = {"histograms": nbsc.read_histograms("made-up-tlc", {"cycles": 3000}), "read_offset": 5}
    found = nbsc.tolerance(small, channel, waterfall=True, uber=1e-7, effort=0.05)
    assert found.rber == pytest.approx(nbsc.histograms(**channel, scale=found.point["scale"]).rber)


def test_a_threshold_is_refused(small):
    with pytest.raises(nbsc.InputError, match="knows its channel"):
        nbsc.threshold(small, {"kind": "bsc", "llr_table": [4, -4]})
