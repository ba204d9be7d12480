"""Tables of a cell's transition probabilities, or of counts."""

import re
from typing import NamedTuple

import numpy as np

from nbsc._codes.field import gray_labels
from nbsc._files import MAX_TYPED_BYTES, PathLike, read_text
from nbsc._formats.decimals import Decimals
from nbsc._formats.entries import FormatError, in_file
from nbsc._formats.grid import Row, counts_up, is_numeric, read_grid, rectangular
from nbsc._formats.level_names import split_bits, voltage_order

ROUNDING = 1e-3  # a table that was rounded to a few digits still counts as probabilities
_TOTAL = re.compile(r"(?:row |column )?(?:totals?|sums?|all|σ|Σ)", re.IGNORECASE)
_REMARK = re.compile(r"note|comment|remark", re.IGNORECASE)
_WRITTEN = re.compile(r"\b(?:wrote|writ\w*|sent|programmed|stored|input)", re.IGNORECASE)
_READ = re.compile(r"\b(?:read|received|output)", re.IGNORECASE)
_ROLE = re.compile(r"^(?:wrote|writ\w*|sent|programmed|stored|input|in|x|symbol|sym|row)(?![a-z])[\s_=:]*")


class TransitionTable(NamedTuple):
    """Numbers, with the `lines` of their rows. The names are empty where there are none; `corner` heads the rows'."""

    numbers: np.ndarray
    lines: list[int]
    row_names: list[str]
    column_names: list[str]
    corner: str


def read_transition(path: PathLike) -> list[list[float]]:
    """The probabilities of the outputs, in one row for each symbol. docs/channels.md shows the layouts."""
    text = read_text(path, MAX_TYPED_BYTES)
    with in_file(path):
        table = _without_totals(_table_of(text))
        if _lies_by_columns(table):
            table = TransitionTable(
                table.numbers.T, table.lines[:1] * table.numbers.shape[1], table.column_names, [], ""
            )
        probabilities = _probabilities(table)
        return probabilities[np.argsort(_symbols(table))].tolist()


def _roles_of(columns: list[list[str]], header: list[str]) -> tuple[list[int], list[int]]:
    """The place of the column that names the rows, if there is one, and the places of those with numbers."""
    of_text = [place for place, column in enumerate(columns) if all(cell and not is_numeric(cell) for cell in column)]
    with_names = [place for place in of_text if not (header and _REMARK.search(header[place]))]
    return with_names[:1], [place for place in range(len(columns)) if place not in of_text]


def _table_of(text: str) -> TransitionTable:
    header, body = _header_and_body(read_grid(text))
    columns = [list(column) for column in zip(*(row.cells for row in body), strict=True)]
    with_names, of_numbers = _roles_of(columns, header)

    decimals = Decimals((cell for row in body for cell in row.cells), semicolons=bool(re.search(r"\d;\d", text)))
    numbers = np.array([[_entry(row, place, decimals) for place in of_numbers] for row in body])
    if not numbers.size:
        raise FormatError(0, "found no table of probabilities")
    if not with_names and _starts_with_labels(numbers, body, header):
        with_names, of_numbers, numbers = of_numbers[:1], of_numbers[1:], numbers[:, 1:]

    row_names = columns[with_names[0]] if with_names else []
    column_names = [header[place] for place in of_numbers] if header else []
    corner = header[with_names[0]] if header and with_names else ""
    return TransitionTable(numbers, [row.line for row in body], row_names, column_names, corner)


def _header_and_body(rows: list[Row]) -> tuple[list[str], list[Row]]:
    """The rows of numbers, all of one width, and the header if there is one of that width."""
    with_numbers = [place for place, row in enumerate(rows) if _has_numbers(row)]
    if not with_numbers:
        raise FormatError(0, "found no table of probabilities" if rows else "the file is empty")
    first = with_numbers[0]
    header = rows[first - 1].cells if first else []
    body = [row for row in rows[first : with_numbers[-1] + 1] if row.cells != header]
    if len(body) % 2 and len(body) > 1 and _is_header(body[0]):
        header, body = body[0].cells, body[1:]
    return _of_one_width(header, body)


def _of_one_width(header: list[str], body: list[Row]) -> tuple[list[str], list[Row]]:
    """Without blank columns. A header may lack the cell over the rows' names, and is dropped if it lacks more."""
    if len(header) > 2 and all(len(row.cells) == len(header) for row in body):
        used = [place for place, name in enumerate(header) if name or any(row.cells[place] for row in body)]
        return [header[place] for place in used], [Row(row.line, [row.cells[at] for at in used]) for row in body]
    header, body = list(filter(None, header)), rectangular(body)
    missing = len(body[0].cells) - len(header)
    return [""] * missing + header if missing in (0, 1) else [], body


def _has_numbers(row: Row) -> bool:
    """Whether it is a row of the table, perhaps with a bad cell, and no title, note or row of units."""
    numbers = [cell for cell in row.filled if is_numeric(cell) and re.search(r"\d", cell)]
    is_title = (
        len(row.cells) == 2 and row.cells[0].rstrip(":").isalpha() and row.cells[1].isdecimal()
    )  # "TransitionTable 1"
    return bool(numbers) and len(row.filled) - len(numbers) <= max(2, len(numbers)) and not is_title


