"""Telling the text layouts of a matrix apart, and reading dense tables."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np

from nbsc._codes.field import DEFAULT_POLYNOMIALS, check_order
from nbsc._formats.arrays import from_dense
from nbsc._formats.entries import Entries, FormatError, Hints, at_line
from nbsc._formats.grid import Row, body_of, read_grid, rectangular, without_labels
from nbsc._formats.indices import Statements, read_edges, read_row_lists, split_header
from nbsc._formats.lists import LIST_READERS, rewrapped
from nbsc._formats.numbers import Cursor, Line, number_lines, whole_numbers
from nbsc._formats.shifts import NONE, read_qc, read_shift_sets, read_shifts

SPARSE_SHARE = 1 / 3  # a table with so many zeros could be a dense matrix
_ADVICE = "pass --z for a table of circulant shifts, --q for a dense matrix over GF(q), or --from rows or --from edges"


def read_layout(text: str, name: str | None, hints: Hints, ending: str) -> tuple[str, Entries]:
    """The layout's name, and the matrix. Without a `name`, the content decides; a file's `ending` only breaks a tie."""
    if name in LIST_READERS:
        return _read_lists(number_lines(text), [name])
    header, text = split_header(text)
    above, rows = body_of(read_grid(text))
    if name == "edges" or (name is None and _are_edges(rows, header)):
        last_words = " ".join(above[-1].cells).lower() if above else ""
        columns_first = bool(re.search(r"\b(col|var).*\b(row|check)", last_words))
        return "edges", read_edges(rows, header, hints, columns_first=columns_first)
    if header.punctured:
        raise FormatError(header.line, "only a list of edges may have a line of punctured columns: pass --from edges")
    if name == "rows":
        return name, read_row_lists(rows, hints)
    if name == "dense":
        return name, _read_dense(rows, above, hints)
    if name == "qc":
        return name, read_qc(rows, hints)
    if hints.set is not None or _are_shift_sets(rows, above):
        return "shifts", read_shift_sets(rows, hints)
    header_has_z = _has_header(rows) and str(hints.z) in rows[0].filled[2:3]
    if name == "shifts" or (hints.z is not None and not header_has_z):
        return "shifts", read_shifts(without_labels(rectangular(rows), above), hints)
    return _by_content(rows, above, hints, ending)


def _are_edges(rows: list[Row], header: Statements) -> bool:
    return len(header.sizes) == 2 and {len(row.filled) for row in rows} in ({2}, {3})


def _are_shift_sets(rows: list[Row], above: list[Row]) -> bool:
    words = " ".join(cell.lower() for row in above for cell in row.cells)
    return len(rows[0].filled) > 2 and bool(re.search(r"row.*col.*(set|shift)", words))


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


class _Attempts:
    """The readings of a file that are `fitting`, by their format, and the `faults` of the others."""

    def __init__(self) -> None:
        self.fitting: dict[str, Entries] = {}
        self.faults: list[FormatError] = []

    def attempt(self, name: str, read: Callable[[], Entries]) -> None:
        try:
            self.fitting[name] = read()
        except FormatError as error:
            self.faults.append(FormatError(error.line, f"{error} (read as {name})"))


def _by_content(rows: list[Row], above: list[Row], hints: Hints, ending: str) -> tuple[str, Entries]:
    """Try every layout that the rows could have. Exactly one must fit."""
    has_several_shifts = any(re.search(r"\d[,+]\d", cell) for row in rows[1:3] for cell in row.cells)
    attempts = _as_tables(rows, above, hints, ending, may_be_dense=not has_several_shifts)
    first_width = len(rows[0].filled)
    if not has_several_shifts and not (attempts.fitting and first_width > 4):
        try:
            lines = [(row.line, whole_numbers(row.line, " ".join(row.cells))) for row in rows]
            attempts.fitting.update([_read_lists(lines, list(LIST_READERS))])
        except FormatError as error:
            if first_width > 3:  # no list starts so, and its fault would only mislead
                error = FormatError(
                    error.line, "no layout fits the file; if it lists each row's columns, pass --from rows"
                )
            attempts.faults.append(error)
    if attempts.fitting:
        return _the_only(attempts.fitting)
    raise attempts.faults[0] if attempts.faults else FormatError(0, f"no layout fits the file: {_ADVICE}")


def _as_tables(rows: list[Row], above: list[Row], hints: Hints, ending: str, *, may_be_dense: bool) -> _Attempts:
    """Read the rows as qc and as a dense matrix, as far as their shape allows.

    Args:
        above: The text before them.
        may_be_dense: Whether a table under a header may hold a matrix's entries.
    """
    attempts, header, read_dense = _Attempts(), rows[0].filled, partial(_read_dense, rows, above, hints)
    if _has_header(rows) or _starts_as_qc(rows):
        if len(header) > 2:
            attempts.attempt("qc", partial(read_qc, rows, hints))
        if len(header) < 4 and may_be_dense and _could_be_dense(rows, hints, ending):
            attempts.attempt("dense", read_dense)
        if "dense" in attempts.fitting and _asks_for_weights(hints):
            attempts.fitting.pop("qc", None)
    if not attempts.fitting and _could_be_bare_table(rows):
        attempts.attempt("dense", read_dense)
    if (dense := attempts.fitting.get("dense")) and _lacks_its_field(dense, hints):
        del attempts.fitting["dense"]
        cause = "the table holds other values than 0 and 1, and could be read in several ways"
        attempts.faults.append(FormatError(0, f"{cause}: {_ADVICE}"))
    return attempts


def _starts_as_qc(rows: list[Row]) -> bool:
    """Whether three numbers stand over rows that are as long as the first of them says."""
    header = rows[0].filled
    return len(header) == 3 and len(rows) > 2 and {len(row.filled) for row in rows[1:3]} == {_whole(header[0])}


def _could_be_bare_table(rows: list[Row]) -> bool:
    has_one_width = len({len(row.cells) for row in rows}) == 1 or len({len(row.filled) for row in rows}) == 1
    return has_one_width and (len(rows) > 1 or len(rows[0].filled) != 3)


def _asks_for_weights(hints: Hints) -> bool:
    return (hints.q or 2) > 2 or hints.values is not None


def _lacks_its_field(dense: Entries, hints: Hints) -> bool:
    return hints.q is None and dense.q is None and dense.values is not None and bool((dense.values != 1).any())


def _the_only(fitting: dict[str, Entries]) -> tuple[str, Entries]:
    if len(fitting) > 1:
        options = " or ".join(f"--from {name}" for name in fitting)
        raise FormatError(0, f"the file fits more than one format: pass {options}")
    return fitting.popitem()


def _whole(cell: str) -> int:
    return int(cell) if cell.isdecimal() and len(cell) < 19 else -1


def _could_be_dense(rows: list[Row], hints: Hints, ending: str) -> bool:
    """Whether a table under a header could hold a matrix's entries, and not only shifts."""
    header, cells = rows[0].filled, [row.filled for row in rows[1:]]
    if len(header) == 2 or _asks_for_weights(hints):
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
    if fitting:
        return _the_only(fitting)
    for name in names:
        for candidate in rewrapped(lines, name):
            with suppress(FormatError):
                fitting[name] = LIST_READERS[name](Cursor(candidate))
    if fitting:
        return _the_only(fitting)
    raise max(faults, key=lambda fault: fault[0])[1]


