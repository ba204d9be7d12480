"""An experiment's tables, from its jobs' files."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from math import isclose
from typing import Any

from nbsc._experiment.columns import COLUMNS, PARAMETERS
from nbsc._experiment.latex import latex_grid, latex_table
from nbsc._experiment.paper import CYCLES6
from nbsc._files import read_json, write_csv, write_text

Rows = Iterator[dict[str, Any]]


def point_row(result: Any) -> dict[str, Any]:
    """A measured or estimated point. Its RBER is the channel's own, but spelled as it was asked for if they agree."""
    method = "estimate" if "shares" in result else "monte-carlo"
    within = result.get("iteration_percentiles", {})
    latency = {f"iterations_{name}": within.get(key) for name, key in (("p50", "50"), ("p99", "99"), ("max", "100"))}
    latency["stage_frames"] = " ".join(map(str, result.get("stage_frames", ())))
    asked = result["channel"].get("rber", result["rber"])
    rber = asked if isclose(asked, result["rber"], rel_tol=1e-6) else result["rber"]
    return result["channel"] | result | latency | {"method": method, "rber": rber}


def _shares(result: Any) -> Rows:
    for kind, share in result["shares"].items():
        yield point_row(result) | {"gast": kind, "share": share}


def _profiles(result: Any) -> Rows:
    for kind, count in result["counts"].items():
        yield {"rber": float(f"{result['rber']:.7g}"), "gast": kind, "count": count, "frames": result["frames"]}


def _census(result: Any) -> Rows:
    bounds = {int(size): bound for size, bound in result["complete_for"].items()}
    for kind, key in (("ugast", "ugasts"), ("gast", "gasts"), ("oscillating", "oscillating")):
        for name, count in result[key].items():
            complete = {"max_size": max(bounds), "max_unsatisfied": bounds.get(int(name.split(",")[0]))}
            yield {"kind": kind, "class": name, "count": count} | complete


def _removal(result: Any) -> Rows:
    note = result["origin"]["removal"][-1]
    yield from (row | {"changes": note["changes"]} for row in note["classes"])


def _table1(result: Any) -> Rows:
    design = result["origin"]["design"]
    paper = CYCLES6.get(design["method"], {}).get((design["p"], design["length"]))
    yield design | {
        "technique": design["method"],
        "paper": paper,
        "status": "proved optimal" if design["proved_optimal"] else "best found",
    }


def _point(result: Any) -> Rows:
    yield point_row(result)


_ROWS: dict[str, Callable[[Any], Rows]] = {
    "uber": _point,
    "screening": lambda result: iter(result["origin"]["screening"]),
    "shares": _shares,
    "profiles": _profiles,
    "census": _census,
    "removal": _removal,
    "pattern_removal": lambda result: iter(result["origin"]["pattern_removal"][-1:]),
    "table1": _table1,
}


def write_table(
    paths: Sequence[str],
    results: Sequence[str],
    infos: Sequence[str],
    *,
    table: str,
    labels: Sequence[Mapping[str, Any]],
    codes: Sequence[str],
    sector_bits: int,
) -> None:
    """Write a table as CSV and as LaTeX, to the two `paths`.

    Args:
        results, labels: The file of each job that gives rows, and the names that those rows get.
        infos, codes: The file of each code's `info` job, and its name.
    """
    facts = dict(zip(codes, map(read_json, infos), strict=True))
    rows = []
    for source, own in zip(results, labels, strict=True):
        for row in _ROWS.get(table, lambda result: iter([result]))(read_json(source)):
            row |= own
            if facts:
                row |= {name: facts[row["code"]].get(name) for name in PARAMETERS}
            if table == "uber":
                row["sector_bits"] = max(min(sector_bits, row["data_bits"] or sector_bits), 1)
                row["uber"] = row["fer"] / row["sector_bits"]
            rows.append(row)
    write_csv(paths[0], list(dict.fromkeys(COLUMNS[table] + (PARAMETERS if facts else ()))), rows)
    write_text(paths[1], latex_grid(rows) if table == "table1" else latex_table(COLUMNS[table], rows))
