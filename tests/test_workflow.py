import json
import re
import shutil
import subprocess
import sys
import zipfile
from itertools import pairwise

import pytest
from experiments import DESIGN, NBSC, Experiment, direct_counts, table

import nbsc
from nbsc._shipped_files import ROOT


@pytest.mark.slow
def test_each_change_reruns_only_what_depends_on_it(tmp_path, small):
    budget = {"wear": [10], "max_frames": 1000, "max_errors": None}
    tiny = Experiment(tmp_path, small, codes={"a": dict(DESIGN)}, simulation=budget)
    assert {"overlap", "cpo", "label", "simulate", "report"} <= set(tiny.run())
    assert tiny.run() == []

    before, budget["wear"] = tiny.shards(), [9.5, 10]
    assert not {"overlap", "cpo", "label"} & set(tiny.run("uber.csv"))
    assert tiny.frames_since(before) == 1000

    before, budget["max_frames"] = tiny.shards(), 2000
    tiny.run()
    assert tiny.frames_since(before) == 2000
    assert tiny.counts() == direct_counts(nbsc.read_code(tiny.results / "codes/a.json"), (9.5, 10), 2000)

    tiny.config = {key: dict(reversed(value.items())) for key, value in reversed(tiny.config.items())}
    shutil.rmtree(tiny.results / ".snakemake")
    assert tiny.run() == []

    before, tiny.config["plots"] = tiny.shards(), {"title": "<i>$x_1$"}
    assert tiny.run() == ["figure", "provenance", "report"]
    assert tiny.log.count("(Rule: figure)") == 1
    assert "<i>" not in (tiny.results / "report.html").read_text()

    counts = tiny.counts()
    for damaged in tiny.results.glob("work/simulate/*.json"):
        damaged.write_text(damaged.read_text()[:50])
    (tiny.results / "uber.csv").unlink()
    assert "simulate" in tiny.run("uber.csv")
    assert ("is damaged" in tiny.log, tiny.frames_since(before), tiny.counts()) == (True, 0, counts)

    tiny.config["codes"] = {"b": DESIGN | {"labelling_seed": 5}}
    ran = tiny.run()
    assert "label" in ran
    assert not {"overlap", "cpo"} & set(ran)
    assert [path.name for path in sorted(tiny.results.glob("codes/*"))] == ["b.alist", "b.json"]


def test_a_wheel_runs_outside_the_checkout_without_writing_to_itself(tmp_path, small):
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", tmp_path, ROOT],
        check=True,
        capture_output=True,
    )
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "site")
    installed = sorted((tmp_path / "site").glob("**/*"))
    prefix = ["env", "-C", tmp_path, f"PYTHONPATH={tmp_path / 'site'}", "PYTHONDONTWRITEBYTECODE=1"]
    tiny = Experiment(tmp_path, small)
    assert tiny.run("codes/mine.json", prefix=prefix) == ["export_code", "import_code"]
    subprocess.run([*prefix, *NBSC, "run", "quick", "--dry-run"], check=True, capture_output=True)
    assert sorted((tmp_path / "site").glob("**/*")) == installed
    for path in (tmp_path / "site").glob("**/*.py"):
        path.write_text(f"# a comment\n{path.read_text()}")
    assert tiny.run("codes/mine.json", prefix=prefix) == []
    assert tiny.run("codes/mine.json") == []  # the checkout is another installation of the same source


