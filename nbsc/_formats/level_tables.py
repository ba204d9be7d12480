"""Tables of Gaussian levels by age. A table's own header decides what its columns are."""

import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate, pairwise
from math import sqrt
from typing import NamedTuple
from unicodedata import normalize

from nbsc._files import MAX_TYPED_BYTES, PathLike, read_text
from nbsc._formats.decimals import Decimals
from nbsc._formats.entries import FormatError, in_file
from nbsc._formats.grid import Row, body_of, is_numeric, read_grid, rectangular, split_cells
from nbsc._formats.level_header import (
    AGE,
    LEVEL,
    MEAN,
    NAMES_TAKEN,
    OTHER,
    VARIANCE,
    Column,
    check_other_columns,
    column_of,
    volts_in_units,
)
from nbsc._formats.level_names import voltage_order
from nbsc._shipped_files import CONFIGS

SHIPPED_LEVELS = {"tlc-retention": CONFIGS / "examples" / "tlc_retention.csv"}
LEVEL_COUNTS = (2, 4, 8, 16)


class Block(NamedTuple):
    """Rows of numbers under a header of `columns`, which stands on this `line`."""

    columns: list[Column]
    line: int
    rows: list[Row]


class Reading(NamedTuple):
    """One number of a table: the mean or the deviation of a level at an age."""

    age: float
    level: str
    is_mean: bool
    value: float
    line: int


def read_levels(path: PathLike) -> list[list[float]]:
    """Read a table of Gaussian levels by age, for `levels`. docs/channels.md shows the layouts.

    Args:
        path: A file as a spreadsheet saves it, or "tlc-retention" for the shipped example.

    Returns:
        The rows by rising age, each as [age, means..., deviations...].

    >>> read_levels("tlc-retention")[-1][:3]
    [365.0, -69.4, 76.6]
    """
    text = read_text(SHIPPED_LEVELS.get(str(path), path), MAX_TYPED_BYTES)
    with in_file(path):
        blocks = _blocks(_rows_of(text))
        cells = (cell for block in blocks for row in block.rows for cell in row.cells)
        decimals = Decimals(cells, semicolons=bool(re.search(r"\d;-?\d", text)))
        volts = volts_in_units([column for block in blocks for column in block.columns], blocks[0].line)
        return _table([each for block in blocks for each in _readings(block, decimals, volts)], blocks[0].line)


def _is_data(row: Row) -> bool:
    """Whether it has numbers, and is no row of units or of the levels' numbers."""
    numbers = [cell for cell in row.filled if is_numeric(cell) and re.search(r"\d", cell)]
    return len(numbers) > 1 or (row.filled[0] in numbers and len(row.filled) > 2)


def _rows_of(text: str) -> list[Row]:
    """The rows, and those comments that name columns, as NumPy writes a header."""
    rows = read_grid(text)
    for number, line in enumerate(text.split("\n"), 1):
        if comment := re.match(r"\s*(?:#|%|//)+\s*(.+)", line):
            row = Row(number, split_cells(number, comment[1]))
            columns = [column_of(name) for name in _names(row)]
            following = next((each for each in rows if each.line > number), None)
            if following is None or not _is_data(following):
                continue
            named = sum(bool(column.level) for column in columns)
            as_wide = len([column for column in columns if column.name]) == len(following.filled)
            if named > 1 or (as_wide and columns[0].quantity == AGE):
                rows.append(row)
    return sorted(rows, key=lambda row: row.line)


def _names(row: Row) -> list[str]:
    """The cells, with a unit that a space has cut off joined to its name again."""
    names: list[str] = []
    for cell in row.cells:
        if names and re.fullmatch(r"\(.*\)|\[.*\]", cell):
            names[-1] += f" {cell}"
        else:
            names.append(cell)
    return names


def _blocks(rows: list[Row]) -> list[Block]:
    if not any(column_of(cell).of_voltages for row in rows if len(row.filled) > 1 for cell in row.cells):
        titles = [row for row in rows if not _is_data(row) and column_of(" ".join(row.filled)).of_voltages]
        if len(titles) < 2:
            return [_without_header(rows)]
    blocks: list[Block] = []
    texts: list[Row] = []
    for row in rows:
        if not _is_data(row):
            texts.append(row)
            continue
        if texts or not blocks:
            blocks.append(_begun(texts, row))
        blocks[-1].rows.append(row)
        texts = []
    if not blocks:
        raise FormatError(0, "the table has no row of levels")
    for note in texts:
        if is_numeric(note.filled[0]):
            raise FormatError(note.line, "this row has too few numbers")
    return blocks


