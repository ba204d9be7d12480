"""A figure of error rates has every point, at its place, on the right curve."""

import json
from pathlib import Path

import pandas as pd
import pytest

import nbsc

pytestmark = pytest.mark.usefixtures("faults")
FIRST, SECOND = [[0.008, 0.005], [0.012, 0.25]], [[0.008, 0.05], [0.012, 0.5]]


def curves(figure):
    """The points of each curve, by its name in the legend."""
    names = [text.get_text() for text in figure.legends[0].get_texts()]
    return {name: each[0].get_xydata().tolist() for name, each in zip(names, figure.axes[0].containers, strict=False)}


def drawn(*files):
    return curves(nbsc.plot(files, "out.svg", metric="fer"))


@pytest.mark.parametrize(
    "lines",
    [
        ["small.json --levels levels_a.csv --age 9.9 10", "small.json --levels levels_b.csv --age 9.9 10"],
        [f"small.json --channel leaky:leaky --parameter share={share} --rber 0.2 0.3" for share in (0.2, 0.7)],
        ["small.json --channel bsc --rber 0.1 0.2", "other/small.json --channel bsc --rber 0.15 0.25"],
    ],
    ids=["levels", "parameters", "matrices"],
)
def test_unlike_runs_are_never_joined(result, lines):
    nbsc.write_code(nbsc.label(nbsc.read_code("small.json"), q=4, seed=9), "other/small.json")
    Path("all.json").write_text(
        json.dumps([point for line in lines for point in result(f"simulate {line} --max-errors 3")])
    )
    assert [len(points) for points in drawn("all.json").values()] == [2, 2]


def test_curves_that_stand_side_by_side():
    assert list(drawn("side_by_side.csv").values()) == [FIRST, [[0.015, 0.001], [0.02, 0.3]]]
    Path("titled.csv").write_text(",A,B\nrber,fer,fer\n0.012,0.25,0.5\n0.008,0.005,0.05\n0.004,,0.001")
    assert drawn("titled.csv") == {"A": FIRST, "B": [[0.004, 0.001], *SECOND]}


def test_a_name_may_start_with_a_hash_sign():
    assert drawn("hash_name.csv") == {"#1": FIRST, "BCH": SECOND}


def test_a_merged_cell_names_all_of_its_rows():
    assert drawn("merged_cells.csv") == {"A": FIRST, "B": SECOND}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("rber,fer\n0.012,0.25\n0.008,\n", "line 3: has no fer"),
        ("rber,fer,fer (BCH)\n0.012,0.25,0.5\n", "is not read"),
        ("rber,fer\n0.012,0.25\nCode B\n0.011,0.5\n", "line 3: the text 'Code B'"),
        ("q,rber,fer\n4,0.012,0.25\n16,0.012,0.5\n", "a second value at 0.012"),
    ],
)
def test_a_table_that_would_lose_or_mix_points_is_refused(text, cause):
    Path("t.csv").write_text(text)
    with pytest.raises(nbsc.InputError, match=cause):
        drawn("t.csv")


def test_an_upper_bound_stands_at_its_rber():
    rows = [{"code": code, "rber": 0.01, "fer": 0, "fer_high": high} for code, high in (("a", 1e-3), ("b", 1e-4))]
    rows[1]["method"] = "estimate"
    assert list(curves(nbsc.plot_error_rates(rows, "out.svg", metric="fer")).values()) == [
        [[0.01, 1e-3]],
        [[0.01, 1e-4]],
    ]


def test_figures_take_results_and_data_frames():
    code = nbsc.read_code("small.json")
    runs = [nbsc.simulate(code, nbsc.bsc(rber), max_frames=200) for rber in (0.1, 0.2)]
    points = [[run.rber, run.fer] for run in runs]
    frame = pd.DataFrame([run.as_dict() for run in runs])
    for given in (runs, frame, {"mine": runs}, frame[["rber", "fer"]].assign(uber=None)):
        assert list(curves(nbsc.plot_error_rates(given, "out.svg", metric="fer")).values()) == [points]
    for given in (runs, frame):
        assert (
            nbsc.plot_sweep(given, "out.svg", x="rber", y="fer").axes[0].containers[0][0].get_xydata().tolist()
            == points
        )
    profile = nbsc.error_profile(code, nbsc.bsc(0.2), max_errors=3)
    assert nbsc.plot_profiles({"mine": profile}, "out.svg").axes[0].get_xticklabels()[0].get_text() == "mine"


def test_the_powers_of_a_table_of_shifts_are_drawn(cli):
    Path("table.qc").write_text("3 2 7\n0 1 3\n2 -1 5\n")
    assert cli("plot", "table.qc", "-o", "out.svg")[0] == 0
    assert "p = 7" in nbsc.plot(["table.qc"], "out.svg").axes[0].get_title()


def test_a_slip_in_a_name_never_splits_a_curve(tmp_path):
    table = tmp_path / "curve.csv"
    table.write_text("code,rber,fer\ncaf\u00e9,0.012,0.25\ncafe\u0301,0.008,0.005\n", encoding="utf-8")
    assert len(nbsc.plot([table], tmp_path / "out.png", metric="fer").axes[0].containers) == 1
    table.write_text("code,rber,fer\nalpha,0.012,0.25\nAlpha.,0.008,0.005\n")
    with pytest.raises(nbsc.InputError, match=r"line 3: are 'alpha' and 'Alpha\.' one curve"):
        nbsc.plot([table], tmp_path / "out.png", metric="fer")


@pytest.mark.parametrize(("estimated", "is_joined"), [(1e-9, True), (0.1, False)])
def test_an_estimate_below_the_measurements_is_joined_to_the_deepest(estimated, is_joined):
    points = [("monte-carlo", 0.02, 0.5), ("monte-carlo", 0.01, 1e-3), ("estimate", 0.005, estimated)]
    rows = [{"method": method, "rber": rber, "fer": fer, "fer_high": 2 * fer} for method, rber, fer in points]
    lines = [line.get_xydata().tolist() for line in nbsc.plot_error_rates(rows, "out.svg", metric="fer").axes[0].lines]
    assert ([[0.01, 1e-3], [0.005, estimated]] in lines) == is_joined
