"""Tables as DataFrames, and as CSV files."""

from collections.abc import Iterable
from typing import Any

import pandas as pd

from nbsc._errors import InputError
from nbsc._files import FORMULA_STARTS, PathLike, as_cell, write_text

# Names, which may look like numbers.
TEXT_COLUMNS = (
    *("code", "decoder", "channel", "gast", "class", "chosen", "candidate_for", "search", "warning"),
    *("stage_frames", "failed_frames", "matrix", "task"),
)


def read_table(path: PathLike) -> pd.DataFrame:
    """A CSV table that an experiment wrote, with every name as it was typed."""
    types = dict.fromkeys(TEXT_COLUMNS, str)
    try:
        table = pd.read_csv(path, dtype=types, keep_default_na=False, na_values=[""])
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read as a table: {error}") from None
    for column in table.columns.intersection(TEXT_COLUMNS):
        table[column] = table[column].str.replace(f"^'(?=[{FORMULA_STARTS}])", "", regex=True)
    return table


def write_table(table: pd.DataFrame, path: PathLike) -> None:
    """Write a table as CSV, atomically. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    cells = pd.DataFrame([list(map(as_cell, row)) for row in table.to_numpy(object)], None, table.columns, object)
    write_text(path, cells.to_csv(index=False, lineterminator="\n"))


def as_table(results: Iterable[Any]) -> pd.DataFrame:
    """A row for each result. The settings of its channel and its decoder are columns such as `channel.wear`.

    >>> from nbsc import Code, bsc, simulate
    >>> code = Code.from_matrix([[1, 1, 0], [0, 1, 1]])
    >>> as_table(simulate(code, bsc(flip), max_frames=50) for flip in (0.1, 0.2))["channel.rber"].tolist()
    [0.1, 0.2]
    """
    rows = []
    for result in results:
        row = result.as_dict()
        for part in row.keys() & {"channel", "decoder"}:
            row |= {f"{part}.{name}": value for name, value in row[part].items()}
        rows.append(row)
    return pd.DataFrame(rows)