def _without_header(rows: list[Row]) -> Block:
    """An age, the means, and the deviations, in that order."""
    above, body = body_of(rows)
    body = rectangular(body)
    width = len(body[0].cells)
    if above and len(above[-1].filled) >= width - 1 > 1:
        found = ", ".join(above[-1].filled[:6])
        raise FormatError(above[-1].line, f"the header ({found}) names no means and deviations; {NAMES_TAKEN}")
    if width % 2 == 0 or width // 2 not in LEVEL_COUNTS:
        cause = "expected an age, then 2, 4, 8 or 16 means, then as many deviations"
        raise FormatError(body[0].line, f"{cause}, but found {width} columns")
    names = ["age", *(f"{quantity}{level}" for quantity in ("mean", "sd") for level in range(width // 2))]
    return Block(list(map(column_of, names)), body[0].line, body)


def _begun(texts: list[Row], first: Row) -> Block:
    """The block whose `first` row follows these rows of text. Its header takes one or two of them."""
    wide = [row for row in texts if len(row.filled) > 1]
    for names in _possible_headers(texts):
        columns = list(map(column_of, names))
        quantities = [column.quantity for column in columns if column.of_voltages]
        if len(quantities) > 1 and len(list(filter(None, names))) >= len(first.filled) - 1:
            check_other_columns(columns, wide[-1].line)
            return Block(columns, wide[-1].line, [])
    line = texts[-1].line if texts else first.line
    raise FormatError(line, f"the rows that follow have no header with means and deviations; {NAMES_TAKEN}")


def _possible_headers(texts: list[Row]) -> list[list[str]]:
    if not texts or len(texts[-1].filled) < 2:
        return []
    lower = _names(texts[-1])
    stands_alone = sum(column_of(name).of_voltages for name in lower) > 1 and lower[0]
    if len(texts) == 1 or stands_alone or (len(texts[-2].filled) < 2 and column_of(lower[-1]).of_voltages):
        return [lower]
    return [_joined_header(texts[-2], lower)]


def _joined_header(above: Row, lower: list[str]) -> list[str]:
    """The columns' names in a header of two rows."""
    upper = _names(above)
    named = [name for name in upper if column_of(name).of_voltages]
    if len(named) == 1:  # a title, such as Mean, over the levels' names
        title = " ".join(above.filled)
        return [name if column_of(name).quantity == AGE or not name else f"{name} {title}" for name in lower]
    if len(upper) > len(lower):
        lower += [""] * (len(upper) - len(lower))
    upper += [""] * (len(lower) - len(upper))
    if all(upper[place] for place, name in enumerate(lower) if name):  # names over their units
        return [f"{name} ({unit.strip('()[]')})" if unit else name for name, unit in zip(upper, lower, strict=True)]
    # The upper cells were merged over the levels' names.
    merged: Iterable[str] = accumulate(upper, lambda left, name: name or left)
    return [f"{name} {over}".strip() for name, over in zip(lower, merged, strict=True)]


def _aligned(row: Row, columns: list[Column], header_line: int) -> list[str]:
    """A cell for each column."""
    names = [column.name for column in columns]
    if len(row.cells) != len(names) and len(row.filled) == len(list(filter(None, names))):  # aligned by tabs
        filled = iter(row.filled)
        return [name and next(filled) for name in names]
    if any(row.cells[len(names) :]):
        cause = f"a column is missing in the header, which has {len(names)}: line {row.line} has {len(row.cells)} cells"
        raise FormatError(header_line, cause)
    return (row.cells + [""] * len(names))[: len(names)]


def _age_place(block: Block, table: list[list[str]]) -> int:
    """The column that is named as an age. Of several, the only one that varies."""
    named = [place for place, column in enumerate(block.columns) if column.quantity == AGE]
    places = named or [place for place, column in enumerate(block.columns) if column.quantity == OTHER and column.name]
    if len(places) > 1:
        places = [place for place in places if len({cells[place] for cells in table}) > 1] or places
    if len(places) != 1:
        found = " and ".join(block.columns[place].name for place in places) or "none"
        raise FormatError(block.line, f"expected one column of ages, such as days or cycles, but found {found}")
    return places[0]


def _mean_or_deviation(column: Column, value: float, age: float, line: int) -> float:
    """A cell's mean or standard deviation, in its column's unit."""
    if not (abs(value) < 1e9 and abs(age) < 1e9):
        raise FormatError(line, "a value is not a finite number")
    if column.quantity != MEAN and value <= 0:
        raise FormatError(line, f"a {column.quantity} must be positive, not {value:g}")
    return sqrt(value) if column.quantity == VARIANCE else value


def _readings(block: Block, decimals: Decimals, volts: dict[str, float]) -> list[Reading]:
    columns, table = block.columns, [_aligned(row, block.columns, block.line) for row in block.rows]
    age_place = _age_place(block, table)
    level_place = next((place for place, column in enumerate(columns) if column.quantity == LEVEL), None)
    for place, column in enumerate(columns):
        if column.names_the_sample and place != age_place and len({cells[place] for cells in table} - {""}) > 1:
            raise FormatError(block.line, f"the rows differ in their {column.name}; keep those of one")

    readings, age_cell = [], ""
    for row, cells in zip(block.rows, table, strict=True):
        age_cell = cells[age_place] or (age_cell if level_place is not None else "")  # merged over an age's levels
        for name, cell in [(columns[age_place].name, age_cell), *_voltage_cells(columns, cells)]:
            if not cell:
                raise FormatError(row.line, f"the cell in column {name} is blank or missing")
        age, seen = decimals.number(age_cell, row.line), defaultdict[tuple[bool, str], int](int)
        for column, cell in zip(columns, cells, strict=True):
            if not column.of_voltages:
                continue
            value, is_mean = (
                _mean_or_deviation(column, decimals.number(cell, row.line), age, row.line),
                column.quantity == MEAN,
            )
            value *= volts[column.unit]
            level = column.level if level_place is None else normalize("NFKC", cells[level_place]).lower()
            if not level:  # columns of one name go by their place
                level = str(seen[is_mean, level])
                seen[is_mean, ""] += 1
            readings.append(Reading(age, level, is_mean, value, row.line))
    return readings


def _voltage_cells(columns: list[Column], cells: list[str]) -> list[tuple[str, str]]:
    return [(column.name, cell) for column, cell in zip(columns, cells, strict=True) if column.of_voltages]


def _levels_in_order(readings: list[Reading], line: int) -> list[str]:
    with_mean = list(dict.fromkeys(each.level for each in readings if each.is_mean))
    with_deviation = list(dict.fromkeys(each.level for each in readings if not each.is_mean))
    if len(with_mean) != len(with_deviation) or len(with_mean) not in LEVEL_COUNTS:
        found = f"means of {len(with_mean)} levels and deviations of {len(with_deviation)}"
        raise FormatError(line, f"a column is missing: found {found}, and need 2, 4, 8 or 16 of each")
    if unpaired := [level for level in with_mean if level not in with_deviation]:
        raise FormatError(line, f"the level {unpaired[0]!r} has a mean, but no deviation of that name")
    order = voltage_order(with_mean)
    return with_mean if order is None else [with_mean[place] for place in order]


def _table(readings: list[Reading], header_line: int) -> list[list[float]]:
    levels = _levels_in_order(readings, header_line)
    by_age: dict[float, dict[tuple[bool, str], Reading]] = defaultdict(dict)
    for each in readings:
        if by_age[each.age].setdefault((each.is_mean, each.level), each) is not each:
            raise FormatError(each.line, f"the age {each.age:g} is given twice")

    table = []
    for age, own in sorted(by_age.items()):
        line = next(iter(own.values())).line
        if len(own) < 2 * len(levels):
            raise FormatError(line, f"at the age {age:g}, not every level has a mean and a deviation")
        means = [own[True, level].value for level in levels]
        if any(low >= high for low, high in pairwise(means)):
            raise FormatError(line, f"the means are out of order: they must rise from level to level, not {means}")
        table.append([age, *means, *(own[False, level].value for level in levels)])
    return table
