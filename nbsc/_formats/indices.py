"""Bare lists of indices: the columns of each row, or one edge on each line."""

import re
from typing import NamedTuple

import numpy as np

from nbsc._codes.tables import check_size
from nbsc._formats.entries import Entries, FormatError, Hints, at_line, first_fault
from nbsc._formats.grid import Row
from nbsc._formats.numbers import whole_numbers

ROWS, COLUMNS = "rows", "columns"
_SIDES = {"mc": ROWS, "m": ROWS, "rows": ROWS, "nc": COLUMNS, "n": COLUMNS, "columns": COLUMNS, "cols": COLUMNS}
_STATEMENT = re.compile(
    rf"^[ \t\"]*({'|'.join(_SIDES)}|nnz|punctur\w*|shorten\w*)[ \t]*(?:\[(\d{{1,9}})\])?[ \t]*[:=](.*)$",
    re.IGNORECASE | re.MULTILINE,
)


class Statements(NamedTuple):
    """What lines such as `nc: 25` or `puncture [2]: 0 1` state. The `punctured` columns stand on this `line`."""

    sizes: dict[str, int]
    edges: int | None
    punctured: list[int]
    line: int


def split_header(text: str) -> tuple[Statements, str]:
    """The statements of a text, and the text with those lines left blank."""
    header = Statements({}, None, [], 0)

    def take(found: re.Match[str]) -> str:
        nonlocal header
        key, values = found[1].lower(), re.split("#|%|//", found[3])[0].strip(' \t,;"')
        line = text.count("\n", 0, found.start()) + 1
        if key in _SIDES or key == "nnz":
            if not re.fullmatch(r"\d{1,18}", values):
                return found[0]
            if key == "nnz":
                header = header._replace(edges=int(values))
            else:
                header.sizes[_SIDES[key]] = int(values)
            return ""
        columns = whole_numbers(line, values.strip("[]"))
        if found[2] and int(found[2]) != len(columns):
            raise FormatError(line, f"the line promises {found[2]} columns, and lists {len(columns)}")
        if key.startswith("punctur"):
            header = header._replace(punctured=columns, line=line)
        elif columns:
            raise FormatError(line, "shortened columns are not read; delete them from the matrix")
        return ""

    rest = _STATEMENT.sub(take, text)
    return header, rest


def _numbered(rows: np.ndarray, columns: np.ndarray, lines: np.ndarray, first: int, sizes: dict[str, int]) -> Entries:
    """Entries from indices that count from `first`, in a matrix of the `sizes` that are stated.

    Args:
        lines: The line of each entry.
    """
    height = sizes.get(ROWS, int(rows.max()) + 1 - first)
    width = sizes.get(COLUMNS, int(columns.max()) + 1 - first)
    outside = (np.minimum(rows, columns) < first) | (rows - first >= height) | (columns - first >= width)
    if (at := first_fault(outside)) is not None:
        raise FormatError(
            lines[at], f"an index is out of range for {height} rows and {width} columns that count from {first}"
        )
    with at_line(0):
        check_size(width, height, len(rows))
    unchecked = width - len(np.unique(columns))
    if 2 * unchecked > width:
        raise FormatError(
            0,
            f"{unchecked:,} of {width:,} columns would be in no check, so this is not the whole matrix. "
            "A table of addresses, as in DVB-S2, must be expanded first",
        )
    return Entries((height, width), rows - first, columns - first, lines, notes=[f"indices from {first}"])


def _starts_with_size(lists: list[list[int]], line: int) -> bool:
    """Whether a first line of two numbers is the size of the matrix, and not its first row."""
    first, others = lists[0], lists[1:]
    if len(first) != 2 or not others or min(first) != len(others):
        return False
    if max(first) - max(map(max, others)) not in (0, 1):
        return False
    out_of_order = first[0] > first[1] and all(each == sorted(each) for each in others)
    if out_of_order or min(map(len, others)) > 2:
        return True
    raise FormatError(line, "this line could be the matrix's size or its first row; delete it, or move that row down")


def read_row_lists(rows: list[Row], hints: Hints) -> Entries:
    """Each line lists the columns of one row. Zeros or −1 at its end pad it."""
    lists = [whole_numbers(row.line, " ".join(row.cells)) for row in rows]
    sizes = {}
    if _starts_with_size(lists, rows[0].line):
        sizes[COLUMNS] = max(lists[0])
        rows, lists = rows[1:], lists[1:]
    sizes[ROWS] = len(rows)
    zeros_last = all(each[0] and sorted(each, key=lambda index: index or np.inf) == each for each in lists)
    padding = (-1, 0) if hints.first == 1 or zeros_last else (-1,)
    lists = [[index for index in each if index not in padding] for each in lists]
    columns = np.array([index for each in lists for index in each], np.int64)
    if not len(columns):
        raise FormatError(rows[0].line, "the matrix has no non-zero entry")
    first = int(columns.min() > 0) if hints.first is None else hints.first
    degrees = list(map(len, lists))
    lines = np.repeat([row.line for row in rows], degrees)
    return _numbered(np.repeat(np.arange(len(rows)) + first, degrees), columns, lines, first, sizes)


def read_edges(rows: list[Row], header: Statements, hints: Hints, *, columns_first: bool) -> Entries:
    """Each line has a row, a column, and perhaps a weight. The first may instead give the size."""
    lists = [whole_numbers(row.line, " ".join(row.cells)) for row in rows]
    for row, numbers in zip(rows[1:] or rows, lists[1:] or lists, strict=True):
        if len(numbers) != len(lists[-1]) or len(numbers) not in (2, 3):
            raise FormatError(row.line, f"expected a row, a column and perhaps a weight, found {len(numbers)} numbers")
    sides, sizes = (COLUMNS, ROWS) if columns_first else (ROWS, COLUMNS), header.sizes
    if len(lists) > 2 and not sizes and _gives_size(lists[0], np.array(lists[1:], np.int64)):
        largest = np.max(lists[1:], axis=0)
        sizes = dict(zip(sides, sorted(lists[0][:2], reverse=bool(largest[0] > largest[1])), strict=True))
        rows, lists = rows[1:], lists[1:]
    if len(lists[0]) != len(lists[-1]):
        raise FormatError(rows[0].line, f"this line has {len(lists[0])} numbers, and the edges have {len(lists[-1])}")
    if header.edges not in (None, len(lists)):
        raise FormatError(rows[-1].line, f"the header promises {header.edges:,} edges, and {len(lists):,} follow")

    table = np.array(lists, np.int64)
    first = int(table[:, :2].min() > 0) if hints.first is None else hints.first
    lines = np.array([row.line for row in rows])
    entries = _numbered(table[:, sides.index(ROWS)], table[:, sides.index(COLUMNS)], lines, first, sizes)
    entries.values = table[:, 2] if table.shape[1] == 3 else None
    entries.may_store_zeros = True
    entries.punctured = np.array(header.punctured, np.int64) - first
    return entries


def _gives_size(first: list[int], edges: np.ndarray) -> bool:
    """Whether a first line holds the numbers of rows and columns, and is not the last edge out of its place."""
    spans = edges[:, :2].max(axis=0) + 1 - min(edges[:, :2].min(), 1)
    rising = (np.diff(edges[:, :2], axis=0) >= 0).all(axis=0).any()
    could_be_an_edge = (
        len(first) == edges.shape[1] and first[2:] != [len(edges)] and edges[:, :2].min() > 0 and not rising
    )
    return sorted(first[:2]) == sorted(spans.tolist()) and not could_be_an_edge
