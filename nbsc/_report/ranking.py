"""The codes of a finished experiment in order of merit, from its tables. The console and the report both show it."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from nbsc._files import PathLike
from nbsc._formats.frames import read_table

RANKED_TABLES = ("tolerance", "uber", "threshold", "codes")
TRUSTED_ERRORS = 20  # a measurement with fewer gives way to an estimate of the same point
OVERLAP = "A range of ranks means that intervals overlap: these results do not decide the order within it."


class Ranking(NamedTuple):
    """A `table` of text, the best first, and a `note` to stand under it."""

    title: str
    table: pd.DataFrame
    note: str


def rankings(tables: Mapping[str, PathLike]) -> list[Ranking]:
    """By tolerance if there is one; else by error rate, for each channel; else by threshold, or by short cycles.

    Args:
        tables: The files of those of `RANKED_TABLES` that the experiment has.
    """
    if "tolerance" in tables:
        return [_by_tolerance(read_table(tables["tolerance"]))]
    if "uber" in tables:
        channels = best_known(read_table(tables["uber"])).groupby("channel", sort=False)
        return [_by_error_rate(rows, f" on {name}" if len(channels) > 1 else "") for name, rows in channels]
    if "threshold" in tables:
        rows = _with_columns(read_table(tables["threshold"]), "rber").sort_values("rber", ascending=False)
        return [_ranked("Thresholds of belief propagation", rows, {"RBER": _rates(rows["rber"])})]
    if "codes" in tables:
        return [_by_cycles(read_table(tables["codes"]))]
    return []


def best_known(points: pd.DataFrame) -> pd.DataFrame:
    """One row of an uber.csv for each point: the measurement if it has enough errors, and else the estimate."""
    is_measured = points["method"] != "estimate"
    merit = pd.Series(1, points.index)
    merit[is_measured] = 0
    merit[is_measured & (points["frame_errors"] >= TRUSTED_ERRORS)] = 2
    places = points.assign(rber=points["rber"].map("{:.6g}".format))[["code", "decoder", "channel", "rber"]]
    best = points.loc[places.loc[merit.sort_values(kind="stable").index].drop_duplicates(keep="last").index]
    curves = points.groupby(["code", "decoder", "channel"], sort=False).ngroup()
    return best.assign(curve=curves).sort_values(["curve", "rber"], ascending=[True, False]).drop(columns="curve")


def _with_columns(table: pd.DataFrame, *names: str) -> pd.DataFrame:
    """A table of an earlier release may lack some."""
    return table.reindex(columns=table.columns.union(names, sort=False))


def _rates(values: pd.Series) -> pd.Series:
    return values.map("{:.2e}".format).where(values.notna(), "-")


def _ranked(
    title: str, rows: pd.DataFrame, columns: Mapping[str, pd.Series], bounds: tuple[pd.Series, pd.Series] | None = None
) -> Ranking:
    """The columns, after the rank and whichever of code, decoder and channel tell the rows apart.

    Args:
        bounds: The ends of each row's interval, of a value that is better if it is lower.
    """
    ranks = [str(place) for place in range(1, len(rows) + 1)]
    if bounds:
        lows, highs = bounds
        ends = [(1 + (highs < low).sum(), len(rows) - (lows > high).sum()) for low, high in zip(*bounds, strict=True)]
        ranks = [str(best) if best == worst else f"{best}-{worst}" for best, worst in ends]
    varying = [name for name in ("decoder", "channel") if name in rows and rows[name].nunique() > 1]
    table = rows[["code", *varying]].assign(**columns)
    table.insert(0, "rank", ranks)
    return Ranking(title, table, OVERLAP if any("-" in rank for rank in ranks) else "")


def _how(row: pd.Series) -> str:
    if pd.notna(row.get("warning")):
        return "NOT TO BE TRUSTED"
    if row["method"] == "waterfall":
        return "waterfall only"
    if row["method"] == "estimate":
        return "estimated"
    return f"measured, errors: {row['frame_errors']:,}" if "frame_errors" in row else "measured"


def _by_tolerance(table: pd.DataFrame) -> Ranking:
    rows = _with_columns(table, "rber", "rber_low", "rber_high", "limited_by", "bch_rber", "limit_rber")
    rows = rows.sort_values("rber", ascending=False, kind="stable")
    columns = {
        "RBER": _rates(rows["rber"]),
        "95% interval": _rates(rows["rber_low"]) + " to " + _rates(rows["rber_high"]),
        "limited by": rows["limited_by"].astype(object).fillna("-"),
        "BCH": _rates(rows["bch_rber"]),
        "limit": _rates(rows["limit_rber"]),
        "how": rows.apply(_how, axis="columns"),
    }
    targets = " or ".join(map("{:g}".format, table["uber"].unique()))
    bounds = -rows["rber_high"].fillna(0), -rows["rber_low"].fillna(0)
    return _ranked(f"The highest RBER at which each code meets UBER {targets}", rows, columns, bounds)


def _fer(row: pd.Series) -> str:
    if not row["fer"]:
        return f"< {row['fer_high']:.2e}"
    if row.get("thin") is True:
        return f"> {row['fer_at_least']:.2e}"
    return f"{row['fer']:.2e}"


def _by_error_rate(points: pd.DataFrame, on_channel: str) -> Ranking:
    """At the quietest of the points that most curves share, as long as half of them have errors there."""
    by_ebn0 = "ebn0" in points and points["ebn0"].notna().all()
    places = points["ebn0" if by_ebn0 else "rber"].map(lambda place: float(f"{place:.6g}"))
    has_errors = (points["fer"] > 0).groupby(places)
    merits = pd.DataFrame({"curves": has_errors.size(), "most_have_errors": has_errors.mean() > 0.5})
    merits["quiet"] = merits.index if by_ebn0 else -merits.index
    place = merits.sort_values(list(merits.columns)).index[-1]

    rows = points[places == place]
    rows = rows.assign(shown=rows["fer"].where(rows["fer"] > 0, rows["fer_high"])).sort_values(["shown", "fer_high"])
    columns = {
        "FER": rows.apply(_fer, axis="columns"),
        "95% interval": _rates(rows["fer_low"]) + " to " + _rates(rows["fer_high"]),
        "how": rows.apply(_how, axis="columns"),
    }
    where = f"Eb/N0 {place:g} dB" if by_ebn0 else f"RBER {place:.3g}"
    return _ranked(f"Frame error rates at {where}{on_channel}", rows, columns, (rows["fer_low"], rows["fer_high"]))


def _by_cycles(table: pd.DataFrame) -> Ranking:
    cycles = ["cycles4", "cycles6", "cycles8"]
    rows = _with_columns(table, *cycles).sort_values(cycles)
    counts = {name: rows[name].map("{:,.0f}".format).replace("nan", "-") for name in ("variables", *cycles)}
    return _ranked("Short cycles", rows, counts)
