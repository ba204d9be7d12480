"""One experiment with several decoders and channels: its tables, its console and its report."""

import csv
import json
import re
import shutil
import subprocess

import pytest
from experiments import Experiment
from nbsc._experiment.latex import latex_grid

from nbsc._formats.tables import read_csv
from nbsc._plots.series import curves_of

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
    rows = read_csv(compared.results / "uber.csv")
    assert len(set(curves_of(rows, "uber", None, {}).curve)) == len(rows) == 8
    assert {(row["decoder"], row["channel"], row.get("scale")) for row in rows} >= {(ODD, "levels", "1.5")}
    assert all(row["sector_bits"] == row["data_bits"] for row in rows)  # both are shorter than a sector
    assert {(row["kappa"], row["length"], row["sector_bits"]) for row in rows} == {("5", "3", "40"), ("5", "4", "60")}
    with (compared.results / "uber.csv").open() as file:
        assert f"'{ODD}" in {row["decoder"] for row in csv.DictReader(file)}
    (tolerance,) = read_csv(compared.results / "tolerance.csv")
    assert float(tolerance["rber_low"]) < float(tolerance["rber"]) < float(tolerance["limit_rber"])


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
    assert f"Report: {compared.results / 'report.html'}" in compared.console
    assert not re.search(r"[0-9a-f]{20}", compared.console)


def test_a_failed_job_shows_its_cause(tmp_path, small):
    (tmp_path / "broken.py").write_text("def decode(code, likelihoods):\n    raise ValueError('out of tea')")
    tiny = Experiment(tmp_path, small, decoder="broken:decode", simulation={"wear": 9})
    done = subprocess.run(tiny.command("uber.csv"), capture_output=True, text=True)
    assert (done.returncode, "broken:decode raised ValueError: out of tea" in done.stderr) == (1, True)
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


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_latex_tables_compile(compared, tmp_path):
    tables = [path.read_text() for path in compared.results.glob("*.tex")]
    tables.append(latex_grid([{"technique": "oo-cpo", "p": 7, "length": 30, "cycles6": 1203, "proved_optimal": True}]))
    (tmp_path / "all.tex").write_text(
        "\n\n".join([r"\documentclass{article}\begin{document}", *tables, r"\end{document}"])
    )
    done = subprocess.run(["pdflatex", "-halt-on-error", "all.tex"], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-1000:]
    assert any(r"=a\_b \& 5\%" in table for table in tables)
