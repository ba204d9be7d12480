"""How long whole commands take: the least of three runs, so that compiling plays no part."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbsc

MANY_JOBS = """
codes: {deep: {file: code.json}}
simulation: {wear: 8, max_frames: 5e9, frames_per_job: 1e6}
"""
COMMANDS = [
    "--help",
    "simulate code.json --wear 8 --max-frames 8",
    "run many-jobs.yaml --dry-run",
    "info long.alist",
    "gasts code.json --max-size 8 --max-unsatisfied 2",
]


def seconds(command: str, folder: Path) -> float:
    began = time.perf_counter()
    subprocess.run([sys.executable, "-m", "nbsc", *command.split()], cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - began


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        nbsc.write_code(
            nbsc.read_code(Path(__file__).parents[1] / "results/published/codes/code4.json"), folder / "code.json"
        )
        nbsc.write_code(nbsc.design("cv", kappa=19, length=200), folder / "long.alist")
        (folder / "many-jobs.yaml").write_text(MANY_JOBS)
        for command in COMMANDS:
            print(f"nbsc {command}: {min(seconds(command, folder) for _ in range(3)):.2f} s", flush=True)


if __name__ == "__main__":
    main()
