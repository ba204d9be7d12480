"""Writing a code in any format, and what each format drops."""

import gzip
from collections.abc import Callable

from nbsc._codes.circulants import CIRCULANT_SIZE
from nbsc._codes.code import Code
from nbsc._codes.field import DEFAULT_POLYNOMIALS, Field
from nbsc._errors import InputError, one_of
from nbsc._files import PathLike, write_bytes
from nbsc._formats.arrays import write_npz
from nbsc._formats.codefile import write_code_file
from nbsc._formats.kinds import WRITTEN, ending_of
from nbsc._formats.lists import write_alist, write_kn, write_ubs
from nbsc._formats.market import write_market, write_qdistrnd
from nbsc._formats.matlab import write_matlab
from nbsc._formats.shifts import tables_of, write_qc, write_shifts
from nbsc._progress import log

WRITERS: dict[str, Callable[[Code], bytes]] = {
    "json": write_code_file,
    "alist": write_alist,
    "kn": write_kn,
    "ubs": write_ubs,
    "qc": write_qc,
    "mtx": write_market,
    "mat": write_matlab,
    "shifts": write_shifts,
    "npz": write_npz,
    "qdistrnd": write_qdistrnd,
}
_WITHOUT_POLYNOMIAL = ("alist", "kn", "ubs", "qc", "shifts")
_WITH_PUNCTURING = ("json", "qc", "npz")


def format_of(path: PathLike, default: str | None = None) -> str:
    """The format that a file's ending names."""
    if (ending := ending_of(path)) in WRITTEN:
        return ending
    if default is None:
        raise InputError(f"{path}: the ending names no format; use one of {', '.join(WRITTEN)}, or pass --to")
    return default


def write_code(code: Code, path: PathLike, format: str | None = None, *, lossy: bool = False) -> list[str]:
    """Write a code atomically, in `format` or that of the file's ending, and gzipped if that is `.gz`.

    A file that would hold another code is refused: always if it would lose the weights, and unless `lossy` if it would
    lose the puncturing or the polynomial. Returns all that the format drops, and logs that as a warning.

    >>> import tempfile
    >>> from nbsc import read_code
    >>> code = Code.from_matrix([[1, 1, 0], [0, 1, 1]])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_code(code, f"{folder}/code.alist"), read_code(f"{folder}/code.alist") == code
    ([], True)
    """
    name = one_of("the format", format, WRITTEN) if format else format_of(path)
    data, punctured = WRITERS[name](code), bool(code.punctured.any())
    if not lossy:
        check_not_lossy(path, name, code.field, punctured=punctured)
    write_bytes(path, gzip.compress(data, mtime=0) if str(path).lower().endswith(".gz") else data)
    dropped = losses(name, code.field, punctured=punctured) + _left_unsaid(code, name)
    if dropped:
        log.warning("%s: the %s format does not store %s", path, name, "; ".join(dropped))
    return dropped


def losses(name: str, field: Field, *, punctured: bool) -> list[str]:
    """What a format drops that makes the file another code."""
    lost = []
    if name in _WITHOUT_POLYNOMIAL and field.polynomial != DEFAULT_POLYNOMIALS[field.q]:
        lost.append(f"the polynomial (read it with --polynomial {field.polynomial})")
    if name not in _WITH_PUNCTURING and punctured:
        lost.append("the puncturing")
    return lost


def check_not_lossy(path: PathLike, name: str, field: Field, *, punctured: bool) -> None:
    if lost := losses(name, field, punctured=punctured):
        raise InputError(
            f"{path} would hold another code, since the {name} format does not store {' or '.join(lost)}. "
            "Write a .json file; `nbsc convert --lossy` makes this one from it"
        )


def _left_unsaid(code: Code, name: str) -> list[str]:
    """What else a format drops. A reader asks for it, or can do without."""
    unsaid = []
    holds_top = code.weights.max() == code.q - 1
    if name in ("alist", "qc", "shifts") and not holds_top:
        unsaid.append("that the values are integers (read it with --values integer)")
    if (name == "ubs" and code.q > 4) or (name == "kn" and 1 not in code.weights):
        unsaid.append("that the values are exponents (read it with --values exponent)")
    if name == "shifts":
        field = f" --q {code.q}" if code.q > 2 else ""
        unsaid.append(f"the size of the circulants (read it with --z {tables_of(code).size}{field})")
    if code.checks > code.variables and name not in ("json", "npz", "mat"):
        unsaid.append("that it has more rows than columns on purpose (read it with --no-transpose)")
    if code.coupling and CIRCULANT_SIZE not in code.origin:  # a table of shifts that was read has no partition
        as_block = code.coupling.layers == 1 and name in ("qc", "shifts")
        if name != "json" and not as_block:
            unsaid.append("the partition and powers (windows and a fast census need them)")
    return unsaid
