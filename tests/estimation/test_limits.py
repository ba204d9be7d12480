"""Limits and thresholds against values from elsewhere."""

import numpy as np
import pytest
from scipy import stats

import nbsc
from nbsc._estimation.limits import References

TLC = nbsc.read_levels("tlc-retention")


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
