"""What an edit to the source outdates: all that it could change, and nothing if it has no meaning."""

import ast
import json
import re
import shutil
import subprocess
import sys

import pytest

from nbsc._shipped_files import ROOT
from nbsc._syntax import parse_module

CONFIG = """
defaults: {kappa: 7, length: 4}
codes:
  plain: {method: cv}
  optimised: {method: oo-cpo}
  joint: {method: joint, candidates: 2}
  clean: {from: optimised, removal: true, profile: {wear: 10}, pattern_removal: {wear: 9}}
  best: {best_of: [plain, joint], screen: {wear: 9}}
simulation: {wear: 9, max_frames: 1e7}
estimate: {wear: 9, repeats_per_job: 5}
census: true
distance: true
threshold: true
tolerance: true
"""
SCRIPT = """
import json, pathlib
from nbsc._config.resolving import load_experiment
from nbsc._sources import fingerprint
from nbsc._workflow.planning import plan_of
jobs = plan_of(load_experiment(pathlib.Path("e.yaml"))).jobs
stores = {fingerprint("nbsc._simulation.montecarlo"): "store", fingerprint("nbsc._estimation.estimate"): "estimates"}
print(json.dumps({f"{rule}/{id_}": rule for rule in jobs for id_ in jobs[rule]} | stores))
"""
FOR_PEOPLE = {"table", "uber", "plot_code", "plot_gasts", "plot_profiles", "plot_channel", "export_alist"}
FOR_PEOPLE |= {"name_the_best", "provenance", "report"}
MAKING = {"overlap", "cpo", "array_based", "joint", "select_code", "label"}
# Texts of several words that are no message: they name random streams, blocks of LLVM code, and types.
NO_MESSAGES = re.compile(
    r"first edge|search |confirm |before removal|after removal|Shard \| None|<Code | over GF\(| edges>"
)


@pytest.fixture
def checkout(tmp_path):
    for folder in ("nbsc", "workflow"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    (tmp_path / "e.yaml").write_text(CONFIG)
    return tmp_path


def python(folder, script):
    return subprocess.check_output([sys.executable, "-c", script], cwd=folder, text=True)


@pytest.fixture(scope="module")
def keys_before(tmp_path_factory):
    folder = tmp_path_factory.mktemp("unchanged")
    (folder / "e.yaml").write_text(CONFIG)
    return json.loads(python(folder, SCRIPT))


@pytest.fixture
def outdated(checkout, keys_before):
    """The rules whose keys have changed, and "store" or "estimates" if what is stored of those has gone stale."""
    return lambda: {rule for key, rule in json.loads(python(checkout, SCRIPT)).items() if key not in keys_before}


def append(path, text):
    path.write_text(path.read_text() + text)


def test_comments_docstrings_and_blank_lines_outdate_nothing(checkout, outdated):
    for path in checkout.glob("**/*.py"):
        path.write_text("# a comment\n\n" + path.read_text().replace('"""', '"""Reworded. ', 1))
    assert outdated() == set()


class Rewording(ast.NodeTransformer):
    def visit_Constant(self, node):
        is_prose = isinstance(node.value, str) and re.search(r"[a-z]{2} | [a-z]{2}", node.value)
        if is_prose and not NO_MESSAGES.fullmatch(node.value):
            return ast.Constant(node.value.replace(" ", "  ", 1))
        return node


def test_rewording_every_help_text_and_message_reruns_no_design_or_measurement(checkout, outdated):
    for path in checkout.glob("**/*.py"):
        path.write_text(ast.unparse(Rewording().visit(ast.parse(path.read_text()))))
    found = outdated()
    assert "table" in found
    assert found <= FOR_PEOPLE


def test_another_definition_of_a_frame_error_stales_every_count(checkout, outdated):
    path = checkout / "nbsc/_decoding/contract.py"
    path.write_text(path.read_text().replace("self.wrong_symbols > 0", "self.unsatisfied > 0"))
    assert outdated() >= {"store", "estimates", "simulate", "estimate"}


@pytest.mark.parametrize(
    ("edited", "first", "untouched"),
    [
        ("nbsc/_design/overlap.py", "overlap", {"joint", "select_code", "store"}),
        ("nbsc/_design/heat_bath.py", "cpo", {"overlap", "array_based", "store"}),
        ("workflow/scripts/label.py", "label", MAKING - {"label"} | {"store"}),
        ("nbsc/_simulation/profile.py", "error_profile", MAKING | {"choose_best", "store", "estimates"}),
        ("nbsc/_absorbing/clauses.py", "remove_gasts", MAKING | {"choose_best", "store", "estimates"}),
        ("nbsc/_decoding/algebra.py", "simulate", MAKING),
        ("nbsc/_estimation/splitting.py", "estimate", MAKING | {"remove_gasts", "store"}),
    ],
)
def test_an_edit_outdates_its_step_and_nothing_before_or_beside_it(checkout, outdated, edited, first, untouched):
    append(checkout / edited, "EDITED = True\n")
    found = outdated()
    assert first in found
    assert not found & untouched


def test_an_edit_of_what_computes_nothing_outdates_no_design_or_measurement(checkout, outdated):
    for folder in ("_workflow", "_config", "_report", "_plots", "_cli", "_formats"):
        for path in checkout.glob(f"nbsc/{folder}/*.py"):
            append(path, "EDITED = True\n")
    assert outdated() <= FOR_PEOPLE


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("raise InputError('a')", "raise NoCodeError('a')"),
        ("key = stream_key('some frames')", "key = stream_key('other frames')"),
        ("x = Option('a', int, 1, help='b')", "x = Option('a', int, 2, help='b')"),
        ("def f() -> Message | None:\n if x > 1: return 'a'", "def f() -> Message | None:\n if x > 2: return 'a'"),
    ],
)
def test_what_stands_beside_a_message_still_counts(before, after):
    assert parse_module(before.encode(), "", with_wording=False) != parse_module(after.encode(), "", with_wording=False)


@pytest.mark.parametrize(
    "line",
    [
        "from . import extra",
        "from .extra import VALUE",
        "from .._decoding.extra import VALUE",
        "import nbsc._decoding.extra",
        "import_module('.extra', __package__)",
        "load('nbsc._decoding.extra:VALUE')",
    ],
)
def test_a_module_counts_however_it_is_imported(line):
    imports = parse_module(line.encode(), "nbsc._decoding", with_wording=False).imports
    assert imports & {"nbsc._decoding.extra", "nbsc._decoding.extra.VALUE"}


def test_an_edit_to_a_callee_never_runs_stale_compiled_code(checkout):
    callee = "from nbsc._jit import helper\n@helper\ndef value():\n    return {}\n"
    caller = "from nbsc._callee import value\nfrom nbsc._jit import kernel\n@kernel\ndef call():\n    return value()\n"
    (checkout / "nbsc/_caller.py").write_text(caller)
    for value in ("1", "22"):
        (checkout / "nbsc/_callee.py").write_text(callee.format(value))
        assert python(checkout, "from nbsc._caller import call; print(call())").strip() == value
