"""How right, how honest and how quick estimates are, at default effort and with the seed 1.

Usage: python benchmarks/estimates.py CHECK [NAME ...]
The checks are monte-carlo, known, exact, planted, honest, tolerance, cost and removal. Names pick some of their rows.
`known` takes AFF3CT's matrix of IEEE 802.3an, which is not shipped, from the file that ETHERNET names.
"""

import os
import resource
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats
from timing import ROOT, shipped_code, show

import nbsc
from nbsc._simulation.montecarlo import binomial_interval

sys.path.append(str(ROOT / "tests"))
from oracles import bounded_distance, planted  # type: ignore[import-not-found]

SEED, HONEST_SEEDS, HONEST_ERRORS, HONEST_FRAMES = 1, range(1, 21), 20_000, 500_000_000
CHAIN_ERRORS = 400
TLC = {"levels": nbsc.read_levels("tlc-retention")}
Row = dict[str, Any]


def is_wanted(name: str) -> bool:
    return len(sys.argv) == 2 or name in sys.argv[2:]


def timed(function: Callable[..., Any], *arguments: Any, **options: Any) -> tuple[Any, str]:
    """The result, and its core-seconds."""
    began = time.process_time()
    return function(*arguments, **{"seed": SEED} | options), f"{time.process_time() - began:.0f}"


def cells(found: nbsc.Estimate) -> Row:
    interval = f"{found.fer_low:.2g} to {found.fer_high:.2g}"
    return {"estimate": "thin" if found.thin else f"{found.fer:.3g}", "95%": interval}


def against(truth: float, *point: Any) -> Row:
    found, seconds = timed(nbsc.estimate, *point)
    ratios = {"ratio": f"{found.fer / truth:.2f}", "of the undetected part": f"{found.undetected_fer / truth:.2f}"}
    return {"truth": f"{truth:.3g}", **cells(found), **ratios, "core-seconds": seconds}


def monte_carlo() -> Iterator[Row]:
    for point in pd.read_csv(Path(__file__).with_name("monte_carlo.csv"), comment="#").to_dict("records"):
        if not is_wanted(point["code"]):
            continue
        low, high = binomial_interval(int(point["frame_errors"]), int(point["frames"]))
        found, seconds = timed(nbsc.estimate, shipped_code(point["code"]), nbsc.nlm(rber=float(point["rber"])))
        yield {
            "code": point["code"],
            "RBER": point["rber"],
            "Monte Carlo": f"{low:.2g} to {high:.2g}",
            **cells(found),
            "ratio": f"{found.fer * point['frames'] / point['frame_errors']:.2f}",
            "times outside": f"{max(low / found.fer, found.fer / high, 1):.2f}",
            "by": ", ".join(found.methods),
            "core-seconds": seconds,
        }


def known() -> Iterator[Row]:
    """Against the lower bounds of samplers that were written apart from nbsc, and AFF3CT's reference."""
    gf16, tiny = shipped_code("gf16"), nbsc.read_code(ROOT / "tests/data/faults/tiny_gf4.json")
    points: dict[str, tuple[Any, ...]] = {
        "gf16-high": (5.4e-11, gf16, nbsc.nlm(rber=1.69e-2)),
        "gf16-low": (6.6e-12, gf16, nbsc.nlm(rber=1.25e-2)),
        "code7": (8.6e-10, shipped_code("code7"), nbsc.nlm(rber=2e-3)),
        "erasures": (9.4e-17, tiny, nbsc.bec(1e-4)),
    }
    if path := os.environ.get("ETHERNET"):
        decoder = nbsc.Decoder(max_iterations=100, precision="single")
        points["ethernet"] = 5.07e-8, nbsc.read_code(path), nbsc.awgn(4.4), decoder
    for name in filter(is_wanted, points):
        yield {"point": name} | against(*points[name])


