"""nbsc's decoders beside `ldpc` from PyPI, taking turns in one run. Run it on an idle machine.

Usage: python benchmarks/speed.py [CODE_FILE ...]

Each time is the median over the rounds, and each ratio the median of the rounds' ratios. nbsc's times are those of
`simulate`, so they include noise, stopping checks and counting.
"""

import json
import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

import ldpc
import numpy as np
from scipy import sparse
from tabulate import tabulate

import nbsc

ROUNDS = 5
SATURATED, WATERFALL = 10, 9.5  # the wears at which frames take all 50 iterations, as ldpc's do, and about 20
Timer = Callable[[], float]


def code2(length: int = 20, q: int = 4) -> nbsc.Code:
    return nbsc.design("cv", kappa=19, length=length, q=q, seed=1)


def ldpc_timer(code: nbsc.Code, method: str) -> Timer:
    """Nanoseconds per edge and iteration of binary BP on the same graph, on noise that keeps it iterating."""
    matrix = sparse.csr_matrix((code.to_sparse() != 0).astype(np.uint8))
    decoder = ldpc.BpDecoder(matrix, error_rate=0.02, max_iter=50, bp_method=method, input_vector_type="syndrome")
    generator = np.random.default_rng(0)

    def timer() -> float:
        syndromes = [(matrix @ (generator.random(code.variables) < 0.02).astype(np.uint8)) % 2 for _ in range(8)]
        iterations, began = 0, time.perf_counter()
        for syndrome in syndromes:
            decoder.decode(syndrome)
            iterations += decoder.iter
        return 1e9 * (time.perf_counter() - began) / iterations / code.edges

    return timer


def nbsc_timer(
    code: nbsc.Code, channel: object, frames: int, *, jobs: int = 1, per_frame: bool = False, **decoder: str
) -> Timer:
    """Nanoseconds per edge and iteration, or per edge and frame."""

    def timer() -> float:
        run = nbsc.simulate(code, channel, nbsc.Decoder(**decoder), max_frames=frames, max_errors=None, jobs=jobs)  # type: ignore[arg-type]
        return 1e9 * run.seconds / run.frames / code.edges / (1 if per_frame else run.mean_iterations)

    return timer


def alternate(timers: dict[str, Timer], rounds: int = ROUNDS) -> dict[str, np.ndarray]:
    table = [[timer() for timer in timers.values()] for _ in range(rounds)]
    return dict(zip(timers, np.transpose(table), strict=True))


def show(headers: list[str], rows: list[list[str]]) -> None:
    print(f"\n{tabulate(rows, headers, 'github', disable_numparse=True)}", flush=True)


def against_ldpc(name: str, code: nbsc.Code) -> None:
    saturated, waterfall, floor = (nbsc.nlm(wear=wear) for wear in (SATURATED, WATERFALL, 8))
    times = alternate(
        {
            "ldpc product-sum": ldpc_timer(code, "product_sum"),
            "sum-product": nbsc_timer(code, saturated, 512),
            "sum-product, in the waterfall": nbsc_timer(code, waterfall, 768),
            "frame": nbsc_timer(code, floor, 15_000, per_frame=True),
            "frame on two cores": nbsc_timer(code, floor, 30_000, per_frame=True, jobs=2),
            "sum-product, flooding": nbsc_timer(code, saturated, 128, schedule="flooding"),
            "sum-product, double precision": nbsc_timer(code, saturated, 64, precision="double"),
            "reference": nbsc_timer(code, saturated, 2, algorithm="reference"),
            "ldpc min-sum": ldpc_timer(code, "minimum_sum"),
            "min-sum": nbsc_timer(code, saturated, 768, algorithm="min-sum"),
        }
    )
    rows = []
    for decoder, each in times.items():
        if not decoder.startswith("frame"):
            rival = times["ldpc min-sum" if "min-sum" in decoder else "ldpc product-sum"]
            rows.append([decoder, f"{median(each):.2f}", f"{median(rival / each):.1f}"])
    print(f"\n{name}")
    show(["decoder", "ns per edge and iteration", "times as fast as ldpc"], rows)
    frame = times["frame"]
    print(
        f"\nAt wear 8: {1e9 / median(frame) / code.edges:,.0f} frames/s on one core; "
        f"a frame costs 1/{median(times['ldpc product-sum'] / frame):.1f} of an ldpc product-sum iteration; "
        f"two cores give {median(frame / times['frame on two cores']):.2f} times one."
    )


def worker(length: int) -> None:
    """One core's speed and memory, in a process of its own."""
    timer = nbsc_timer(code2(length), nbsc.nlm(wear=10), 640 // length * 8)
    each, status = median(timer() for _ in range(3)), Path("/proc/self/status")
    peak = status.read_text().partition("VmHWM:")[2].split()[0] if status.exists() else "nan"
    print(json.dumps([each, float(peak) / 1024]))


def in_worker(length: int, **environment: str) -> list[float]:
    for _ in range(2):  # the first run may have to compile
        done = subprocess.run(
            [sys.executable, __file__, "--worker", str(length)],
            env=os.environ | environment,
            check=True,
            capture_output=True,
        )
    return json.loads(done.stdout)


def scaling() -> None:
    cases = {"L = 20": in_worker(20), "L = 200": in_worker(200)}
    if platform.machine() == "x86_64":
        cases["L = 20, AVX2 only"] = in_worker(20, NUMBA_CPU_NAME="haswell", NUMBA_CPU_FEATURES="+avx2,+bmi,+bmi2")
    rows = [
        [case, f"{each:.2f}", f"{each / cases['L = 20'][0]:.2f}", f"{memory:.0f}"]
        for case, (each, memory) in cases.items()
    ]
    headers = ["GF(4) at wear 10", "ns per edge and iteration", "against L = 20", "MB"]
    show(headers, rows)
    fields = {
        f"q = {q}": nbsc_timer(code2(q=q), nbsc.awgn(2), frames)
        for q, frames in ((2, 512), (4, 256), (16, 64), (64, 16))
    }
    rows = [[field, f"{median(each):.2f}"] for field, each in alternate(fields, 3).items()]
    show(["AWGN at 2 dB", headers[1]], rows)


def main() -> None:
    if sys.argv[1:2] == ["--worker"]:
        worker(int(sys.argv[2]))
        return
    against_ldpc("Code 2", code2())
    for path in sys.argv[1:]:
        against_ldpc(Path(path).name, nbsc.read_code(path))
    scaling()


if __name__ == "__main__":
    main()
