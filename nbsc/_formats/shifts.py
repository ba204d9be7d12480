"""Tables of circulant shifts: AFF3CT's qc format, bare tables, and 5G NR's lists with several sets of shifts.

A shift s stands for the identity whose row x has its 1 in column (x + s) mod Z.
"""

import re
from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from nbsc._codes.circulants import Circulants, circulant_sizes, circulants_of
from nbsc._codes.code import Code
from nbsc._codes.tables import MAX_EDGES, check_size
from nbsc._errors import InputError
from nbsc._formats.entries import Entries, FormatError, Hints, agreed, at_line
from nbsc._formats.grid import Row, counts_up
from nbsc._formats.numbers import join_lines, whole_numbers

NONE = ("", "-", "–", "—")
# 5G NR, from 3GPP TS 38.212, Section 5.3.2: the two base graphs, by their shape and their number of circulants.
NR_GRAPHS = {(46, 68): 316, (42, 52): 197}
NR_SETS = (2, 3, 5, 7, 9, 11, 13, 15)  # set i has the sizes NR_SETS[i]·2^j
NR_LARGEST, NR_PUNCTURED = 384, 2


def _numbers_in(line: int, cell: str) -> list[int]:
    return whole_numbers(line, re.sub(r"(?<=\d)\+", ",", cell))


class Shifts(NamedTuple):
    """One entry for each shift: its block's `row` and `column`, and the `line` of the file."""

    row: np.ndarray
    column: np.ndarray
    shift: np.ndarray
    line: np.ndarray

    @classmethod
    def of(cls, rows: list[Row]) -> "Shifts":
        """From a table whose cells hold −1 or a dash for none, one shift, or several as 1,8 or 1+8."""
        found = [
            (index, column, shift, row.line)
            for index, row in enumerate(rows)
            for column, cell in enumerate(row.cells)
            if cell not in NONE
            for shift in _numbers_in(row.line, cell)
            if shift != -1
        ]
        return cls(*np.array(found, np.int64).reshape(-1, 4).T)


def lifted(blocks: Shifts, shape: tuple[int, int], size: int, hints: Hints, line: int) -> Entries:
    """The matrix of so many blocks of this size. `line` is blamed for a wrong size.

    Args:
        shape, size: The table's rows and columns, and the size of a circulant.
    """
    with at_line(line):
        check_size(shape[1] * max(size, 0), shape[0] * max(size, 0), len(blocks.row) * size)
    if (blocks.shift < 0).any():
        at = blocks.shift.argmin()
        raise FormatError(blocks.line[at], f"the shift {blocks.shift[at]} is out of range: only -1 stands for none")
    if hints.first:
        blocks = Shifts(*(column[blocks.shift > 0] for column in blocks._replace(shift=blocks.shift - 1)))
    blocks, notes = _reduced(blocks, size, hints)
    x = np.arange(size)
    rows = blocks.row[:, None] * size + x
    columns = blocks.column[:, None] * size + (x + blocks.shift[:, None]) % size
    entries = Entries((shape[0] * size, shape[1] * size), rows.ravel(), columns.ravel(), np.repeat(blocks.line, size))
    entries.circulant_size, entries.notes = size, [f"circulants of size {size}", *notes]
    return entries


