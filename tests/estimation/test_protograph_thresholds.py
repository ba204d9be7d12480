"""Thresholds of protographs, against the published ones."""

import numpy as np
import pytest

import nbsc

AR4JA = nbsc.Protograph([[1, 2, 0, 0, 0], [0, 3, 1, 1, 1], [0, 1, 2, 1, 2]], punctured=[1])


def band(cut_rows):
    """Tazoe, Kasai and Sakaniwa, "Efficient termination of spatially-coupled codes"."""
    return nbsc.Protograph(np.ones((3, 1, 2), int), 9, cut_rows=cut_rows)


def with_locality(rows, columns, coupled_rows, length):
    """Ram and Cassuto, "Spatially coupled LDPC codes with sub-block locality"."""
    first = np.ones((rows, columns), int)
    for row in range(coupled_rows):
        first[row, (row + 1) * (columns // (coupled_rows + 1)) :] = 0
    return nbsc.Protograph([first, 1 - first], length)


@pytest.mark.parametrize(
    ("protograph", "published"),
    [
        (AR4JA, 0.4387),
        (band(0), 0.51203),
        (band(1), 0.49174),
        (with_locality(3, 6, 1, 3), 0.4772),
        (with_locality(5, 10, 2, 6), 0.4148),
    ],
)
def test_erasure_thresholds_are_the_published_ones(protograph, published):
    assert nbsc.threshold(protograph, "bec").rber == pytest.approx(published, abs=2e-4)


@pytest.mark.parametrize("ending", ["json", "qc", "npz"])
@pytest.mark.parametrize("protograph", [AR4JA, band(1)])
def test_a_lift_has_the_threshold_of_its_protograph_in_any_file(protograph, ending, tmp_path):
    nbsc.write_code(nbsc.lift(protograph, 31, q=2, effort=0.001), tmp_path / f"code.{ending}")
    found = nbsc.threshold(nbsc.read_code(tmp_path / f"code.{ending}"), "bec")
    assert found.rber == pytest.approx(nbsc.threshold(protograph, "bec").rber, abs=1e-4)
    assert found.design_rate == pytest.approx(protograph.design_rate)


def test_a_punctured_protograph_on_awgn():
    """Divsalar, Dolinar, Jones and Andrews give 0.628 dB for AR4JA at rate 1/2."""
    assert nbsc.threshold(AR4JA, "awgn", effort=0.1).point["ebn0"] == pytest.approx(0.628, abs=0.1)


@pytest.mark.parametrize(("channel", "within"), [("bec", 1e-3), ("bsc", 0.03)])
def test_a_shortened_column_counts_by_the_share_that_is_left(channel, within):
    whole = nbsc.lift([[3, 3, 3]], 40, q=2, effort=1e-4).coupling
    one_column, two = (whole.changed(shortened=range(count)) for count in (40, 20))
    found = [
        nbsc.threshold(nbsc.Code.from_coupling(each), channel, effort=0.1).rber for each in (one_column, two, whole)
    ]
    assert found[0] == pytest.approx(nbsc.threshold(nbsc.Protograph([[3, 3]]), channel, effort=0.1).rber, rel=within)
    assert found[0] > 1.1 * found[1]
    assert found[1] > 1.1 * found[2]


def test_a_larger_field_lifts_the_threshold_of_weight_2():
    cycle_code = nbsc.Protograph([[2, 2]])
    assert nbsc.threshold(cycle_code, "bec").rber == pytest.approx(1 / 3, abs=1e-3)
    assert 0.39 < nbsc.threshold(cycle_code, "bec", q=4, effort=0.1).rber < 0.42
