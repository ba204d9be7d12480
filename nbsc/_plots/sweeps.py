"""Any result against any parameter."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from nbsc._errors import InputError
from nbsc._files import PathLike
from nbsc._plots.curves import curve_style, legend_layout, style_numbers
from nbsc._plots.rows import Rows, as_rows
from nbsc._plots.series import DOUBTFUL
from nbsc._plots.style import add_legend, canvas, figure_of, plain, wrapped

LOGARITHMIC_SPREAD = 30
_RATES = ("fer", "uber", "ber")  # always on a logarithmic axis
_AXIS_NAMES = {
    "held_symbols": "symbols that the decoder holds",
    "rber_per_data_bit": "highest RBER, with UBER = FER / data bits",
    **{name: name.upper() for name in ("rber", "fer", "uber", "ber")},
}


def _with_settings(row: dict[str, Any]) -> dict[str, Any]:
    """A result's row, in which the settings of its channel and its decoder are columns too."""
    settings = [row[part] for part in ("channel", "decoder") if isinstance(row.get(part), dict)]
    own = {name: value for name, value in row.items() if name != "kind" or not settings}  # the channel has one too
    return {name: value for part in (*settings, own) for name, value in part.items()}


def plot_sweep(
    rows: Rows,
    *paths: PathLike,
    x: str,
    y: str,
    by: Sequence[str] = (),
    title: str | None = None,
    ax: Axes | None = None,
) -> Figure:
    """Draw the column `y` against the column `x`, with a curve for each combination of the columns `by`.

    Args:
        rows: Results, mappings or a DataFrame. `y`_low and `y`_high, where they have them, give error bars. A row with
            a `warning` is drawn as a cross.
        paths, title, ax: As for `plot_error_rates`.

    >>> rows = [{"length": 10, "rate": 0.8}, {"length": 20, "rate": 0.82}]
    >>> plot_sweep(rows, x="length", y="rate").axes[0].get_xlabel()
    'length'
    """
    points = _points(pd.DataFrame([_with_settings(row) for row in as_rows(rows)]), x, y, by)
    width, columns, legend_height = legend_layout(list(points.curve.unique()) or [y])
    with canvas(paths, ax, width, 2 + 0.25 * width + legend_height) as axes:
        legend = _draw_curves(axes, points)
        if y in _RATES or _spans_decades(points.value):
            _make_logarithmic(axes, points.value)
        names = {"xlabel": _AXIS_NAMES.get(x, plain(x)), "ylabel": _AXIS_NAMES.get(y, plain(y))}
        axes.set(**names, title=wrapped(title or "", width - 0.5))
        if len(legend) > 1:
            add_legend(axes, ax is None, list(legend.values()), list(legend), columns)
    return figure_of(axes)


def _points(table: pd.DataFrame, x: str, y: str, by: Sequence[str]) -> pd.DataFrame:
    """A row for each point, with its `curve`, `x`, `value`, `low` and `high`, and whether it is `doubtful`."""
    table = table.dropna(axis="columns", how="all")
    for name in (x, y):
        if name not in table:
            raise InputError(f"no row has a value of {name} to draw")
    ends = [name if name in table else y for name in (f"{y}_low", f"{y}_high")]
    points = table[[y, *ends]].set_axis(["value", "low", "high"], axis=1).apply(pd.to_numeric, errors="coerce")
    numeric = pd.to_numeric(table[x], errors="coerce")
    points["x"] = numeric if numeric.notna().sum() == table[x].notna().sum() else table[x].map(plain)
    points["doubtful"] = table.get("warning", pd.Series(index=table.index, dtype=object)).fillna("").astype(bool)
    telling = [name for name in by if name in table and table[name].nunique(dropna=False) > 1]
    points["curve"] = [", ".join(map(str, row.dropna())) or y for _, row in table[telling].iterrows()]
    return points.dropna(subset=["x", "value"])


def _draw_curves(axes: Axes, points: pd.DataFrame) -> dict[str, Line2D]:
    """Returns the entries of the legend."""
    numbers, legend = style_numbers({name: name for name in points.curve}), {}
    for name, curve in points.groupby("curve", sort=False):
        style = curve_style(numbers[str(name)])
        legend[plain(name)] = Line2D([], [], **style)
        for is_doubtful, part in curve.sort_values("x").groupby("doubtful"):
            spread = [side.fillna(0).clip(lower=0) for side in (part.value - part.low, part.high - part.value)]
            look: dict[str, Any] = {"marker": "x", "linestyle": ""} if is_doubtful else {}
            axes.errorbar(part.x, part.value, spread, elinewidth=0.6, **style | look)
    if points.doubtful.any():
        legend[DOUBTFUL] = Line2D([], [], color="0.3", marker="x", linestyle="")
    return legend


def _spans_decades(values: pd.Series) -> bool:
    positive = values[values > 0]
    return bool(positive.max() > LOGARITHMIC_SPREAD * positive.min())


def _make_logarithmic(axes: Axes, values: pd.Series) -> None:
    """The axis keeps a place for 0 if a value is that."""
    if (values > 0).all():
        axes.set_yscale("log")
    elif (values > 0).any():
        axes.set_yscale("symlog", linthresh=values[values > 0].min())
