"""Error rates or profiles as text: a CSV of nbsc's, a curve that was typed in, or a simulator's printout."""

import csv
import re
from collections.abc import Iterator
from itertools import pairwise
from math import isfinite
from typing import Any, NamedTuple
from unicodedata import normalize

from nbsc._formats.decimals import Decimals
from nbsc._formats.entries import FormatError
from nbsc._formats.grid import Row, is_numeric

MAX_ROWS = 200_000
_RATES = ("fer", "uber", "ber")
_NUMBERS = (*_RATES, "rber", "ebn0", "fer_low", "fer_high", "sector_bits", "data_bits", "count")
_OTHER_NAMES = {
    **dict.fromkeys(["eb/n0", "eb/n0 (db)", "eb/no", "ebno", "ebn0 (db)", "ebn0_db"], "ebn0"),
    **dict.fromkeys(["name", "label", "curve", "series"], "code"),
    "ep": "rber",  # AFF3CT's event probability
    "bler": "fer",
}
_NO_CURVES = ("fer_before_last_resort", "fer_at_least", "undetected_fer", "confirmed_fer", "alone_fer")
_ANOTHER_CURVE = re.compile(r"(?:.*[^a-z])?(?:fer|uber)(?:[^a-z].*)?")
_FORMULA_ERROR = re.compile(r"#(?:DIV/0!|N/A|VALUE!|REF!|NAME\?|NUM!|NULL!)")
_RULE = re.compile(r"[-=+|:_#\s]*|sep=.|\[\w+\]")
_SUMMARY = re.compile(r"(?:grand |sub)?total|sum|average|mean", re.IGNORECASE)
_DELIMITERS = ",;\t| "


class Header(NamedTuple):
    """The `names` of the columns, the `line` that they stand on, and the `delimiter` between them."""

    names: list[str]
    line: int
    delimiter: str