def _reduced(blocks: Shifts, size: int, hints: Hints) -> tuple[Shifts, list[str]]:
    """With every shift below `size`, and a note of how. Standards differ in that, so the user must say."""
    if hints.wrap and hints.scale_from:
        raise FormatError(0, "give --wrap or --scale-from, not both")
    largest = int(blocks.shift.max(initial=0))
    line = blocks.line[blocks.shift.argmax()] if len(blocks.line) else 0
    if hints.scale_from:
        if largest >= hints.scale_from:
            raise FormatError(line, f"the shift {largest} is too large for --scale-from {hints.scale_from}")
        return blocks._replace(shift=blocks.shift * size // hints.scale_from), [f"scaled from {hints.scale_from}"]
    if largest < size:
        return blocks, []
    if hints.wrap or (largest == size and hints.first == 0):
        return blocks._replace(shift=blocks.shift % size), [f"shifts taken mod {size}"]
    from_one = "; if they count from 1, with 0 for none, pass --first 1" if largest == size else ""
    raise FormatError(
        line,
        f"the shift {largest} does not fit circulants of {size}. If shifts are taken mod Z, as in 5G, pass --wrap; "
        f"if they are scaled from a larger size, as WiMAX's are from 96, pass --scale-from{from_one}",
    )


def lifted_table(blocks: Shifts, shape: tuple[int, int], hints: Hints) -> Entries:
    """The matrix of a table without a header. 5G's base graphs get the puncturing that their tables leave unsaid."""
    if hints.z is None:
        raise FormatError(0, "a table of shifts does not say how large its circulants are: pass --z")
    entries = lifted(blocks, shape, hints.z, hints, 0)
    if NR_GRAPHS.get(shape) == len(blocks.row):
        entries.punctured = np.arange(NR_PUNCTURED * hints.z)
        entries.notes.append("a base graph of 5G, whose first two block columns are punctured")
    return entries


def lifted_set(blocks: Shifts, shape: tuple[int, int], hints: Hints) -> Entries:
    """The matrix of one of several sets of shifts. A set serves many sizes, by taking its shifts mod Z."""
    return lifted_table(blocks, shape, hints._replace(first=0, wrap=hints.wrap or not hints.scale_from))


def _with_coefficients(entries: Entries, rows: list[Row], width: int) -> Entries:
    """A block with several shifts has one coefficient for all, or one for each, as 2+3."""
    for row in rows:
        if len(row.cells) != width:
            raise FormatError(row.line, f"a row of coefficients should be {width} numbers, found {len(row.cells)}")
    size = entries.circulant_size
    blocks = zip((entries.rows[::size] // size).tolist(), (entries.columns[::size] // size).tolist(), strict=True)
    table = [[[-1] if cell in NONE else _numbers_in(row.line, cell) for cell in row.cells] for row in rows]
    values, lines = [], []
    for (row, column), shifts in Counter(blocks).items():
        given = table[row][column]
        if len(given) not in (1, shifts):
            raise FormatError(rows[row].line, f"column {column + 1} has {len(given)} coefficients for {shifts} shifts")
        values += given * (shifts // len(given))
        lines += [rows[row].line] * shifts
    entries.values, entries.lines = np.repeat(np.array(values, np.int64), size), np.repeat(lines, size)
    return entries


def read_qc(rows: list[Row], hints: Hints) -> Entries:
    """`C R Z`, or `C R Z q`; R rows of C shifts; then R rows of coefficients; then C flags, 0 for a punctured block."""
    line, header = rows[0].line, whole_numbers(rows[0].line, " ".join(rows[0].cells))
    if len(header) not in (3, 4):
        raise FormatError(line, f"the header `C R Z` should be 3 numbers, found {len(header)}")
    width, height, size = header[:3]
    body = [row if len(row.cells) == width else Row(row.line, row.filled) for row in rows[1:]]
    if body and len(body[0].cells) == height != width:  # the header gives the rows first
        width, height = height, width
    agreed("z", size, hints.z, line)
    with at_line(line):
        check_size(width * max(size, 0), height * max(size, 0))
    for number, row in enumerate(body[:height], 1):
        if len(row.cells) != width:
            raise FormatError(row.line, f"block row {number} should be {width} numbers, found {len(row.cells)}")
    if len(body) < height:
        raise FormatError(rows[-1].line, f"the file is truncated: it ends before block row {len(body) + 1}")
    entries = lifted(Shifts.of(body[:height]), (height, width), size, hints, line)
    rest = body[height:]
    if len(header) == 4 or len(rest) >= max(height, 2):
        if len(rest) < height:
            raise FormatError(rows[-1].line, "the file is truncated: it ends within the table of coefficients")
        entries, rest = _with_coefficients(entries, rest[:height], width), rest[height:]
        entries.q, entries.field_line = header[3] if header[3:] else None, line
    if rest:
        flags = whole_numbers(rest[0].line, " ".join(rest[0].cells))
        if len(flags) != width or not set(flags) <= {0, 1} or rest[1:]:
            raise FormatError(
                rest[-1].line, f"after the last block row only {width} puncturing flags, 0 or 1, may follow"
            )
        entries.punctured = np.flatnonzero(np.repeat(flags, size) == 0)
    return entries


def read_shifts(rows: list[Row], hints: Hints) -> Entries:
    """A bare table. Over a larger field than GF(2), its second half holds the coefficients."""
    height, width = len(rows), len(rows[0].cells)
    if (hints.q or 2) > 2:
        if height % 2:
            raise FormatError(rows[-1].line, f"over GF({hints.q}), a table of coefficients must follow the shifts")
        height //= 2
    entries = lifted_table(Shifts.of(rows[:height]), (height, width), hints)
    return _with_coefficients(entries, rows[height:], width) if rows[height:] else entries


def chosen_set(count: int, shape: tuple[int, ...], hints: Hints) -> int:
    """Which of `count` sets of shifts to take, for a table of this shape. In 5G, the size decides."""
    if count == len(NR_SETS) and shape in NR_GRAPHS and hints.z is not None:
        own = [number for number, least in enumerate(NR_SETS) if hints.z in [least << power for power in range(8)]]
        if not own or hints.z > NR_LARGEST:
            sizes = f"{', '.join(map(str, NR_SETS))}, each times a power of 2, up to {NR_LARGEST}"
            raise FormatError(0, f"5G has no circulants of size {hints.z}; its sizes are {sizes}")
        if hints.set not in (None, own[0]):
            raise FormatError(0, f"in 5G, --z {hints.z} belongs to --set {own[0]}, not to --set {hints.set}")
        return own[0]
    if hints.set is None and count > 1:
        raise FormatError(0, f"the file holds {count} sets of shifts: pass --set, from 0 to {count - 1}, and --z")
    if (hints.set or 0) >= count:
        raise FormatError(0, f"--set {hints.set} is out of range: the file's sets run from 0 to {count - 1}")
    return hints.set or 0


def read_shift_sets(rows: list[Row], hints: Hints) -> Entries:
    """Lines of a block's row, its column, and one shift for each set. A blank row number repeats the last."""
    width = max(len(row.filled) for row in rows)
    if width < 3:
        raise FormatError(rows[0].line, "expected a row, a column, and a shift for each set")
    if rows[1:] and len(rows[0].filled) == width - 2 and counts_up(rows[0].filled):  # the sets' numbers, as a header
        rows = rows[1:]
    lines, block_row = [], ""
    for row in rows:
        block_row = row.filled[0] if len(row.filled) == width else block_row
        lines.append(whole_numbers(row.line, " ".join([block_row, *row.filled[1 - width :]])))
        if len(lines[-1]) != width or min(lines[-1][:2]) < 0:
            raise FormatError(row.line, f"expected a row, a column and {width - 2} shifts, one for each --set")
    table = np.array(lines, np.int64)
    places = table[:, :2] - min(table[:, :2].min(), 1)
    shape = int(places[:, 0].max()) + 1, int(places[:, 1].max()) + 1
    shifts = table[:, 2 + chosen_set(width - 2, shape, hints)]
    columns = (places[:, 0], places[:, 1], shifts, np.array([row.line for row in rows]))
    return lifted_set(Shifts(*(column[shifts != -1] for column in columns)), shape, hints)


class Tables(NamedTuple):
    """A code as circulants of this `size`: their `shifts`, their `weights` unless binary, and which are `sent`."""

    size: int
    shifts: list[list[str]]
    weights: list[list[str]]
    sent: list[int]


def _cells(code: Code, size: int, blocks: Circulants, values: np.ndarray, none: int) -> list[list[str]]:
    """A table with a value for each circulant.

    Args:
        none: What stands in a zero block.
    """
    table = [[str(none)] * (code.variables // size) for _ in range(code.checks // size)]
    for row, column, depth, value in zip(blocks.row, blocks.column, blocks.depth, values, strict=True):
        table[row][column] = f"{table[row][column]}+{value}" if depth else str(value)
    return table


def _tables_at(code: Code, size: int, *, double_edges: bool) -> Tables | None:
    """None unless each circulant of this size has one weight, and is sent or punctured as a whole."""
    blocks = circulants_of(code, size)
    if (
        blocks is None
        or code.checks * code.variables > MAX_EDGES * size**2
        or (blocks.depth.any() and not double_edges)
    ):
        return None
    weights, unsent = np.zeros(len(blocks.row), np.int64), code.punctured.reshape(-1, size)
    weights[blocks.of_edge] = code.weights
    if not ((weights[blocks.of_edge] == code.weights).all() and (unsent == unsent[:, :1]).all()):
        return None
    coefficients = _cells(code, size, blocks, weights, 0) if code.q > 2 else []
    return Tables(size, _cells(code, size, blocks, blocks.shift, -1), coefficients, (1 - unsent[:, 0]).tolist())


def tables_of(code: Code) -> Tables:
    """At the size of the code's own circulants, or else the largest at which no block has more than one."""
    own = code.coupling.p if code.coupling else 1
    if own > 1 and (tables := _tables_at(code, own, double_edges=True)):
        return tables
    for size in circulant_sizes(code):
        if (size > 1 or code.q == 2) and (tables := _tables_at(code, size, double_edges=False)):
            return tables
    if code.coupling and len(code.coupling.shortened):
        raise InputError("a table of shifts cannot hold a shortened code; a .json or .alist does")
    if code.q > 2:
        raise InputError(
            f"a table of shifts holds one weight for each circulant, and would lose the weights of this GF({code.q}) "
            "code. A .json or .alist keeps them; `nbsc label --q 2` gives the binary code on the same graph"
        )
    raise InputError("the matrix is not quasi-cyclic, so a table of shifts cannot hold it")


def write_qc(code: Code) -> bytes:
    size, shifts, weights, sent = tables_of(code)
    header = [len(sent), len(shifts), size] + ([code.q] if weights else [])
    parts: list[list[list[Any]]] = [[header], shifts, weights, [] if all(sent) else [sent]]
    return b"\n".join(join_lines(part) for part in parts if part)


def write_shifts(code: Code) -> bytes:
    tables = tables_of(code)
    return b"\n".join(join_lines(part) for part in (tables.shifts, tables.weights) if part)
