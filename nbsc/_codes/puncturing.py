"""The code as it is sent, without its punctured symbols."""

import numpy as np

from nbsc._codes.code import Code
from nbsc._errors import InputError

MAX_ENTRIES = 2_000_000

Row = dict[int, int]  # the weight of each column


def checks_on_sent_symbols(code: Code) -> list[Row] | None:
    """The checks that the sent symbols obey: what is left after each punctured symbol has been eliminated.

    Returns None if the sent symbols do not determine the others, so that two codewords are sent alike.
    """
    rows: dict[int, Row] = {check: {} for check in range(code.checks)}
    rows_of: dict[int, set[int]] = {column: set() for column in np.flatnonzero(code.punctured).tolist()}
    for check, column, weight in zip(code.rows.tolist(), code.columns.tolist(), code.weights.tolist(), strict=True):
        rows[check][column] = weight
        if column in rows_of:
            rows_of[column].add(check)

    product, inverse, entries = code.field.product.tolist(), code.field.inverse.tolist(), code.edges
    for column in list(rows_of):
        if not rows_of[column]:
            return None
        shortest = min(rows_of[column], key=lambda check: (len(rows[check]), check))
        pivot = rows.pop(shortest)
        for other in pivot.keys() & rows_of.keys():
            rows_of[other].discard(shortest)
        for check in list(rows_of[column]):
            row = rows[check]
            entries -= len(row)
            _add(row, pivot, product[product[row[column]][inverse[pivot[column]]]])
            entries += len(row)
            for other in pivot.keys() & rows_of.keys():
                if other in row:
                    rows_of[other].add(check)
                else:
                    rows_of[other].discard(check)
        if entries > max(MAX_ENTRIES, code.edges):
            raise InputError(f"without its punctured symbols, the matrix would have over {MAX_ENTRIES:,} entries")
    return [row for row in rows.values() if row]


def _add(row: Row, other: Row, multiples: list[int]) -> None:
    """row += factor·other, where `multiples` is the factor's row of the product table."""
    for column, weight in other.items():
        if total := row.get(column, 0) ^ multiples[weight]:
            row[column] = total
        else:
            del row[column]


def code_of_checks(code: Code, checks: list[Row]) -> Code:
    """The code with these checks, whose variables are the sent symbols of `code`, in their order."""
    place = np.cumsum(~code.punctured) - 1
    rows = np.repeat(np.arange(len(checks)), [len(row) for row in checks])
    columns = place[[column for row in checks for column in row]]
    weights = [weight for row in checks for weight in row.values()]
    shape = len(checks), int(place[-1]) + 1
    return Code.from_edges(shape, rows, columns, weights, q=code.q, polynomial=code.polynomial)
