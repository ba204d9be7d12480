"""AFF3CT's qc format: a table of circulant shifts, and puncturing flags."""

from math import gcd

import numpy as np

from nbsc._codes.code import Code
from nbsc._codes.coupling import MAX_EDGES, check_size
from nbsc._errors import InputError
from nbsc._formats.entries import Entries, FormatError, at_line
from nbsc._formats.numbers import Cursor, join_lines


def read_qc(cursor: Cursor) -> Entries:
    width, height, size = cursor.exactly(3, "the header `C R Z`")
    header = cursor.line
    with at_line(header):
        check_size(width * max(size, 0), height * max(size, 0))
    table, lines = [], []
    for number in range(1, height + 1):
        table.append(cursor.exactly(width, f"block row {number}"))
        lines.append(cursor.line)
        for shift in table[-1]:
            if not -1 <= shift <= size:
                raise FormatError(cursor.line, f"the shift {shift} is out of range: they run from -1 to {size}")
    flags = cursor.exactly(width, "the puncturing flags") if cursor.peek() else [1] * width
    if not set(flags) <= {0, 1}:
        raise FormatError(cursor.line, "after the last block row only puncturing flags, 0 or 1, may follow")
    cursor.expect_end()
    shifts = np.array(table)
    row, column = np.nonzero(shifts >= 0)
    with at_line(header):
        check_size(width * size, height * size, len(row) * size)
    k = np.arange(size)
    rows, columns = row[:, None] * size + k, column[:, None] * size + (k + shifts[row, column, None]) % size
    punctured = np.flatnonzero(np.repeat(flags, size) == 0)
    return Entries(
        (height * size, width * size),
        rows.ravel(),
        columns.ravel(),
        np.repeat(np.array(lines)[row], size),
        punctured=punctured,
    )


def write_qc(code: Code) -> bytes:
    """Uses the largest circulant size at which every block is zero or a shifted identity."""
    if code.q != 2:
        raise InputError(
            f"the qc format is binary and would lose the weights of this GF({code.q}) code; see `nbsc label --q 2`"
        )
    common = gcd(code.variables, code.checks)
    for size in (size for size in range(common, 0, -1) if common % size == 0):
        width, height = code.variables // size, code.checks // size
        if width * height > MAX_EDGES:
            break
        shifts, blocks = (code.columns - code.rows) % size, (code.rows // size, code.columns // size)
        table = np.full((height, width), -1)
        table[blocks] = shifts
        unsent = code.punctured.reshape(width, size)
        if (
            (table[blocks] == shifts).all()
            and (table >= 0).sum() * size == code.edges
            and (unsent == unsent[:, :1]).all()
        ):
            flags = [(1 - unsent[:, 0]).tolist()] if unsent.any() else []
            return join_lines([[width, height, size], [], *table.tolist(), *[[]] * len(flags), *flags])
    raise InputError("the matrix is not quasi-cyclic, so the qc format cannot hold it")
