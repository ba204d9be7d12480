"""What the benchmarks share: timers that take turns, the codes that they use, and tables."""

import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from tabulate import tabulate

import nbsc

ROOT = Path(__file__).parents[1]
ROUNDS = 5
Timer = Callable[[], float]


def shipped_code(name: str) -> nbsc.Code:
    """One of the fixed codes that docs/performance.md describes, such as code6, b3 or gf16."""
    folders = ("benchmarks/codes", "config/examples", "tests/release1/codes")
    return nbsc.read_code(next(path for folder in folders if (path := ROOT / folder / f"{name}.json").exists()))


def timer_of(
    code: nbsc.Code, channel: Any, frames: int, *, per_frame: bool = False, jobs: int = 1, **decoder: Any
) -> Timer:
    """The processor time of `simulate`, with its noise and counting: in nanoseconds per edge and iteration, or in
    microseconds per frame. With several `jobs` it is the wall time."""

    def timer() -> float:
        processor, wall = time.process_time(), time.perf_counter()
        run = nbsc.simulate(code, channel, nbsc.Decoder(**decoder), max_frames=frames, max_errors=None, jobs=jobs)
        busy = (time.process_time() - processor) / (time.perf_counter() - wall) if jobs == 1 else 1
        seconds = run.seconds * min(busy, 1)  # without the setting up, and without the time that other processes took
        return seconds / run.frames * (1e6 if per_frame else 1e9 / code.edges / (run.mean_iterations or 1))

    return timer


def alternate(timers: dict[str, Timer], rounds: int = ROUNDS) -> dict[str, np.ndarray]:
    """Each timer's times, taken in turns after one round that compiles."""
    table = [[timer() for timer in timers.values()] for _ in range(1 + rounds)]
    return dict(zip(timers, np.transpose(table[1:]), strict=True))


def show(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n{tabulate(rows, headers, 'github', disable_numparse=True)}", flush=True)
