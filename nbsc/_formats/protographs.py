"""A protograph as text: a table that counts the edges between each check and each variable.

Above the table may stand its size, a line `transmitted_bits` that lists the columns that are sent, from 1, and the word
`dense`. After the word `sparse`, each line has a row, a column and their number of edges instead, counted from 1.
"""

import re

import numpy as np

from nbsc._codes.protograph import MAX_PARALLEL, Protograph
from nbsc._codes.tables import MAX_EDGES
from nbsc._errors import Message
from nbsc._formats.entries import SHIFT_HINTS, FormatError, Hints, at_line
from nbsc._formats.grid import Row, body_of, read_grid, rectangular, without_labels
from nbsc._formats.numbers import whole_numbers
from nbsc._formats.shifts import NONE

SENT_COLUMNS = re.compile(r"^[ \t\"]*transmitted_bits\b(.*)", re.MULTILINE | re.IGNORECASE)
_LAYOUT = re.compile(r"^[ \t\"]*(dense|sparse)[ \t\",;]*$", re.MULTILINE | re.IGNORECASE)


def parse_protograph(text: str, hints: Hints) -> Protograph:
    hints.refuse(["values", "first", *SHIFT_HINTS], "a protograph's entries count edges")
    sent, layout = SENT_COLUMNS.search(text), _LAYOUT.search(text)
    above, rows = body_of(read_grid(_LAYOUT.sub("", SENT_COLUMNS.sub("", text))))
    is_sparse = layout and layout[1].lower() == "sparse"
    table = _sparse_table(rows) if is_sparse else _dense_table(rows, above, has_size=bool(sent or layout))
    if hints.transpose:
        table = table.T
    punctured = []
    if sent:
        line = text.count("\n", 0, sent.start()) + 1
        columns = whole_numbers(line, re.sub(r"[:=;\"]", " ", sent[1]))
        if not columns or min(columns) < 1 or max(columns) > table.shape[1]:
            raise FormatError(line, f"transmitted_bits lists columns from 1 to {table.shape[1]}")
        punctured = [column for column in range(table.shape[1]) if column + 1 not in columns]
    with at_line(0):
        return Protograph(table, punctured=punctured)


def _numbers(row: Row) -> list[int]:
    return whole_numbers(row.line, " ".join(row.filled))


def _count_of(row: Row, cell: str) -> int:
    numbers = [0] if cell in NONE else whole_numbers(row.line, cell)
    if len(numbers) != 1 or not 0 <= numbers[0] <= MAX_PARALLEL:
        cause: Message = f"expected a number of edges from 0 to {MAX_PARALLEL}, found {cell[:20]!r}"
        raise FormatError(row.line, f"{cause}; a table of shifts needs --from qc, or --from shifts and --z")
    return numbers[0]


def _gives_the_size(first: Row, others: list[Row]) -> bool:
    """Whether two numbers are no row of the table. Beside blank cells they could be one."""
    width = len(others[0].cells)
    return width > 2 and (len(first.cells) < width or sorted(_numbers(first)) == sorted([len(others), width]))


def _dense_table(rows: list[Row], above: list[Row], *, has_size: bool) -> np.ndarray:
    """`has_size` says that the file's layout starts with the table's size."""
    first, size = rows[0], None
    if len(first.filled) == 2 and rows[1:] and (has_size or _gives_the_size(first, rows[1:])):
        size, rows = _numbers(first), rows[1:]
    rows = without_labels(rectangular(rows), above)
    table = np.array([[_count_of(row, cell) for cell in row.cells] for row in rows])
    if size and sorted(size) != sorted(table.shape):
        cause: Message = (
            f"the first line gives the size {size[0]} by {size[1]}, and the table is {len(table)} by {table.shape[1]}"
        )
        raise FormatError(first.line, cause)
    return table


def _sparse_table(rows: list[Row]) -> np.ndarray:
    size = _numbers(rows[0])
    if len(size) != 2 or min(size) < 1 or size[0] * size[1] > MAX_EDGES:
        raise FormatError(rows[0].line, f"expected the numbers of rows and columns, with up to {MAX_EDGES:,} entries")
    table = np.zeros(size, np.int64)
    for row in rows[1:]:
        entry = _numbers(row)
        if len(entry) != 3 or not (1 <= entry[0] <= size[0] and 1 <= entry[1] <= size[1]):
            raise FormatError(
                row.line, f"expected a row from 1 to {size[0]}, a column from 1 to {size[1]}, and a count"
            )
        if table[entry[0] - 1, entry[1] - 1]:
            raise FormatError(row.line, f"row {entry[0]}, column {entry[1]} is repeated")
        table[entry[0] - 1, entry[1] - 1] = _count_of(row, str(entry[2]))
    return table