def exact() -> Iterator[Row]:
    def repetition(length: int) -> nbsc.Code:
        return nbsc.Code.from_matrix(np.eye(length - 1, length, dtype=int) + np.eye(length - 1, length, 1, dtype=int))

    for ebn0 in (10.5, 14, 15.8):
        truth = stats.norm.sf(np.sqrt(2 * 10 ** (ebn0 / 10)))
        yield {"case": f"repetition, {ebn0} dB"} | against(truth, repetition(3), nbsc.awgn(ebn0))
    for flip in (5e-3, 5e-5, 5e-7):
        yield {"case": f"repetition, {flip}"} | against(stats.binom.sf(2, 5, flip), repetition(5), nbsc.bsc(flip))
    for flip in (7e-2, 1.2e-2, 2e-3):
        truth, decoder = stats.binom.sf(7, 15, flip), nbsc.Decoder(bounded_distance)
        yield {"case": f"7 of 15 corrected, {flip}"} | against(truth, repetition(15), nbsc.bsc(flip), decoder)
    matrix = nbsc.design("uncoupled", kappa=3, p=5, length=1, q=2).to_sparse().toarray()
    tiny, errors = nbsc.Code.from_matrix(matrix[:9, :12]), np.array(list(product((0, 1), repeat=12)))
    for flip in (3e-4, 3e-7, 3e-10):
        failed = nbsc.decode(tiny, np.where(errors[..., None] == [0, 1], 1 - flip, flip)).words.any(axis=1)
        truth = np.where(errors, flip, 1 - flip).prod(axis=1)[failed].sum()
        yield {"case": f"12 bits, {flip}"} | against(truth, tiny, nbsc.bsc(flip))


def pairwise_error(transition: np.ndarray, value: int, weight: int) -> float:
    """The chance that a word which differs by `value` in so many cells is likelier than the random word sent."""
    step, symbols = 0.01, np.arange(len(transition))  # log likelihood ratios are rounded to this step
    ratios = np.rint(np.log(transition[symbols ^ value] / transition) / step).astype(int).ravel()
    of_one_cell = np.bincount(ratios - ratios.min(), transition.ravel() / len(transition))
    of_all = reduce(np.convolve, [of_one_cell] * weight)
    tie = -weight * ratios.min()
    return float(of_all[tie + 1 :].sum() + of_all[tie] / 2)


def planted_words() -> Iterator[Row]:
    """The truth is the word's own pairwise error rate, which is a lower bound."""
    channel = nbsc.nlm(rber=1.4e-2)
    for weight in (8, 10, 12, 14):
        if is_wanted(str(weight)):
            code, _ = planted(shipped_code("mixed"), weight, SEED)
            truth = sum(pairwise_error(channel.transition, value, weight) for value in range(1, code.q))
            yield {"weight": weight} | against(truth, code, channel)


def _over_seeds(code: nbsc.Code, flip: float, errors: int, effort: float) -> Row:
    """Against Monte Carlo with so many errors. Plain frames are not allowed, so the two methods have to do the work."""
    from nbsc._estimation import pilot

    pilot.COUNTED_ERRORS = pilot.SPLITTING_SAMPLES = 10**12
    truth = nbsc.simulate(code, nbsc.bsc(flip), max_frames=HONEST_FRAMES, max_errors=errors).fer
    found = [nbsc.estimate(code, nbsc.bsc(flip), effort=effort, seed=seed) for seed in HONEST_SEEDS]
    return {
        "RBER": flip,
        "Monte Carlo": f"{truth:.3g}",
        "mean estimate": f"{np.mean([each.fer for each in found]):.3g}",
        "large failures": f"{np.mean([each.shares.get('large', 0) for each in found]):.0%}",
        "thin": sum(each.thin for each in found),
        "intervals that hold it": sum(each.fer_low <= truth <= each.fer_high for each in found),
    }


