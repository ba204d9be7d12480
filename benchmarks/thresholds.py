"""Density evolution at default effort, beside published thresholds, and how long each takes."""

import time

import numpy as np
from scipy import stats
from timing import shipped_code, show

import nbsc

REGULAR = nbsc.Protograph([[3, 3]])
AR4JA = nbsc.Protograph([[1, 2, 0, 0, 0], [0, 3, 1, 1, 1], [0, 1, 2, 1, 2]], punctured=[1])


def band(length: int, cut_rows: int = 0) -> nbsc.Protograph:
    return nbsc.Protograph(np.ones((3, 1, 2), int), length, cut_rows=cut_rows)


def with_locality(rows: int, columns: int, coupled_rows: int, length: int) -> nbsc.Protograph:
    first = np.ones((rows, columns), int)
    for row in range(coupled_rows):
        first[row, (row + 1) * (columns // (coupled_rows + 1)) :] = 0
    return nbsc.Protograph([first, 1 - first], length)


def main() -> None:
    cases: list[tuple[str, nbsc.Code | nbsc.Protograph, str, str]] = [
        ("(3,6)", REGULAR, "bec", "0.4294"),
        ("band, L = 50", band(50), "bec", "0.4881"),
        ("band, L = 9", band(9), "bec", "0.51203"),
        ("band, L = 9, one row cut", band(9, 1), "bec", "0.49174"),
        ("AR4JA", AR4JA, "bec", "0.4387"),
        ("locality (3, 6, 1, 3)", with_locality(3, 6, 1, 3), "bec", "0.4772"),
        ("locality (5, 10, 2, 6)", with_locality(5, 10, 2, 6), "bec", "0.4148"),
        ("(3,6)", REGULAR, "bsc", "0.084"),
        ("(3,6)", REGULAR, "awgn", "σ = 0.881"),
        ("(3,19), GF(4)", shipped_code("code1"), "nlm", ""),
        ("Code 6", shipped_code("code6"), "nlm", ""),
    ]
    rows = []
    for name, code, channel, published in cases:
        began = time.process_time()
        rber = nbsc.threshold(code, channel).rber
        found = f"σ = {1 / stats.norm.isf(rber):.4f}" if channel == "awgn" else f"{rber:.4g}"
        rows.append([name, channel, found, published, f"{time.process_time() - began:.1f}"])
    show(["ensemble", "channel", "threshold", "published", "core-seconds"], rows)


if __name__ == "__main__":
    main()
