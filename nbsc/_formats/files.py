"""Reading and writing codes in any format."""

import gzip
import re
from collections.abc import Callable
from pathlib import Path

from nbsc._codes.code import Code
from nbsc._codes.field import DEFAULT_POLYNOMIALS
from nbsc._errors import InputError, one_of
from nbsc._files import PathLike, decode_text, read_bytes, write_bytes
from nbsc._formats.codefile import read_code_file, write_code_file
from nbsc._formats.entries import Entries, FormatError, Hints, to_code, unusual_polynomial
from nbsc._formats.lists import read_alist, read_kn, read_ubs, write_alist, write_kn, write_ubs
from nbsc._formats.market import BANNER, read_market, write_market
from nbsc._formats.matlab import OCTAVE, is_binary_matlab, read_matlab, read_octave, write_matlab
from nbsc._formats.numbers import Cursor, Line, number_lines
from nbsc._formats.qc import read_qc, write_qc
from nbsc._progress import log

WRITERS: dict[str, Callable[[Code], bytes]] = {
    "json": write_code_file,
    "alist": write_alist,
    "kn": write_kn,
    "ubs": write_ubs,
    "qc": write_qc,
    "mtx": write_market,
    "mat": write_matlab,
}
_NUMBER_READERS = {"alist": read_alist, "kn": read_kn, "ubs": read_ubs, "qc": read_qc}
_JSON_START = re.compile(r"(?:\s++|(?://|#)[^\n]*+|/\*.*?\*/)*+[{\[]", re.DOTALL)


def read_code(
    path: PathLike,
    format: str | None = None,
    *,
    values: str | None = None,
    q: int | None = None,
    polynomial: int | None = None,
) -> Code:
    """Read a code from a json, alist, kn, ubs, qc, mtx or mat file, told apart by content unless `format` says.

    `values` ("integer" or "exponent"), `q` and `polynomial` supply what the file does not say. Nothing is guessed
    but the default polynomial; the `nbsc` logger says how the file was read.
    """
    name = format and one_of("the format", format, WRITERS)
    hints = Hints(values and one_of("values", values, ("integer", "exponent")), q, polynomial)
    data = read_bytes(path)
    try:
        name, (code, how) = _read(data, name, hints)
    except FormatError as error:
        raise InputError(f"{path}{f', line {error.line}' * bool(error.line)}: {error}") from None
    unsent = f", {code.punctured.sum():,} punctured" * bool(code.punctured.any())
    log.info(
        "read %s as %s: %s variables%s, %s checks, %s",
        path,
        name,
        f"{code.variables:,}",
        unsent,
        f"{code.checks:,}",
        how,
    )
    if code.checks > code.variables:
        log.warning("%s has more rows than columns; it was read as it stands, not transposed", path)
    return code


def _read(data: bytes, name: str | None, hints: Hints) -> tuple[str, tuple[Code, str]]:
    if is_binary_matlab(data) and name in (None, "mat"):
        return "mat", to_code(read_matlab(data), hints)
    text = decode_text(data)
    if "\0" in text.rstrip("\0"):
        raise FormatError(0, "the file is binary, but not a MATLAB file of version 5 to 7")
    text = text.rstrip("\0")
    if name == "json" or (not name and _JSON_START.match(text)):
        return "json", read_code_file(text, hints)
    if name == "mtx" or (not name and BANNER.search(text)):
        return "mtx", to_code(read_market(text), hints)
    if name == "mat" or (not name and OCTAVE.search(text)):
        return "mat", to_code(read_octave(text), hints)
    lines = number_lines(text)
    if not lines:
        raise FormatError(1, "the file is empty")
    name, entries = _read_numbers(lines, [name] if name else _plausible(lines))
    return name, to_code(entries, hints)


def _plausible(lines: list[Line]) -> list[str]:
    """The formats that the first lines allow, the likeliest first."""
    header, following = lines[0][1], [numbers for _, numbers in lines[1:3]]
    if len(header) != 3:
        return ["alist"]
    tabular = all(len(numbers) == header[0] for numbers in following)
    if tabular and (header[2] not in DEFAULT_POLYNOMIALS or any(min(numbers) < 0 for numbers in following)):
        return ["qc"]
    return ["qc", "alist", "kn", "ubs"] if tabular else ["alist", "kn", "ubs", "qc"]


def _read_numbers(lines: list[Line], names: list[str]) -> tuple[str, Entries]:
    """Try each format. If none fits, the fault is that of the one that fitted furthest."""
    fitting, faults = {}, []
    for name in names:
        cursor = Cursor(lines)
        try:
            fitting[name] = _NUMBER_READERS[name](cursor)
        except FormatError as error:
            faults.append((cursor.index, FormatError(error.line, f"{error} (read as {name})")))
    if len(fitting) > 1:
        raise FormatError(
            0, f"the file fits more than one format: pass {' or '.join(f'--from {name}' for name in fitting)}"
        )
    if not fitting:
        raise max(faults, key=lambda fault: fault[0])[1]
    return fitting.popitem()


def format_of(path: PathLike, default: str | None = None) -> str:
    """The format that a file's ending names."""
    ending = Path(Path(path).name.lower().removesuffix(".gz")).suffix[1:]
    if ending in WRITERS or default:
        return ending if ending in WRITERS else str(default)
    raise InputError(f"{path}: the ending names no format; use one of {', '.join(WRITERS)}, or pass --to")


def write_code(code: Code, path: PathLike, format: str | None = None) -> list[str]:
    """Write a code atomically, in `format` or that of the file's ending, and gzipped if that is `.gz`.

    A format that would lose the weights is refused. Returns what else the format drops, and logs that as a warning.
    """
    name = one_of("the format", format, WRITERS) if format else format_of(path)
    data = WRITERS[name](code)
    write_bytes(path, gzip.compress(data, mtime=0) if str(path).lower().endswith(".gz") else data)
    dropped = unusual_polynomial(code) if name in ("alist", "kn", "ubs") else []
    if name == "alist" and code.weights.max() < code.q - 1:
        dropped.append("that the values are integers (read it with --values integer)")
    if name != "json" and code.coupling:
        dropped.append("the partition and powers (windows and a fast census need them)")
    if name not in ("json", "qc") and code.punctured.any():
        dropped.append("the puncturing")
    if dropped:
        log.warning("%s: the %s format does not store %s", path, name, "; ".join(dropped))
    return dropped
