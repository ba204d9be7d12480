"""Reading a code in any format."""

import re
from collections.abc import Sequence
from typing import Any

from nbsc._codes.circulants import protograph_of, smallest_lift
from nbsc._codes.code import Code
from nbsc._codes.protograph import Protograph
from nbsc._codes.rate_matching import match_columns, match_rate
from nbsc._errors import InputError, Message, one_of
from nbsc._files import MAX_TYPED_BYTES, PathLike, decode_text, read_bytes
from nbsc._formats.arrays import NPY, NPZ, PCHK, read_npy, read_npz, read_pchk
from nbsc._formats.codefile import read_code_file
from nbsc._formats.entries import Entries, FormatError, Hints, in_file, to_code
from nbsc._formats.kinds import HINTS, READ, ending_of
from nbsc._formats.layouts import read_layout
from nbsc._formats.market import BANNER, read_market
from nbsc._formats.matlab import OCTAVE, is_binary_matlab, read_matlab, read_octave
from nbsc._formats.protographs import SENT_COLUMNS, parse_protograph
from nbsc._progress import log

MAX_DENSE_TEXT = 48 << 20
SAMPLE_BYTES = 1 << 18
_LARGE_INDEX = re.compile(rb"(?<![\d.])(?=\d{4})[01]*+[2-9]")  # no entry of a dense matrix, nor a row of bits
_MARKED = {"npy": (NPY, read_npy), "npz": (NPZ, read_npz), "pchk": (PCHK, read_pchk)}
_JSON_START = re.compile(r"(?:\s++|(?://|#)[^\n]*+|/\*.*?\*/)*+\{(?!\s*\{)", re.DOTALL)


def read_code(
    path: PathLike,
    format: str | None = None,
    *,
    values: str | None = None,
    q: int | None = None,
    polynomial: int | None = None,
    z: int | None = None,
    set: int | None = None,
    first: int | None = None,
    transpose: bool | None = None,
    wrap: bool = False,
    scale_from: int | None = None,
    puncture: Sequence[int] = (),
    shorten: int | None = None,
) -> Code:
    """Read a code from a file in any of the formats of docs/formats.md, told apart by content.

    The options supply what the file does not say. Content that allows two readings is refused, with the option that
    settles it. The `nbsc` logger says how the file was read, and what was assumed.

    Args:
        format: Its name, such as "alist" or "dense".
        values: Whether the weights are "integer" or "exponent".
        q, polynomial: The field.
        z, set: The size of the circulants in a table of shifts, and which of several sets of shifts to take.
        first: 0 or 1: what indices, shifts or components count from.
        transpose: Whether the file gives the transpose. A matrix with more rows than columns must say.
        wrap, scale_from: What a table's shift s means if it may be Z or more: s mod Z, or ⌊s·Z / scale_from⌋.
        puncture, shorten: As for `match_rate`.
    """
    options = dict(locals())
    found = read_structure(**options)
    if isinstance(found, Code):
        return found
    if found.components.max() > 1:
        raise InputError(f"{path} holds a protograph with double edges, which is no matrix yet; `nbsc lift` makes one")
    if q not in (None, 2):
        raise InputError(f"{path} holds a protograph, which has no weights; `nbsc lift --q {q}` makes a code of it")
    return smallest_lift(found)


def read_protograph(path: PathLike, format: str | None = None, **options: Any) -> Protograph:
    """Read a table of edge counts, or take the protograph of a code that has circulants.

    Args:
        format: By default "protograph", unless the file's ending names a code's format, or `z` is given.
        options: Those of `read_code`. Of a table, `shorten` takes away whole columns.
    """
    if format is None and ending_of(path) not in READ and options.get("z") is None:
        format = "protograph"
    found = read_structure(path, format, **options)
    return protograph_of(found) if isinstance(found, Code) else found


def read_structure(
    path: PathLike, format: str | None, *, puncture: Sequence[int] = (), shorten: int | None = None, **given: Any
) -> Code | Protograph:
    """Whichever of the two the file holds.

    Args:
        format, puncture, shorten, given: As for `read_code`.
    """
    name = format and one_of("the format", format, READ)
    hints = Hints(**given)
    hints = hints._replace(**{each.name: each.check(getattr(hints, each.name)) for each in HINTS})
    with in_file(path):
        name, (found, how) = _read(read_bytes(path), name, hints, ending_of(path))
    if isinstance(found, Protograph):
        found = match_columns(found, puncture, shorten)
        punctured, shortened = len(found.punctured), shorten
    else:
        found = match_rate(found, puncture=puncture, shorten=shorten)
        punctured, shortened = int(found.punctured.sum()), len(found.coupling.shortened) if found.coupling else shorten
    facts = [Message(f"{found.variables:,} variables")]
    if punctured:
        facts.append(Message(f"{punctured:,} punctured"))
    if shortened:
        facts.append(Message(f"{shortened:,} more shortened"))
    log.info("read %s as %s: %s", path, name, ", ".join([*facts, f"{found.checks:,} checks", how]))
    return found


def _read(data: bytes, name: str | None, hints: Hints, ending: str) -> tuple[str, tuple[Code | Protograph, str]]:
    if binary := _read_binary(data, name, hints):
        return binary[0], to_code(binary[1], hints)
    if len(data) > MAX_DENSE_TEXT and (name == "dense" or (not name and _is_dense(data))):
        raise FormatError(
            0, f"a dense matrix as text may take {MAX_DENSE_TEXT >> 20} MiB; save it as sparse, or as .npy"
        )
    text = decode_text(data).rstrip("\0")
    if "\0" in text or name in _MARKED:
        raise FormatError(
            0,
            f"the file is no {name} file"
            if name in _MARKED
            else "the file is binary, and of no format that nbsc reads",
        )
    if name == "protograph" or (not name and SENT_COLUMNS.search(text)):
        if len(data) > MAX_TYPED_BYTES:
            raise FormatError(0, f"a protograph may take {MAX_TYPED_BYTES >> 20} MiB")
        return "protograph", (parse_protograph(text, hints), Message("entries as numbers of edges"))
    if name == "json" or (not name and _JSON_START.match(text)):
        return "json", read_code_file(text, hints)
    if name == "mtx" or (not name and BANNER.search(text)):
        return "mtx", to_code(read_market(text, hints), hints)
    if name == "mat" or (name in (None, "shifts", "dense") and OCTAVE.search(text)):
        return "mat", to_code(read_octave(text, hints), hints)
    name, entries = read_layout(text, name, hints, ending)
    return name, to_code(entries, hints)


def _read_binary(data: bytes, name: str | None, hints: Hints) -> tuple[str, Entries] | None:
    if is_binary_matlab(data) and name in (None, "mat", "shifts", "dense"):
        return "mat", read_matlab(data, hints)
    return next(((kind, read(data, hints)) for kind, (mark, read) in _MARKED.items() if data.startswith(mark)), None)


def _is_dense(data: bytes) -> bool:
    """Whether a long text has only small numbers. A list of that size has large indices in its second half."""
    samples = data[len(data) // 2 : len(data) // 2 + SAMPLE_BYTES], data[-SAMPLE_BYTES:]
    return not any(map(_LARGE_INDEX.search, samples))
