"""Why the CPO, and removal on Code 1, gain less here than in the paper, and whether the paper's means can gain more.

Usage: python benchmarks/gains.py cpo|removal
Each figure is a median, with the least and the most of the draws.
"""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from timing import show

import nbsc

SIZE: dict[str, Any] = {"kappa": 19, "length": 20}
CPO_SEEDS, REMOVAL_SEEDS = range(1, 9), range(1, 4)
EFFORT = 0.2  # of each estimate
Row = dict[str, Any]


def spread(values: Sequence[float] | pd.Series, style: str) -> str:
    return f"{np.median(values):{style}} ({min(values):{style}} to {max(values):{style}})"


def gasts_of(census: nbsc.Census, start: str) -> int:
    return sum(count for name, count in census.gasts.items() if name.startswith(start))


def measured(code: nbsc.Code, rber: float, seed: int) -> Row:
    cycles, census = nbsc.count_cycles(code), nbsc.census(code, 6, 2)
    found = nbsc.estimate(code, nbsc.nlm(rber=rber), effort=EFFORT, seed=seed)
    row = {
        "6-cycles": cycles.cycles6,
        "chordless 8-cycles": cycles.cycles8_chordless,
        "(4,2) GASTs": gasts_of(census, "4,2,"),
        "(6,0) GASTs": gasts_of(census, "6,0,"),
        "(6,1) GASTs": gasts_of(census, "6,1,"),
        "(6,2) GASTs": gasts_of(census, "6,2,"),
        "fer": found.fer,
        "thin": found.thin,
    }
    print(seed, row, found.shares, file=sys.stderr, flush=True)
    return row


def compare(draws: dict[str, list[Row]]) -> None:
    """A column for each variant. A gain is in orders of FER, over the same draw of the first variant."""
    tables = {name: pd.DataFrame(rows) for name, rows in draws.items()}
    first = next(iter(tables.values()))
    counted = first.columns.drop(["fer", "thin"])
    rows = [[name, *(spread(table[name], ",.0f") for table in tables.values())] for name in counted]
    rows.append(["FER", *(spread(table["fer"], ".1e") for table in tables.values())])
    rows.append(["gain", *(spread(np.log10(first["fer"] / table["fer"]), ".2f") for table in tables.values())])
    rows.append(["thin estimates", *(str(table["thin"].sum()) for table in tables.values())])
    show(["", *tables], rows)


def cpo() -> None:
    """At RBER 4e-3. The variants of a draw share their partition and their weights."""
    variants: dict[str, dict[str, Any]] = {
        "Code 3": {"method": "oo"},
        "Code 4": {"method": "oo-cpo"},
        "with 8-cycles": {"method": "oo-cpo", "objective": "balanced"},
    }
    draws: dict[str, list[Row]] = {}
    for name, options in variants.items():
        draws[name] = [measured(nbsc.design(**SIZE, **options, seed=seed), 4e-3, seed) for seed in CPO_SEEDS]
    compare(draws)


def removal() -> None:
    """At RBER 1e-3. Code 5 is as in config/paper.yaml."""
    draws: dict[str, list[Row]] = {"Code 1": [], "Code 5": [], "aimed at a ≤ 6": []}
    for seed in REMOVAL_SEEDS:
        code = nbsc.design("uncoupled", **SIZE, seed=seed)
        profile = nbsc.error_profile(code, nbsc.nlm(rber=2.5e-3), max_frames=200_000, max_errors=100, seed=seed)
        draws["Code 1"].append(measured(code, 1e-3, seed))
        for name, size in (("Code 5", 4), ("aimed at a ≤ 6", 6)):
            removed = nbsc.remove_gasts(code, size, 2, profile=profile.counts, effort=0.5, seed=seed)
            draws[name].append(measured(removed.code, 1e-3, seed))
    compare(draws)


if __name__ == "__main__":
    {"cpo": cpo, "removal": removal}[sys.argv[1]]()
