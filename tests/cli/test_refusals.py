"""What cannot be done is refused with its cause, and what is too large before any work."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import nbsc
from nbsc._config.resolving import load_experiment

pytestmark = pytest.mark.usefixtures("faults")


@pytest.mark.parametrize("rate", [0.92, 0.95])
def test_a_block_code_of_a_high_rate_is_found_at_any_effort(result, rate):
    code = result(f"design --method block --q 16 --data-bits 4096 --min-rate {rate} --effort 0.001 -o c.json")
    assert code["data_bits"] >= 4096
    assert code["rate"] >= rate
    assert nbsc.count_cycles(nbsc.read_code("c.json")).cycles4 == 0


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("simulate small.json --channel leaky:leaky --parameter rber=0.1 --rber 0.01", "cannot be a parameter too"),
        ("estimate small.json --channel bsc --rber 1e-200 --effort 0.002", "needs an RBER of at least"),
        ("simulate small.json --channel builtins:dict", "is no channel"),
        ("simulate small.json --channel leaky:leaky --parameter page=1 --rber 0.01", "unexpected keyword"),
    ],
)
def test_bad_input_gives_its_cause_and_no_traceback(refusal, line, cause):
    assert cause in refusal(line)


def test_an_estimate_at_the_lowest_rber_is_a_number(result):
    assert 0 <= result("estimate small.json --channel bsc --rber 1e-30 --effort 0.002")["fer"] < 1e-30


@pytest.mark.parametrize("step", [1, -1])
def test_a_long_line_of_codes_is_refused(step):
    entries = ["c0: {file: rep3.json}", *(f"c{number + 1}: {{from: c{number}}}" for number in range(600))]
    Path("e.yaml").write_text(f"codes: {{{', '.join(entries[::step])}}}")
    with pytest.raises(nbsc.InputError, match="more than 50 other codes"):
        load_experiment(Path("e.yaml"))


@pytest.mark.parametrize(
    ("seeds", "simulation"),
    [
        (list(range(200)), {"rber": [0.01 + 1e-6 * step for step in range(1000)]}),
        (0, {"rber": 0.01, "max_frames": 10**12}),
        (0, {"rber": [{"at": 0.01, "max_frames": 10**12}]}),
    ],
)
def test_too_many_jobs_are_refused_before_any_is_planned(seeds, simulation):
    Path("e.yaml").write_text(
        f"codes: {{a: {{method: cv, kappa: 5, length: 2, seed: {seeds}}}}}\nsimulation: {simulation}"
    )
    with pytest.raises(nbsc.InputError, match="more than 100,000 jobs"):
        load_experiment(Path("e.yaml"))


@pytest.mark.parametrize(
    ("line", "limit"),
    [("plot big -o a.png", 16), ("channel --levels big --age 1", 4), ("channel --transition big", 4), ("run big", 4)],
)
def test_a_table_past_its_limit_is_not_read(refusal, line, limit):
    with Path("big").open("wb") as file:
        file.truncate(17 << 20)
    assert f"limit of {limit} MiB" in refusal(line)


@pytest.mark.parametrize("row", [b"0 1 0 0 1 0 0 0\n", b"01001000\n", b"0.000e+00,1.000e+00\n"])
def test_a_dense_table_with_short_lines_keeps_its_limit(refusal, monkeypatch, row):
    monkeypatch.setattr("nbsc._formats.files.MAX_DENSE_TEXT", 1 << 20)
    Path("big").write_bytes(row * (2**21 // len(row)))
    assert "may take 1 MiB" in refusal("info big")


def test_a_long_list_is_no_dense_table(monkeypatch, code2):
    monkeypatch.setattr("nbsc._formats.files.MAX_DENSE_TEXT", 1 << 10)
    for name in ("a.alist", "a.mtx", "a.json", "a.kn"):
        nbsc.write_code(code2, name)
        assert nbsc.read_code(name) == code2


COMPILE = """
import errno, fcntl, sys
if sys.argv[1] == "no locks":
    def refuse(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")
    fcntl.flock = refuse
from nbsc._random import random_symbols
import numpy as np
print(random_symbols(np.uint64(1), np.arange(2), 3).shape)
"""


def compile_a_kernel(case, cache):
    Path("scratch").mkdir(exist_ok=True)
    places = {"NBSC_CACHE_DIR": str(Path(cache).absolute()), "TMPDIR": str(Path("scratch").absolute())}
    line = [sys.executable, "-c", COMPILE, case]
    return subprocess.run(line, env=os.environ | places, capture_output=True, text=True, timeout=60).stdout


def test_without_locks_a_marker_from_another_node_blocks_nothing():
    Path("cache").mkdir()
    Path("cache/probe.lock").write_text("1\nanother-node\n")
    assert compile_a_kernel("no locks", "cache") == "(2, 3)\n"


def test_without_a_cache_all_processes_share_one_folder():
    Path("cache").write_text("a file, where no folder can be made")
    assert [compile_a_kernel("locks", "cache/inside") for _ in range(2)] == ["(2, 3)\n"] * 2
    assert len(list(Path("scratch").iterdir())) == 1
