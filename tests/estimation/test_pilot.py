"""What an estimate's pilot decides, and how the time is divided."""

import pytest

import nbsc
from nbsc._estimation.budget import Budget
from nbsc._estimation.estimate import LineEstimations


def test_beyond_effort_1_the_pilot_grows_with_the_root_and_the_repeats_get_the_rest(small):
    brief, usual, high = (Budget.of(small, effort) for effort in (0.25, 1, 16))
    assert brief == (usual.whole / 4, usual.base / 4)
    assert high.whole == pytest.approx(16 * usual.whole)
    assert high.whole - high.repeats == pytest.approx(4 * (usual.whole - usual.repeats))
    assert high.least_share * high.repeats > 4 * usual.least_share * usual.repeats


@pytest.mark.slow
@pytest.mark.parametrize(("flip", "is_waterfall"), [(0.04, True), (0.01, False)])
def test_a_chain_is_heated_in_spots_in_its_waterfall_and_evenly_in_its_floor(flip, is_waterfall):
    """Columns of weight 5 put the knee, where either would do, far from both points.

    With less effort the pilot meets no failure of so low a floor, and has nothing to choose by.
    """
    code = nbsc.design("joint", gamma=5, kappa=12, p=61, length=8, q=2, effort=0.002)
    estimation = LineEstimations(code, nbsc.bsc(flip), nbsc.Decoder(), 0.3, 0, None, None).noisiest
    found = estimation.result(1, may_extend=False)
    assert found.shares.get("large", 0) == pytest.approx(1 if is_waterfall else 0, abs=0.1)
    recipe, _ = estimation.repeats([])
    assert recipe.in_spots == is_waterfall
