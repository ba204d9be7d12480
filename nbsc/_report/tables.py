"""An experiment's tables, from its jobs' files."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from math import isclose
from typing import TYPE_CHECKING, Any

import pandas as pd

from nbsc._files import PathLike, read_json
from nbsc._formats.results import read_result
from nbsc._report.columns import PARAMETERS, TABLES

if TYPE_CHECKING:  # a table loads only the kind of result that it has
    from nbsc import Census, Estimate, Measurement, Profile, SearchResult, Tolerance
    from nbsc.workflow import CodeFacts, Screening

Cells = dict[str, Any]
# Table I of "High Performance Non-Binary Spatially-Coupled Codes for Flash Memories", for comparison only:
# (3, 3, 3, 0) UGASTs by technique and (p, L), with Section VI's codes at (19, 20).
PAPERS_CYCLES = {
    "uncoupled": {(7, 30): 8820, (11, 30): 36300, (13, 30): 60840, (17, 30): 138720, (19, 20): 129960},
    "cv": {(7, 30): 3290, (11, 30): 14872, (13, 30): 25233, (17, 30): 59024, (19, 20): 55366},
    "mo": {(7, 30): 609, (11, 30): 3850, (13, 30): 6851, (17, 30): 15997},
    "best-ab": {(7, 30): 609, (11, 30): 3520},
    "oo-cpo": {(7, 30): 203, (11, 30): 2596, (13, 30): 5356, (17, 30): 14960, (19, 20): 16340},
}


def gather_table(
    name: str,
    results: Sequence[PathLike],
    labels: Sequence[Mapping[str, Any]],
    facts: Mapping[str, "CodeFacts"],
    chosen: Mapping[str, str],
    sector_bits: int,
) -> pd.DataFrame:
    """One of an experiment's tables. It has all its columns, even those that hold nothing.

    Args:
        name: Such as `uber`.
        results, labels: The file of each job that gives rows, and the names that those rows get.
        facts, chosen: By a code's name: its parameters, and the candidate that `best_of` took for it.
        sector_bits: UBER is FER over this, or over a code's data bits if they are fewer.
    """
    rows = []
    for path, own in zip(results, labels, strict=True):
        found = _ROWS_OF[name](path) if name in _ROWS_OF else [_plain_row(name, path)]
        rows += [{**row, **own} for row in found]
    for row in rows:
        if name == "screening":
            row["code"] = row["of"][row["place"]]
        if facts:
            parameters = vars(facts[row["code"]]) | {"chosen": chosen.get(row["code"])}
            row |= {column: parameters[column] for column in PARAMETERS}
        if name == "uber":
            row["sector_bits"] = min(sector_bits, row["data_bits"] or sector_bits)
            row["uber"] = row["fer"] / row["sector_bits"]
        if name == "tolerance":
            row["held_symbols"] = _held_symbols(facts[row["code"]], row["window"])

    columns = list(dict.fromkeys([*TABLES[name].columns, *(PARAMETERS if facts else ())]))
    return pd.DataFrame(rows, columns=columns, dtype=object)  # so that a whole number stays one beside a blank


def point_row(point: Mapping[str, Any]) -> Cells:
    """A result's point as a row. Its RBER is the channel's own, but spelled as it was asked for if they agree."""
    asked = point["channel"].get("rber", point["rber"])
    return {
        **point["channel"],
        **point,
        "rber": asked if isclose(asked, point["rber"], rel_tol=1e-6) else point["rber"],
    }


def _held_symbols(code: "CodeFacts", window: int | None) -> int:
    if window and code.length:
        return min(window * code.variables // code.length, code.variables)
    return code.variables


def _plain_row(table: str, path: PathLike) -> Cells:
    row = read_result(path).as_dict()
    if not row.keys() & TABLES[table].columns:
        raise LookupError(f"no column of the table {table} is a field of its results: give it a function in _ROWS_OF")
    return row


def _error_rate_row(path: PathLike) -> Iterator[Cells]:
    found = read_result(path)
    row = point_row(found.as_dict())
    if found.kind == "estimate":
        yield row | {"method": "estimate"}
        return
    point: Measurement = found
    within = point.iteration_percentiles
    row |= {"iterations_p50": within.get("50"), "iterations_p99": within.get("99"), "iterations_max": within.get("100")}
    row["stage_frames"] = " ".join(map(str, point.stage_frames)) if len(point.stage_frames) > 1 else None
    row["failed_frames"] = " ".join(map(str, point.failed_frames))
    if "retry" not in point.channel:
        del row["retry_rate"], row["mean_reads"]
    yield row | {"method": "monte-carlo"}


def _tolerance_row(path: PathLike) -> Iterator[Cells]:
    found: Tolerance = read_result(path)
    yield found.as_dict() | {"window": found.decoder.get("window")}


def _tolerance_point_rows(path: PathLike) -> Iterator[Cells]:
    found: Tolerance = read_result(path)
    for point in found.points:
        yield point_row(point) | {"confirms": point is found.points[-1]}


def _share_rows(path: PathLike) -> Iterator[Cells]:
    found: Estimate = read_result(path)
    for kind, share in found.shares.items():
        yield {"rber": point_row(found.as_dict())["rber"], "gast": kind, "share": share}


def _screening_rows(path: PathLike) -> Iterator[Cells]:
    screening: Screening = read_result(path)
    for estimates in screening.rounds:
        for place, found in estimates.items():
            yield point_row(found.as_dict()) | {"place": place}


def _candidate_rows(path: PathLike) -> Iterator[Cells]:
    found: SearchResult = read_result(path)
    yield from found.candidates


def _profile_rows(path: PathLike) -> Iterator[Cells]:
    profile: Profile = read_result(path)
    counts = profile.counts or {"large": 0}  # so that the table shows the frames that had no failure
    for kind, count in counts.items():
        yield {"rber": float(f"{profile.rber:.7g}"), "gast": kind, "count": count, "frames": profile.frames}


def _census_rows(path: PathLike) -> Iterator[Cells]:
    census: Census = read_result(path)
    for kind, counts in (("ugast", census.ugasts), ("gast", census.gasts), ("oscillating", census.oscillating)):
        for name, count in counts.items():
            bound = census.complete_for.get(int(name.partition(",")[0]))
            complete = {"max_size": max(census.complete_for), "max_unsatisfied": bound}
            yield {"kind": kind, "class": name, "count": count} | complete


def _removal_rows(code_file: PathLike) -> Iterator[Cells]:
    last_round = read_json(code_file)["origin"]["removal"][-1]
    for row in last_round["classes"]:
        yield row | {"changes": last_round["changes"]}


def _pattern_removal_row(code_file: PathLike) -> Iterator[Cells]:
    yield read_json(code_file)["origin"]["pattern_removal"][-1]


def _table1_row(code_file: PathLike) -> Iterator[Cells]:
    design = read_json(code_file)["origin"]["design"]
    yield design | {
        "technique": design["method"],
        "paper": PAPERS_CYCLES.get(design["method"], {}).get((design["p"], design["length"])),
        "status": "proved optimal" if design["proved_optimal"] else "best found",
    }


_ROWS_OF: dict[str, Callable[[PathLike], Iterator[Cells]]] = {
    "uber": _error_rate_row,
    "tolerance": _tolerance_row,
    "tolerance_points": _tolerance_point_rows,
    "shares": _share_rows,
    "screening": _screening_rows,
    "candidates": _candidate_rows,
    "profiles": _profile_rows,
    "census": _census_rows,
    "removal": _removal_rows,
    "pattern_removal": _pattern_removal_row,
    "table1": _table1_row,
}
