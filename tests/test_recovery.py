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

import nbsc


def can_unshare():
    return (
        bool(shutil.which("unshare"))
        and subprocess.run(["unshare", "--net", "--mount", "true"], capture_output=True).returncode == 0
    )


def test_a_run_carries_on_after_kills_and_refuses_a_second_run_meanwhile(tmp_path, small):
    frames = 150_000
    tiny = Experiment(
        tmp_path, small, simulation={"wear": 10, "max_frames": frames, "max_errors": None}, resources={"threads": 1}
    )
    kept = {}
    for kill, number in ((os.killpg, signal.SIGKILL), (os.kill, signal.SIGKILL), (os.killpg, signal.SIGINT)):
        with subprocess.Popen(tiny.command("uber.csv"), start_new_session=True, stderr=subprocess.DEVNULL) as run:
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
        kept = tiny.shards()
    assert tiny.frames_since({}) < frames
    tiny.run("uber.csv")
    assert kept.items() <= tiny.shards().items()
    assert tiny.frames_since({}) == frames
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


def test_a_real_slurm_gives_the_counts_of_a_local_run(tmp_path, small):
    if not (os.geteuid() == 0 and all(map(shutil.which, ("slurmctld", "munged", "ip"))) and can_unshare()):
        pytest.skip("needs root, namespaces, and Debian's slurm-wlm, munge and iproute2")
    tiny = Experiment(
        tmp_path, small, simulation={"wear": 10, "max_frames": 3000, "max_errors": None, "frames_per_job": 1000}
    )
    tiny.results = tmp_path / "results"  # the Slurm plugin does not quote paths
    with tempfile.TemporaryDirectory() as state:
        Path(state).chmod(0o755)
        cluster = ["unshare", "--net", "--mount", sys.executable, Path(__file__).with_name("private_slurm.py"), state]
        waits = ["--slurm-init-seconds-before-status-checks", "1", "--seconds-between-status-checks", "1"]
        tiny.run("uber.csv", "--profile", "slurm", "--retries", "0", "--latency-wait", "3", *waits, prefix=cluster)
    assert tiny.log.count("has been submitted with SLURM jobid") == 4
    assert tiny.counts() == direct_counts(small, [10], 3000)
