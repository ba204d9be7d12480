"""Sorting rows of results into curves, so that unlike runs are never joined."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from nbsc._channels.kinds import AXES
from nbsc._errors import InputError
from nbsc._formats.results import kind_of_result
from nbsc._formats.tables import is_thin, number
from nbsc._options import SECTOR_BITS
from nbsc._progress import log
from nbsc._wording import setting_text

MEASURED = "measured"
ESTIMATED = "estimated"
DOUBTFUL = "estimated, not to be trusted"
THIN = "thin estimate: lower bound"
GIVEN = "given"
REFERENCE = "reference"


def _what_the_point_changes(settings: Mapping[str, Any]) -> tuple[str, ...]:
    if ":" in str(settings.get("kind")):
        return "transition", "means", "deviations"
    return ("means", "deviations") if "age" in settings else ()


def _is_vague(row: Mapping[str, Any]) -> bool:
    """Whether it is a result of release 1 or 2, which did not always record all that tells curves apart."""
    channel = row.get("channel")
    if not isinstance(channel, Mapping) or "matrix" in row:
        return False
    has_unsaid_table = channel.get("kind") == "levels" or ":" in str(channel.get("kind"))
    return has_unsaid_table or ("task" in row and "decoder" not in row)


def _traits(row: Mapping[str, Any]) -> dict[str, str]:
    """All that tells a row's curve from another's with the same code, in words."""
    traits = {}
    for part in ("decoder", "channel"):
        settings = row.get(part) or {}
        if not isinstance(settings, Mapping):
            traits[part] = str(settings)
            continue
        own = {name: value for name, value in settings.items() if name not in AXES}
        if "levels" in own:  # the table says it all
            own = {name: value for name, value in own.items() if name not in ("means", "deviations")}
        if "deviations" in own and "scale" in settings:  # the point has changed them
            own["deviations"] = [float(f"{value / settings['scale']:.6g}") for value in own["deviations"]]
        varying = _what_the_point_changes(settings)
        told = {name: value for name, value in own.items() if name not in varying and value != {}}
        traits |= {f"{part} {name}": setting_text(name, value) for name, value in told.items()}
    return traits


def _values(row: Mapping[str, Any], metric: str, sector_bits: int | None) -> tuple[float, float, float]:
    """The metric and its interval. A row's own UBER counts, unless `sector_bits` asks for another."""
    where = row.get("where", "a row")
    rates = {
        name: number(row[name], where)
        for name in ("rber", "fer", "fer_low", "fer_high", "uber", "ber")
        if row.get(name) is not None
    }
    if not all(0 <= value <= 1 for value in rates.values()):
        raise InputError(f"{where}: a rate is not between 0 and 1")
    if not rates.keys() & ({"ber"} if metric == "ber" else {"fer", "uber"}):
        missing = "ber" if metric == "ber" else "fer or uber"
        raise InputError(f"{where}: has no {missing}; expected the results of simulate or estimate, or an uber.csv")
    if sector_bits and row.get("data_bits"):
        sector_bits = min(sector_bits, int(number(row["data_bits"], where)))
    own_bits = number(row.get("sector_bits", sector_bits or SECTOR_BITS.default), where)
    if rates.get("fer") and rates.get("uber"):
        own_bits = rates["fer"] / rates["uber"]
    if not 0 < own_bits < np.inf:
        raise InputError(f"{where}: sector_bits must be positive")
    fer = rates.get("fer", rates.get("uber", 0) * own_bits) if rates.keys() & {"fer", "uber"} else rates["ber"]
    if metric == "ber" and not fer:
        return 0, 0, rates.get("fer_high", 0)  # no more bits are wrong than frames
    factor = {"fer": 1, "uber": 1 / (sector_bits or own_bits), "ber": rates.get("ber", 0) / (fer or 1)}[metric]
    return fer * factor, rates.get("fer_low", fer) * factor, rates.get("fer_high", fer) * factor


