"""Tables that users hand back to nbsc: results, error profiles and transition matrices."""

import csv
import io
import re
from pathlib import Path
from typing import Any

from nbsc._errors import InputError
from nbsc._files import PathLike, read_json, read_text

RESULT_FORMAT = 1
_GAST = re.compile(r"\(?\s*(\d{1,3}(?:\s*,\s*\d{1,3}){4})\s*\)?")
_HEADERS = {"fer", "gast"}


def number(text: object, where: str) -> float:
    """A number as a spreadsheet may save it: with a decimal comma, a per cent sign, or grouped digits."""
    if isinstance(text, int | float):
        return float(text)
    word = re.sub(r"[\s'_]", "", str(text))
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", word):
        raise InputError(f"{where}: {text!r} could have a decimal comma or grouped digits; write it without the comma")
    word = word.replace(",", "" if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?", word) else ".")
    try:
        return float(word.removesuffix("%")) / (100 if word.endswith("%") else 1)
    except ValueError:
        raise InputError(f"{where}: expected a number, found {str(text)[:20]!r}") from None


def read_rows(path: PathLike) -> list[dict[str, Any]]:
    """The rows of a results or profiles file: the JSON that a command printed, or the CSV of an experiment.

    Each has a `code`, by default the file's name, and `where` it was found.
    """
    text, defaults = read_text(path), {"code": Path(path).stem, "where": str(path)}
    if text.lstrip()[:1] in ("[", "{"):
        content = read_json(path)
        items = content if isinstance(content, list) else [content]
        if not all(isinstance(item, dict) for item in items):
            raise InputError(f"{path}: expected the JSON that simulate, floor or profile prints")
        if any(number(item.get("format", 1), str(path)) > RESULT_FORMAT for item in items):
            raise InputError(f"{path}: written by a newer nbsc; this one reads format {RESULT_FORMAT}")
        if len(items) == 1 and isinstance(counts := items[0].get("counts"), dict):
            return [defaults | items[0] | {"gast": kind, "count": count} for kind, count in counts.items()]
        return [defaults | item for item in items]
    for delimiter in ",;\t|":
        reader, header, rows = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True), None, []
        try:
            for cells in ([cell.strip().removeprefix("'") for cell in line] for line in reader):
                names = [cell.lower() for cell in cells]
                if header is None and _HEADERS & set(names) and len(names) > 1:
                    header = names
                elif header and sum(map(bool, cells)) > 1 and names != header and not cells[0].startswith("#"):
                    if any(cells[len(header) :]):
                        raise InputError(
                            f"{path}, line {reader.line_num}: more cells than the header has; quote a GAST's class"
                        )
                    found = {name: cell for name, cell in zip(header, cells, strict=False) if cell}
                    rows.append(defaults | found | {"where": f"{path}, line {reader.line_num}"})
        except csv.Error as error:
            raise InputError(f"{path}, line {reader.line_num}: {error}") from None
        if header:
            return rows
    raise InputError(f"{path}: found no header with a `fer` or a `gast` column")


def read_profile(path: PathLike, code: str | None = None) -> dict[str, int]:
    """Failures by kind, from the JSON of `nbsc profile` or from a `profiles.csv`. If that has several codes' rows,
    `code` names one."""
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


def read_transition(path: PathLike) -> list[list[float]]:
    """A table of probabilities, one symbol a line. Lines of text above it are taken for titles."""
    table: list[list[float]] = []
    for index, line in enumerate(read_text(path).split("\n"), 1):
        line = re.sub(r"[\[\]]", " ", line.split("#")[0]).strip()
        quoted = (
            next(csv.reader([line], skipinitialspace=True), [])
            if '"' in line and not re.search("[;\t|]", line)
            else None
        )
        decimal_commas = re.search(r"[;\t|]|\d,\d+ +\d", line) and not re.search(r",\s|\.", line)
        cells = [cell.strip('" ') for cell in quoted or re.split(r"[;|\s]+" if decimal_commas else r"[,;|\s]+", line)]
        title = not table and re.search(r"[^\W\d_eE]", line) and not re.search(r"(^|[\s,;])0?[.,]\d", line)
        if any(cells) and not title:
            table.append([number(cell, f"{path}, line {index}") for cell in cells if cell])
    return table
