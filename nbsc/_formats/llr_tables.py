"""Tables of what a decoder is told for each read value."""

import re

import numpy as np

from nbsc._files import MAX_TYPED_BYTES, PathLike, read_text
from nbsc._formats.decimals import Decimals
from nbsc._formats.entries import FormatError, in_file
from nbsc._formats.grid import Row, body_of, counts_up, is_numeric, read_grid, rectangular
from nbsc._formats.level_names import voltage_order

_OF_READ_VALUES = re.compile(r"(?!.*(?:llr|likel))(?:.*(?:read|value|region|bin|output|index|ones|sense).*|)", re.I)
_NUMBER_IN_NAME = re.compile(r"\D*(\d+)\D*")


def read_llr_table(path: PathLike) -> list[list[float]]:
    """A row for each read value, with ln P(0)/P(1) for all pages or for each. docs/channels.md shows the layouts."""
    text = read_text(path, MAX_TYPED_BYTES)
    with in_file(path):
        header, body = _header_and_body(read_grid(text))
        decimals = Decimals((cell for row in body for cell in row.cells), semicolons=bool(re.search(r"\d;", text)))
        if len(body) == 1:  # one column, typed in a row
            return [[decimals.number(cell, body[0].line)] for cell in _without_name(body[0].cells)]
        while (place := _place_of_read_values(header, body)) is not None:
            body = [_without(row, place) for row in _in_order(body, place)]
            header = header and _without(header, place)
        table = np.array([[_entry(row, cell, decimals) for cell in row.cells] for row in body])
        return table[:, _column_order(header, table.shape[1])].tolist()


def _without(row: Row, place: int) -> Row:
    return Row(row.line, row.cells[:place] + row.cells[place + 1 :])


def _without_name(cells: list[str]) -> list[str]:
    return cells if is_numeric(cells[0]) else cells[1:]


def _header_and_body(rows: list[Row]) -> tuple[Row | None, list[Row]]:
    rows = [row for row in rows if re.search(r"\w", "".join(row.cells))]  # not one of dashes for units
    above, body = body_of(rows)
    if len(body) > 1 and counts_up(_without_name(body[0].cells)) and not counts_up(_without_name(body[1].cells)):
        above, body = body[:1], body[1:]  # the columns are named by their numbers
    _refuse_lost_rows(rows, above, body)
    body = rectangular(body)
    names = above[-1].filled if above else []
    missing = len(body[0].cells) - len(names)
    if missing < 0 and len(names) == len(above[-1].cells) and _OF_READ_VALUES.fullmatch(names[0]):
        raise FormatError(above[-1].line, f"the header has {len(names)} columns, and one of them holds no numbers")
    if not names or missing not in (0, 1) or (missing and len(names) == 1 and " " in names[0]):
        return None, body
    return Row(above[-1].line, [""] * missing + names), body


def _refuse_lost_rows(rows: list[Row], above: list[Row], body: list[Row]) -> None:
    """A first or last row with one bad cell must not pass for a title or a note."""
    for row in rows:
        is_outside = row.line > body[-1].line or row in above
        starts_as_row = is_numeric(row.filled[0]) and not counts_up(row.filled)
        if is_outside and starts_as_row and len(row.filled) == len(body[0].filled):
            word = next((cell for cell in row.filled if not is_numeric(cell)), row.filled[0])
            raise FormatError(row.line, f"expected a number, found {word[:20]!r}")


def _place_of_read_values(header: Row | None, body: list[Row]) -> int | None:
    first = [row.cells[0] for row in body]
    if len(body[0].cells) < 2:
        return None
    if not any(map(is_numeric, first)):
        return 0
    if header:
        return next((place for place, name in enumerate(header.cells) if _OF_READ_VALUES.fullmatch(name)), None)
    return 0 if _read_values_in(first) else None


def _read_values_in(cells: list[str]) -> list[int]:
    """Empty if they are none."""
    if not all(re.fullmatch(r"[0-9]{1,4}(?:[.,]0+)?", cell) for cell in cells):
        return []
    values = [int(re.split("[.,]", cell)[0]) for cell in cells]
    return values if _are_read_values(values) else []


def _are_read_values(values: list[int]) -> bool:
    """Whether they count up, perhaps anew for each retry, or are such a count in another order."""
    first = min(values)
    counted = all(value in (first, before + 1) for before, value in zip([first - 1, *values], values, strict=False))
    shuffled = sorted(values) == list(range(first, first + len(values)))
    return first < 2 and max(values) > first and (counted or shuffled)


def _in_order(body: list[Row], place: int) -> list[Row]:
    """The rows by the read values in the column at this place."""
    names = [row.cells[place] for row in body]
    if values := _read_values_in(names):
        has_retries = len(set(values)) < len(values)
        return body if has_retries else [body[row] for row in np.argsort(values)]
    order = None if any(map(is_numeric, names)) else voltage_order(names)
    if order is None:
        raise FormatError(
            body[0].line, f"the read values must be numbered 0, 1, 2 and so on, and these are {', '.join(names[:8])}"
        )
    return [body[row] for row in order]


def _entry(row: Row, cell: str, decimals: Decimals) -> float:
    if not cell:
        raise FormatError(row.line, "a cell of this row is blank")
    return decimals.number(cell, row.line)


def _column_order(header: Row | None, width: int) -> list[int]:
    """The places of page or symbol 0, 1 and so on."""
    if header is None:
        return list(range(width))
    if width == 1:
        if re.fullmatch(r"read(?:.?values?)?|page.?\d", header.cells[0], re.IGNORECASE):
            raise FormatError(header.line, f"a column is missing beside {header.cells[0]}; name a lone one llr")
        return [0]
    digits = [found[1] if (found := _NUMBER_IN_NAME.fullmatch(name)) else "" for name in header.cells]
    for base in (10, 2):
        if all(word and int(max(word)) < base for word in digits):
            numbers = [int(word, base) for word in digits]
            if sorted(numbers) in (list(range(width)), list(range(1, width + 1))):
                return np.argsort(numbers).tolist()
    raise FormatError(
        header.line,
        f"the columns ({', '.join(header.cells[:8])}) must be numbered, as in page0, page1, where page k is bit k of "
        "a level's label; or as in symbol0, symbol1",
    )
