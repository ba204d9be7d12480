"""Exports, as C and Verilog read them."""

import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from exports import CASES, exported
from fixed_point_twins import Twin

import nbsc

PROGRAM = Path(__file__).with_name("min_max.c")
needs_c = pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
needs_verilog = pytest.mark.skipif(not shutil.which("iverilog"), reason="needs Icarus Verilog")


def numbers(path):
    return [int(word, 16) for word in path.read_text().split()]


def run_in_c(folder, source=PROGRAM):
    options = "-std=c99", "-O1", "-Wall", "-Wextra", "-Werror"
    subprocess.run(["cc", *options, "-I", folder, source, "-o", folder / "program"], check=True)
    return subprocess.run([folder / "program", folder], capture_output=True, text=True)


@needs_c
@pytest.mark.parametrize("case", CASES)
def test_a_program_that_follows_the_page_reproduces_every_vector(case, tmp_path):
    found = exported(case, tmp_path)
    done = run_in_c(tmp_path)
    assert done.returncode == 0, done.stdout
    assert done.stdout.count("same") == 6
    assert found.decoded[-2:] == [False, False]


@needs_c
def test_that_program_notices_one_changed_belief(tmp_path):
    exported("block", tmp_path)
    path = tmp_path / "vectors/005/beliefs.hex"
    *others, last = numbers(path)
    path.write_text(" ".join(f"{number:x}" for number in [*others, last + 1]))
    assert "beliefs.hex differs" in run_in_c(tmp_path).stdout


BENCH = """
`include "code.vh"
module bench;
  reg [7:0] product [0:`NBSC_Q * `NBSC_Q - 1];
  reg [31:0] row [0:`NBSC_CIRCULANTS - 1], column [0:`NBSC_CIRCULANTS - 1], shift [0:`NBSC_CIRCULANTS - 1];
  reg [7:0] coefficient [0:`NBSC_CIRCULANTS * `NBSC_COEFFICIENTS - 1], role [0:`NBSC_COLUMNS - 1];
  reg [7:0] decision [0:`NBSC_VARIABLES - 1], symbol [0:`NBSC_COLUMNS - 1], sum [0:`NBSC_CHECKS - 1];
  integer k, i, unsatisfied;
  initial begin
    $readmemh("product.hex", product);
    $readmemh("circulant_row.hex", row);
    $readmemh("circulant_column.hex", column);
    $readmemh("circulant_shift.hex", shift);
    $readmemh("coefficient.hex", coefficient);
    $readmemh("role.hex", role);
    $readmemh("vectors/VECTOR/decision.hex", decision);
    i = 0;
    for (k = 0; k < `NBSC_COLUMNS; k = k + 1) begin
      symbol[k] = role[k] == 4 ? 0 : decision[i];
      i = i + (role[k] != 4);
    end
    for (k = 0; k < `NBSC_CHECKS; k = k + 1) sum[k] = 0;
    for (k = 0; k < `NBSC_CIRCULANTS; k = k + 1)
      for (i = 0; i < `NBSC_P; i = i + 1)
        sum[row[k] * `NBSC_P + i] = sum[row[k] * `NBSC_P + i] ^ product[
          `NBSC_Q * coefficient[k * `NBSC_COEFFICIENTS + i % `NBSC_COEFFICIENTS]
          + symbol[column[k] * `NBSC_P + (i + shift[k]) % `NBSC_P]];
    unsatisfied = 0;
    for (k = 0; k < `NBSC_CHECKS; k = k + 1) unsatisfied = unsatisfied + (sum[k] !== 0);
    $display("%0d", unsatisfied);
  end
endmodule
"""


def run_in_verilog(folder, source):
    (folder / "bench.v").write_text(source)
    subprocess.run(["iverilog", "-o", "bench", "bench.v"], cwd=folder, check=True)
    return subprocess.run(["vvp", "bench"], cwd=folder, capture_output=True, text=True, check=True).stdout


@needs_verilog
@pytest.mark.parametrize("case", ["block", "chain"])
def test_verilog_finds_the_unsatisfied_checks_of_a_decision(case, tmp_path):
    exported(case, tmp_path)
    code = nbsc.read_code(tmp_path / "code.json")
    for vector in ("000", "005"):
        unsatisfied = np.count_nonzero(code.syndrome(numbers(tmp_path / f"vectors/{vector}/decision.hex")))
        assert (unsatisfied == 0) == (vector == "000")
        assert run_in_verilog(tmp_path, BENCH.replace("VECTOR", vector)) == f"{unsatisfied}\n"


