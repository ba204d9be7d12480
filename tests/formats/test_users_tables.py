"""Files of the kinds that public repositories hold. Each gives its right value, or a refusal with the cause."""

import json
import subprocess
from pathlib import Path

import pytest
from experiments import NBSC
from samples import DATA

import nbsc
from nbsc.workflow import Plan

FILES = DATA / "tables"
CASES = {case["name"]: case for case in json.loads((FILES / "cases.json").read_text())}
CAUSES = {
    "levels_means_only": "names no means and deviations",
    "curve_error_cell_dropped": "line 2: expected a number, found '#DIV/0!'",
    "numpy_print_elided": "left out, as NumPy does",
    "matlab_display_in_blocks": "MATLAB's display",
    "address_table_as_rows": "would be in no check",
}


def arguments(name):
    return [str(FILES / CASES[name]["file"]) if word == "{}" else word for word in CASES[name]["args"]]


@pytest.mark.parametrize("name", [name for name in CASES if "--json" in CASES[name]["args"] and name not in CAUSES])
def test_a_file_gives_its_right_value(cli, name):
    status, printed, errors = cli(*arguments(name))
    assert status == 0, errors
    margin = {"abs": 0.002} if CASES[name]["args"][0] == "threshold" else {"rel": 1e-4}
    assert {key: printed[key] for key in CASES[name]["right"]} == pytest.approx(CASES[name]["right"], **margin)


@pytest.mark.parametrize("name", CAUSES)
def test_a_file_that_does_not_say_enough_is_refused_with_the_cause(cli, name):
    status, _, errors = cli(*arguments(name))
    assert status == 2
    assert CAUSES[name] in errors


@pytest.mark.parametrize("name", ["curve_simulator_text", "curve_by_ebn0"])
def test_a_curve_is_drawn_with_its_points(tmp_path, name):
    line = nbsc.plot([FILES / CASES[name]["file"]], tmp_path / "out.png", metric="fer").axes[0].containers[0][0]
    assert sorted(map(tuple, line.get_xydata().tolist())) == sorted(zip(*CASES[name]["right"].values(), strict=True))


def test_a_nested_key_is_set_from_the_command_line(cli):
    assert cli(*arguments("config_nested_override"))[0] == 0
    (job,) = Plan.load(Path("out")).jobs["simulate"].values()
    assert job.params["channel"]["rber"] == 0.03
    assert job.params["options"]["max_frames"] == 500


def test_text_from_the_command_line_stays_text(cli):
    """The file asks for an RBER that its channel cannot reach, so that is changed as well."""
    line = arguments("config_override_text_as_number")
    assert "rber must be from" in subprocess.run([*NBSC, *line], capture_output=True, text=True).stderr  # not the title
    assert cli(*line, "simulation.rber=0.03")[0] == 0
    (job,) = Plan.load(Path("out")).jobs["report"].values()
    assert job.params["config"]["title"] == "3_4"
