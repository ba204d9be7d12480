"""Kills, full disks and clusters."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import pytest
from experiments import NBSC, Experiment, direct_counts
from samples import TESTS

import nbsc
from nbsc.workflow import Plan


def can_unshare():
    return (
        bool(shutil.which("unshare"))
        and subprocess.run(["unshare", "--net", "--mount", "true"], capture_output=True).returncode == 0
    )


def interruptible(command, **options):
    """A process of its own session that hears Ctrl-C, even if the tests were started with that ignored."""

    def listen():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    return subprocess.Popen(
        command, start_new_session=True, preexec_fn=listen, stderr=subprocess.PIPE, text=True, **options
    )


@pytest.mark.parametrize(
    "line",
    [
        "remove-gasts code.json --max-size 7 --max-unsatisfied 2 --effort 100 -o out.json",
        "simulate code.json --wear 10 --decoder reference --max-iterations 10000",
        "estimate code.json --rber 1e-3 --effort 100",
    ],
)
def test_ctrl_c_ends_a_long_command_with_one_line(tmp_path, code2, line):
    """Each would run for hours. benchmarks/startup.py times how soon it stops."""
    nbsc.write_code(code2, tmp_path / "code.json")
    with interruptible([*NBSC, *line.split()], cwd=tmp_path) as run:
        run.stderr.readline()
        time.sleep(2)
        run.send_signal(signal.SIGINT)
        assert (run.wait(60), run.stderr.read()) == (130, "Interrupted.\n")


def test_a_run_carries_on_after_kills_and_refuses_a_second_run_meanwhile(tmp_path, small):
    frames = 150_000
    tiny = Experiment(
        tmp_path, small, simulation={"wear": 10, "max_frames": frames, "max_errors": None}, resources={"threads": 1}
    )
    kept = set()
    for kill, number in ((os.killpg, signal.SIGKILL), (os.kill, signal.SIGKILL), (os.killpg, signal.SIGINT)):
        with interruptible(tiny.command("uber.csv")) as run:
            try:
                while len(tiny.shards()) <= len(kept):
                    assert run.poll() is None
                    time.sleep(0.01)
                if number == signal.SIGINT:
                    os.killpg(run.pid, signal.SIGSTOP)
                    second = subprocess.run(tiny.command(), capture_output=True, text=True)
                    assert (second.returncode, "in use by another run" in second.stderr) == (2, True)
                kill(run.pid, number)
            finally:
                with suppress(ProcessLookupError):
                    os.killpg(run.pid, signal.SIGCONT)
            last_words = run.stderr.read()
        kept = tiny.shards()
    assert last_words.endswith("Interrupted. What is finished is kept: the same command carries on.\n")
    assert tiny.frames_since(set()) < frames
    tiny.run("uber.csv")
    assert kept <= tiny.shards()
    assert tiny.frames_since(set()) == frames
    assert tiny.counts() == direct_counts(small, [10], frames)


@pytest.mark.skipif(not can_unshare(), reason="needs the right to mount a small file system")
def test_a_full_disk_gives_a_clear_error_and_damages_nothing(tmp_path, small):
    nbsc.write_code(small, tmp_path / "code.json")
    script = """
        mkdir disk && mount -t tmpfs -o size=64k none disk && cp code.json disk/old.json
        "$@" simulate code.json --wear 10 --resume disk/store --max-frames 300
        cat /dev/zero > disk/filler
        "$@" simulate code.json --wear 10 --resume disk/store --max-frames 600; echo "simulate $?" >&2
        "$@" label code.json --q 16 -o disk/old.json; echo "label $?" >&2
        rm disk/filler && cp -r disk after
    """
    errors = subprocess.run(
        ["unshare", "--mount", "sh", "-c", script, "sh", *NBSC], cwd=tmp_path, capture_output=True, text=True
    ).stderr
    assert errors.count("cannot be written: No space left on device") == 2
    assert ("simulate 2" in errors, "label 2" in errors, "Traceback" in errors) == (True, True, False)
    assert nbsc.read_code(tmp_path / "after/old.json") == small
    assert not list(tmp_path.glob("after/**/*.part"))
    assert nbsc.simulate(small, nbsc.nlm(wear=10), max_frames=600, resume=tmp_path / "after/store").new_frames == 300


@pytest.mark.skipif(not can_unshare(), reason="needs the right to mount a small file system")
def test_a_run_that_fills_the_disk_names_that_as_the_cause(tmp_path, small):
    tiny = Experiment(tmp_path, small, simulation={"wear": 10, "max_frames": 10**7, "max_errors": None})
    tiny.results = tmp_path / "disk"
    script = """
        mkdir disk && mount -t tmpfs -o size=2m none disk
        "$@" & run=$!
        until [ -d disk/store ]; do kill -0 $run || break; sleep 0.1; done
        cat /dev/zero > disk/filler 2> /dev/null
        wait $run
    """
    command = ["unshare", "--mount", "sh", "-c", script, "sh", *tiny.command("uber.csv")]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=300)
    assert done.returncode == 1
    assert "cannot be written: No space left on device" in done.stderr
    assert ".smk" not in done.stderr


# It also breaks the config and the code's file, which no job reads again.
CANCEL_ONE = """
    "$@" & run=$!
    until job=$(squeue --noheader --states=RUNNING --format=%i | head -1); [ -n "$job" ]
    do kill -0 $run || break; sleep 0.1; done
    echo broken | tee "$FOLDER"/*.yaml "$FOLDER"/*.alist
    scancel "$job"
    wait $run
"""


def test_a_real_slurm_run_with_a_cancelled_job_gives_the_counts_of_a_local_one(tmp_path, small):
    if not (os.geteuid() == 0 and all(map(shutil.which, ("slurmctld", "munged", "ip"))) and can_unshare()):
        pytest.skip("needs root, namespaces, and Debian's slurm-wlm, munge and iproute2")
    budget = {"wear": 10, "max_frames": 2000, "max_errors": None, "frames_per_job": 1000}
    tiny = Experiment(tmp_path, small, simulation=budget, resources={"runtime": 7})
    tiny.results = tmp_path / "results"  # the Slurm plugin does not quote paths
    with tempfile.TemporaryDirectory() as state:
        Path(state).chmod(0o755)
        cluster = ["unshare", "--net", "--mount", sys.executable, (TESTS / "private_slurm.py"), state]
        waits = ["--slurm-init-seconds-before-status-checks", "1", "--seconds-between-status-checks", "1"]
        tiny.run(
            "uber.csv",
            "--profile",
            "slurm",
            "--latency-wait",
            "3",
            *waits,
            prefix=[*cluster, "env", f"FOLDER={tmp_path}", "sh", "-c", CANCEL_ONE, "sh"],
        )
    assert (tiny.log.count("has been submitted with SLURM jobid"), "CANCELLED" in tiny.log) == (4, True)
    assert tiny.counts() == direct_counts(small, [10], 2000)


def test_a_retry_gets_twice_the_time():
    assert [Plan({}, {}, 100, 7).runtime(None, attempt) for attempt in (1, 2, 3)] == [7, 14, 28]
