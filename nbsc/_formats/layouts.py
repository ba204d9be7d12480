"""Telling the text layouts of a matrix apart, and reading dense tables."""

import re

import numpy as np

from nbsc._codes.field import DEFAULT_POLYNOMIALS, check_order
from nbsc._formats.arrays import from_dense
from nbsc._formats.entries import Entries, FormatError, Hints, at_line
from nbsc._formats.grid import Row, body_of, read_grid, rectangular, without_labels
from nbsc._formats.indices import read_edges, read_row_lists, split_header
from nbsc._formats.lists import LIST_READERS, rewrapped
from nbsc._formats.numbers import Cursor, Line, number_lines, whole_numbers
from nbsc._formats.shifts import NONE, read_qc, read_shift_sets, read_shifts

SPARSE_SHARE = 1 / 3  # a table with so many zeros could be a dense matrix
_ADVICE = "pass --z for a table of circulant shifts, --q for a dense matrix over GF(q), or --from rows or --from edges"


def read_layout(text: str, name: str | None, hints: Hints, ending: str) -> tuple[str, Entries]:
    """The layout's name, and the matrix. Without a `name`, the content decides; a file's `ending` only breaks a tie."""
    if name in LIST_READERS:
        return _read_lists(number_lines(text), [name])
    if found := re.search(r"^[ \t]*transmitted_bits\b", text, re.MULTILINE):
        cause = "the file holds a protograph, whose entries count edges; lift it to a table of shifts first"
        raise FormatError(text.count("\n", 0, found.start()) + 1, cause)
    header, text = split_header(text)
    above, rows = body_of(read_grid(text))
    words = " ".join(cell.lower() for row in above for cell in row.cells)
    if name == "edges" or (not name and len(header.sizes) == 2 and {len(row.filled) for row in rows} in ({2}, {3})):
        columns_first = above and re.search(r"\b(col|var).*\b(row|check)", " ".join(above[-1].cells).lower())
        return "edges", read_edges(rows, header, hints, columns_first=bool(columns_first))
    if header.punctured:
        raise FormatError(header.line, "only a list of edges may have a line of punctured columns: pass --from edges")
    if name == "rows":
        return name, read_row_lists(rows, hints)
    if name == "dense":
        return name, _read_dense(rows, above, hints)
    if name == "qc":
        return name, read_qc(rows, hints)
    if hints.set is not None or (len(rows[0].filled) > 2 and re.search(r"row.*col.*(set|shift)", words)):
        return "shifts", read_shift_sets(rows, hints)
    if name == "shifts" or (hints.z is not None and not (_has_header(rows) and str(hints.z) in rows[0].filled[2:3])):
        return "shifts", read_shifts(without_labels(rectangular(rows), above), hints)
    return _by_content(rows, above, hints, ending)


def _has_header(rows: list[Row]) -> bool:
    """Whether the first row gives the size of a table that follows."""
    sizes = rows[0].filled[:2]
    if not (2 <= len(rows[0].filled) <= 4 and rows[1:] and all(cell.isdecimal() and len(cell) < 19 for cell in sizes)):
        return False
    one, other = map(int, sizes)
    widths, count = {len(rows[1].cells), len(rows[1].filled)}, len(rows) - 1
    return any(
        width in widths and count in (height, height + 1, 2 * height, 2 * height + 1)
        for width, height in ((one, other), (other, one))
    )


def _by_content(rows: list[Row], above: list[Row], hints: Hints, ending: str) -> tuple[str, Entries]:
    header = rows[0].filled
    several_shifts = any(re.search(r"\d[,+]\d", cell) for row in rows[1:3] for cell in row.cells)
    fitting: dict[str, Entries] = {}
    faults: list[FormatError] = []

    def attempt(name: str) -> None:
        try:
            fitting[name] = read_qc(rows, hints) if name == "qc" else _read_dense(rows, above, hints)
        except FormatError as error:
            faults.append(FormatError(error.line, f"{error} (read as {name})"))

    tabular = _has_header(rows) or (
        len(header) == 3 and len(rows) > 2 and {len(row.filled) for row in rows[1:3]} == {_whole(header[0])}
    )
    if tabular and len(header) > 2:
        attempt("qc")
    if tabular and len(header) < 4 and not several_shifts and _could_be_dense(rows, hints, ending):
        attempt("dense")
        if "dense" in fitting and ((hints.q or 2) > 2 or hints.values):
            fitting.pop("qc", None)
    equal_widths = len({len(row.cells) for row in rows}) == 1 or len({len(row.filled) for row in rows}) == 1
    if not fitting and equal_widths and (len(rows) > 1 or len(header) != 3):
        attempt("dense")
    values = fitting["dense"].values if "dense" in fitting else None
    if values is not None and hints.q is None and fitting["dense"].q is None and (values != 1).any():
        del fitting["dense"]
        faults.append(
            FormatError(0, f"the table holds other values than 0 and 1, and could be read in several ways: {_ADVICE}")
        )
    if not several_shifts and not (fitting and len(header) > 4):
        try:
            name, entries = _read_lists(
                [(row.line, whole_numbers(row.line, " ".join(row.cells))) for row in rows], list(LIST_READERS)
            )
            fitting[name] = entries
        except FormatError as error:
            unknown = len(header) > 3 and not faults
            faults.append(
                FormatError(error.line, "no layout fits the file; if it lists each row's columns, pass --from rows")
                if unknown
                else error
            )
    if len(fitting) > 1:
        raise FormatError(
            0, f"the file fits more than one format: pass {' or '.join(f'--from {name}' for name in fitting)}"
        )
    if not fitting:
        raise faults[0] if faults else FormatError(0, f"no layout fits the file: {_ADVICE}")
    return fitting.popitem()


