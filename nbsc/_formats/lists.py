"""The formats that list each row or column: the alists, and Lab-STICC's KN and UBS."""

from collections.abc import Iterator
from itertools import accumulate, product

import numpy as np

from nbsc._codes.code import Code
from nbsc._codes.field import check_order
from nbsc._codes.tables import check_size
from nbsc._errors import InputError
from nbsc._formats.entries import Entries, FormatError, at_line, check_repeats, first_fault
from nbsc._formats.numbers import Cursor, Line, join_lines

MOST_PADDING = 20_000_000  # an alist that would need more zeros is written without them


def _header(cursor: Cursor, *, binary_too: bool, largest: bool) -> tuple[int | None, list[int], list[int]]:
    """q, the column degrees and the row degrees. With `largest`, a line of the largest degrees precedes them."""
    header = cursor.take("the header")
    if len(header) != 3 and not (binary_too and len(header) == 2):
        raise FormatError(
            cursor.line, f"the header should be {'`N M` or ' * binary_too}`N M q`, found {len(header)} numbers"
        )
    with at_line(cursor.line):
        check_size(header[0], header[1])
        q = check_order(header[2]) if len(header) == 3 else None
    if largest:
        cursor.exactly(2, "the largest column and row degrees")
    degrees = []
    for name, count, limit in (("column", header[0], header[1]), ("row", header[1], header[0])):
        degrees.append(cursor.wrapped(count, f"the {name} degrees"))
        if not 0 <= min(degrees[-1]) <= max(degrees[-1]) <= limit:
            raise FormatError(cursor.line, f"a {name} degree is out of range: they run from 0 to {limit}")
    with at_line(cursor.line):
        check_size(header[0], header[1], sum(degrees[0]))
    if sum(degrees[0]) != sum(degrees[1]):
        raise FormatError(
            cursor.line, f"the row degrees add up to {sum(degrees[1])}, but the column degrees to {sum(degrees[0])}"
        )
    return q, degrees[0], degrees[1]


