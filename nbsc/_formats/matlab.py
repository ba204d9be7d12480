"""MATLAB's binary files, through SciPy and h5py, and Octave's text files."""

import io
import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from nbsc._codes.code import Code
from nbsc._codes.tables import check_size
from nbsc._formats.arrays import check_dense, from_array, from_dense, the_matrix, unpacking
from nbsc._formats.entries import Entries, FormatError, Hints, at_line, first_fault
from nbsc._formats.numbers import Cursor, number_lines

OCTAVE = re.compile(r"^[ \t]*[#%][ \t]*type:[ \t]*((?:sparse |bool |u?int\d+ )*matrix)[ \t]*$", re.MULTILINE)
HEADER_BYTES, WHOLE_HEADER = 116, 128  # free text at the start of a file, where nbsc notes the field; and all of it
_NOTE = re.compile(rb"nbsc format 1: q=(\d+) polynomial=(\d+) values=integer")
_NO_NUMBERS = ("char", "cell", "struct", "object", "opaque", "function")


def is_binary_matlab(data: bytes) -> bool:
    return data[:6] == b"MATLAB" or data[124:128] in (b"\x00\x01IM", b"\x01\x00MI")


def read_matlab(data: bytes, hints: Hints) -> Entries:
    with unpacking("MATLAB"):
        entries = from_array(_version_7_3(data) if b"7.3" in data[:12] else _version_5(data), hints)
    entries.source = "MATLAB"
    if note := _NOTE.search(data[:HEADER_BYTES]):
        entries.q = int(note[1])
        entries.polynomial = int(note[2])
        entries.convention = "integer"
        entries.upright = True
    return entries


def _version_5(data: bytes) -> Any:
    """Each variable is looked at as a file of its own, since SciPy cannot list a workspace that holds an object."""
    from scipy import io as scipy_io

    order, start, found = "little" if data[126:128] == b"IM" else "big", WHOLE_HEADER, {}
    while start < len(data):
        end = start + 8 + int.from_bytes(data[start + 4 : start + 8], order)  # type: ignore[arg-type]
        if end > len(data):
            raise ValueError("a variable is cut short")
        alone, start = data[:WHOLE_HEADER] + data[start:end], end
        with suppress(TypeError):
            for name, shape, kind in scipy_io.whosmat(io.BytesIO(alone)):
                if kind not in _NO_NUMBERS and not name.startswith("__"):
                    found[name] = shape, kind, alone
    name = the_matrix({name: shape for name, (shape, _, _) in found.items()})
    shape, kind, alone = found[name]
    if kind not in ("sparse", "logical"):
        check_dense(shape)
    return scipy_io.loadmat(io.BytesIO(alone))[name]


def _version_7_3(data: bytes) -> Any:
    """An HDF5 file, in which arrays lie transposed."""
    import h5py
    from scipy import sparse

    with h5py.File(io.BytesIO(data), "r") as file:
        shapes = {}
        for name in file:
            if not isinstance(file.get(name, getlink=True), h5py.HardLink):
                continue
            item = file[name]
            if "MATLAB_sparse" in item.attrs:
                shapes[name] = int(item.attrs["MATLAB_sparse"]), len(item["jc"]) - 1
            elif (
                isinstance(item, h5py.Dataset)
                and item.dtype.kind in "biuf"
                and item.attrs.get("MATLAB_class") != b"char"
            ):
                shapes[name] = item.shape[::-1]
        name = the_matrix(shapes)
        parts = (
            [file[name]] if isinstance(file[name], h5py.Dataset) else [file[name][key] for key in ("data", "ir", "jc")]
        )
        for part in parts:
            check_dense(part.shape)
            if part.external or part.is_virtual:
                raise FormatError(0, f"the matrix {name} is kept in another file")
        return parts[0][()].T if len(parts) == 1 else sparse.csc_array(tuple(part[()] for part in parts), shapes[name])


def read_octave(text: str, hints: Hints) -> Entries:
    return replace(_octave_matrix(text, hints), source="MATLAB")


def _octave_matrix(text: str, hints: Hints) -> Entries:
    starts = [found.start() for found in re.finditer(r"^[ \t]*[#%][ \t]*name:", text, re.MULTILINE)] or [0]
    variables = {}
    for start, end in zip(starts, [*starts[1:], len(text)], strict=True):
        part = text[start:end]
        size = {
            key.lower(): int(value) for key, value in re.findall(r"[#%][ \t]*(rows|columns|nnz):[ \t]*(\d{1,18})", part)
        }
        if (kind := OCTAVE.search(part)) and {"rows", "columns"} <= size.keys():
            name = re.search(r"name:[ \t]*(\S*)", part)
            variables[name[1] if name else "H"] = size, "sparse" in kind[1], "\n" * text.count("\n", 0, start) + part
    if not variables:
        raise FormatError(1, "expected an Octave text file with a matrix, and its `# rows:` and `# columns:`")
    size, listed, part = variables[
        the_matrix({name: (each["rows"], each["columns"]) for name, (each, _, _) in variables.items()})
    ]
    shape, cursor = (size["rows"], size["columns"]), Cursor(number_lines(part))
    with at_line(part.count("\n", 0, part.find("columns:")) + 1):
        check_size(shape[1], shape[0], size.get("nnz", 0))
    count, width = (size.get("nnz", 0), 3) if listed else shape
    rows = [cursor.exactly(width, f"line {index + 1} of {count}") for index in range(count)]
    table = np.array(rows, np.int64).reshape(-1, width)
    lines = np.array([line for line, _ in cursor.lines], int)
    cursor.expect_end()
    if not listed:
        return from_dense(table, lines) if hints.z is None else from_array(table, hints)
    if (at := first_fault((table[:, :2].min(axis=1) < 1) | (table[:, :2] > shape).any(axis=1))) is not None:
        raise FormatError(lines[at], f"the index ({table[at, 0]}, {table[at, 1]}) is out of range")
    return Entries(shape, table[:, 0] - 1, table[:, 1] - 1, lines, table[:, 2])


def write_matlab(code: Code) -> bytes:
    from scipy import io as scipy_io

    file = io.BytesIO()
    scipy_io.savemat(file, {"H": code.to_sparse().astype(float).tocsc()}, do_compression=True)
    header = f"MATLAB 5.0 MAT-file, nbsc format 1: q={code.q} polynomial={code.polynomial} values=integer"
    return header.encode().ljust(HEADER_BYTES) + file.getvalue()[HEADER_BYTES:]
