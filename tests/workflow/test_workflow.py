import ast
import importlib
import json
import os
import re
import shutil
import subprocess
import sys
import time
import tomllib
import zipfile
from itertools import pairwise

import pytest
import yaml
from experiments import DESIGN, NBSC, Experiment, direct_counts, finish_in, table
from samples import blocks

import nbsc
from nbsc._shipped_files import ROOT, WORKFLOW


@pytest.mark.slow
def test_a_run_redoes_only_what_a_change_affects(tmp_path, small):
    """test_reruns.py has each kind of change. This shows that Snakemake follows the keys, and the store serves."""
    budget = {"wear": [10], "max_frames": 1000, "max_errors": None}
    tiny = Experiment(tmp_path, small, codes={"a": dict(DESIGN)}, simulation=budget)
    assert {"overlap", "cpo", "label", "simulate", "report"} <= set(tiny.run())
    assert tiny.run() == []
    first_table = (tiny.results / "uber.csv").read_text()

    before, budget["wear"] = tiny.shards(), [9.5, 10]
    assert tiny.run("uber.csv") == ["deliver", "simulate", "table"]
    assert tiny.frames_since(before) == 1000

    before, budget["max_frames"] = tiny.shards(), 2000
    tiny.run(str(tiny.results / "uber.csv"))
    assert tiny.frames_since(before) == 2000
    assert tiny.counts() == direct_counts(nbsc.read_code(tiny.results / "codes/a.json"), (9.5, 10), 2000)

    budget |= {"wear": [10], "max_frames": 1000}
    tiny.config = {key: dict(reversed(value.items())) for key, value in reversed(tiny.config.items())}
    shutil.rmtree(tiny.results / ".snakemake")
    os.utime(tiny.results / "uber.csv", (time.time() + 3600,) * 2)
    assert tiny.run() == ["deliver", "remove_outdated"]
    assert (tiny.results / "uber.csv").read_text() == first_table

    before = tiny.shards()
    for damaged in tiny.results.glob("work/simulate/*.json"):
        damaged.write_text(damaged.read_text()[:50])
    tiny.config["codes"] = {"b": dict(DESIGN)}
    assert not {"overlap", "cpo", "label", "info"} & set(tiny.run())
    assert "is damaged" in tiny.console
    assert tiny.frames_since(before) == 0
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
    assert tiny.run("codes/mine.json", prefix=prefix) == ["deliver", "import_code"]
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
    drawn = nbsc.plot(tiny.results / "uber.csv", tmp_path / "again.svg").legends[0].get_texts()
    assert {"best", "mine"} <= {text.get_text() for text in drawn}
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
    assert done.returncode == 2
    assert "rber must be" in done.stderr
    assert "Traceback" not in done.stderr
    assert not list(tiny.results.glob("work/*/*.json"))


def snakemake(folder, *options, snakefile=ROOT / "Snakefile"):
    command = [sys.executable, "-m", "snakemake", "--snakefile", snakefile, *options]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-3000:]
    return done.stdout + done.stderr


def test_plain_snakemake_plans_the_quick_experiment_with_its_changes(tmp_path):
    planned = snakemake(tmp_path, "--dry-run", "--config", "simulation={rber: 1.23e-2}")
    assert "results/quick/codes/code6.json" in planned
    assert "rber0.0123_" in planned


def test_plain_snakemake_reads_a_config_as_it_was_typed_and_makes_a_result_by_its_path(tmp_path):
    codes = ["no: {labelling_seed: 010}", "1.10: {}", "1.1: {method: block, column_weights: 3:10, p: 11, length: 1}"]
    (tmp_path / "own.yaml").write_text(
        "\n  ".join(["defaults: {method: cv, kappa: 5, length: 2, effort: 1e-3}\ncodes:", *codes])
    )
    snakemake(tmp_path, "results/own/codes/no.json", "--cores", "2", "--configfile", "own.yaml")
    assert nbsc.read_code(tmp_path / "results/own/codes/no.json") == nbsc.design("cv", kappa=5, length=2, seed=10)
    planned = snakemake(tmp_path, "--dry-run", "--configfile", "own.yaml")
    assert "codes/1.10.json" in planned
    assert "codes/1.1.json" in planned
    assert "block-k10-p11" in planned
    assert "code6" not in planned


def test_the_module_of_the_docs_adds_a_rule_on_our_results(tmp_path):
    (tmp_path / "Snakefile").write_text(blocks("docs/workflow.md", "snakemake")[0])
    (tmp_path / "mine.yaml").write_text("codes: {a: {method: cv, kappa: 5, length: [2, 3]}}")
    snakemake(tmp_path, "--cores", "2", snakefile="Snakefile")
    assert (tmp_path / "best-rate.txt").read_text() == "a_length3\n"
    assert "Nothing to be done" in snakemake(tmp_path, "--cores", "2", snakefile="Snakefile")


def test_a_dry_run_is_brief_and_heeds_no_profile_of_the_current_folder(tmp_path):
    (tmp_path / "profiles/default").mkdir(parents=True)
    (tmp_path / "profiles/default/config.yaml").write_text("executor: none-such")
    lines = finish_in(tmp_path, "paper", "--dry-run").splitlines()
    assert len(lines) == 2
    assert re.match(r"Would run [\d,]+ jobs into results/paper: design", lines[0])
    assert re.search(r"about \d+:\d\d:\d\d on one core", lines[1])


def test_run_experiment_returns_its_folder_and_raises_for_a_wrong_config(tmp_path, small):
    tiny = Experiment(tmp_path, small)
    tiny.command()
    assert (
        nbsc.read_code(nbsc.run_experiment(tiny.file, tiny.results, ["codes/mine.json"]) / "codes/mine.json") == small
    )
    with pytest.raises(nbsc.InputError, match="unknown key"):
        nbsc.run_experiment(tiny.file, tiny.results, ["--config", "sede=1"])


@pytest.mark.parametrize("path", sorted(WORKFLOW.glob("scripts/**/*.py")), ids=lambda path: path.name)
def test_a_script_uses_only_public_names(path):
    imports = [node for node in ast.walk(ast.parse(path.read_text())) if isinstance(node, ast.ImportFrom)]
    for node in (node for node in imports if node.module.startswith("nbsc")):
        assert {alias.name for alias in node.names} <= set(importlib.import_module(node.module).__all__)
        assert node.module in ("nbsc", "nbsc.workflow")


def test_the_conda_environment_has_the_packages_bounds():
    required = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    in_conda = yaml.safe_load((WORKFLOW / "envs/nbsc.yaml").read_text())["dependencies"][1:]
    only_for_commands = ("click", "snakemake", "tabulate")
    assert {each.removeprefix("python-") for each in in_conda} == {
        each for each in required if not each.startswith(only_for_commands)
    }


def test_a_dry_run_plans_five_thousand_jobs(tmp_path, small):
    """benchmarks/startup.py times this."""
    tiny = Experiment(tmp_path, small, simulation={"wear": 10, "max_frames": 5e6, "frames_per_job": 1000})
    done = subprocess.run(tiny.command("--dry-run"), capture_output=True, text=True, check=True)
    assert "simulation 5,001" in done.stderr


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
        set(pairwise(["overlap", "cpo", "label", "error_profile", "remove_gasts", "simulate", "table", "uber"]))
        <= edges
    )
