"""Matrix Market files, with QDistRnd's line that names the field. SciPy reads and writes the matrix."""

import io
import re
from typing import NamedTuple

import numpy as np

from nbsc._codes.code import Code
from nbsc._codes.field import DEFAULT_POLYNOMIALS
from nbsc._codes.tables import check_size
from nbsc._errors import InputError
from nbsc._formats.entries import Entries, FormatError, Hints, at_line
from nbsc._formats.numbers import Cursor, join_lines, number_lines

BANNER = re.compile(r"^[ \t]*%%?MatrixMarket[ \t]*(.*)$", re.IGNORECASE | re.MULTILINE)
_FIELD = re.compile(r"^[ \t]*%+[ \t]*Field:[ \t]*GF\((\d{1,9})(?:\^(\d))?\)(.*)$", re.IGNORECASE | re.MULTILINE)
_CONWAY = DEFAULT_POLYNOMIALS | {64: 91}  # what QDistRnd means when it names no polynomial
_FORMATS = {"powerint": "exponent", "vectorint": "integer", "additiveint": "integer"}


class _Banner(NamedTuple):
    """The words of a file's first line."""

    object: str
    layout: str
    values: str
    symmetry: str


def read_market(text: str, hints: Hints) -> Entries:
    banner = _banner_of(text)
    cursor, is_dense = Cursor(number_lines(text)), banner.layout == "array"
    shape = _check_entries(cursor, banner)
    rows, columns, values = _by_scipy(cursor, banner)
    lines = np.resize(np.array([line for line, _ in cursor.lines[1:]], int), len(rows))

    entries = Entries(shape, rows, columns, lines, may_store_zeros=not is_dense)
    _read_field(text, entries)
    if entries.convention is None and (entries.q or 2) > 2 and not is_dense:
        entries.convention, entries.by_default = "exponent", True  # QDistRnd's default
    if (hints.values or entries.convention) == "exponent" or (is_dense and (values == -1).any()):
        is_edge = values != -1
    else:
        is_edge = (values != 0) | (not is_dense)
    entries.rows, entries.columns, entries.lines = rows[is_edge], columns[is_edge], lines[is_edge]
    entries.values = None if banner.values == "pattern" else values[is_edge].astype(np.int64)
    return entries


def _banner_of(text: str) -> _Banner:
    found = BANNER.search(text)
    words = found[1].lower().replace("unsigned-integer", "integer").replace("double", "real").split() if found else []
    if len(words) != 4 or words[1] not in ("coordinate", "array") or words[2] not in ("integer", "real", "pattern"):
        raise FormatError(1, "expected a banner such as `%%MatrixMarket matrix coordinate integer general`")
    return _Banner(*words)


def _check_entries(cursor: Cursor, banner: _Banner) -> tuple[int, int]:
    """Go through all lines, so that a fault gets its own. Returns the matrix's shape."""
    is_dense = banner.layout == "array"
    height, width, *listed = cursor.exactly(2 if is_dense else 3, "the size")
    count, numbers = height * width, 1
    if not is_dense:
        count, numbers = listed[0], 2 if banner.values == "pattern" else 3
    with at_line(cursor.line):
        check_size(width, height, count)
    if banner.symmetry != "general" and (is_dense or height != width):
        raise FormatError(1, f"only a square coordinate matrix can be {banner.symmetry}")
    for index in range(1, count + 1):
        entry = cursor.exactly(numbers, f"entry {index} of {count}")
        if not is_dense and not (1 <= entry[0] <= height and 1 <= entry[1] <= width):
            cause = f"the index ({entry[0]}, {entry[1]}) is out of range for {height} rows and {width} columns"
            raise FormatError(cursor.line, cause)
    cursor.expect_end()
    return height, width


def _by_scipy(cursor: Cursor, banner: _Banner) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The rows, the columns and the values of all entries, in the order of the file."""
    from scipy import io as scipy_io
    from scipy import sparse

    first_line = f"%%MatrixMarket {' '.join(banner).replace('real', 'integer')}\n".encode()
    try:
        matrix = scipy_io.mmread(io.BytesIO(first_line + join_lines([numbers for _, numbers in cursor.lines])))
    except (ValueError, OverflowError) as error:
        raise FormatError(1, f"not a Matrix Market file that SciPy reads: {error}") from None
    if sparse.issparse(matrix):
        return matrix.row.astype(np.int64), matrix.col.astype(np.int64), matrix.data
    columns, rows = np.divmod(np.arange(matrix.size), len(matrix))
    return rows, columns, matrix[rows, columns]


def _read_field(text: str, entries: Entries) -> None:
    field = _FIELD.search(text)
    if not field:
        return
    line = entries.field_line = text.count("\n", 0, field.start()) + 1
    entries.q = int(field[1]) ** int(field[2] or 1)
    entries.polynomial = _CONWAY.get(entries.q)
    if stated := re.search(r"PrimitiveP\(x\):\s*(.+?)\s*(?:Format:|$)", field[3], re.IGNORECASE):
        entries.polynomial = 0
        for term in re.split(r"[+-]", stated[1].replace(" ", "")):
            parts = re.fullmatch(r"(\d{1,9})?\*?(x(?:\^(\d{1,2}))?)?", term)
            if not parts or not term:
                raise FormatError(line, f"cannot read the polynomial {stated[1][:40]!r}")
            entries.polynomial ^= int(parts[1] or 1) % 2 << (int(parts[3] or 1) if parts[2] else 0)
    if stated := re.search(r"Format:\s*(\w+)", field[3], re.IGNORECASE):
        if stated[1].lower() not in _FORMATS:
            raise FormatError(line, f"the format must be PowerInt or VectorInt, not {stated[1][:40]!r}")
        entries.convention = _FORMATS[stated[1].lower()]


def _written(code: Code, values: np.ndarray, form: str) -> bytes:
    powers = [power for power in range(8, -1, -1) if code.polynomial >> power & 1]
    polynomial = "+".join({0: "1", 1: "x"}.get(power, f"x^{power}") for power in powers)
    field = f"GF({code.q})" + (f" PrimitiveP(x): {polynomial} Format: {form}" if code.q > 2 else "")
    # QDistRnd skips the line after the field's.
    header = f"%%MatrixMarket matrix coordinate integer general\n% Field: {field}\n% written by nbsc\n"
    entries = np.column_stack([code.rows + 1, code.columns + 1, values])[code.graph.check_edges]
    return header.encode() + join_lines([[code.checks, code.variables, code.edges], *entries.tolist()])


def write_market(code: Code) -> bytes:
    """With polynomial integers, so that any reader of the format gets the weights."""
    return _written(code, code.weights, "VectorInt")


def write_qdistrnd(code: Code) -> bytes:
    """With exponents, the only values that QDistRnd reads for q > 2."""
    if not code.field.primitive:
        raise InputError(f"this format holds exponents, and polynomial {code.polynomial} is not primitive")
    return _written(code, code.field.log[code.weights] if code.q > 2 else code.weights, "PowerInt")
