"""Matrices that come as arrays: NumPy's and SciPy's files, Radford Neal's pchk, and what MATLAB files hold."""

import io
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from math import prod
from typing import Any

import numpy as np

from nbsc._codes.code import Code
from nbsc._codes.tables import check_size
from nbsc._files import MAX_FILE_BYTES
from nbsc._formats.entries import Entries, FormatError, Hints, at_line
from nbsc._formats.shifts import Shifts, chosen_set, lifted_set, lifted_table

NPY, NPZ, PCHK = b"\x93NUMPY", b"PK\x03\x04", b"\x80P\x00\x00"
NPZ_FORMAT = 1
MAX_DENSE = 200_000_000


@contextmanager
def unpacking(kind: str) -> Iterator[None]:
    """Libraries raise many kinds of error on a damaged file."""
    try:
        yield
    except FormatError:
        raise
    except Exception as error:
        raise FormatError(0, f"the {kind} file is truncated or damaged, or holds no real matrix ({error})") from None


def the_matrix(shapes: Mapping[str, tuple[int, ...]]) -> str:
    """Among a file's numeric variables, the one named H, or else the only matrix."""
    arrays = [name for name, shape in shapes.items() if len(shape) in (2, 3) and prod(shape) > 1]
    names = ["H"] if "H" in shapes else [name for name in arrays if min(shapes[name][:2]) > 1] or arrays
    if len(names) != 1 or len(shapes[names[0]]) not in (2, 3):
        raise FormatError(0, f"expected one matrix, or one named H, but found {', '.join(names) or 'none'}")
    with at_line(0):
        check_size(shapes[names[0]][1], shapes[names[0]][0])
    return names[0]


def check_dense(shape: tuple[int, ...]) -> None:
    if prod(shape) > MAX_DENSE:
        raise FormatError(0, f"a dense matrix may have {MAX_DENSE:,} entries; save it as sparse")


def _whole(values: np.ndarray) -> np.ndarray:
    if values.dtype.kind not in "biuf" or not (np.abs(values * 1.0) < 2**31).all() or (values % 1).any():
        raise FormatError(0, "the matrix holds values that are not whole numbers")
    return values.astype(np.int64)


def from_dense(table: np.ndarray, lines: np.ndarray) -> Entries:
    """Where −1 appears, it and not 0 stands for no edge. `lines` has the line of each row."""
    with at_line(0):
        check_size(table.shape[1], table.shape[0])
    present = table != (-1 if table.dtype.kind in "if" and (table == -1).any() else 0)
    with at_line(0):
        check_size(table.shape[1], table.shape[0], int(present.sum()))
    rows, columns = np.nonzero(present)
    return Entries((table.shape[0], table.shape[1]), rows, columns, lines[rows], _whole(table[rows, columns]))


def from_array(matrix: Any, hints: Hints) -> Entries:
    """A sparse or dense matrix; with --z, a table of shifts; or a stack of those, one for each set."""
    if not isinstance(matrix, np.ndarray):
        if hints.z is not None:
            raise FormatError(0, "a sparse matrix cannot be a table of shifts, so --z does not apply")
        getattr(matrix, "check_format", lambda: None)()
        entries = matrix.tocoo()
        rows, columns = entries.row.astype(np.int64), entries.col.astype(np.int64)
        return Entries(entries.shape, rows, columns, 0 * rows, _whole(entries.data), may_store_zeros=True)
    if matrix.ndim == 3:  # the sets lie along the axis on which the zero blocks stay the same
        none = matrix == -1
        sets = matrix if (none == none[:1]).all() and not (none == none[..., :1]).all() else np.moveaxis(matrix, 2, 0)
        rows, columns = np.nonzero(sets[0] != -1)
        shifts = _whole(sets[chosen_set(len(sets), sets[0].shape, hints)][rows, columns])
        return lifted_set(Shifts(rows, columns, shifts, 0 * rows), sets[0].shape, hints)
    hints.refuse(["set"], "the file holds no sets of shifts")
    if hints.z is None:
        return from_dense(matrix, np.zeros(len(matrix), int))
    rows, columns = np.nonzero(matrix != -1)
    return lifted_table(Shifts(rows, columns, _whole(matrix[rows, columns]), 0 * rows), matrix.shape, hints)