def honest() -> Iterator[Row]:
    """A code of 424 bits tests forcing, and the waterfall of a chain of 5,856 bits tests splitting in spots."""
    code = nbsc.design("block", gamma=3, kappa=8, p=53, q=2, effort=0.002)
    for region, flip in (("waterfall", 2e-2), ("knee", 1.5e-2), ("floor", 1e-2)):
        if is_wanted(region):
            yield {"region": region} | _over_seeds(code, flip, HONEST_ERRORS, effort=1)
    if is_wanted("chain"):
        chain = nbsc.design("joint", gamma=5, kappa=12, p=61, length=8, q=2, effort=0.002)
        yield {"region": "chain"} | _over_seeds(chain, 5.4e-2, CHAIN_ERRORS, effort=0.2)


def tolerance() -> Iterator[Row]:
    for name in filter(is_wanted, ("gf16", "mixed", "code6", "sector")):
        options: dict[str, Any] = {"channel": TLC, "sector_bits": 32768} if name == "sector" else {}
        _, quick_seconds = timed(nbsc.tolerance, shipped_code(name), waterfall=True, **options)
        found, seconds = timed(nbsc.tolerance, shipped_code(name), **options)
        yield {
            "code": name,
            "tolerance": f"{found.rber:.3e} ({found.rber_low:.3e} to {found.rber_high:.3e})",
            "limited by": found.limited_by,
            "FER there, over the target": f"{found.confirmed_fer / found.uber / found.sector_bits:.2f}",
            "warning": found.warning,
            "core-seconds": seconds,
            "waterfall": f"{found.waterfall_rber:.3e}",
            "its core-seconds": quick_seconds,
        }


def cost() -> Iterator[Row]:
    """Code 6, and its chain ten times as long."""
    code = shipped_code("code6")
    own = code.coupling
    assert own is not None
    longer = nbsc.Code.from_coupling(nbsc.Coupling(own.partition, own.powers, own.p, 10 * own.length), q=4)
    for each, effort in ((code, 0.002), (code, 0.02), (code, 0.1), (code, 1), (longer, 0.1)):
        _, seconds = timed(nbsc.estimate, each, nbsc.nlm(rber=4e-3), effort=effort)
        memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
        yield {"symbols": each.variables, "effort": effort, "core-seconds": seconds, "GB so far": f"{memory:.1f}"}


def removal() -> Iterator[Row]:
    """Codes 5 and 6 are Codes 1 and 4 after `remove-gasts`. Monte Carlo measures the waterfall at the last RBER."""
    cases = {"gf16": (1.69e-2, None, 2.3e-2), "code1": (1e-3, "code5", 7e-3), "code4": (4e-3, "code6", 1.8e-2)}
    for name in filter(is_wanted, cases):
        rber, by_gasts, in_waterfall = cases[name]
        code, channel = shipped_code(name), nbsc.nlm(rber=rber)
        found, seconds = timed(nbsc.remove_patterns, code, channel)
        runs = [nbsc.simulate(each, nbsc.nlm(rber=in_waterfall), max_errors=200) for each in (code, found.code)]
        yield {
            "code": name,
            "RBER": rber,
            "before": " ".join(cells(found.before).values()),
            "remove-patterns": " ".join(cells(found.after).values()),
            "remove-gasts": by_gasts
            and " ".join(cells(timed(nbsc.estimate, shipped_code(by_gasts), channel)[0]).values()),
            "changes": found.changes,
            "waterfall": " to ".join(f"{run.fer:.2e} ({run.frame_errors})" for run in runs),
            "core-seconds": seconds,
        }


def report(rows: Iterable[Row]) -> None:
    """Each row also goes to standard error as it comes, since a check takes up to an hour."""
    table = []
    for row in rows:
        print(*row.values(), sep=" | ", file=sys.stderr, flush=True)
        table.append(row)
    show(list(table[0]), [list(row.values()) for row in table])


if __name__ == "__main__":
    checks = {"monte-carlo": monte_carlo, "known": known, "exact": exact, "planted": planted_words}
    checks |= {"honest": honest, "tolerance": tolerance, "cost": cost, "removal": removal}
    report(checks[sys.argv[1]]())
