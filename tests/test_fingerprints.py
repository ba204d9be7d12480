"""What an edit to the source outdates: all that it could change, and nothing if it has no meaning."""

import json
import shutil
import subprocess
import sys

import pytest

from nbsc._shipped_files import ROOT

CONFIG = """
defaults: {kappa: 7, length: 4}
codes: {a: {method: oo-cpo}, b: {from: a, removal: true}}
simulation: {wear: 9}
estimate: {wear: 9}
"""
SCRIPT = """
import json, pathlib
from nbsc._experiment.config import load_config, resolve
from nbsc._experiment.plan import Plan
from nbsc._experiment.results import add_results
from nbsc._sources import fingerprint
plan = add_results(Plan(resolve(load_config(pathlib.Path("e.yaml")))))
keys = {job.key: job.stage for job in [*plan.jobs.values(), *plan.results.values()]}
print(json.dumps(keys | {fingerprint("nbsc._simulation.montecarlo"): "store"}))
"""


@pytest.fixture
def checkout(tmp_path):
    for folder in ("nbsc", "workflow"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    (tmp_path / "e.yaml").write_text(CONFIG)
    return tmp_path


def python(folder, script):
    return subprocess.check_output([sys.executable, "-c", script], cwd=folder, text=True)


def outdated_by(checkout, edit):
    """The stages whose keys change, and "store" if the stored counts go stale."""
    before = json.loads(python(checkout, SCRIPT))
    edit()
    return {stage for key, stage in json.loads(python(checkout, SCRIPT)).items() if key not in before}


def append(path, text):
    path.write_text(path.read_text() + text)


def test_comments_docstrings_and_blank_lines_outdate_nothing(checkout):
    def edit():
        for path in checkout.glob("**/*.py"):
            path.write_text("# a comment\n\n" + path.read_text().replace('"""', '"""Reworded. ', 1))

    assert outdated_by(checkout, edit) == set()


def test_another_definition_of_a_frame_error_stales_every_count(checkout):
    path = checkout / "nbsc/_decoding/contract.py"
    edited = path.read_text().replace("self.wrong_symbols > 0", "self.unsatisfied > 0")
    assert outdated_by(checkout, lambda: path.write_text(edited)) >= {"store", "simulate", "estimate"}


@pytest.mark.parametrize(
    ("edited", "first", "untouched"),
    [
        ("nbsc/_decoding/algebra.py", "simulate", {"overlap", "cpo", "label", "remove_gasts"}),
        ("nbsc/_simulation/montecarlo.py", "store", {"cpo"}),
        ("nbsc/_design/heat_bath.py", "cpo", {"store"}),
        ("nbsc/_absorbing/clauses.py", "remove_gasts", {"overlap", "cpo", "label", "store"}),
        ("nbsc/_estimation/splitting.py", "estimate", {"simulate", "store"}),
        ("workflow/scripts/label.py", "label", {"overlap", "cpo"}),
    ],
)
def test_an_edit_outdates_its_stage_and_nothing_upstream(checkout, edited, first, untouched):
    outdated = outdated_by(checkout, lambda: append(checkout / edited, "EDITED = True\n"))
    assert first in outdated
    assert not outdated & untouched


@pytest.mark.parametrize(
    "line",
    [
        "from . import extra",
        "from .extra import VALUE",
        "import nbsc._decoding.extra",
        "import_module('.extra', __package__)",
    ],
)
def test_a_module_counts_however_it_is_imported(checkout, line):
    extra = checkout / "nbsc/_decoding/extra.py"
    extra.write_text("VALUE = 1\n")
    append(checkout / "nbsc/_decoding/algebra.py", f"{line}\n")
    assert "store" in outdated_by(checkout, lambda: extra.write_text("VALUE = 22\n"))


def test_an_edit_to_a_callee_never_runs_stale_compiled_code(checkout):
    callee = "from nbsc._jit import helper\n@helper\ndef value():\n    return {}\n"
    caller = "from nbsc._callee import value\nfrom nbsc._jit import kernel\n@kernel\ndef call():\n    return value()\n"
    (checkout / "nbsc/_caller.py").write_text(caller)
    for value in ("1", "22"):
        (checkout / "nbsc/_callee.py").write_text(callee.format(value))
        assert python(checkout, "from nbsc._caller import call; print(call())").strip() == value
