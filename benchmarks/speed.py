"""nbsc's decoders beside `ldpc` from PyPI and beside each other, taking turns in one run. Run it on an idle machine.

Usage: python benchmarks/speed.py [CODE_FILE ...]

Each time is the median over the rounds, and each ratio the median of the rounds' ratios.
"""

import sys
import time
from pathlib import Path
from statistics import median
from typing import Any

import ldpc
import numpy as np
from scipy import sparse
from timing import Timer, alternate, shipped_code, show, timer_of

import nbsc

SATURATED, WATERFALL = 10, 9.5  # the wears at which frames take all 50 iterations, as ldpc's do, and about 20
LDPC_SCALING = 0.75  # its min-sum is quicker with this than unscaled
PER_EDGE = "ns per edge and iteration"


def code2(length: int = 20, q: int = 4) -> nbsc.Code:
    return nbsc.design("cv", kappa=19, length=length, q=q, seed=1)


def ldpc_timer(code: nbsc.Code, method: str) -> Timer:
    """Nanoseconds per edge and iteration of binary BP on the same graph, on noise that keeps it iterating."""
    matrix = sparse.csr_matrix((code.to_sparse() != 0).astype(np.uint8))
    settings: dict[str, Any] = {
        "error_rate": 0.02,
        "max_iter": 50,
        "ms_scaling_factor": LDPC_SCALING,
        "input_vector_type": "syndrome",
    }
    decoder = ldpc.BpDecoder(matrix, bp_method=method, **settings)
    generator = np.random.default_rng(0)

    def timer() -> float:
        syndromes = [(matrix @ (generator.random(code.variables) < 0.02).astype(np.uint8)) % 2 for _ in range(8)]
        iterations, began = 0, time.perf_counter()
        for syndrome in syndromes:
            decoder.decode(syndrome)
            iterations += decoder.iter
        return 1e9 * (time.perf_counter() - began) / iterations / code.edges

    return timer


def against_ldpc(name: str, code: nbsc.Code) -> None:
    saturated = nbsc.nlm(wear=SATURATED)
    times = alternate(
        {
            "ldpc product-sum": ldpc_timer(code, "product_sum"),
            "sum-product": timer_of(code, saturated, 512),
            "sum-product, in the waterfall": timer_of(code, nbsc.nlm(wear=WATERFALL), 768),
            "sum-product, flooding": timer_of(code, saturated, 128, schedule="flooding"),
            "sum-product, double precision": timer_of(code, saturated, 64, precision="double"),
            "reference": timer_of(code, saturated, 2, algorithm="reference"),
            "ldpc min-sum": ldpc_timer(code, "minimum_sum"),
            "min-sum": timer_of(code, saturated, 1280, algorithm="min-sum"),
            "binary min-sum, on the BSC": timer_of(nbsc.label(code, q=2), nbsc.bsc(0.02), 1280, algorithm="min-sum"),
        }
    )
    rows = []
    for decoder, each in times.items():
        rival = times["ldpc min-sum" if "min-sum" in decoder else "ldpc product-sum"]
        rows.append([decoder, f"{median(each):.2f}", f"{median(rival / each):.1f}"])
    show([name, PER_EDGE, "times as fast as ldpc"], rows)


def pairs() -> None:
    """Each case is a code, and two ways to decode it: a channel, a number of frames and the decoder's options."""
    adaptive = {"window": 8}
    cases: dict[str, Any] = {}
    for name in ("code6", "code7"):
        for point, channel in (("RBER 2e-3", nbsc.nlm(rber=2e-3)), ("wear 8", nbsc.nlm(wear=8))):
            ways: Any = (channel, 10_000, {}), (channel, 60_000, {"algorithm": "flip,sum-product"})
            cases[f"{name} at {point}: sum-product, then with flip"] = shipped_code(name), *ways
    knee, floor = nbsc.nlm(rber=1.3e-2), nbsc.nlm(wear=8)
    cases["code7 at RBER 1.3e-2: no window, then adaptive 8"] = (
        shipped_code("code7"),
        (knee, 3000, {}),
        (knee, 3000, adaptive),
    )
    cases["code6 at wear 8: one core, then two"] = (
        shipped_code("code6"),
        (floor, 10_000, {}),
        (floor, 20_000, {"jobs": 2}),
    )
    by_page = nbsc.levels(nbsc.read_levels("tlc-retention"), rber=4e-3, mapping="page")
    cases["binary at RBER 4e-3: BSC, then TLC by page"] = code2(q=2), (nbsc.bsc(4e-3), 5000, {}), (by_page, 5000, {})
    rows = []
    for case, (code, *ways) in cases.items():
        timers = {str(index): timer_of(code, *way[:2], per_frame=True, **way[2]) for index, way in enumerate(ways)}
        first, second = alternate(timers).values()
        rows.append([case, f"{median(first):.1f}", f"{median(second):.1f}", f"{median(first / second):.2f}"])
    show(["case", "µs a frame", "then", "times as fast"], rows)


def scaling() -> None:
    timers = {
        f"GF(4) at wear 10, L = {length}": timer_of(code2(length), nbsc.nlm(wear=10), 5120 // length)
        for length in (20, 200)
    }
    for q, frames in ((2, 512), (4, 256), (16, 64), (64, 16)):
        timers[f"GF({q}) on AWGN at 2 dB"] = timer_of(code2(q=q), nbsc.awgn(2), frames)
    show(["sum-product", PER_EDGE], [[case, f"{median(each):.2f}"] for case, each in alternate(timers, 2).items()])


if __name__ == "__main__":
    against_ldpc("Code 2", code2())
    for path in sys.argv[1:]:
        against_ldpc(Path(path).name, nbsc.read_code(path))
    pairs()
    scaling()
