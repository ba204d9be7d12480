"""What the figures take as their rows."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from nbsc._errors import InputError
from nbsc._formats.results import kind_of_result

Rows = Iterable[Any] | pd.DataFrame


def as_rows(results: Any) -> list[dict[str, Any]]:
    """Plain rows, from a DataFrame, from mappings or result objects, or from a mapping of names to any of those.

    A cell that holds nothing is left out.
    """
    if isinstance(results, pd.DataFrame):
        table = results.reset_index() if any(results.index.names) else results
        results = table.to_dict("records")
    elif hasattr(results, "as_dict"):
        results = [results]
    elif isinstance(results, Mapping):
        return [row | {"code": name} for name, own in results.items() for row in as_rows(own)]
    if isinstance(results, str) or not isinstance(results, Iterable):
        raise InputError(f"expected results or a table of them, not {results!r:.40}; `nbsc.plot` takes files")
    return [row for result in results for row in _rows_of(result)]


def _rows_of(result: Any) -> list[dict[str, Any]]:
    given = result.as_dict() if hasattr(result, "as_dict") else result
    if not isinstance(given, Mapping):
        raise InputError(f"expected a result, or a row with named values, not {result!r:.40}")
    row = {name: value for name, value in given.items() if not (pd.api.types.is_scalar(value) and pd.isna(value))}
    if isinstance(counts := row.pop("counts", None), Mapping):
        return [row | {"gast": kind, "count": count} for kind, count in counts.items()]
    return [row]


def points_of(row: dict[str, Any], *, with_references: bool) -> list[dict[str, Any]]:
    """A point itself; or a tolerance's points, with the curves of BCH and of the limit."""
    from nbsc._channels.kinds import KINDS
    from nbsc._estimation.limits import References

    if kind_of_result(row) != "tolerance" or "points" not in row:
        return [row]
    try:
        points = [point | {name: row[name] for name in ("code", "where") if name in row} for point in row["points"]]
        if not with_references or row["channel"]["kind"] not in KINDS:  # a file must not make us run what it names
            return points
        return points + References(row["bits"], row["data_bits"], row["channel"]).curves(row["sector_bits"])
    except (KeyError, TypeError):
        raise InputError(f"{row.get('where', 'a row')}: expected the JSON that tolerance prints") from None
