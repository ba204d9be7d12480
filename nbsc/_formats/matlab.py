"""MATLAB's binary files, through SciPy, and Octave's text files."""

import io
import re

import numpy as np

from nbsc._codes.code import Code
from nbsc._codes.coupling import check_size
from nbsc._formats.entries import Entries, FormatError, at_line, first_fault
from nbsc._formats.numbers import Cursor, number_lines

OCTAVE = re.compile(r"^[ \t]*[#%][ \t]*type:[ \t]*((?:sparse |bool |u?int\d+ )*matrix)[ \t]*$", re.MULTILINE)
HEADER_BYTES = 116  # free text at the start of a file, where nbsc notes the field
MAX_DENSE = 200_000_000
_NOTE = re.compile(rb"nbsc format 1: q=(\d+) polynomial=(\d+) values=integer")


def is_binary_matlab(data: bytes) -> bool:
    return data[:6] == b"MATLAB" or data[124:128] in (b"\x00\x01IM", b"\x01\x00MI")


def read_matlab(data: bytes) -> Entries:
    from scipy import io as scipy_io
    from scipy import sparse

    if b"7.3" in data[:12]:
        raise FormatError(0, "MATLAB 7.3 files are HDF5; save the matrix again with the option -v7")
    try:
        found = {name: (shape, kind) for name, shape, kind in scipy_io.whosmat(io.BytesIO(data))}
        names = [
            name
            for name, (shape, kind) in found.items()
            if len(shape) == 2 and shape[0] * shape[1] > 1 and kind not in ("char", "cell", "struct")
        ]
        names = ["H"] if "H" in found else [name for name in names if min(found[name][0]) > 1] or names
        if len(names) != 1:
            raise FormatError(0, f"expected one matrix, or one named H, but found {', '.join(names) or 'none'}")
        (height, width), kind = found[names[0]]
        with at_line(0):
            check_size(width, height)
        if kind not in ("sparse", "logical") and height * width > MAX_DENSE:
            raise FormatError(0, f"a dense matrix may have {MAX_DENSE:,} entries; save it as sparse")
        matrix = scipy_io.loadmat(io.BytesIO(data), variable_names=names)[names[0]]
        if sparse.issparse(matrix):
            matrix.check_format()
            matrix = matrix.tocoo()
        values = (matrix.data if sparse.issparse(matrix) else matrix).astype(float, casting="safe")
    except FormatError:
        raise
    except Exception as error:  # SciPy raises many kinds on a damaged file
        raise FormatError(0, f"the MATLAB file is truncated or damaged, or holds no real matrix ({error})") from None
    if not (np.abs(values) < 2**31).all() or (values % 1).any():
        raise FormatError(0, f"the matrix {names[0]} holds values that are not whole numbers")
    if sparse.issparse(matrix):
        keep = values != 0
        rows, columns = matrix.row[keep].astype(np.int64), matrix.col[keep].astype(np.int64)
        entries = Entries((height, width), rows, columns, 0 * rows, values[keep].astype(np.int64))
    else:
        entries = _from_dense(values, np.zeros(height, int))
    if note := _NOTE.search(data[:HEADER_BYTES]):
        entries.q, entries.polynomial, entries.convention = int(note[1]), int(note[2]), "integer"
    return entries


def _from_dense(table: np.ndarray, lines: np.ndarray) -> Entries:
    """Where −1 appears, it and not 0 stands for no edge."""
    rows, columns = np.nonzero(table != (-1 if (table == -1).any() else 0))
    return Entries((table.shape[0], table.shape[1]), rows, columns, lines[rows], table[rows, columns].astype(np.int64))


def read_octave(text: str) -> Entries:
    kinds = OCTAVE.findall(text)
    size = {
        name.lower(): int(value) for name, value in re.findall(r"[#%][ \t]*(rows|columns|nnz):[ \t]*(\d{1,18})", text)
    }
    if len(kinds) != 1 or not {"rows", "columns"} <= size.keys():
        raise FormatError(1, "expected an Octave text file with one matrix, and its `# rows:` and `# columns:`")
    shape, cursor = (size["rows"], size["columns"]), Cursor(number_lines(text))
    with at_line(text.count("\n", 0, text.find("columns:")) + 1):
        check_size(shape[1], shape[0], size.get("nnz", 0))
    listed = "sparse" in kinds[0]
    count, width = (size.get("nnz", 0), 3) if listed else shape
    table = np.array(
        [cursor.exactly(width, f"line {index + 1} of {count}") for index in range(count)], np.int64
    ).reshape(-1, width)
    cursor.expect_end()
    lines = np.array([line for line, _ in cursor.lines], int)
    if not listed:
        return _from_dense(table, lines)
    if (
        at := first_fault((table[:, :2].min(axis=1) < 1) | (table[:, 0] > shape[0]) | (table[:, 1] > shape[1]))
    ) is not None:
        raise FormatError(lines[at], f"the index ({table[at, 0]}, {table[at, 1]}) is out of range")
    return Entries(shape, table[:, 0] - 1, table[:, 1] - 1, lines, table[:, 2])


def write_matlab(code: Code) -> bytes:
    from scipy import io as scipy_io

    file = io.BytesIO()
    scipy_io.savemat(file, {"H": code.to_sparse().astype(float).tocsc()}, do_compression=True)
    header = f"MATLAB 5.0 MAT-file, nbsc format 1: q={code.q} polynomial={code.polynomial} values=integer"
    return header.encode().ljust(HEADER_BYTES) + file.getvalue()[HEADER_BYTES:]
