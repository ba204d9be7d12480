"""Timers that run an earlier commit's nbsc, in a process of its own, so that it can take turns with today's.

As a script it is that process: each line of input is a case as JSON, and it answers with the time.
"""

import io
import json
import os
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from timing import ROOT, Timer, timer_of

import nbsc
from nbsc._channels.kinds import build_channel

TimerOfCase = Callable[[dict[str, Any]], Timer]


def timer_of_case(case: dict[str, Any]) -> Timer:
    """A case has the path of a `code`, the settings of a `channel` and of a `decoder`, and the `frames` to run."""
    return timer_of(nbsc.read_code(case["code"]), build_channel(case["channel"]), case["frames"], **case["decoder"])


@contextmanager
def nbsc_of(commit: str) -> Iterator[TimerOfCase]:
    archive = subprocess.run(["git", "archive", commit, "nbsc"], cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        with subprocess.Popen([sys.executable, __file__], env=os.environ | {"PYTHONPATH": folder}, **pipes) as process:

            def ask(case: dict[str, Any]) -> float:
                assert process.stdin and process.stdout
                print(json.dumps(case), file=process.stdin, flush=True)
                seconds, source = json.loads(process.stdout.readline())
                assert source.startswith(folder), f"it ran {source}"
                return seconds

            yield lambda case: lambda: ask(case)


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps([timer_of_case(json.loads(line))(), nbsc.__file__]), flush=True)
