"""Designs on protographs: what each costs, and its quick waterfall beside that of a prototype with random powers.

Usage: python benchmarks/protographs.py [NAME ... | floor]
"""

import sys
import time
from collections.abc import Iterator
from typing import Any, NamedTuple

from timing import show

import nbsc

EFFORT, SEED = 0.1, 1
BAND_EFFORT = 6  # at the default a band gets 32 frames, which leave its waterfall uncertain by 5%
TLC: dict[str, Any] = {"channel": {"levels": nbsc.read_levels("tlc-retention")}, "sector_bits": 32768}
RING = {"length": 4, "tail_biting": True, "rows": 4, "local_rows": 3, "p": 342}


class Case(NamedTuple):
    """The options of a `design`, and the tolerance of its prototype's waterfall within so many `iterations`."""

    design: dict[str, Any]
    prototype: float
    iterations: int = 50


def block(q: int, rows: int, column_weights: str, p: int) -> dict[str, Any]:
    return {"q": q, "rows": rows, "column_weights": column_weights, "p": p}


def band(column_weights: str, memory: int, length: int, cut_rows: int) -> dict[str, Any]:
    return block(8, 1, column_weights, 49248 // 10 // length) | {
        "memory": memory,
        "length": length,
        "cut_rows": cut_rows,
    }


CASES = {
    "paper-gf4": Case(block(4, 4, "3:12 4:12", 301), 1.56e-2),
    "paper-gf4-heavy": Case(block(4, 8, "3:36 8:12", 150), 1.74e-2),
    "paper-gf4-light": Case(block(4, 7, "2:6 3:28 7:8", 172), 1.82e-2),
    "paper-gf16-heavy": Case(block(16, 7, "3:36 7:6", 86), 1.68e-2),
    "paper-gf16-light": Case(block(16, 7, "2:6 3:30 7:6", 86), 1.76e-2),
    "paper-gf16-lighter": Case(block(16, 7, "2:12 3:24 7:6", 86), 1.87e-2),
    "paper-gf64": Case(block(64, 6, "2:18 3:18", 66), 1.85e-2),
    "sector": Case(block(8, 4, "3:28 4:8", 342), 8.8e-3),
    "sector-heavy": Case(block(8, 8, "3:60 8:12", 171), 9.3e-3),
    "sector-light": Case(block(8, 8, "2:7 3:53 8:12", 171), 9.6e-3),
    "page": Case(block(8, 4, "3:28 4:8", 1368), 1.08e-2),
    "page-light": Case(block(8, 8, "2:8 3:54 8:10", 684), 1.15e-2),
    "page-band3": Case(band("3:10", 2, 18, 0), 1.07e-2, 150),
    "page-band4": Case(band("4:10", 3, 18, 1), 1.09e-2, 150),
    "page-band34": Case(band("3:5 4:5", 3, 18, 1), 1.09e-2, 150),
    "page-band-cut2": Case(band("4:10", 3, 9, 2), 1.18e-2, 150),
    "page-chain": Case(block(8, 4, "3:33 8:7", 136) | {"length": 9}, 1.12e-2),
    "page-ring": Case({"q": 8, "gamma": 4, "kappa": 36, **RING}, 9.8e-3),
    "page-global": Case({"q": 8, "column_weights": "3:28 7:8", "memory": 3, **RING}, 1.04e-2),
}


def rows() -> Iterator[list[Any]]:
    nbsc.design(**block(4, 4, "3:8", 31), effort=0.001)  # compile
    for name in sys.argv[1:] or CASES:
        case, began = CASES[name], time.process_time()
        code = nbsc.design(**case.design, effort=EFFORT, seed=SEED)
        seconds, report = time.process_time() - began, code.origin["design"]
        options: dict[str, Any] = {"decoder": nbsc.Decoder(max_iterations=case.iterations), "seed": SEED}
        options |= {} if name.startswith("paper") else TLC
        found = nbsc.tolerance(code, waterfall=True, effort=BAND_EFFORT if "band" in name else 1, **options)
        assert found.rber is not None
        row = [name, found.bits, f"{seconds:.0f}", report["cycles4"], report["cycles6"], f"{found.rber:.3e}"]
        row += [f"{case.prototype:.2e}", f"{found.rber / case.prototype:.3f}"]
        print(*row, sep=" | ", file=sys.stderr, flush=True)
        yield row


def floor() -> None:
    """The band with two rows cut has the best waterfall. The prototype's FER there was 1e-2, from light codewords."""
    case = CASES["page-band-cut2"]
    code, decoder = nbsc.design(**case.design, effort=EFFORT, seed=SEED), nbsc.Decoder(max_iterations=case.iterations)
    channel = nbsc.levels(**TLC["channel"], rber=case.prototype)
    estimated = nbsc.estimate(code, channel, decoder, effort=0.3, seed=SEED)
    measured = nbsc.simulate(code, channel, decoder, max_frames=10_000, max_errors=30, seed=SEED)
    table = [
        [each.kind, *(f"{fer:.2e}" for fer in (each.fer, each.fer_low, each.fer_high))]
        for each in (estimated, measured)
    ]
    show(["by", "FER", "95% low", "95% high"], table)
    print(estimated.shares, estimated.methods, estimated.warning)


if __name__ == "__main__":
    if sys.argv[1:] == ["floor"]:
        floor()
    else:
        show(
            ["design", "bits", "core-seconds", "4-cycles", "6-cycles", "waterfall", "prototype", "ratio"], list(rows())
        )