def _read_dense(rows: list[Row], above: list[Row], hints: Hints) -> Entries:
    """Every entry, with 0 or a blank for none; or with −1 for none, beside exponents."""
    q, first = None, rows[0]
    if _has_header(rows) and len(first.filled) < 4 and len(rows) - 1 in map(_whole, first.filled[:2]):
        rows = rows[1:]
        q = _order_in_header(first, rows)
    if all(len(row.cells) == 1 and re.fullmatch("[01]{2,}", row.cells[0]) for row in rows):
        rows = [Row(row.line, list(row.cells[0])) for row in rows]
    rows = without_labels(rectangular(rows), above)
    width = len(rows[0].cells)
    if rows[1:] and width > (hints.q or 2) and rows[0].cells == list(map(str, range(width))):
        rows = rows[1:]  # a header of the columns' numbers, some of which are no element of the field
    if not width:
        raise FormatError(first.line, "found no table of numbers")

    table = np.zeros((len(rows), width), np.int32)
    for index, row in enumerate(rows):
        table[index] = _entries_of(row, blank="-1" if hints.values == "exponent" else "0")
    entries = from_dense(table, np.array([row.line for row in rows]))
    entries.q, entries.field_line = q, first.line
    return entries


def _order_in_header(header: Row, rows: list[Row]) -> int | None:
    """The q of a header `N M` or `N M q`, whose size must be that of the rows."""
    with at_line(header.line):
        q = check_order(_whole(header.filled[2])) if header.filled[2:] else None
    stated = sorted(map(_whole, header.filled[:2]))
    if stated not in (sorted([len(rows), len(cells)]) for cells in (rows[0].cells, rows[0].filled)):
        raise FormatError(header.line, f"the header gives {stated[0]} by {stated[1]}, and the table is another size")
    return q


def _entries_of(row: Row, blank: str) -> list[int]:
    """`blank` is what an empty cell or a dash stands for."""
    known = {cell: whole_numbers(row.line, blank if cell in NONE else cell) for cell in set(row.cells)}
    for cell, numbers in known.items():
        if len(numbers) != 1:
            raise FormatError(row.line, f"expected an entry of a matrix, found {cell[:20]!r}; for shifts, pass --z")
        if abs(numbers[0]) >= 2**31:
            raise FormatError(row.line, f"{abs(numbers[0]):,} is past the limit for a size or an entry")
    return [known[cell][0] for cell in row.cells]
