"""An experiment's CSV tables, from its jobs' files."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from nbsc._experiment.paper import CYCLES6
from nbsc._files import PathLike, read_json, write_csv

Rows = Iterator[dict[str, Any]]


def _uber(result: Any) -> Rows:
    method = "estimate" if "shares" in result else "monte-carlo"
    yield result["channel"] | result | {"method": method, "rber": result["channel"].get("rber", result["rber"])}


def _shares(result: Any) -> Rows:
    for kind, share in result["shares"].items():
        yield next(_uber(result)) | {"gast": kind, "share": share}


def _profiles(result: Any) -> Rows:
    for kind, count in result["counts"].items():
        yield {"rber": float(f"{result['rber']:.7g}"), "gast": kind, "count": count, "frames": result["frames"]}


def _census(result: Any) -> Rows:
    for kind in ("ugast", "gast"):
        yield from ({"kind": kind, "class": name, "count": count} for name, count in result[f"{kind}s"].items())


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


_RATES = "code method rber frames frame_errors fer fer_low fer_high uber"
_TABLES: dict[str, tuple[Callable[[Any], Rows], str]] = {
    "uber": (_uber, f"{_RATES} undetected_errors mean_iterations effective_samples wear ebn0 scale seed stale warning"),
    "shares": (_shares, "code rber gast share"),
    "profiles": (_profiles, "code rber gast count frames"),
    "census": (_census, "code kind class count"),
    "removal": (_removal, "code round gast before after removed weakened kept created changes"),
    "codes": (
        lambda result: iter([result]),
        "code variables checks q rank rate girth cycles4 cycles6 cycles8 cycles8_chordless",
    ),
    "table1": (_table1, "technique p length cycles6 paper status"),
}


def write_table(table: str, files: Mapping[str, Sequence[str]], path: PathLike) -> None:
    """`files` lists the results of each code."""
    rows_of, columns = _TABLES[table]
    rows = (
        row | {"code": code, "round": index}
        for code, paths in files.items()
        for index, source in enumerate(paths, 1)
        for row in rows_of(read_json(source))
    )
    write_csv(path, columns.split(), rows)
