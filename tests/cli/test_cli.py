import ast
import csv
import inspect
import json
import subprocess
import sys
from pathlib import Path

import pytest

import nbsc
from nbsc import workflow
from nbsc._cli.main import COMMANDS
from nbsc._files import write_csv
from nbsc._workflow.launch import snakemake_arguments


@pytest.fixture
def code(cli):
    assert cli("design", "--method", "CV", "--kappa", 7, "--length", 4, "-o", "mon código.json")[0] == 0
    return "mon código.json"


@pytest.mark.parametrize("command", [command.name for command in COMMANDS])
def test_help_shows_an_example(cli, command):
    assert f"Example:\n    nbsc {command}" in cli(command, "--help")[1]


def test_help_loads_nothing_heavy():
    script = (
        "import sys, nbsc._cli.main; print({'numba', 'scipy', 'galois', 'matplotlib', 'snakemake'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def test_every_public_name_has_a_docstring_in_its_source():
    """A dataclass would get one from its signature."""
    public = [getattr(module, name) for module in (nbsc, workflow) for name in module.__all__]
    definitions = [ast.parse(inspect.getsource(item)).body[0] for item in public]
    assert [each.name for each in definitions if not ast.get_docstring(each)] == []


def test_info_is_the_same_in_every_format(cli, code):
    _, facts, notice = cli("info", code, "--json")
    assert list(facts) == [
        "kind",
        "format",
        "variables",
        "checks",
        "edges",
        "q",
        "rank",
        "rate",
        "girth",
        "cycles4",
        "cycles6",
        "cycles8",
        "cycles8_chordless",
        "decoder_memory_bits",
        "operations_per_iteration",
    ]
    assert notice == f"read {code} as json: 196 variables, 105 checks, GF(4), polynomial 7\n"
    for name in ("alist", "kn", "ubs", "mtx", "mat"):
        cli("convert", code, "converted", "--to", name)
        assert cli("info", "converted", "--json")[1] == facts


def test_simulate_takes_lists_and_meets_the_frame_count(cli, code):
    status, points, _ = cli("simulate", "--ebn0", -1, 2.5, code, "--max-frames", "3e2", "--json")
    assert status == 0
    assert [(point["channel"]["ebn0"], point["frames"]) for point in points] == [(-1, 300), (2.5, 300)]
    assert points[0]["uber"] == points[0]["fer"] / points[0]["data_bits"]
    assert cli("simulate", code, "--ebn0=-1", "--json")[1][0]["frame_errors"] == 100


def test_gasts_lists_every_instance(cli, code):
    counts = cli("gasts", code, "--max-size", 4, "--instances", "sets.csv", "--draw", "sets.svg", "--json")[1]
    with Path("sets.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len({row["variables"] for row in rows}) == sum(counts["gasts"].values()) > 0
    last = nbsc.AbsorbingSet(nbsc.read_code(code), [int(word) for word in rows[-1]["variables"].split()])
    assert last.unsatisfied_with([int(word) for word in rows[-1]["values"].split()]) == int(
        rows[-1]["gast"].split(",")[1]
    )


def test_removal_takes_a_profile(cli, code):
    Path("profile.json").write_text(json.dumps(cli("profile", code, "--ebn0", 3, "--max-errors", 5, "--json")[1]))
    result = cli(
        "remove-gasts",
        code,
        "--max-size",
        4,
        "--max-unsatisfied",
        2,
        "--profile",
        "profile.json",
        "--effort",
        0.01,
        "-o",
        "out.json",
        "--json",
    )[1]
    assert result["changes"] > 0
    assert result["before"] != result["after"]


def test_users_text_stays_text(cli, code):
    point = cli("simulate", code, "--wear", 0, 10, "--max-frames", 500, "--json")[1]
    Path("results.json").write_text(json.dumps([each | {"code": "_a b; $x_1$ $\\frac$ <i>"} for each in point]))
    assert cli("plot", "results.json", "--title", "$\\nonsense{$", "-o", "plot.svg")[0] == 0
    assert "_a b; $x_1$ $\\frac$ &lt;i&gt;" in Path("plot.svg").read_text().replace("\\$", "$")
    write_csv("table.csv", ["name", "value"], [{"name": "=1+1", "value": -1}])
    assert Path("table.csv").read_text() == "name,value\n'=1+1,-1\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("info missing.alist", "missing.alist: cannot be read"),
        ("design --kappa 7 --length 3 --q 6 -o x.json", "q must be"),
        ("design --kappa 7 --length 3 -o .", "is a folder"),
        ("design --method best --kappa 7 --length 3 -o x.json", "must be one of"),
        ("simulate CODE", "needs either rber or wear"),
        ("simulate CODE --wear 12", "wear must be"),
        ("simulate CODE --wear 9,5", "one number or two"),
        ("simulate CODE --channel awgn --wear 9", "does not apply"),
        ("simulate CODE --wear 9 --max-frames 0", "max_frames must be"),
        ("simulate CODE --wear 9 --window 1", "window must be at least"),
        ("simulate CODE --wear 9 --bits 4", "belongs to min-sum"),
        ("gasts CODE --max-size 40", "max_size must be"),
        ("convert CODE x.txt", "--to"),
        ("plot CODE -o x.gif", "must end in"),
        ("run nothing", "not a shipped experiment"),
        ("run quick -d elsewhere", "sets --configfile, --directory"),
        ("run quick -s Other", "sets --configfile, --directory"),
        ("simulate CODE --wear 9 --max-errors 1e308", "max_errors must be"),
        ("simulate CODE --means 0 1 --deviations 1 1 --rber 0.1", "does not apply to the gaussian channel"),
        ("simulate CODE --ebn0 3 --decoder flip", "few outputs"),
        ("simulate CODE --wear 9 --decoder nowhere:decode", "cannot be loaded"),
        ("tolerance CODE --uber 1e-2", "must be below 0.5"),
        ("design --method block --data-bits 4096 -o x.json", "go together"),
    ],
)
def test_bad_input_exits_with_status_2_and_the_cause(cli, code, arguments, cause):
    status, output, errors = cli(*(code if word == "CODE" else word for word in arguments.split()))
    assert (status, output) == (2, "")
    assert cause in errors