def test_every_stage_runs_and_is_published(tmp_path, small):
    tiny = Experiment(
        tmp_path,
        small,
        codes={"mine": {"file": "my code.alist", "removal": {"rounds": 2, "max_size": 4, "effort": 0.001}}},
        simulation={"wear": 10, "max_frames": 300},
        profile={"wear": 10, "max_errors": 5},
        census={"max_size": 4, "max_unsatisfied": 4},
        table1={"p": 7, "methods": ["cv"]},
    )
    tiny.config["codes"]["best"] = DESIGN | {
        "candidates": 2,
        "pattern_removal": {"wear": 8, "effort": 1e-3},
        "tolerance": {"waterfall": True, "effort": 1e-3},
        "estimate": {"wear": 8, "effort": 1e-4, "repeats_per_job": 5},
        "simulation": False,
        "profile": False,
        "census": False,
        "distance": {"effort": 1e-3},
        "threshold": {"effort": 1e-3},
    }
    assert {"select_code", "remove_gasts", "estimate_part", "census", "distance", "threshold", "publish"} <= set(
        tiny.run("publish")
    )
    assert (tiny.results / "table1.csv").read_text().splitlines()[1] == "cv,7,30,3290,3290,proved optimal"
    assert [row["code"] for row in table(tiny.results / "pattern_removal.csv")] == ["best"]
    assert [row["method"] for row in table(tiny.results / "tolerance.csv")] == ["waterfall"]
    methods = {row["code"]: row["method"] for row in table(tiny.results / "uber.csv")}
    assert methods == {"best": "estimate", "mine": "monte-carlo"}
    report, files = (
        (tiny.results / "report.html").read_text(),
        json.loads((tiny.results / "provenance.json").read_text())["files"],
    )
    assert report.count("data:image/png") == sum(name.endswith(".png") for name in files) == 5
    assert "http://" not in report
    published = tmp_path / "published" / tiny.results.name
    assert all((published / name).read_bytes() == (tiny.results / name).read_bytes() for name in files)


def test_a_wrong_config_stops_before_any_job(tmp_path, small):
    tiny = Experiment(tmp_path, small, simulation={"rber": 0.4})
    done = subprocess.run(tiny.command(), capture_output=True, text=True)
    assert (done.returncode, "rber must be" in done.stderr, "Traceback" in done.stderr) == (2, True, False)
    assert not list(tiny.results.glob("work/*/*.json"))


def test_plain_snakemake_plans_the_quick_experiment_or_only_a_given_config(tmp_path):
    def plan(*options):
        command = [sys.executable, "-m", "snakemake", "-s", ROOT / "Snakefile", "--dry-run", *options]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout

    (tmp_path / "own.yaml").write_text("codes: {own: {kappa: 5, length: 2, effort: 1e-3}}")
    assert "codes/code6.json" in plan()
    own = plan("--configfile", "own.yaml")
    assert ("codes/own.json" in own, "code6" in own) == (True, False)


def test_a_dry_run_plans_five_thousand_jobs(tmp_path, small):
    """benchmarks/startup.py times this."""
    tiny = Experiment(tmp_path, small, simulation={"wear": 10, "max_frames": 5e6, "frames_per_job": 1000})
    done = subprocess.run(tiny.command("--dry-run", "--quiet", "rules"), capture_output=True, text=True, check=True)
    assert re.search(r"simulate_part +5000\n", done.stdout + done.stderr)


def test_a_code_file_that_is_edited_during_a_run_is_not_cached_under_its_old_hash(tmp_path, small):
    tiny = Experiment(tmp_path, small)
    with subprocess.Popen(
        tiny.command("codes/mine.json", "--show-snakemake"), stderr=subprocess.PIPE, text=True
    ) as run:
        assert any("Building DAG" in line for line in run.stderr)
        nbsc.write_code(nbsc.label(small, q=4, seed=9), tmp_path / "my code.alist")
        run.stderr.read()
    assert nbsc.read_code(tiny.results / "codes/mine.json") == small


def test_the_rule_graph_shows_the_papers_stages(tmp_path):
    dot = subprocess.check_output(
        [*NBSC, "run", "quick", "--rulegraph"], cwd=tmp_path, text=True, stderr=subprocess.DEVNULL
    )
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', dot))
    edges = {(names[one], names[other]) for one, other in re.findall(r"(\d+) -> (\d+)", dot)}
    assert (
        set(pairwise(["overlap", "cpo", "label", "error_profile", "remove_gasts", "simulate", "table", "figure"]))
        <= edges
    )
