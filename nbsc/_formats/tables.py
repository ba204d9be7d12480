"""Tables that users hand back to nbsc: results and error profiles."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from nbsc._errors import InputError
from nbsc._files import MAX_TABLE_BYTES, PathLike, read_json, read_text
from nbsc._formats.decimals import Decimals
from nbsc._formats.entries import in_file
from nbsc._formats.result_tables import parse_table
from nbsc._formats.results import check_format

_GAST = re.compile(r"\(?\s*(\d{1,3}(?:\s*,\s*\d{1,3}){4})\s*\)?")
_JSON = re.compile(r"\s*(?:\{|\[(?!\w+\]))")


def number(text: object, where: str) -> float:
    """A number of a table, with `where` it stands for the message."""
    with in_file(where):
        return Decimals().number(text)


def read_rows(path: PathLike) -> list[dict[str, Any]]:
    """The rows of a results or profiles file: the JSON that a command printed, or the CSV of an experiment.

    Each has a `code`, by default the file's name, and `where` it was found.
    """
    text, defaults = read_text(path, MAX_TABLE_BYTES), {"code": Path(path).stem, "where": str(path)}
    if _JSON.match(text):
        content = read_json(path)
        items = content if isinstance(content, list) else [content]
        if not all(isinstance(item, dict) for item in items):
            raise InputError(f"{path}: expected the JSON that simulate, estimate or profile prints")
        for item in items:
            check_format(item, path)
        if len(items) == 1 and isinstance(counts := items[0].get("counts"), dict):
            return [defaults | items[0] | {"gast": kind, "count": count} for kind, count in counts.items()]
        return [defaults | item for item in items]
    with in_file(path):
        return [defaults | row | {"where": f"{path}, line {line}"} for line, row in parse_table(text)]


def read_curve(path: PathLike) -> list[dict[str, float]]:
    """A published curve: a CSV with the columns `rber` or `ebn0`, and `uber` or `fer`."""
    rows = read_rows(path)
    if not rows or not all(row.keys() & {"rber", "ebn0"} and row.keys() & {"uber", "fer"} for row in rows):
        raise InputError(f"{path}: each row of a curve needs an rber or an ebn0, and an uber or a fer")
    if len(codes := sorted({row["code"] for row in rows})) > 1:
        raise InputError(f"{path}: an overlay is one curve, and this file has {', '.join(codes[:5])}")
    columns = ("rber", "ebn0", "uber", "fer")
    return [{name: number(row[name], row["where"]) for name in columns if name in row} for row in rows]


def read_profile(path: PathLike, code: str | None = None) -> dict[str, int]:
    """Failures by kind, from the JSON of `nbsc profile` or from a `profiles.csv`. If that has several codes' rows,
    `code` names one.

    The result is what `remove_gasts` takes as its `profile`.
    """
    rows = read_rows(path)
    names = sorted({str(row["code"]) for row in rows})
    if len(names) > 1 and code not in names:
        raise InputError(f"{path} has profiles of {', '.join(names)}: name one with --profile-code")
    counts: dict[str, int] = {}
    for row in rows:
        if len(names) == 1 or row["code"] == code:
            kind, count = profile_entry(row)
            counts[kind] = counts.get(kind, 0) + count
    return counts


def profile_entry(row: dict[str, Any]) -> tuple[str, int]:
    if "gast" not in row or "count" not in row:
        raise InputError(f"{row['where']}: a profile needs a `gast` and a `count`")
    kind, count = str(row["gast"]), number(row["count"], row["where"])
    if found := _GAST.fullmatch(kind):
        kind = ",".join(str(int(part)) for part in found[1].split(","))
    elif not kind[:1].isalpha():
        raise InputError(f"{row['where']}: {kind[:30]!r} is neither a class a,b,d1,d2,d3 nor a word")
    if not (count >= 0 and count.is_integer()):
        raise InputError(f"{row['where']}: the count {row['count']} is not a whole number")
    return kind.lower(), int(count)


def is_thin(row: Mapping[str, Any]) -> bool:
    """Whether a row, of a CSV table or of a result, is an estimate of which only the bounds hold."""
    return str(row.get("thin")).lower() == "true"
