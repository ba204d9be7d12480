"""What every reader produces, and the one place that turns it into a code."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from nbsc._codes.circulants import with_circulants
from nbsc._codes.code import Code
from nbsc._codes.field import DEFAULT_POLYNOMIALS, Field, check_order
from nbsc._codes.field import field as make_field
from nbsc._errors import InputError

CONVENTIONS = {"integer": "polynomial integers", "exponent": "exponents"}
OTHER_POLYNOMIALS = {("MATLAB", 128): 137, ("galois", 64): 91}  # the programs' defaults, where they are not ours


class FormatError(InputError):
    """A fault at a line (0: none). Whoever knows the file's name adds it."""

    def __init__(self, line: int, cause: str) -> None:
        super().__init__(cause)
        self.line = int(line)


@contextmanager
def at_line(line: int) -> Iterator[None]:
    """Blame a line for the errors of general checks."""
    try:
        yield
    except FormatError:
        raise
    except InputError as error:
        raise FormatError(line, str(error)) from None


@contextmanager
def in_file(path: object) -> Iterator[None]:
    """Name the file, and the line, in a fault of its content."""
    try:
        yield
    except FormatError as error:
        raise InputError(f"{path}{f', line {error.line}' if error.line else ''}: {error}") from None


class Hints(NamedTuple):
    """What the user says of what a file does not; see `read_code`."""

    values: str | None = None
    q: int | None = None
    polynomial: int | None = None
    z: int | None = None
    set: int | None = None
    first: int | None = None
    transpose: bool | None = None
    wrap: bool = False
    scale_from: int | None = None

    def refuse(self, names: Iterable[str], why: str) -> None:
        """Refuse those of these options that were given, since they would have no effect."""
        for name in names:
            if getattr(self, name) is not None and getattr(self, name) is not False:
                raise FormatError(0, f"{why}, so --{name.replace('_', '-')} does not apply")


SHIFT_HINTS = ("z", "set", "wrap", "scale_from")


@dataclass(eq=False)
class Entries:
    """A matrix as a file has it: 0-based entries with their `values` as stored, and the line of each.

    Attributes:
        values: None in a binary format.
        q, polynomial, convention: None where the file does not say. With `by_default`, it is the format's
            convention, which yields to the user's.
        exponents_from: The value that stands for x^0, if the values are exponents.
        may_store_zeros: It is a list of a sparse matrix's entries, in which a 0 may be no edge.
        source: The program that writes such files, if that has polynomials of its own.
        upright: The file says which side are the checks.
        notes: How the file was read.
    """

    shape: tuple[int, int]
    rows: np.ndarray
    columns: np.ndarray
    lines: np.ndarray
    values: np.ndarray | None = None
    q: int | None = None
    polynomial: int | None = None
    convention: str | None = None
    by_default: bool = False
    exponents_from: int = 0
    may_store_zeros: bool = False
    source: str = ""
    upright: bool = False
    field_line: int = 0
    punctured: np.ndarray = field(default_factory=lambda: np.zeros(0, int))
    circulant_size: int = 0
    notes: list[str] = field(default_factory=list)


def agreed(name: str, stated: int | None, given: int | None, line: int) -> int | None:
    if stated is not None and given is not None and stated != given:
        raise FormatError(line, f"the file says {name} = {stated}, but --{name} says {given}")
    return given if stated is None else stated


def first_fault(faulty: np.ndarray) -> int | None:
    return int(faulty.argmax()) if faulty.any() else None


def check_repeats(rows: np.ndarray, columns: np.ndarray, lines: np.ndarray) -> None:
    order = np.lexsort((lines, rows, columns))
    if (at := first_fault((np.diff(rows[order]) == 0) & (np.diff(columns[order]) == 0))) is not None:
        entry = order[at + 1]
        raise FormatError(lines[entry], f"the edge in row {rows[entry] + 1}, column {columns[entry] + 1} is repeated")


def to_code(entries: Entries, hints: Hints) -> tuple[Code, str]:
    """The code, and a few words on how its values were read."""
    if not entries.circulant_size:
        hints.refuse(SHIFT_HINTS, "the file is no table of shifts")
    entries = _upright(entries, hints)
    gf = _field_of(entries, hints)
    weights, how = None, "binary"
    if entries.values is not None and len(entries.values):
        convention = _convention(entries, entries.values, gf, hints.values)
        if convention == "integer" and entries.may_store_zeros:
            entries = _without_zeros(entries, entries.values)
        weights = _weights(entries, convention, gf)
        if gf.q > 2:
            assumed = " (assumed)" if entries.polynomial is None and hints.polynomial is None else ""
            how = f"GF({gf.q}), polynomial {gf.polynomial}{assumed}, values as {CONVENTIONS[convention]}"
    check_repeats(entries.rows, entries.columns, entries.lines)
    with at_line(0):
        matrix = entries.shape, entries.rows, entries.columns, weights
        code = Code.from_edges(*matrix, punctured=entries.punctured, q=gf.q, polynomial=gf.polynomial)
    return with_circulants(code, entries.circulant_size), ", ".join([how, *entries.notes])


