"""The values that workflow/report/reproduction.md shows, from the tables of the experiment `paper`."""

from collections.abc import Mapping
from statistics import median
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from nbsc.workflow import binomial_interval, render
from paper import claims
from paper.comparisons import ENOUGH_ERRORS, Interval, orders_between, rber_at, rber_gain, trusted_points

CODES = [f"code{number}" for number in range(1, 7)]
UBER_LEVELS = (1e-7, 1e-9, 1e-11)
PRISM = "6,0,0,9,0"
FLOOR_FER = 1e-2  # a point above this is in the waterfall
Draws = dict[str, dict[str, str]]  # for each of the paper's codes, the name of each draw by its seed


class StageGain(NamedTuple):
    """A stage's gain at one RBER: over the `draws` that have both points, and for the first draw alone."""

    rber: float
    draws: int
    over_draws: Interval
    first: Interval | None


def reproduction_page(config: Mapping[str, Any], study: Mapping[str, Any], tables: Mapping[str, pd.DataFrame]) -> str:
    points, draws = trusted_points(tables["uber"]), _draws(config)
    curves = {name: points[points["code"] == name] for name in config["codes"]}
    table1 = tables["table1"]
    uber = tables["uber"]
    return render(
        "reproduction.md",
        config=config,
        study=study,
        claims=claims,
        cells=table1.set_index(["technique", "p"]),
        sizes=table1[["p", "length"]].drop_duplicates().to_numpy().tolist(),
        codes=tables["codes"].set_index("code"),
        draws=draws,
        stages=[(stage, _stage_gains(curves, draws, stage)) for stage in claims.STAGES],
        warned=int(uber["warning"].notna().sum()),
        rber_gains=_rber_gains(curves, config["sector_bits"]),
        prisms=[_prisms(tables, code) for code in ("code2", "code4")],
        census=_census(tables["census"], draws),
        shares=_shares(tables["shares"], draws, points),
        validation=_validation(uber),
        rate=_rate,
        span=_span,
        whole=lambda count: f"{round(count):,}",
        median=median,
        known=pd.notna,
    )


def _rate(value: float | None) -> str:
    return "out of range" if value is None else f"{value:.1e}".replace("e-0", "e-")


def _span(interval: Interval | None, digits: int = 2, unit: str = "") -> str:
    if interval is None:
        return "no data"
    value, low, high = (f"{part:,.{digits}f}{unit}" for part in interval)
    return f"{value} ({low} to {high})"


def _draws(config: Mapping[str, Any]) -> Draws:
    """The first draw of Code 4 is `code4`, and the others are the members of the sweep `code4-draw`."""
    draws = {code: {"first": code} for code in CODES}
    for name, entry in config["codes"].items():
        if "sweep" in entry and (code := entry["sweep"]["of"].removesuffix("-draw")) in draws:
            draws[code][entry["sweep"]["at"]["seed"]] = name
    return draws


def _stage_gains(curves: Mapping[str, pd.DataFrame], draws: Draws, stage: claims.Stage) -> list[StageGain]:
    """At each RBER that more than half of the draws have, from the highest down."""
    seeds = [seed for seed in draws[stage.before] if seed in draws[stage.after]]
    gains: dict[float, dict[str, Interval]] = {}
    for seed in seeds:
        before, after = (curves[draws[code][seed]].set_index("rber") for code in (stage.before, stage.after))
        for rber in before.index.intersection(after.index):
            gains.setdefault(rber, {})[seed] = orders_between(before.loc[rber], after.loc[rber])

    rows = []
    for rber, by_seed in sorted(gains.items(), reverse=True):
        values = [gain.value for gain in by_seed.values()]
        if 2 * len(values) > len(seeds):
            spread = Interval(median(values), min(values), max(values))
            rows.append(StageGain(rber, len(values), spread, by_seed.get("first")))
    return rows


def _rber_gains(curves: Mapping[str, pd.DataFrame], sector_bits: int) -> list[dict[str, Any]]:
    rows = []
    for code, claim in claims.RBER_GAINS.items():
        for level in UBER_LEVELS:
            worse, better, fer = curves[code], curves["code6"], level * sector_bits
            rbers = {"other": rber_at(worse, "fer", fer), "own": rber_at(better, "fer", fer)}
            rows.append({"code": code, "claim": claim, "level": level, "gain": rber_gain(worse, better, fer)} | rbers)
    return rows


def _prisms(tables: Mapping[str, pd.DataFrame], code: str) -> dict[str, Any]:
    profile, census = (tables[name][tables[name]["code"] == code] for name in ("profiles", "census"))
    seen, total = int(profile[profile["gast"] == PRISM]["count"].sum()), int(profile["count"].sum())
    row = {"code": code, "instances": census[census["class"] == PRISM]["count"].sum(), "seen": seen, "total": total}
    if total:
        share = Interval(*(100 * part for part in (seen / total, *binomial_interval(seen, total))))
        row |= {"rber": profile["rber"].max(), "share": share, "commonest": profile["gast"].iloc[0]}
    return row


def _size_and_b(name: str) -> str:
    """A GAST's a and b, or a word for the other kinds of failure."""
    return ", ".join(name.split(",")[:2]) if name[0].isdigit() else "no GAST"


def _census(census: pd.DataFrame, draws: Draws) -> pd.DataFrame:
    """[a and b, code]: the median count over the draws that have a census."""
    gasts = census[census["kind"] == "gast"]
    counts = gasts.groupby([gasts["class"].map(_size_and_b), "code"])["count"].sum().unstack(fill_value=0)
    counted = counts.reindex(columns=census["code"].unique(), fill_value=0)
    medians = {code: counted.filter(items=names.values()).median(axis="columns") for code, names in draws.items()}
    return pd.DataFrame(medians).dropna(axis="columns", how="all")


def _shares(shares: pd.DataFrame, draws: Draws, points: pd.DataFrame) -> dict[float, pd.DataFrame]:
    """For each RBER that most draws have, [a and b, code]: the mean share of the trusted estimates, in per cent."""
    shares = shares.merge(points[points["method"] == "estimate"][["code", "rber"]])
    code_of = {name: code for code, names in draws.items() for name in names.values()}
    tables = {}
    for rber, rows in shares.groupby("rber"):
        if 2 * rows["code"].nunique() > len(code_of):
            sums = rows.groupby([rows["gast"].map(_size_and_b), rows["code"].map(code_of)])["share"].sum().unstack()
            tables[float(rber)] = (100 * sums / sums.sum()).fillna(0)
    return dict(sorted(tables.items(), reverse=True))


def _validation(uber: pd.DataFrame) -> list[dict[str, Any]]:
    """The points in the floor that were both measured, with enough errors, and estimated."""
    is_estimate = uber["method"] == "estimate"
    measured = uber[~is_estimate & (uber["frame_errors"] >= ENOUGH_ERRORS) & (uber["fer"] < FLOOR_FER)]
    pairs = []
    for _, row in measured.iterrows():
        estimates = uber[is_estimate & (uber["code"] == row["code"]) & np.isclose(uber["rber"], row["rber"], atol=0)]
        pairs += [{"measured": row, "estimate": estimate} for _, estimate in estimates.iterrows()]
    return pairs