def _lists(
    cursor: Cursor, name: str, degrees: list[int], width: int, *, padded: bool
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """One line for each degree, with `width` numbers an entry. Returns each entry's list, its numbers and its line.

    Args:
        name: What a list is called in a message.
        padded: Whether a line may be filled up beyond its degree.
    """
    numbers: list[int] = []
    lines, widest = [], width * max(degrees)
    for index, degree in enumerate(degrees, 1):
        what = f"{name} {index} of degree {degree}"
        line = cursor.peek()
        padding = set(line[width * degree :])
        if (
            padded
            and line
            and len(line) >= width * degree
            and (padding <= {0} or (padding == {1} and len(line) == widest))
        ):
            numbers += cursor.take(what)[: width * degree]
        elif degree:
            numbers += cursor.exactly(width * degree, what)
        lines.append(cursor.line)
    return (
        np.repeat(np.arange(len(degrees)), degrees),
        np.array(numbers, np.int64).reshape(-1, width),
        np.repeat(lines, degrees),
    )


def _indices(name: str, stored: np.ndarray, lines: np.ndarray, first: int, count: int) -> np.ndarray:
    """Indices from 0, of those that are `stored`.

    Args:
        name, lines: What they are called in a message, and the line of each.
        first, count: What they count from, and how many there may be.
    """
    if (at := first_fault((stored < first) | (stored >= first + count))) is not None:
        raise FormatError(
            lines[at], f"the {name} index {stored[at]} is out of range: they run from {first} to {first + count - 1}"
        )
    return stored - first


def read_alist(cursor: Cursor) -> Entries:
    q, column_degrees, row_degrees = _header(cursor, binary_too=True, largest=True)
    shape, width = (len(row_degrees), len(column_degrees)), 1 if q is None else 2
    columns, by_column, lines = _lists(cursor, "column", column_degrees, width, padded=True)
    rows = _indices("row", by_column[:, 0], lines, 1, shape[0])
    check_repeats(rows, columns, lines)
    rows_again, by_row, row_lines = _lists(cursor, "row", row_degrees, width, padded=True)
    columns_again = _indices("column", by_row[:, 0], row_lines, 1, shape[1])
    check_repeats(rows_again, columns_again, row_lines)
    cursor.expect_end()

    keys, keys_again = rows * shape[1] + columns, rows_again * shape[1] + columns_again
    if (at := first_fault(~np.isin(keys_again, keys))) is not None:
        row, column = rows_again[at] + 1, columns_again[at] + 1
        raise FormatError(
            row_lines[at],
            f"the row lists contradict the column lists: row {row} has column {column}, but that column lacks the row",
        )
    order = np.argsort(keys)
    twin = order[np.searchsorted(keys[order], keys_again)]
    if q and (at := first_fault(by_row[:, 1] != by_column[twin, 1])) is not None:
        other = f"{by_column[twin[at], 1]} on line {lines[twin[at]]}"
        raise FormatError(
            row_lines[at], f"the row lists contradict the column lists: the weight {by_row[at, 1]} here is {other}"
        )
    return Entries(shape, rows, columns, lines, by_column[:, 1] if q else None, q, field_line=cursor.lines[0][0])


def _read_rows(cursor: Cursor, *, paired: bool) -> Entries:
    # A line of two numbers after the header has the largest degrees, unless there are just two columns.
    lines = [numbers for _, numbers in cursor.lines[:4]]
    largest = len(lines) == 4 and len(lines[1]) == 2
    if largest and lines[0][0] == 2:
        largest = len(lines[2]) == 2 and lines[1] == [max(lines[2]), max(lines[3])] and sum(lines[1]) != sum(lines[2])
    q, column_degrees, row_degrees = _header(cursor, binary_too=False, largest=largest)
    shape = (len(row_degrees), len(column_degrees))
    rows, numbers, at_lines = _lists(cursor, "row", row_degrees, 1 + paired, padded=False)
    columns = _indices("column", numbers[:, 0], at_lines, int(paired), shape[1])
    check_repeats(rows, columns, at_lines)
    found = np.bincount(columns, minlength=shape[1])
    if (at := first_fault(found[columns] > np.array(column_degrees)[columns])) is not None:
        cause = (
            f"column {columns[at] + 1} is in {found[columns[at]]} rows, but its degree is {column_degrees[columns[at]]}"
        )
        raise FormatError(at_lines[at], f"the row lists contradict the column degrees: {cause}")
    if not paired:
        _, numbers, at_lines = _lists(cursor, "the values of row", row_degrees, 1, padded=False)
    cursor.expect_end()
    values, first_line = numbers[:, -1], cursor.lines[0][0]
    return Entries(shape, rows, columns, at_lines, values, q, exponents_from=0 if paired else 1, field_line=first_line)


def read_kn(cursor: Cursor) -> Entries:
    return _read_rows(cursor, paired=True)


def read_ubs(cursor: Cursor) -> Entries:
    return _read_rows(cursor, paired=False)


LIST_READERS = {"alist": read_alist, "kn": read_kn, "ubs": read_ubs}


def rewrapped(lines: list[Line], name: str) -> Iterator[list[Line]]:
    """The same numbers, broken into lines in each way that the format and the stated degrees allow."""
    numbers = [number for _, each in lines for number in each]
    places = [line for line, each in lines for _ in each]
    for header, largest, padded in product((2, 3), (0, 2), (False, True)):
        first = header + largest
        if len(numbers) < first or min(numbers[:2]) < 1 or first + sum(numbers[:2]) > len(numbers):
            continue
        columns = numbers[first : first + numbers[0]]
        rows = numbers[first + numbers[0] : first + sum(numbers[:2])]
        if name == "alist":
            lists = [
                (header - 1) * (most if padded else degree)
                for side in (columns, rows)
                for most in [max(side)]
                for degree in side
            ]
        else:
            lists = [2 * degree for degree in rows] if name == "kn" else rows * 2
        sizes = [size for size in (header, largest, len(columns), len(rows), *lists) if size]
        if sum(sizes) == len(numbers) and min(sizes) > 0:
            yield [
                (places[end - 1], numbers[end - size : end]) for size, end in zip(sizes, accumulate(sizes), strict=True)
            ]


def _degrees(code: Code) -> list[list[int]]:
    return [np.diff(start).tolist() for start in (code.graph.variable_start, code.graph.check_start)]


def _split(start: np.ndarray, *fields: np.ndarray) -> list[list[int]]:
    return [part.ravel().tolist() for part in np.split(np.column_stack(fields).astype(np.int64), start[1:-1])]


def _exponents(code: Code) -> np.ndarray:
    if not code.field.primitive:
        raise InputError(f"this format holds exponents, and polynomial {code.polynomial} is not primitive")
    return code.field.log[code.weights[code.graph.check_edges]]


def write_alist(code: Code) -> bytes:
    graph, binary, degrees = code.graph, code.q == 2, _degrees(code)
    lines = [[code.variables, code.checks] + ([] if binary else [code.q]), [max(side) for side in degrees], *degrees]
    sides = (
        (graph.variable_start, code.rows, code.weights),
        (graph.check_start, graph.check_variables, code.weights[graph.check_edges]),
    )
    for start, indices, weights in sides:
        lists = _split(start, indices + 1) if binary else _split(start, indices + 1, weights)
        width = max(map(len, lists))
        width = width if width * len(lists) <= MOST_PADDING else 1
        lines += [entries + [0] * (width - len(entries)) for entries in lists]
    return join_lines(lines)


def write_kn(code: Code) -> bytes:
    rows = _split(code.graph.check_start, code.graph.check_variables + 1, _exponents(code))
    return join_lines([[code.variables, code.checks, code.q], *_degrees(code), *rows])


def write_ubs(code: Code) -> bytes:
    start = code.graph.check_start
    blocks = _split(start, code.graph.check_variables) + _split(start, _exponents(code) + 1)
    return join_lines([[code.variables, code.checks, code.q], *_degrees(code), *blocks])