def _whole(cell: str) -> int:
    return int(cell) if cell.isdecimal() and len(cell) < 19 else -1


def _could_be_dense(rows: list[Row], hints: Hints, ending: str) -> bool:
    """Whether a table under a header could hold a matrix's entries, and not only shifts."""
    header, cells = rows[0].filled, [row.filled for row in rows[1:]]
    if len(header) == 2 or (hints.q or 2) > 2 or hints.values:
        return len(cells) in map(_whole, header[:2])
    if ending == "qc" or _whole(header[2]) not in DEFAULT_POLYNOMIALS or len({*map(len, cells)}) > 1:
        return False
    table = np.array(cells)
    zero = table == "0"
    plain = all(map(str.isdecimal, np.unique(table)))
    return plain and zero.mean() >= SPARSE_SHARE and not (zero.all(axis=0).any() or zero.all(axis=1).any())


def _read_lists(lines: list[Line], names: list[str]) -> tuple[str, Entries]:
    """Try each format, and then each with its lines broken anew. The fault is that of the one that fitted furthest."""
    if not lines:
        raise FormatError(1, "the file is empty")
    fitting, faults = {}, []
    for name in names:
        cursor = Cursor(lines)
        try:
            fitting[name] = LIST_READERS[name](cursor)
        except FormatError as error:
            faults.append((cursor.index, FormatError(error.line, f"{error} (read as {name})")))
    others = () if fitting else ((name, each) for name in names for each in rewrapped(lines, name))
    for name, candidate in others:
        try:
            fitting[name] = LIST_READERS[name](Cursor(candidate))
        except FormatError:
            continue
    if len(fitting) > 1:
        raise FormatError(
            0, f"the file fits more than one format: pass {' or '.join(f'--from {name}' for name in fitting)}"
        )
    if not fitting:
        raise max(faults, key=lambda fault: fault[0])[1]
    return fitting.popitem()


def _read_dense(rows: list[Row], above: list[Row], hints: Hints) -> Entries:
    """Every entry, with 0 or a blank for none; or with −1 for none, beside exponents."""
    q, first = None, rows[0]
    if _has_header(rows) and len(first.filled) < 4 and len(rows) - 1 in map(_whole, first.filled[:2]):
        with at_line(first.line):
            q = check_order(_whole(first.filled[2])) if first.filled[2:] else None
            rows = rows[1:]
        stated = sorted(map(_whole, first.filled[:2]))
        if stated not in (sorted([len(rows), len(cells)]) for cells in (rows[0].cells, rows[0].filled)):
            raise FormatError(first.line, f"the header gives {stated[0]} by {stated[1]}, and the table is another size")
    if all(len(row.cells) == 1 and re.fullmatch("[01]{2,}", row.cells[0]) for row in rows):
        rows = [Row(row.line, list(row.cells[0])) for row in rows]
    rows = without_labels(rectangular(rows), above)
    if rows[1:] and rows[0].cells == list(
        map(str, range(max(len(rows[0].cells), hints.q or 2, 2) + (len(rows[0].cells) <= (hints.q or 2))))
    ):
        rows = rows[1:]  # a header of the columns' numbers, some of which are no element of the field
    if not rows[0].cells:
        raise FormatError(first.line, "found no table of numbers")
    table = np.zeros((len(rows), len(rows[0].cells)), np.int32)
    none = "-1" if hints.values == "exponent" else "0"
    for index, row in enumerate(rows):
        known = {cell: whole_numbers(row.line, none if cell in NONE else cell) for cell in set(row.cells)}
        if wrong := [cell for cell, numbers in known.items() if len(numbers) != 1]:
            raise FormatError(row.line, f"expected an entry of a matrix, found {wrong[0][:20]!r}; for shifts, pass --z")
        if (largest := max(abs(numbers[0]) for numbers in known.values())) >= 2**31:
            raise FormatError(row.line, f"{largest:,} is past the limit for a size or an entry")
        table[index] = [known[cell][0] for cell in row.cells]
    entries = from_dense(table, np.array([row.line for row in rows]))
    entries.q, entries.field_line = q, first.line
    return entries