def _look(row: Mapping[str, Any]) -> str:
    method = str(row.get("method", kind_of_result(row))).lower()
    if is_thin(row):
        return THIN
    if method == "estimate":
        return DOUBTFUL if row.get("warning") else ESTIMATED
    if method == REFERENCE:
        return REFERENCE
    return MEASURED if "fer_high" in row else GIVEN


def curves_of(
    rows: Iterable[Mapping[str, Any]], metric: str, sector_bits: int | None, labels: Mapping[str, str]
) -> pd.DataFrame:
    """A row for each point, with its `code`, `curve`, `look`, `rber`, `ebn0`, `value`, `low` and `high`."""
    rows = list(rows)
    records, traits = [_record(row, metric, sector_bits, labels) for row in rows], list(map(_traits, rows))
    if not records:
        raise InputError("there are no results to plot")
    table = pd.DataFrame(records)
    described = pd.DataFrame(traits, index=range(len(records)))
    for part in ("decoder", "channel"):
        own = described[[name for name in described if name.startswith(part)]].dropna(how="all")
        telling = [name for name in own if own[name].nunique(dropna=False) > 1]
        headline = [name for name in telling if name in (part, "decoder algorithm", "channel kind")]
        for name in telling:  # a setting that only one algorithm has adds nothing to that algorithm's name
            if (
                name in headline
                or not headline
                or own.groupby(headline, dropna=False)[name].nunique(dropna=False).max() > 1
            ):
                table["curve"] += (", " + described[name]).fillna("")
    _split(table, table.vague & (table[table.vague].groupby("curve").source.transform("nunique") > 1), table.source)
    matrices = table[table.matrix != ""].groupby("curve").matrix.transform("nunique")
    _split(table, matrices > 1, "matrix " + table.matrix.str[:4])
    table["place"] = table.rber.fillna(table.ebn0)
    for name, text in (("source", table.source), ("seed", "seed " + table.seed)):
        clashing = table.groupby(["curve", "look", "place"])[name].transform("nunique") > 1
        _split(table, clashing.groupby(table.curve).transform("any"), text)
    _check_given(table[table.look == GIVEN], metric)
    return table


def _record(row: Mapping[str, Any], metric: str, sector_bits: int | None, labels: Mapping[str, str]) -> dict[str, Any]:
    where, channel, code = row.get("where", "a row"), row.get("channel"), str(row.get("code", "code"))
    place = {"rber": row.get("rber"), "ebn0": channel.get("ebn0") if isinstance(channel, Mapping) else row.get("ebn0")}
    if place["rber"] is None and place["ebn0"] is None:
        raise InputError(f"{where}: has no rber or ebn0; expected the results of simulate or estimate, or an uber.csv")
    return {
        **dict(zip(("value", "low", "high"), _values(row, metric, sector_bits), strict=True)),
        **{name: np.nan if value is None else number(value, where) for name, value in place.items()},
        "code": code,
        "curve": labels.get(code, code),
        "look": _look(row),
        "where": where,
        "source": Path(str(where).partition(", line")[0]).stem if "where" in row else "",
        "seed": str(row.get("seed", "")),
        "matrix": str(row.get("matrix", "")),
        "vague": _is_vague(row),
    }


def _check_given(points: pd.DataFrame, metric: str) -> None:
    """A curve that was typed in has one value at each place, and none that a logarithmic axis would hide."""
    distinct = points.drop_duplicates(["curve", "place", "value"])
    for _, point in distinct[distinct.duplicated(["curve", "place"])].iterrows():
        raise InputError(f"{point['where']}: a second value at {point.place:g}; name each curve in a column `code`")
    for _, point in points[points.value == 0].iterrows():
        log.warning("%s: a %s of 0 cannot be drawn; give its upper bound as fer_high", point["where"], metric)


def _split(table: pd.DataFrame, chosen: pd.Series, text: pd.Series) -> None:
    table["curve"] = table.curve.where(~chosen.reindex(table.index, fill_value=False), table.curve + " (" + text + ")")
