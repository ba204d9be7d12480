"""`encode` and `decode` on one core: their speed, and whether their memory grows. Run it on an idle machine.

Usage: python benchmarks/real_data.py [speed] [memory]
"""

import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
from timing import alternate, show

import nbsc

TLC = nbsc.read_levels("tlc-retention")
SECTOR: dict[str, Any] = {"q": 8, "rows": 8, "column_weights": "2:7 3:53 8:12", "p": 171, "effort": 0.01}
BINARY: dict[str, Any] = {"q": 2, "rows": 12, "column_weights": "3:53 4:36 12:19", "p": 342, "effort": 0.003}
PAGE = SECTOR | {"p": 684}
FRAMES = 1024
PRINT_PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def random_bytes(size: int) -> bytes:
    return np.random.default_rng(0).bytes(size)


def encoding() -> None:
    rows = []
    nbsc.encode_bytes(nbsc.design("cv", kappa=7, length=3), b"compile")
    for name, options in {"4 KiB, GF(8)": SECTOR, "4 KiB, binary": BINARY, "16 KiB, GF(8)": PAGE}.items():
        code, data = nbsc.design(**options), random_bytes(50_000_000)
        began = time.process_time()
        nbsc.encode_bytes(code, b"", jobs=1)
        set_up = time.process_time()
        nbsc.encode_bytes(code, data, jobs=1)
        rows.append([name, f"{set_up - began:.1f}", f"{len(data) / 1e6 / (time.process_time() - set_up):.0f}"])
    show(["encode", "seconds to set up", "MB/s"], rows)


def microseconds(work: Any) -> float:
    began = time.process_time()
    work()
    return 1e6 * (time.process_time() - began) / FRAMES


def decoding() -> None:
    rows, codes = [], {8: nbsc.design(**SECTOR), 2: nbsc.design(**BINARY)}
    for q, decoder in (8, "sum-product"), (8, "min-max"), (2, "sum-product"), (2, "min-sum"):
        for rber in (4e-3, 8e-3):
            code, channel = codes[q], nbsc.levels(TLC, rber=rber)
            reads = nbsc.read_back(code, channel, nbsc.encode_bytes(code, random_bytes(4096 * FRAMES)))
            simulate = partial(nbsc.simulate, code, channel, decoder, max_frames=FRAMES, jobs=1)
            decode = partial(nbsc.decode_bytes, code, reads, channel, decoder, jobs=1)
            times = alternate({"simulate": partial(microseconds, simulate), "decode": partial(microseconds, decode)}, 3)
            ratio = median(times["decode"] / times["simulate"])
            rows.append(
                [f"GF({q}), {decoder}", rber, *(f"{median(each):.0f}" for each in times.values()), f"{ratio:.2f}"]
            )
    show(["4 KiB on TLC", "RBER", "simulate, µs a frame", "decode", "times as long"], rows)


def peak_megabytes(folder: str, line: str) -> str:
    """A process starts with its parent's peak, so a small one stands between."""
    command = [sys.executable, "-c", PRINT_PEAK, sys.executable, "-m", "nbsc", *line.split()]
    kilobytes = int(subprocess.check_output(command, cwd=folder))
    return f"{kilobytes / 1000:.0f}"


def memory() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        nbsc.write_code(nbsc.design(**SECTOR), f"{folder}/code.json")
        for megabytes in (1, 10, 100):  # the first may compile
            with Path(folder, "data").open("wb") as file:
                file.writelines(random_bytes(1_000_000) for _ in range(megabytes))
            lines = "encode code.json data -o words", "decode code.json words --channel bsc --rber 5e-3 -o again"
            rows.append([megabytes, *(peak_megabytes(folder, f"{line} -j 1") for line in lines)])
    show(["MB of data", "peak MB of encode", "of decode"], rows[1:])


if __name__ == "__main__":
    if "memory" in sys.argv or not sys.argv[1:]:
        memory()
    if "speed" in sys.argv or not sys.argv[1:]:
        encoding()
        decoding()
