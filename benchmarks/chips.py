"""What the decoders in fixed point lose, at their defaults, and min-sum beside AFF3CT.

Usage: python benchmarks/chips.py losses [Q ...] | gf16 | aff3ct MATRIX_OF_802.3AN
"""

import sys
from collections.abc import Iterator
from typing import Any

from timing import shipped_code, show

import nbsc

BITS, SEED, EFFORT = 14_400, 1, 0.3
COLUMNS_FOR_A_ROW, LEAST_P = 8, 67  # a smaller p leaves 4-cycles at column weight 6
CHANNELS: dict[str, Any] = {
    "BSC": "bsc",
    "TLC": {"levels": nbsc.read_levels("tlc-retention"), "llr_table": [5, -5]},
}
BOTH = ["min-sum", "min-max"]
DECODERS = {2: ["min-sum"], 4: BOTH, 8: BOTH, 16: BOTH, 32: ["min-max"], 64: ["min-max"]}
# AFF3CT's reference is in floating point, so the costs are as fine and reach as far as they can.
AFF3CT = nbsc.Decoder("min-sum", schedule="flooding", normalise=0.5, max_iterations=30, bits=10, step=0.05)
AFF3CT_FERS = {4.0: 1.65e-4, 4.5: 4.06e-9}


def waterfall(code: nbsc.Code, channel: Any, decoder: str, effort: float = EFFORT) -> float:
    found = nbsc.tolerance(code, channel, decoder, waterfall=True, effort=effort, seed=SEED)
    assert found.rber is not None
    return found.rber


def losses() -> Iterator[list[Any]]:
    """Regular block codes of rate 7/8. Binary min-max is min-sum."""
    for q in map(int, sys.argv[2:] or list(map(str, DECODERS))):
        for weight in range(3, 7):
            columns = COLUMNS_FOR_A_ROW * weight
            shape: dict[str, Any] = {"rows": weight, "column_weights": f"{weight}:{columns}"}
            code = nbsc.design(
                **shape, q=q, p=max(BITS // (q.bit_length() - 1) // columns, LEAST_P), effort=0.01, seed=SEED
            )
            best = {name: waterfall(code, channel, "sum-product") for name, channel in CHANNELS.items()}
            for decoder in DECODERS[q]:
                lost = [1 - waterfall(code, CHANNELS[name], decoder) / rber for name, rber in best.items()]
                row = [q, weight, decoder, *(f"{each:.1%}" for each in lost)]
                print(*row, file=sys.stderr, flush=True)
                yield row


def gf16() -> None:
    best, reached = (waterfall(shipped_code("gf16"), "nlm", name, 1) for name in ("sum-product", "min-max"))
    print(f"The GF(16) block: sum-product {best:.3e}, min-max {reached:.3e}, which is {1 - reached / best:.1%} less.")


def aff3ct(path: str) -> None:
    code = nbsc.read_code(path)
    measured: Any = nbsc.simulate(code, nbsc.awgn(4.0), AFF3CT, max_frames=10**7, max_errors=300, seed=SEED)
    estimated = nbsc.estimate(code, nbsc.awgn(4.5), AFF3CT, seed=SEED)
    rows = [
        [ebn0, published, *(f"{fer:.3g}" for fer in (found.fer, found.fer_low, found.fer_high))]
        for (ebn0, published), found in zip(AFF3CT_FERS.items(), [measured, estimated], strict=True)
    ]
    show(["Eb/N0", "AFF3CT", "nbsc", "95% low", "95% high"], rows)


if __name__ == "__main__":
    if sys.argv[1] == "losses":
        show(["q", "column weight", "decoder", *CHANNELS], list(losses()))
    elif sys.argv[1] == "gf16":
        gf16()
    else:
        aff3ct(sys.argv[2])
