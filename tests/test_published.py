"""The published results: that they are whole, and that the manual quotes them truly."""

import re

import pytest
from samples import text_of

import nbsc
from nbsc._shipped_files import ROOT

PUBLISHED = ROOT / "results/published"
SEARCHED = ["frontier"]
# The experiment behind each column of the README's table, and the code and the column of tolerance.csv for each cell.
HEADLINES = {
    "frontier": {
        "The paper's best design": ("code6", "rber"),
        "BCH": ("best", "bch_rber"),
        "Binary block": ("binary", "rber"),
        "Non-binary coupled": ("coupled", "rber_high"),
        "Non-binary block": ("best", "rber"),
        "The limit": ("best", "limit_rber"),
    },
    "drive": {"BCH": ("best", "bch_rber"), "Non-binary block": ("best", "rber"), "The limit": ("best", "limit_rber")},
}


def table_of(experiment, name):
    return nbsc.read_table(PUBLISHED / experiment / f"{name}.csv")


def rows_of(page):
    """The cells of each row of a page's tables, without their headers."""
    lines = re.findall(r"(?m)^\| .*$(?!\n\|-)", text_of(page))
    return [[cell.strip(" *≤") for cell in line.strip("|").split("|")] for line in lines]


def quoted(row, column="rber"):
    """In units of 1e-3, to three digits, and with a dagger if the estimate has a warning."""
    has_warning = column == "rber" and isinstance(row["warning"], str)
    return f"{row[column] * 1e3:#.3g}" + ("†" if has_warning else "")


@pytest.mark.parametrize("experiment", SEARCHED)
def test_each_tolerance_has_the_estimate_that_confirms_it(experiment):
    curve = ["code", "decoder", "channel"]
    tolerances = table_of(experiment, "tolerance").query("method != 'waterfall'").set_index(curve)
    confirming = table_of(experiment, "tolerance_points").query("confirms == True").set_index(curve)
    assert confirming["rber"].to_dict() == pytest.approx(tolerances["rber"].to_dict())


@pytest.mark.parametrize(("experiment", "code"), [("frontier", "best")])
def test_a_headline_is_no_bound_and_its_method_agrees_with_monte_carlo(experiment, code):
    assert table_of(experiment, "tolerance").query("code == @code")["warning"].isna().all()
    points = table_of(experiment, "uber").query("code == @code").sort_values("rber")
    deepest = points.query("method == 'monte-carlo' and frame_errors >= 20").iloc[0]
    (estimate,) = points[(points["method"] == "estimate") & (points["rber"] == deepest["rber"])]["fer"]
    assert 0.5 < estimate / deepest["fer"] < 2


def test_all_folders_together_take_less_than_12_mb():
    assert sum(path.stat().st_size for path in PUBLISHED.rglob("*") if path.is_file()) < 12e6


@pytest.mark.parametrize("experiment", HEADLINES)
def test_the_readmes_table_has_the_published_figures_and_no_others(experiment):
    place = 1 + list(HEADLINES).index(experiment)
    shown = {row[0]: row[place] for row in rows_of("README.md") if row[place:] and row[place][:1].isdigit()}
    tolerances = table_of(experiment, "tolerance").set_index("code")
    published = {name: quoted(tolerances.loc[code], column) for name, (code, column) in HEADLINES[experiment].items()}
    assert shown == published


@pytest.mark.parametrize("experiment", SEARCHED)
def test_the_page_of_results_has_each_published_tolerance_once(experiment):
    section = re.search(rf"(?s)\n## {experiment.title()}\n.*?(?=\n## |\Z)", text_of("docs/results.md"))[0]
    shown = re.findall(r"[\d.]+†? \([\d.]+ to [\d.]+\)(?= \|)", section)
    rows = table_of(experiment, "tolerance").query("method != 'waterfall'").to_dict("records")
    published = [f"{quoted(row)} ({quoted(row, 'rber_low')} to {quoted(row, 'rber_high')})" for row in rows]
    assert sorted(shown) == sorted(published)
