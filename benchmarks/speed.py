"""nbsc's decoders beside `ldpc` from PyPI and beside each other, taking turns in one run. Run it on an idle machine.

Usage: python benchmarks/speed.py [ldpc] [pairs] [fields] [CODE_FILE ...]

`fields` needs the git history.
Each time is the median over the rounds, and each ratio the median of the rounds' ratios.
"""

import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import Any

import ldpc
import numpy as np
from earlier import nbsc_of, timer_of_case
from scipy import sparse
from timing import Timer, alternate, shipped_code, show, timer_of

import nbsc

SATURATED, WATERFALL = 10, 9.5  # the wears at which frames take all 50 iterations, as ldpc's do, and about 20
LDPC_SCALING = 0.75  # its min-sum is quicker with this than unscaled
PER_EDGE = "ns per edge and iteration"
PARTS = {"ldpc", "pairs", "fields"}
RELEASE_2 = "89e8896"
FIELDS, NOISY = (2, 4, 8, 16, 32, 64, 128, 256), {"kind": "awgn", "ebn0": 2}


def is_wanted(part: str) -> bool:
    return part in sys.argv or not PARTS & set(sys.argv)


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
        iterations, began = 0, time.process_time()
        for syndrome in syndromes:
            decoder.decode(syndrome)
            iterations += decoder.iter
        return 1e9 * (time.process_time() - began) / iterations / code.edges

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
    quiet, flip = nbsc.nlm(rber=2e-3), {"algorithm": "flip,sum-product"}
    gf16: Any = shipped_code("gf16"), (quiet, 1000, {}), (quiet, 5000, flip)
    cases["the GF(16) block at RBER 2e-3: sum-product, then with flip"] = gf16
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


def fields(commit: str) -> None:
    """Each field's decoders beside the sum-product of an earlier commit, on frames that take all their iterations."""
    cases = {f"Code 2 over GF({q}), AWGN": (code2(q=q), NOISY, max(2048 // q, 8)) for q in FIELDS}
    cases["The GF(16) block, NLM"] = shipped_code("gf16"), {"kind": "nlm", "wear": SATURATED}, 128
    cases["Code 2 with L = 200, NLM"] = code2(200), {"kind": "nlm", "wear": SATURATED}, 32
    rows = []
    with nbsc_of(commit) as earlier, tempfile.TemporaryDirectory() as folder:
        for name, (code, channel, frames) in cases.items():
            nbsc.write_code(replace(code, coupling=None), path := f"{folder}/code.alist")
            case = {"code": path, "channel": channel, "frames": frames}
            single = case | {"decoder": {"precision": "single", "max_iterations": 50 if code.q <= 16 else 10}}
            min_max: dict[str, Any] = case | {"decoder": {"algorithm": "min-max"}, "frames": max(2 * frames, 64)}
            if code.q > 16:
                min_max["decoder"]["max_iterations"] = 10
            timers = {"earlier": earlier(single), "now": timer_of_case(single), "min-max": timer_of_case(min_max)}
            before, *others = alternate(timers).values()
            rows.append([name, f"{median(before):.3g}"])
            for times in others:
                rows[-1] += [f"{median(times):.3g}", f"{median(before / times):.2f}"]
    show([PER_EDGE, f"sum-product at {commit}", "sum-product", "times as fast", "min-max", "times as fast"], rows)


if __name__ == "__main__":
    if is_wanted("ldpc"):
        against_ldpc("Code 2", code2())
    for path in set(sys.argv[1:]) - PARTS:
        against_ldpc(Path(path).name, nbsc.read_code(path))
    if is_wanted("pairs"):
        pairs()
    if is_wanted("fields"):
        fields(RELEASE_2)