def _npy_shape(file: Any) -> tuple[int, ...]:
    """The shape of an array of numbers, or () for any other. Nothing is unpickled."""
    version = np.lib.format.read_magic(file)
    read = np.lib.format.read_array_header_1_0 if version == (1, 0) else np.lib.format.read_array_header_2_0
    shape, _, dtype = read(file)
    if dtype.hasobject:
        raise FormatError(0, "the file holds pickled Python objects, which are never loaded; save a plain array")
    check_dense(shape)
    return shape


def read_npy(data: bytes, hints: Hints) -> Entries:
    with unpacking("NumPy"):
        the_matrix({"the array": _npy_shape(io.BytesIO(data))})
        return replace(from_array(np.load(io.BytesIO(data), allow_pickle=False), hints), source="galois")


def read_npz(data: bytes, hints: Hints) -> Entries:
    from scipy import sparse

    with (
        unpacking("npz"),
        zipfile.ZipFile(io.BytesIO(data)) as archive,
        np.load(io.BytesIO(data), allow_pickle=False) as arrays,
    ):
        if sum(member.file_size for member in archive.infolist()) > 4 * MAX_FILE_BYTES:
            raise FormatError(0, f"unpacked, the file is larger than the limit of {4 * MAX_FILE_BYTES >> 20} MiB")
        shapes = {
            name.removesuffix(".npy"): _npy_shape(archive.open(name))
            for name in archive.namelist()
            if name.endswith(".npy")
        }
        if not {"format", "shape", "data"} <= shapes.keys():
            return replace(from_array(arrays[the_matrix(shapes)], hints), source="galois")
        the_matrix({"H": tuple(arrays["shape"].tolist())})
        entries = replace(from_array(sparse.load_npz(io.BytesIO(data)), hints), source="galois")
        if "nbsc_format" in arrays:
            if arrays["nbsc_format"] > NPZ_FORMAT:
                raise FormatError(0, f"written by a newer nbsc; this one reads format {NPZ_FORMAT}")
            entries.q = int(arrays["q"])
            entries.polynomial = int(arrays["polynomial"])
            entries.convention = "integer"
            entries.upright = True
            entries.punctured = arrays["punctured"]
        return entries


def write_npz(code: Code) -> bytes:
    """What `scipy.sparse.load_npz` reads, with the field and the puncturing beside it."""
    from scipy import sparse

    file = io.BytesIO()
    sparse.save_npz(file, code.to_sparse())
    more = {
        "nbsc_format": NPZ_FORMAT,
        "q": code.q,
        "polynomial": code.polynomial,
        "punctured": np.flatnonzero(code.punctured),
    }
    with zipfile.ZipFile(file, "a") as archive:
        for name, value in more.items():
            with archive.open(f"{name}.npy", "w") as member:
                np.save(member, np.asarray(value))
    return file.getvalue()


def read_pchk(data: bytes, hints: Hints) -> Entries:
    """32-bit numbers: a mark, the rows, the columns; then −row before each row's columns, both from 1; and a 0."""
    numbers = np.frombuffer(data[: len(data) // 4 * 4], "<i4").astype(np.int64)
    if len(numbers) < 5 or numbers[-1] != 0 or numbers[3] >= 0 or not numbers[3:-1].all():
        raise FormatError(0, "the pchk file is truncated or damaged")
    items = numbers[3:-1]
    rows = -items[items < 0][np.cumsum(items < 0) - 1][items > 0] - 1
    with at_line(0):
        check_size(int(numbers[2]), int(numbers[1]), len(rows))
    return Entries((int(numbers[1]), int(numbers[2])), rows, items[items > 0] - 1, 0 * rows)
