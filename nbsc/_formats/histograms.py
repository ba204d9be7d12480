"""Tables of a cell's counts by voltage and level."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from nbsc._codes.field import gray_labels
from nbsc._errors import InputError, Message
from nbsc._files import MAX_TABLE_BYTES, PathLike, read_text
from nbsc._formats.decimals import Decimals
from nbsc._formats.entries import FormatError, in_file
from nbsc._formats.grid import Row, is_numeric, read_grid
from nbsc._formats.histogram_header import Columns, columns_of, is_header, plain_name
from nbsc._formats.level_names import split_bits, voltage_order
from nbsc._formats.level_tables import LEVEL_COUNTS
from nbsc._shipped_files import CONFIGS

SHIPPED_HISTOGRAMS = {"made-up-tlc": CONFIGS / "examples" / "made_up_histograms.csv"}
MOST_FILLED_BINS = 8192
_TOTAL = re.compile(r"totals?|sums?", re.IGNORECASE)
Choice = Mapping[str, str | float] | Sequence[str] | str | None


class Count(NamedTuple):
    row: Row
    voltage: float
    level: str
    cells: float


def read_histograms(path: PathLike, at: Choice = None) -> list[list[float]]:
    """A row for each bin, with its voltage and each level's count. docs/channels.md shows the layouts of a file.

    Args:
        path: A file, or "made-up-tlc" for the shipped example.
        at: The values of the file's other columns, by name, if it holds several measurements.

    >>> len(read_histograms("made-up-tlc", {"cycles": 3000})[0])
    9
    """
    text = read_text(SHIPPED_HISTOGRAMS.get(str(path), path), MAX_TABLE_BYTES)
    with in_file(path):
        columns, body = _columns_and_body(read_grid(text))
        decimals = Decimals({cell for row in body for cell in row.cells}, semicolons=bool(re.search(r"\d;", text)))
        for name, value in _wanted(at).items():
            body = _rows_at(columns, body, name, value, decimals)
        counts = [count for row in body for count in _counts_in(row, columns, decimals)]
        _refuse_repeats(counts, columns)
        return _with_gaps_filled(_table_of(counts, columns.line)).tolist()


def _columns_and_body(rows: list[Row]) -> tuple[Columns, list[Row]]:
    first = next((place for place, row in enumerate(rows) if _holds_counts(row)), None)
    if first is None:
        raise FormatError(0, "found no table of counts" if rows else "the file is empty")
    headers = [row for row in rows[: first + 1] if is_header(row)]
    if headers:
        header = headers[-1]
    elif first and len(rows[first - 1].filled) > 2:
        header = rows[first - 1]
    else:
        header = Row(0, ["voltage", *map(str, range(len(rows[first].cells) - 1))])
    columns = columns_of(header)

    below = [row for row in rows[max(first - 1, 0) :] if row.line > header.line and row.cells != header.cells]
    below = [row for row in below if not any(map(_TOTAL.fullmatch, row.cells)) and re.search(r"\w", "".join(row.cells))]
    with_counts = [
        place for place, row in enumerate(below) if any(map(is_numeric, row.filled[:2])) or _holds_counts(row)
    ]
    if not with_counts:
        raise FormatError(header.line, "no counts follow this header")
    return columns, [_as_wide_as(header, row) for row in below[with_counts[0] : with_counts[-1] + 1]]


def _holds_counts(row: Row) -> bool:
    return sum(map(is_numeric, row.filled)) >= 2


def _as_wide_as(header: Row, row: Row) -> Row:
    width = len(header.cells)
    if any(row.cells[width:]) or any(header.cells[len(row.cells) :]):
        raise FormatError(row.line, f"this row has {len(row.cells)} cells, and the table has {width} columns")
    return Row(row.line, (row.cells + [""] * width)[:width])


def _wanted(at: Choice) -> dict[str, str]:
    if isinstance(at, Mapping):
        return {name: str(value) for name, value in at.items()}
    wanted = {}
    for pair in [at] if isinstance(at, str) else at or ():
        name, equals, value = pair.partition("=")
        if not equals:
            raise InputError(f"at takes NAME=VALUE, not {pair!r:.40}")
        wanted[name] = value
    return wanted


def _rows_at(columns: Columns, body: list[Row], name: str, value: str, decimals: Decimals) -> list[Row]:
    places = [place for place, other in columns.others.items() if plain_name(other) == plain_name(name)]
    if not places:
        others = ", ".join(filter(None, columns.others.values())) or "none"
        raise FormatError(columns.line, f"there is no column {name.strip()!r} to pick by; the other columns: {others}")

    def is_wanted(cell: str) -> bool:
        if is_numeric(cell) and is_numeric(value.strip()):
            return decimals.number(cell) == Decimals().number(value)
        return cell.casefold() == value.strip().casefold()

    cells = list(dict.fromkeys(row.cells[places[0]] for row in body))
    if "" in cells:
        blank = next(row for row in body if not row.cells[places[0]])
        raise FormatError(blank.line, f"the cell in column {name.strip()} is blank")
    matching = set(filter(is_wanted, cells))
    if not matching:
        raise FormatError(0, f"no row has {name.strip()}={value.strip()}; it has {_some(cells)}")
    return [row for row in body if row.cells[places[0]] in matching]


def _some(values: Sequence[str]) -> Message:
    return ", ".join(values[:8]) + (" and more" if len(values) > 8 else "")


def _counts_in(row: Row, columns: Columns, decimals: Decimals) -> list[Count]:
    """A blank count is 0."""
    voltage = float(np.mean([decimals.number(row.cells[place], row.line) for place in columns.voltages]))
    if not np.isfinite(voltage):
        raise FormatError(row.line, f"{voltage} is no voltage")
    counts = []
    for place, level in columns.counts.items():
        count = 0.0 if row.cells[place] in ("", "-") else decimals.number(row.cells[place], row.line)
        if not 0 <= count < np.inf:
            raise FormatError(row.line, f"{row.cells[place][:20]!r} at the voltage {voltage:g} is no count of cells")
        named = level if columns.level is None else row.cells[columns.level].lower()
        counts.append(Count(row, voltage, named, count))
    return counts


def _refuse_repeats(counts: list[Count], columns: Columns) -> None:
    """Two counts of one bin are those of several measurements, or a mistake."""
    first: dict[tuple[float, str], Row] = {}
    for row, voltage, level, _ in counts:
        earlier = first.setdefault((voltage, level), row)
        if earlier is row:
            continue
        differing = [
            place for place, name in columns.others.items() if name and row.cells[place] != earlier.cells[place]
        ]
        if not differing:
            raise FormatError(row.line, f"the voltage {voltage:g} has been counted before, in line {earlier.line}")
        name, values = (
            columns.others[differing[0]],
            list(dict.fromkeys(each.row.cells[differing[0]] for each in counts)),
        )
        raise FormatError(0, f"it holds several measurements; pick one with at {name}=VALUE, out of {_some(values)}")


def _table_of(counts: list[Count], header_line: int) -> np.ndarray:
    levels = list(dict.fromkeys(count.level for count in counts))
    if len(levels) not in LEVEL_COUNTS:
        raise FormatError(
            header_line, f"a cell has 2, 4, 8 or 16 levels, and found were {len(levels)}: {_some(levels)}"
        )
    voltages, bins = np.unique([count.voltage for count in counts], return_inverse=True)
    table = np.zeros((len(voltages), len(levels)))
    table[bins, [levels.index(count.level) for count in counts]] = [count.cells for count in counts]
    if not table.any(axis=0).all():
        raise FormatError(header_line, f"the level {levels[table.any(axis=0).argmin()]} has no cells")

    means = voltages @ table / table.sum(axis=0)
    order = np.argsort(means, kind="stable").tolist()
    in_order = [levels[place] for place in order]
    if voltage_order(levels) not in (None, order):
        raise FormatError(header_line, f"the levels are out of order: by their voltages they are {_some(in_order)}")
    _refuse_other_bits(in_order, header_line)
    return np.c_[voltages, table[:, order]]


def _refuse_other_bits(levels: list[str], header_line: int) -> None:
    """A table holds no labels, so those that its names state must not be lost."""
    width = len(levels).bit_length() - 1
    stated = [split_bits(level)[1] or level for level in levels]
    if width == 1 or not all(re.fullmatch(f"[01]{{{width}}}", bits) for bits in stated):
        return
    labels = [int(bits, 2) for bits in stated]
    if labels != gray_labels(len(levels)).tolist():
        advice: Message = f"name them L0, L1 and so on, and give the labels {' '.join(map(str, labels))}"
        raise FormatError(header_line, f"the levels state other bits than the default labels; {advice}")


def _with_gaps_filled(table: np.ndarray) -> np.ndarray:
    """If the voltages lie on an even grid, the bins that are left out are empty, and do not widen their neighbours."""
    voltages = table[:, 0]
    if len(voltages) < 2:
        return table
    step = np.diff(voltages).min()
    places = (voltages - voltages[0]) / step
    is_even = np.abs(places - places.round()).max() < 0.01 and np.median(np.diff(places)) < 1.5
    if not is_even or places[-1] >= MOST_FILLED_BINS:
        return table
    filled = np.zeros((round(places[-1]) + 1, table.shape[1]))
    filled[:, 0] = voltages[0] + step * np.arange(len(filled))
    filled[places.round().astype(int)] = table
    return filled