def _upright(entries: Entries, hints: Hints) -> Entries:
    """With the checks as its rows."""
    height, width = entries.shape
    if hints.transpose is None and height > width and not entries.upright:
        raise FormatError(
            0,
            f"as it stands, the matrix has {height:,} checks on {width:,} variables. If it gives the transpose, as "
            "MacKay's and Neal's alists may, pass --transpose; if it has so many checks, pass --no-transpose",
        )
    if not hints.transpose:
        return entries
    if len(entries.punctured):
        raise FormatError(0, "the file punctures its columns, so it cannot be the transpose")
    return replace(entries, shape=(width, height), rows=entries.columns, columns=entries.rows)


def _field_of(entries: Entries, hints: Hints) -> Field:
    values = entries.values
    if values is None and hints.q not in (None, 2):
        raise FormatError(0, f"the file is binary, not over GF({hints.q}); `nbsc label` gives a graph weights")
    q = 2 if values is None else agreed("q", entries.q, hints.q, entries.field_line)
    if values is not None and q is None:
        stored_zeros = (values == 0) & entries.may_store_zeros
        if (at := first_fault((values != 1) & ~stored_zeros)) is not None:
            cause = f"the value {values[at]} is not binary, and the file names no field"
            raise FormatError(
                entries.lines[at], f"{cause}: pass --q for entries of GF(q), or --z for a table of circulant shifts"
            )
    polynomial = agreed("polynomial", entries.polynomial, hints.polynomial, entries.field_line)
    with at_line(entries.field_line):
        q = check_order(q or 2)
        if polynomial is None and (theirs := OTHER_POLYNOMIALS.get((entries.source, q))):
            raise InputError(
                f"the file names no polynomial for GF({q}): pass --polynomial {theirs} if it has {entries.source}'s "
                f"default, or --polynomial {DEFAULT_POLYNOMIALS[q]} for nbsc's"
            )
        return make_field(q, polynomial)


def _convention(entries: Entries, values: np.ndarray, gf: Field, given: str | None) -> str:
    """What the values are, by the user's word or the file's, or else as far as their range proves it."""
    stated = entries.convention
    if stated and given and stated != given and not entries.by_default:
        raise FormatError(
            entries.field_line, f"the file says that it holds {CONVENTIONS[stated]}, but --values says {given}"
        )
    if known := given or stated:
        return known
    if entries.exponents_from == 1:
        if gf.q <= 4:  # 1, 2 and 3 are x^0, x^1 and x^2
            return "integer"
        cause = "the values could be polynomial integers, as BeiDou's are, or exponents plus one, as Lab-STICC's are"
    else:
        zeros, tops = int((values == 0).sum()), int((values == gf.q - 1).sum())
        if tops and (tops >= zeros or entries.may_store_zeros):
            return "integer"
        if zeros and not entries.may_store_zeros:
            return "exponent"
        if zeros:
            cause = "a value of 0 could be a zero that was stored, or the exponent of 1"
        else:
            cause = f"no value is 0 or {gf.q - 1}, so they could be polynomial integers or exponents"
    raise FormatError(0, f"{cause}: pass --values integer or --values exponent")


def _without_zeros(entries: Entries, values: np.ndarray) -> Entries:
    keep = values != 0
    return replace(
        entries, rows=entries.rows[keep], columns=entries.columns[keep], lines=entries.lines[keep], values=values[keep]
    )


def _weights(entries: Entries, convention: str, gf: Field) -> np.ndarray:
    values = np.asarray(entries.values)
    low = 1 if convention == "integer" else entries.exponents_from
    high = low + gf.q - 2
    if (at := first_fault((values < low) | (values > high))) is not None:
        meaning = f"{CONVENTIONS[convention]} of GF({gf.q}) run from {low} to {high}"
        advice = "; if they are polynomial integers, pass --values integer" if entries.by_default else ""
        raise FormatError(entries.lines[at], f"the weight {values[at]} is out of range: {meaning}{advice}")
    if convention == "integer":
        return values
    if not gf.primitive:
        raise FormatError(
            entries.field_line, f"polynomial {gf.polynomial} is not primitive, so exponents do not reach every element"
        )
    return gf.power[values - low]
