"""What flipping, rescue and the adaptive window do to the error rate. speed.py has their speed.

Usage: python benchmarks/stages.py flip|rescue|windows|deep
"""

import sys
import time
from itertools import product

import numpy as np
from timing import shipped_code, show

import nbsc
from nbsc._channels.frames import Link
from nbsc._simulation.engine import Engine

CODES = ("code6", "code7")
FLIP, RESCUE = "flip,sum-product", "sum-product,rescue"
ESTIMATE_EFFORT = 0.15
MANY = 10**9
PAPER_SEED, PAPER_STORE = 1, "results/paper/store"


def measured(run: nbsc.Measurement) -> str:
    return f"{run.fer:.2g} ({run.frame_errors} errors, {run.undetected_errors} undetected)"


def estimated(found: nbsc.Estimate) -> str:
    return f"{found.fer:.2g} ({found.fer_low:.2g} to {found.fer_high:.2g}{', warned' if found.warning else ''})"


def flip() -> None:
    rows = []
    for name, code in zip(CODES, map(shipped_code, CODES), strict=True):
        for rber in (1.6e-2, 1.3e-2):
            plain = nbsc.simulate(code, nbsc.nlm(rber=rber), max_frames=MANY, max_errors=50)
            chain = nbsc.simulate(code, nbsc.nlm(rber=rber), FLIP, max_frames=plain.frames, max_errors=None)
            rows.append([name, rber, measured(plain), measured(chain)])
        deep = (nbsc.estimate(code, nbsc.nlm(rber=5e-4), each, effort=ESTIMATE_EFFORT) for each in (None, FLIP))
        rows.append([name, 5e-4, *map(estimated, deep)])
    show(["code", "RBER", "sum-product", FLIP], rows)


def rescue() -> None:
    """Only failures reach rescue, so it is given those of plain sum-product, which `nbsc run paper` has stored."""
    rows = []
    for name, rber in product(CODES, (1e-2, 1.3e-2)):
        code, channel = shipped_code(name), nbsc.nlm(rber=rber)
        run = nbsc.simulate(code, channel, max_frames=MANY, max_errors=100, seed=PAPER_SEED, resume=PAPER_STORE)
        engine, failed = Engine(Link(code, channel, PAPER_SEED), nbsc.Decoder(RESCUE)), np.array(run.failed_frames)
        engine.run(failed[:1])  # compiles
        began = time.process_time()
        after = engine.run(failed)
        longer = (time.process_time() - began) / run.core_seconds
        left, undetected = after.failed.sum(), (after.failed & (after.unsatisfied == 0)).sum()
        rows.append([name, rber, f"{run.frames:,}", run.frame_errors, left, undetected, f"{longer:.0%}"])
    show(["code", "RBER", "frames", "failures", "after rescue", "undetected", "longer"], rows)
    for name in CODES:
        found = nbsc.estimate(shipped_code(name), nbsc.nlm(rber=2e-3), RESCUE, effort=2 * ESTIMATE_EFFORT)
        print(f"{name} at RBER 2e-3: {found.fer_before_last_resort:.2g} before, {estimated(found)} after", flush=True)


def windows() -> None:
    code, channel = shipped_code("code7"), nbsc.nlm(rber=1.3e-2)

    def fer(size: int | None, schedule: str | None = None) -> str:
        run = nbsc.simulate(
            code, channel, nbsc.Decoder(window=size, window_schedule=schedule), max_frames=MANY, max_errors=40
        )
        return f"{run.fer:.2g}"

    rows = [[size, fer(size, "fixed"), fer(size, "adaptive")] for size in (2, 3, 4, 8)]
    show(["window", "fixed", "adaptive"], [*rows, ["none", fer(None), ""]])


def deep() -> None:
    point = shipped_code("code6"), nbsc.nlm(rber=4e-3), FLIP
    print("estimate:", estimated(nbsc.estimate(*point, effort=2 * ESTIMATE_EFFORT)), flush=True)
    print("Monte Carlo:", measured(nbsc.simulate(*point, max_frames=MANY, max_errors=20, resume="results/stages")))


if __name__ == "__main__":
    {"flip": flip, "rescue": rescue, "windows": windows, "deep": deep}[sys.argv[1]]()