def test_init_never_overwrites(cli):
    assert (cli("init")[0], cli("init")[0]) == (0, 2)


@pytest.mark.parametrize("content", ["[" * 100_000, '[{"rber": 1' + "0" * 400 + "}]"], ids=["deep", "huge"])
def test_absurd_json_gets_a_message(cli, code, content):
    Path("bad.json").write_text(content)
    for arguments in (
        ["plot", "bad.json", "-o", "x.png"],
        ["remove-gasts", code, "--profile", "bad.json", "-o", "x.json"],
    ):
        status, _, errors = cli(*arguments)
        assert (status, "bad.json" in errors) == (2, True)


def test_new_commands_give_the_keys_of_the_interface(cli, code):
    sector = ["--sector-bits", 100, "--json"]
    point = cli("simulate", code, "--channel", "bsc", "--rber", 0.1, "--max-frames", 50, *sector)[1][0]
    assert point.keys() >= {"ber", "decoder", "iteration_percentiles", "stage_frames", "retry_rate"}
    assert (point["sector_bits"], point["uber"]) == (100, point["fer"] / 100)
    found = cli("tolerance", code, "--channel", "awgn", "--uber", 1e-3, "--effort", 0.005, *sector)[1]
    assert found["bch_rber"] < found["rber_low"] < found["rber"] < found["rber_high"] < found["limit_rber"]
    assert nbsc.simulate(nbsc.read_code(code), nbsc.awgn(found["ebn0"]), max_errors=300).fer == pytest.approx(
        0.1, rel=0.35
    )
    assert cli("threshold", code, "--channel", "awgn", "--effort", 0.01, "--json")[1]["ebn0"] < found["ebn0"]
    assert cli("distance", code, "--effort", 0.01, "--json")[1].keys() >= {"lower", "upper", "count"}
    assert [each["wear"] for each in cli("channel", "--wear", 8, 9, "--json")[1]] == [8, 9]


def test_snakemakes_options_pass_whole_and_a_users_profile_decides_the_cores(cli, monkeypatch):
    given = []
    monkeypatch.setattr("nbsc._workflow.launch.launch", lambda *arguments, **_: given.extend(arguments[1:]) or 0)
    cli("run", "quick", "-Rcpo", "-o", "here")
    assert given == ["here", ["-Rcpo"]]
    assert "--cores" in snakemake_arguments([], Path())
    monkeypatch.setenv("SNAKEMAKE_PROFILE", "cluster")
    assert not {"--cores", "--profile"} & set(snakemake_arguments([], Path()))


@pytest.mark.parametrize(
    ("setting", "script", "expected"),
    [
        ("NUMBA_DISABLE_JIT=1", "-m nbsc design --kappa 5 --length 2 -o x.json", "Error: NUMBA_DISABLE_JIT is set"),
        ("NUMBA_ENABLE_AVX=0", "-c print(__import__('nbsc._jit')._jit.processor()[1].count('+avx2'))", "0"),
    ],
)
def test_numbas_switches_are_heeded(tmp_path, setting, script, expected):
    done = subprocess.run(
        ["env", setting, sys.executable, *script.split()], cwd=tmp_path, capture_output=True, text=True
    )
    assert (done.stdout + done.stderr).startswith(expected)


def test_a_point_without_errors_is_printed_as_a_bound(cli, code):
    printed = cli("simulate", code, "--channel", "bsc", "--rber", 1e-4, "--max-frames", 100)[1]
    assert printed.count("< ") == 2
