"""A run loses no other experiment's results, leaks no path, and says what it knows."""

import hashlib
import json
import shutil
import subprocess

import pytest
import yaml
from experiments import finish_in, run_in, table

import nbsc

TINY = "codes: {%s: {file: %s}}\nchannel: {kind: bsc}\n"


def test_configs_of_one_name_never_take_each_others_results(faults):
    for name in ("a", "b"):
        (faults / name).mkdir()
        (faults / name / "exp.yaml").write_text(TINY % (name, "../rep3.json"))
    finish_in(faults, "a/exp.yaml")
    first = (faults / "results/exp/codes.csv").read_text()

    refused = run_in(faults, "b/exp.yaml")
    assert refused.returncode == 2
    assert "holds the results of a/exp.yaml" in refused.stderr
    assert (faults / "results/exp/codes/a.json").exists()

    assert "earlier/1 has a copy" in finish_in(faults, "b/exp.yaml", "-o", "results/exp")
    assert (faults / "results/exp/earlier/1/codes.csv").read_text() == first
    assert (faults / "results/exp/earlier/1/codes/a.json").exists()


def test_each_experiment_publishes_into_its_own_folder_and_names_no_path(faults):
    published = faults / "results/published"
    published.mkdir(parents=True)
    (published / "uber.csv").write_text("the paper's")
    (published / "provenance.json").write_text(json.dumps({"files": ["uber.csv", "provenance.json"]}))
    (faults / "mine.yaml").write_text(TINY % ("a", "punctured.json"))

    console = finish_in(faults, "mine.yaml", "publish")
    assert (published / "uber.csv").read_text() == "the paper's"
    assert not [path for path in published.rglob("*") if path.is_file() and str(faults).encode() in path.read_bytes()]
    code = yaml.safe_load((published / "mine/config.yaml").read_text())["codes"]["a"]
    assert code["file"] == "punctured.json"
    assert code["sha256"] == hashlib.sha256((faults / "punctured.json").read_bytes()).hexdigest()

    assert "3 variables, 2 punctured" in console
    assert "no alist is written" in console
    assert [path.name for path in (published / "mine/codes").iterdir()] == ["a.json"]

    (faults / "punctured.json").unlink()  # the folder's own config finds the folder's own copy
    finish_in(faults, "results/mine/config.yaml", "-o", "results/mine", "codes.csv")


def test_the_best_code_is_not_the_one_that_met_failures(faults):
    (faults / "best_of.yaml").write_text((faults / "best_of.yaml").read_text().replace("census: {}", ""))
    finish_in(faults, "best_of.yaml", "codes/best.json", "screening.csv")
    assert nbsc.read_code(faults / "results/best_of/codes/best.json").origin["chosen"] == "good"
    assert {row["code"] for row in table(faults / "results/best_of/screening.csv")} == {"good", "bad"}


def test_a_users_channel_that_has_changed_is_run_again_and_shown_at_its_own_rber(faults):
    folder = faults / "datafile"
    finish_in(folder, "exp.yaml", "uber.csv")
    (folder / "factor.txt").write_text("8")
    finish_in(folder, "exp.yaml", "uber.csv")
    (row,) = table(folder / "results/exp/uber.csv")
    assert float(row["fer"]) == pytest.approx(3 * 0.4**2 - 2 * 0.4**3, abs=0.05)
    assert float(row["rber"]) == pytest.approx(0.4)
    assert row["sector_bits"] == "1"


def test_a_config_makes_the_code_that_the_command_makes_and_reports_its_seeds(faults, cli):
    codes = {
        "chosen": {"method": "oo", "kappa": 7, "length": 4, "candidates": 4, "effort": 0.001},
        "plain": {"method": "cv", "kappa": 5, "length": 2, "seed": 1, "census": {"max_size": 4, "max_unsatisfied": 3}},
    }
    (faults / "e.yaml").write_text(yaml.safe_dump({"codes": codes}))
    finish_in(faults, "e.yaml", "codes/chosen.json", "codes.csv", "census.csv")
    cli(
        *["design", "--method", "oo", "--kappa", 7, "--length", 4, "--candidates", 4, "--effort", 0.001, "-o", "c.json"]
    )
    assert nbsc.read_code("c.json") == nbsc.read_code("results/e/codes/chosen.json") == nbsc.design(**codes["chosen"])
    assert table(faults / "results/e/codes.csv")[1]["design_seed"] == "1"
    assert {(row["max_size"], row["max_unsatisfied"]) for row in table(faults / "results/e/census.csv")} == {("4", "3")}


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")
def test_the_reference_lines_are_those_of_the_tolerance_and_say_whose_size_they_have(faults):
    config = {
        "codes": {
            "a": {"file": "rep3.json", "simulation": {"rber": 0.1, "max_frames": 100}},
            "z": {"file": "small.json", "tolerance": {"uber": 1e-3, "effort": 0.002}},
        },
        "channel": {"kind": "bsc"},
    }
    (faults / "e.yaml").write_text(yaml.safe_dump(config))
    finish_in(faults, "e.yaml", "tolerance.csv", "uber.pdf")
    (row,) = table(faults / "results/e/tolerance.csv")
    legend = subprocess.run(["pdftotext", "results/e/uber.pdf", "-"], capture_output=True, text=True, check=True).stdout
    assert f"BCH, t = {row['bch_t']}, size of z" in legend
    assert "limit for uniform input" in legend
