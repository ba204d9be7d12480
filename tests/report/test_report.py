"""One experiment with several decoders and channels: its tables, its console and its report."""

import csv
import json
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest
from experiments import Experiment

from nbsc import optimal_overlap, read_table, write_result
from nbsc._plots.rows import as_rows
from nbsc._plots.series import curves_of
from nbsc._report.tables import gather_table

pytestmark = pytest.mark.xdist_group("report")  # so that one worker runs the experiment for all
ODD = r"=a_b & 5% <i>$x^$ \bad{ é γ"
PROBE = """<script>
for (const details of document.querySelectorAll("details")) details.open = true;
addEventListener("load", () => { dispatchEvent(new Event("resize")); parent.postMessage(JSON.stringify({
  width: innerWidth,
  missing: [...document.images].filter(image => !image.naturalWidth).length,
  images: document.images.length,
  fetched: performance.getEntriesByType("resource").length,
  clipped: [...document.querySelectorAll("table")].filter(it => it.getBoundingClientRect().right > innerWidth).length,
  overflow: document.documentElement.scrollWidth > innerWidth}), "*") });
</script>"""
FRAME = """<iframe src="probed.html" style="border: 0" width="{}" height="900"></iframe>
<script>addEventListener("message", event => document.title = event.data)</script>"""


def test_two_codes_decoders_and_channels(compared):
    table = read_table(compared.results / "uber.csv")
    rows = as_rows(table)
    assert len(set(curves_of(rows, "uber", None, {}).curve)) == len(rows) == 8
    assert {(row["decoder"], row["channel"], row.get("scale")) for row in rows} >= {(ODD, "levels", 1.5)}
    assert {(row["kappa"], row["length"], row["sector_bits"]) for row in rows} == {(5, 3, 40), (5, 4, 60)}
    assert table["sector_bits"].equals(table["data_bits"])  # both are shorter than a sector
    with (compared.results / "uber.csv").open() as file:
        assert f"'{ODD}" in {row["decoder"] for row in csv.DictReader(file)}
    (tolerance,) = as_rows(read_table(compared.results / "tolerance.csv"))
    assert tolerance["rber_low"] < tolerance["rber"] < tolerance["limit_rber"]
    assert tolerance["chosen"] in ("a_length3", "a_length4")


@pytest.fixture(scope="module")
def compared(tmp_path_factory, small):
    sections = {
        "title": ODD,
        "sector_bits": 100,
        "codes": {"a": {"method": "cv", "kappa": 5, "length": [3, 4], "label": ODD}},
        "decoders": {"plain": "sum-product", ODD: "min-sum"},
        "channels": {"noise": {"kind": "bsc"}, "levels": {"means": [0, 1, 2, 3], "deviations": [0.3] * 4}},
        "simulation": {"rber": 0.1, "scale": 1.5, "max_frames": 200},
        "plots": {"sweeps": [{"x": "length", "y": "fer"}], "overlays": {"theirs": [{"rber": 0.1, "fer": 0.5}]}},
    }
    sections["codes"]["b"] = {"best_of": "a", "screen": {"rber": 0.1, "effort": 1e-4}, "simulation": False}
    sections["codes"]["b"] |= {"tolerance": {"uber": 1e-3, "effort": 0.005}, "decoders": "plain", "channels": "noise"}
    tiny = Experiment(tmp_path_factory.mktemp("compared"), small, **sections)
    del tiny.config["channel"]
    tiny.run()
    return tiny


def test_the_console_tells_what_runs_and_what_came_out(compared):
    assert re.search(r"Running \d+ jobs .*simulation 8", compared.console)
    assert "The highest RBER at which each code meets UBER 0.001" in compared.console
    assert f"Figure: {compared.results / 'uber.png'}" in compared.console
    assert f"Report: {compared.results / 'report.html'}" in compared.console
    assert not re.search(r"[0-9a-f]{20}", compared.console)


def test_a_failed_job_shows_its_cause(tmp_path, small):
    (tmp_path / "broken.py").write_text("def decode(code, likelihoods):\n    raise ValueError('out of tea')")
    tiny = Experiment(tmp_path, small, decoder="broken:decode", simulation={"wear": 9})
    done = subprocess.run(tiny.command("uber.csv"), capture_output=True, text=True)
    assert done.returncode == 1
    assert "Error in simulate (mine, wear 9): broken:decode raised ValueError: out of tea" in done.stderr
    assert len(done.stderr.splitlines()) < 12


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
@pytest.mark.parametrize("width", [1280, 400])
def test_the_report_opens_whole_and_offline(compared, tmp_path, width):
    """A frame sets the width, since Chromium's own window cannot be as narrow as a phone."""
    report = (compared.results / "report.html").read_text()
    assert ("<i>" in report, "min-sum" in report, "binary symmetric channel" in report) == (False, True, True)
    (tmp_path / "probed.html").write_text(report + PROBE)
    (tmp_path / "frame.html").write_text(FRAME.format(width))
    flags = ["--headless", "--no-sandbox", f"--user-data-dir={tmp_path}", "--virtual-time-budget=5000", "--dump-dom"]
    flags += ["--host-resolver-rules=MAP * ~NOTFOUND"]
    page = subprocess.run(
        ["chromium", *flags, (tmp_path / "frame.html").as_uri()], capture_output=True, text=True, timeout=120
    ).stdout
    images = len(list(compared.results.glob("*.png")))
    expected = {"width": width, "missing": 0, "images": images, "fetched": 0, "clipped": 0, "overflow": False}
    assert json.loads(re.search(r"<title>(.*)</title>", page)[1]) == expected


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")
def test_the_members_of_a_sweep_make_one_curve_for_each_decoder_and_channel(compared):
    text = subprocess.check_output(["pdftotext", compared.results / "sweep-fer-by-length.pdf", "-"], text=True)
    assert text.count("plain, ") == 2
    assert "length3" not in text


def test_snakemakes_own_report_has_the_figures_and_lands_where_it_was_asked_for(compared, tmp_path):
    subprocess.run(compared.command("--report", "own.zip"), cwd=tmp_path, check=True, capture_output=True)
    names = [Path(name).name for name in zipfile.ZipFile(tmp_path / "own.zip").namelist()]
    assert sum(name.endswith(".png") for name in names) == len(list(compared.results.glob("*.png")))
    assert sum(name.endswith(".csv") for name in names) == len(list(compared.results.glob("*.csv")))


def test_a_table_whose_columns_are_not_in_its_results_is_an_error_and_not_blank(tmp_path):
    write_result(optimal_overlap(5, 3), tmp_path / "overlap.json")
    with pytest.raises(LookupError, match="no column of the table distance"):
        gather_table("distance", [tmp_path / "overlap.json"], [{"code": "a"}], {}, {}, 4096)
