"""What the header of a table of histograms says of each column."""

import re
from typing import NamedTuple

from nbsc._errors import Message
from nbsc._formats.entries import FormatError
from nbsc._formats.grid import Row
from nbsc._formats.level_names import split_bits

_UNIT = re.compile(r"\s*[(\[][^\d)\]]*[)\]]$")
_VOLTAGE = r"(?:read|threshold|cell)?(?:voltage|volts?|vth|vt|vread|vref|m?v)(?:m?v|bin|cent(?:er|re)|mid)*"
_BIN = r"bin(?:cent(?:er|re)|mid|index|voltage)?|step|dac"
_LOWER_EDGE, _UPPER_EDGE = (
    rf"(?:{_VOLTAGE}|bin)?(?:{ends})(?:edge)?"
    for ends in ("low|lower|left|from|start|min", "high|upper|right|to|end|max")
)
_LEVEL = r"(?:written|programmed)?(?:state|level)"
_COUNT = r"(?:cell|num|n)?(?:counts?|cells|n|frequency|probability|share|density|pdf)"
_COUNT_OF = re.compile(r"^(?:counts?|cells|n)[ _]+(?:of\s)?|^counts?(?=\d)|[ _]+(?:counts?|cells)$")
_LEVEL_NAME = re.compile(r"er|eras\w*|[a-p]|(?:p|l|s|lv|lvl|level|state)?[ _-]?\d{1,4}")
LAYOUTS = Message("name the columns as in voltage, L0, L1, or as in voltage, level, count")


class Columns(NamedTuple):
    """The places of the columns, under the header in this `line`.

    Attributes:
        voltages: That of a bin's voltage, or those of its two edges.
        level: That of a row's level, if a row has only one.
        counts: Those of the counts, each with its level.
        others: Those that say what was measured, each with its name.
    """

    line: int
    voltages: list[int]
    level: int | None
    counts: dict[int, str]
    others: dict[int, str]


def plain_name(name: str) -> str:
    """Without its unit, case, spaces and punctuation."""
    return re.sub(r"[\W_]", "", _UNIT.sub("", name.strip()).lower())


def _places(header: Row, pattern: str) -> list[int]:
    return [place for place, name in enumerate(header.cells) if re.fullmatch(pattern, plain_name(name))]


def _voltage_places(header: Row) -> list[int]:
    lower, upper = _places(header, _LOWER_EDGE), _places(header, _UPPER_EDGE)
    if lower and upper:
        return [lower[0], upper[0]]
    return (_places(header, _VOLTAGE) or _places(header, _BIN))[:1]


def is_header(row: Row) -> bool:
    return len(row.filled) > 2 and bool(_voltage_places(row))


def columns_of(header: Row) -> Columns:
    voltages = _voltage_places(header)
    if not voltages:
        raise FormatError(header.line, f"no column holds the voltage; {LAYOUTS}")
    levels, counted = _places(header, _LEVEL), _places(header, _COUNT)
    level = levels[0] if levels and counted else None
    counts = dict.fromkeys(counted[:1], "") if level is not None else _level_columns(header)
    if not counts:
        raise FormatError(header.line, f"no column holds the counts of a level; {LAYOUTS}")
    if len(set(counts.values())) < len(counts):
        raise FormatError(header.line, "two columns name the same level")
    others = {place: name for place, name in enumerate(header.cells) if place not in (*voltages, level, *counts)}
    return Columns(header.line, voltages, level, counts, others)


def _level_columns(header: Row) -> dict[int, str]:
    names = [_COUNT_OF.sub("", _UNIT.sub("", name.strip().lower())) for name in header.cells]
    return {place: name for place, name in enumerate(names) if _LEVEL_NAME.fullmatch(split_bits(name)[0])}
