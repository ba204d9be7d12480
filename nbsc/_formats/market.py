"""Matrix Market files, with QDistRnd's line that names the field. SciPy reads and writes the matrix."""

import io
import re

import numpy as np

from nbsc._codes.code import Code
from nbsc._codes.coupling import check_size
from nbsc._codes.field import DEFAULT_POLYNOMIALS
from nbsc._errors import InputError
from nbsc._formats.entries import Entries, FormatError, Hints, at_line
from nbsc._formats.numbers import Cursor, join_lines, number_lines

BANNER = re.compile(r"^[ \t]*%%?MatrixMarket[ \t]*(.*)$", re.IGNORECASE | re.MULTILINE)
_FIELD = re.compile(r"^[ \t]*%+[ \t]*Field:[ \t]*GF\((\d{1,9})(?:\^(\d))?\)(.*)$", re.IGNORECASE | re.MULTILINE)
_CONWAY = DEFAULT_POLYNOMIALS | {64: 91}  # what QDistRnd means when it names no polynomial
_FORMATS = {"powerint": "exponent", "vectorint": "integer", "additiveint": "integer"}


def read_market(text: str, hints: Hints) -> Entries:
    from scipy import io as scipy_io
    from scipy import sparse

    banner = BANNER.search(text)
    kind = banner[1].lower().replace("unsigned-integer", "integer").replace("double", "real").split() if banner else []
    if len(kind) != 4 or kind[1] not in ("coordinate", "array") or kind[2] not in ("integer", "real", "pattern"):
        raise FormatError(1, "expected a banner such as `%%MatrixMarket matrix coordinate integer general`")
    cursor, dense = Cursor(number_lines(text)), kind[1] == "array"
    size = cursor.exactly(3 - dense, "the size")
    count = size[0] * size[1] if dense else size[2]
    with at_line(cursor.line):
        check_size(size[1], size[0], count)
    if kind[3] != "general" and (dense or size[0] != size[1]):
        raise FormatError(1, f"only a square coordinate matrix can be {kind[3]}")
    for index in range(1, count + 1):
        entry = cursor.exactly(1 if dense else 2 if kind[2] == "pattern" else 3, f"entry {index} of {count}")
        if not dense and not (1 <= entry[0] <= size[0] and 1 <= entry[1] <= size[1]):
            raise FormatError(
                cursor.line,
                f"the index ({entry[0]}, {entry[1]}) is out of range for {size[0]} rows and {size[1]} columns",
            )
    cursor.expect_end()

    plain = f"%%MatrixMarket {' '.join(kind).replace('real', 'integer')}\n".encode()
    try:
        matrix = scipy_io.mmread(io.BytesIO(plain + join_lines([numbers for _, numbers in cursor.lines])))
    except (ValueError, OverflowError) as error:
        raise FormatError(1, f"not a Matrix Market file that SciPy reads: {error}") from None
    if sparse.issparse(matrix):
        rows, columns, values = matrix.row, matrix.col, matrix.data
    else:
        columns, rows = np.divmod(np.arange(count), size[0])
        values = matrix[rows, columns]
    lines = np.resize(np.array([line for line, _ in cursor.lines[1:]], int), len(rows))
    entries = Entries((size[0], size[1]), rows.astype(np.int64), columns.astype(np.int64), lines)
    _read_field(text, entries)
    if entries.convention is None and (entries.q or 2) > 2 and not dense:
        entries.convention, entries.by_default = "exponent", True  # QDistRnd's default
    entries.may_store_zeros = not dense
    if (hints.values or entries.convention) == "exponent" or (dense and (values == -1).any()):
        keep = values != -1
    else:
        keep = (values != 0) | (not dense)
    entries.rows = entries.rows[keep]
    entries.columns = entries.columns[keep]
    entries.lines = lines[keep]
    entries.values = None if kind[2] == "pattern" else values[keep].astype(np.int64)
    return entries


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
