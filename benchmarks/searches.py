"""The design searches at default effort, from scratch, for each seed: their counts and their wall times."""

import sys
import time
from typing import Any

import nbsc

SIZES = [(7, 30), (11, 30), (13, 30), (17, 30), (19, 20)]
CASES: list[dict[str, Any]] = [
    *(
        {"method": method, "kappa": p, "length": length}
        for method in ("mo", "best-ab", "oo-cpo", "joint")
        for p, length in SIZES
    ),
    {"method": "joint", "kappa": 19, "length": 20, "objective": "balanced"},
    {"method": "joint", "kappa": 17, "length": 30, "gamma": 4},
    {"method": "joint", "kappa": 19, "length": 10, "p": 23, "memory": 2, "objective": "cycles8"},
]


def main() -> None:
    for seed in map(int, sys.argv[1:] or (1, 2, 3)):
        for case in CASES:
            began = time.perf_counter()
            code = nbsc.design(**case, seed=seed)
            print(f"seed {seed} {case}: {nbsc.count_cycles(code)} in {time.perf_counter() - began:.0f} s", flush=True)


if __name__ == "__main__":
    main()
