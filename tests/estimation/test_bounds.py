"""Thresholds, distances and limits are those of the code as it is sent."""

from dataclasses import replace
from math import sqrt

import numpy as np
import pytest
from hypothesis import given
from oracles import codewords
from scipy.stats import binom
from strategies import codes, random_code, seeds

import nbsc

pytestmark = pytest.mark.usefixtures("faults")


def test_a_threshold_goes_by_the_circulants_of_a_table(result):
    found = result("threshold ar4ja.qc --channel bec")
    assert found["rber"] == pytest.approx(0.4387, abs=5e-4)
    assert found["ensemble"] == "protograph"


def test_a_chain_has_one_threshold_as_a_code_file_and_as_a_plain_matrix(small):
    plain = replace(small, coupling=None)
    assert nbsc.threshold(plain, "bec", effort=0.02).rber == nbsc.threshold(small, "bec", effort=0.02).rber


@pytest.mark.parametrize("kappa", [20, 60])
def test_a_threshold_never_passes_the_bound_of_stability(result, kappa):
    stable = (1 - sqrt(1 - 1 / (kappa - 1) ** 2)) / 2  # (κ − 1)·2√(p(1 − p)) = 1
    assert result(f"threshold regular_2_{kappa}.json --channel bsc --effort 0.1")["rber"] == pytest.approx(
        stable, rel=0.01
    )


@pytest.mark.parametrize(("degrees", "punctured", "cause"), [((1, 3, 4), 0, "weight 1"), ((3, 4), 30, "punctured")])
def test_a_matrix_whose_degrees_do_not_decide_is_refused(degrees, punctured, cause):
    code = replace(random_code(0, 150, 301, 2, degrees), punctured=np.arange(301) < punctured)
    with pytest.raises(nbsc.InputError, match=cause):
        nbsc.threshold(code, "bec")


def test_a_chain_without_circulants_is_not_taken_for_a_block():
    generator = np.random.default_rng(0)
    columns = np.repeat(np.arange(401), 3)
    rows = (columns // 40 + np.tile(np.arange(3), 401)) * 20 + generator.integers(20, size=len(columns))
    with pytest.raises(nbsc.InputError, match="coupled chain"):
        nbsc.threshold(nbsc.Code.from_edges((260, 401), rows, columns), "bec")


def test_punctured_symbols_add_nothing_to_the_distance(result):
    found = result("distance punctured.json")
    assert (found["lower"], found["upper"]) == (1, 1)


@given(codes(fields=(2, 4), checks=(3, 5), variables=(7, 8), degrees=(2, 3)), seeds)
def test_the_distance_of_a_punctured_code_is_that_of_its_sent_words(code, seed):
    code = replace(code, punctured=np.random.default_rng(seed).permutation(code.variables) < 2)
    words = codewords(code)
    weights = np.count_nonzero(words[words.any(axis=1)][:, ~code.punctured], axis=1)
    if weights.min() == 0:
        with pytest.raises(nbsc.InputError, match="distance 0"):
            nbsc.distance(code, effort=0.01)
        return
    found = nbsc.distance(code, effort=0.01)
    assert found.lower <= weights.min() == found.upper
    assert not found.complete or found.count == (weights == weights.min()).sum()


def test_bch_by_cell_allows_for_the_bits_of_a_cell_failing_together():
    assert nbsc.limits(14_440, 12_046).bch_rber == pytest.approx(5.72e-3, rel=2e-3)
    assert nbsc.limits(14_440, 12_046, {"mapping": "page"}).bch_rber == pytest.approx(6.73e-3, rel=2e-3)


def test_bch_on_cells_whose_two_bits_always_fail_together():
    def both_or_none(rber):
        return (1 - rber) * np.eye(4) + rber * np.eye(4)[::-1]

    found = nbsc.limits(2000, 1600, both_or_none, uber=1e-9, sector_bits=1)
    assert binom.sf(found.bch_t // 2, 1000, found.bch_rber) == pytest.approx(1e-9, rel=1e-3)


def test_limits_are_in_a_users_channels_true_error_rate():
    def doubled(rber):
        return [[1 - 2 * rber, 2 * rber], [2 * rber, 1 - 2 * rber]]

    assert nbsc.limits(2000, 1600, doubled).limit_rber == pytest.approx(
        nbsc.limits(2000, 1600, "bsc").limit_rber, rel=1e-4
    )


def test_a_channels_settings_imply_its_kind():
    levels = {"levels": nbsc.read_levels("tlc-retention")}
    assert nbsc.limits(4000, 3600, levels) == nbsc.limits(4000, 3600, levels | {"kind": "levels"})