def _entry(row: Row, place: int, decimals: Decimals) -> float:
    value = 0.0 if row.cells[place] in ("", "-") else decimals.number(row.cells[place], row.line)
    if not 0 <= value < np.inf:
        raise FormatError(row.line, f"{row.cells[place][:20]!r} is neither a probability nor a count")
    return value


def _is_header(row: Row) -> bool:
    """Whether a first row of numbers names the outputs, by their numbers or their bits."""
    names = [cell for cell in row.filled if is_numeric(cell)]
    return counts_up(names) or _are_bits(names)


def _are_bits(names: list[str]) -> bool:
    width = len(names).bit_length() - 1
    return width > 0 and sorted(names) == [f"{symbol:0{width}b}" for symbol in range(len(names))]


def _starts_with_labels(numbers: np.ndarray, body: list[Row], header: list[str]) -> bool:
    """Whether a first column of numbers names the rows."""
    labels = [row.cells[0] for row in body]
    numbered = sorted(numbers[:, 0]) in (list(range(first, first + len(body))) for first in (0, 1))
    if not (numbered or _are_bits(labels)) or numbers.shape[1] < 3 or _all_near(numbers.sum(axis=1), 1):
        return False
    if not header and not (numbers % 1).any():
        raise FormatError(
            body[0].line, "the first column could be counts or the rows' numbers; give the table a header"
        )
    return True


def _all_near(sums: np.ndarray, total: float) -> bool:
    return bool((np.abs(sums / total - 1) <= ROUNDING).all())


def _without_totals(table: TransitionTable) -> TransitionTable:
    numbers, lines, row_names, column_names, corner = table
    if row_names and _TOTAL.fullmatch(row_names[-1]):
        numbers, lines, row_names = numbers[:-1], lines[:-1], row_names[:-1]
    if column_names and _TOTAL.fullmatch(column_names[-1]):
        numbers, column_names = numbers[:, :-1], column_names[:-1]
    if not numbers.size:
        raise FormatError(0, "found no table of probabilities")
    return TransitionTable(numbers, lines, row_names, column_names, corner)


def _lies_by_columns(table: TransitionTable) -> bool:
    """Whether each column, and not each row, is what was written: by the names, or else by what sums to 1."""
    rows, columns = [table.corner.split("\\")[0].split("/")[0], *table.row_names], table.column_names
    if any(map(_WRITTEN.search, rows)) or any(map(_READ.search, columns)):
        return False
    if any(map(_WRITTEN.search, columns)) or any(map(_READ.search, table.row_names)):
        return True
    by_rows, by_columns = table.numbers.sum(axis=1), table.numbers.sum(axis=0)
    return any(_all_near(by_columns, total) and not _all_near(by_rows, total) for total in (1, 100))


def _probabilities(table: TransitionTable) -> np.ndarray:
    numbers, sums = table.numbers, table.numbers.sum(axis=1)
    if _all_near(sums, 1):
        return numbers
    counted = not (numbers % 1).any() and sums.min() > 1
    if counted and not numbers.diagonal().all() and numbers.shape[0] == numbers.shape[1] and numbers.diagonal().any():
        line = table.lines[int(numbers.diagonal().argmin())]
        raise FormatError(line, "no cell of this row was read as it was written; is a count missing?")
    if counted or _all_near(sums, 100):
        return numbers / sums[:, None]
    worst = int(np.abs(sums - (100 if np.median(sums) > 50 else 1)).argmax())
    blank = "; a blank cell counts as 0" if not numbers[worst].all() else ""
    raise FormatError(table.lines[worst], f"this row of the transition matrix sums to {sums[worst]:.6g}, not 1{blank}")


def _symbols(table: TransitionTable) -> list[int]:
    """The symbol of each row. Levels have the bits that they state, or else Gray labels."""
    count, names = len(table.numbers), [_ROLE.sub("", name.strip().lower()) for name in table.row_names]
    if not names or count.bit_count() != 1:
        return list(range(count))
    stated = [split_bits(name)[1] or name.removeprefix("0b") for name in names]
    if _are_bits(stated):
        return [int(bits, 2) for bits in stated]
    if any(split_bits(name)[1] for name in names):
        raise FormatError(table.lines[0], "the bits that the rows state must all differ, and have one length")
    order = voltage_order(names)
    if order is None and count == 2:  # one bit has no labels to choose
        return [0, 1]
    if order is None:
        raise FormatError(
            table.lines[0],
            f"the rows' names ({', '.join(table.row_names[:4])}) do not say which bits they hold; name them as "
            "symbols (0, 1, 2), as bits (11, 01, 00), or as levels (ER, P1, P2, or L2(100) with its bits)",
        )
    places = np.argsort(order)
    as_symbols = all(map(str.isdecimal, names)) and not re.search("level|state", table.corner, re.IGNORECASE)
    return places.tolist() if as_symbols or count == 2 else gray_labels(count)[places].tolist()