@needs_verilog
def test_verilog_loads_every_file_without_a_warning(tmp_path):
    names = [name for name in exported("chain", tmp_path).files if name.endswith(".hex")]
    lines, expected = [], []
    for index, name in enumerate(names):
        values = numbers(tmp_path / name)
        loading = f'$readmemh("{name}", m{index}); $display("%0d", m{index}[{len(values) - 1}]);'
        lines.append(f"reg [31:0] m{index} [0:{len(values) - 1}]; initial begin #{index} {loading} end")
        expected.append(str(values[-1]))
    assert run_in_verilog(tmp_path, "\n".join(["module bench;", *lines, "endmodule\n"])).splitlines() == expected


@pytest.mark.parametrize(("q", "channel"), [(2, nbsc.bsc(0.05)), (4, nbsc.awgn(1))])
def test_the_beliefs_of_min_sum_are_its_twins(q, channel, tmp_path):
    code, decoder = nbsc.design("cv", kappa=5, length=3, q=q), nbsc.Decoder("min-sum", max_iterations=4)
    found = nbsc.export(code, tmp_path, channel, decoder, vectors=2)
    hard, priors, beliefs = (
        np.array(numbers(tmp_path / f"vectors/001/{name}.hex")) for name in ("hard", "priors", "beliefs")
    )
    by_error = np.exp(-(priors.reshape(-1, q) + 0.01 * (np.arange(q) > 0)) * decoder.nats_per_unit)
    twin = Twin(code, np.take_along_axis(by_error, hard[:, None] ^ np.arange(q), axis=1), decoder)
    assert found.iterations[1] == 4
    for own in beliefs.reshape(4, code.variables, q):
        twin.update(range(code.checks))
        costs = np.array([twin.belief(variable, twin.messages) for variable in range(code.variables)])
        assert (own == costs - costs.min(axis=1, keepdims=True)).all()


@pytest.fixture
def command(cli, small):
    nbsc.write_code(small, "code.json")
    return "export code.json --channel bsc --rber 0.03 --max-iterations 3 -o out"


def test_another_export_replaces_only_its_own_files(command, result):
    result(f"{command} --vectors 3")
    Path("out/notes.txt").write_text("mine")
    Path("out/vectors/002/data.hex").write_text("edited")
    printed = result(f"{command} --vectors 1 --bits 4")
    left = {str(path.relative_to("out")) for path in Path("out").rglob("*") if path.is_file()}
    assert left == {*printed["files"], "notes.txt", "vectors/002/data.hex"}
    assert json.loads(Path("out/settings.json").read_text())["decoder"]["bits"] == 4


@pytest.mark.parametrize("name", ["README.md", "files.json", "vectors/000/word.hex"])
def test_a_users_file_stops_an_export_before_anything_is_written(command, refusal, name):
    Path("out", name).parent.mkdir(parents=True)
    Path("out", name).write_text("{}")
    assert "not written by nbsc" in refusal(command)
    assert [path.read_text() for path in Path("out").rglob("*") if path.is_file()] == ["{}"]


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ("--decoder sum-product", "min-max or min-sum alone"),
        ("--window 3", "on the whole word"),
        ("--rber 0.04", "takes one point"),
        ("--vectors 5000", "vectors must be"),
        ("-o code.json", "this is a file"),
    ],
)
def test_what_cannot_be_exported_is_refused(command, refusal, more, cause):
    assert cause in refusal(f"{command} {more}")
    assert not Path("out").exists()


def test_the_page_gives_the_labels_and_the_thresholds_that_the_priors_assume(tmp_path):
    channel = nbsc.nlm(wear=9, reads=6)
    nbsc.export(nbsc.design("cv", kappa=5, length=3), tmp_path, channel, vectors=0)
    page = (tmp_path / "README.md").read_text()
    assert "the bits 11, 01, 00, 10, from the lowest voltage up" in page
    assert ", ".join(f"{threshold:.5g}" for threshold in channel.thresholds) in page
    assert "counts the thresholds below" in page