def _cells(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        line = " ".join(line.split())
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    return [cell.strip().removeprefix("'") for cell in cells]


def _names(line: str, delimiter: str) -> list[str]:
    names = [cell.lower() for cell in _cells(re.sub(r'^("?)\s*[#%]\s*', r"\1", line), delimiter)]
    own = set(names)
    return [name if _OTHER_NAMES.get(name) in own else _OTHER_NAMES.get(name, name) for name in names]


def _find_header(lines: list[str]) -> Header:
    for number, line in enumerate(lines, 1):
        if not re.search("[fb]er|gast|bler", line, re.IGNORECASE):
            continue
        for delimiter in _DELIMITERS:
            names = _names(line, delimiter)
            has_points = {"rber", "ebn0"} & set(names) and set(_RATES) & set(names)
            if (has_points or {"gast", "count"} <= set(names)) and _heads_numbers(lines[number:], names, delimiter):
                return Header(names, number, delimiter)
    raise FormatError(0, "found no header with `rber` or `ebn0` and `fer`, `uber` or `ber`, or with `gast` and `count`")


def _heads_numbers(lines: list[str], names: list[str], delimiter: str) -> bool:
    """Words between spaces may be a title. They are a header if the next row has a cell for each."""
    following = next((line for line in lines if not _RULE.fullmatch(line) and not line.lstrip().startswith("#")), "")
    return delimiter != " " or (len(_cells(following, " ")) == len(names) and not re.search("[;|]|,.*,", following))


def _is_comment(cells: list[str], names: list[str]) -> bool:
    """A spreadsheet's error is none, and neither is a code's name such as #1."""
    if not cells[0].startswith(("#", "%", "//")) or _FORMULA_ERROR.match(cells[0]):
        return False
    return not (names[0] == "code" and re.match(r"#\S", cells[0]) and any(map(is_numeric, cells[1:])))


def _is_value(cell: str) -> bool:
    return bool(_FORMULA_ERROR.match(cell) or (is_numeric(cell) and re.search(r"\d", cell)))


def _rows(lines: list[str], header: Header) -> Iterator[Row]:
    note = None
    for number, line in enumerate(lines[header.line :], header.line + 1):
        cells = _cells(line, header.delimiter)
        if not any(cells) or _RULE.fullmatch(line) or _is_comment(cells, header.names):
            continue
        if _names(line, header.delimiter) == header.names:
            continue
        row = Row(number, cells)
        if not any(_is_value(cell) for cell in cells):
            note = note or row
            continue
        if _SUMMARY.fullmatch(row.filled[0]):
            raise FormatError(number, f"a row that is named {row.filled[0]!r} is no point of a curve; delete it")
        if note and note.line > header.line + 1:  # right under the header, it gives the units
            cause = f"the text {note.filled[0][:30]!r} stands among the rows"
            raise FormatError(note.line, f"{cause}; to tell curves apart, name each row's in a column `code`")
        if any(cells[len(header.names) :]):
            raise FormatError(number, "more cells than the header has; quote a GAST's class")
        note = None
        yield row


def _curves(header: Header, above: list[str]) -> list[tuple[list[int], str | None]]:
    """The places of each curve that stands beside others, with its name; or else all places, without a name."""
    names = header.names
    for name in names:
        if _ANOTHER_CURVE.fullmatch(name) and name not in _NUMBERS and name not in _NO_CURVES:
            raise FormatError(header.line, f"the column {name!r} is not read; give each curve a `code`, and its `fer`")
    starts, seen = [0], set[str]()
    for place, name in enumerate(names):
        if name in seen and name in (*_NUMBERS, "code"):
            starts.append(place)
            seen = set()
        seen.add(name)
    if len(starts) == 1:
        return [(list(range(len(names))), None)]

    curves: list[tuple[list[int], str | None]] = []
    axes = [place for place in range(starts[1]) if names[place] in ("rber", "ebn0")]
    for number, (start, end) in enumerate(pairwise([*starts, len(names)]), 1):
        own = list(range(start, end))
        shared = [] if {"rber", "ebn0"} & set(names[start:end]) else axes
        titles = [title for title in above[start:end] if title]
        titled = len(titles) == 1 and len(set(above) - {""}) >= len(starts)
        curves.append((shared + own, titles[0] if titled else f"curve {number}"))
    return curves


def _check_spelling(name: str, line: int, spellings: dict[str, str]) -> None:
    """A slip in one row's name would split a curve in two. `spellings` keeps the names so far."""
    earlier = spellings.setdefault(normalize("NFKC", name).casefold().rstrip("."), name)
    if earlier != name:
        raise FormatError(line, f"are {earlier[:30]!r} and {name[:30]!r} one curve? Spell them alike, or further apart")


def parse_table(text: str) -> list[tuple[int, dict[str, Any]]]:
    """Each row's line, and its filled cells by their columns' names. Rates and counts are numbers."""
    if text.count("\n") > MAX_ROWS:
        raise FormatError(0, f"more than the limit of {MAX_ROWS:,} rows")
    lines = text.split("\n")
    try:
        header = _find_header(lines)
        rows = list(_rows(lines, header))
        above = _cells(lines[header.line - 2], header.delimiter) if header.line > 1 else []
    except csv.Error as error:
        raise FormatError(0, f"cannot be split into cells: {error}") from None
    numeric = (cell for row in rows for name, cell in zip(header.names, row.cells, strict=False) if name in _NUMBERS)
    decimals = Decimals(numeric, semicolons=header.delimiter == ";")

    found = []
    spellings: dict[str, str] = {}
    for places, title in _curves(header, above):
        code = title
        for row in rows:
            filled = [place for place in places if place < len(row.cells) and row.cells[place]]
            own: dict[str, Any] = {header.names[place]: row.cells[place] for place in filled}
            if title and not own.keys() & {*_RATES, "count"}:
                continue  # this curve has fewer points than its neighbour
            code = own.get("code", code)  # a blank is the lower part of a merged cell
            if code:
                code = normalize("NFC", code)
                _check_spelling(code, row.line, spellings)
            own |= {name: decimals.number(own[name], row.line) for name in _NUMBERS if name in own}
            if not all(isfinite(own[name]) for name in _NUMBERS if name in own):
                raise FormatError(row.line, "a value is not a finite number")
            found.append((row.line, own | ({"code": code} if code else {})))
    return found
