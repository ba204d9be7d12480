"""Error rates against the channel's quality."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from nbsc._errors import InputError
from nbsc._files import PathLike
from nbsc._hashing import digest
from nbsc._options import METRIC, SECTOR_BITS
from nbsc._plots.rows import Rows, as_rows, points_of
from nbsc._plots.series import DOUBTFUL, ESTIMATED, GIVEN, MEASURED, REFERENCE, THIN, curves_of
from nbsc._plots.style import COLOURS, COLUMN, add_legend, canvas, colours, figure_of, plain, wrapped

MARKERS = "osD^><vP*hXp8"  # their number is prime, so they pair anew with the colours
ARROW_POINTS = 10
BOUND = "no errors: upper bound"
_LOOKS: dict[str, dict[str, Any]] = {
    MEASURED: {"linestyle": "-"},
    ESTIMATED: {"linestyle": "--", "markerfacecolor": "white", "linewidth": 0.8},
    DOUBTFUL: {"linestyle": "", "marker": "x", "alpha": 0.6},
    GIVEN: {"linestyle": "-.", "marker": "+"},
}
_GREY: dict[str, Any] = {"color": "0.3"}
_REFERENCE_DASHES = [(1, 1), (5, 1.5), (4, 1, 1, 1), (2, 3)]
_REFERENCE_COLOURS = ["0.35", "tab:brown", "tab:cyan"]  # one for each round of the dashes


def style_numbers(codes: Mapping[str, str]) -> dict[str, int]:
    """The number of each curve's style, which follows from the name of its code, so that figures agree.

    code4 gets the fourth. Where two curves of a figure would share a colour, the later in the alphabet takes the next.
    """
    numbers: dict[str, int] = {}
    for curve, code in sorted(codes.items(), key=lambda item: (len(item[1]), item[1], item[0])):
        numbered = re.fullmatch(r"\D*(\d{1,2})", code)
        number = int(numbered[1]) - 1 if numbered else int(digest(code), 16) % len(COLOURS)
        taken = {other % len(COLOURS) for other in numbers.values()}
        while number in numbers.values() or (number % len(COLOURS) in taken and len(taken) < len(COLOURS)):
            number += 1
        numbers[curve] = number
    return numbers


def curve_style(index: int) -> dict[str, Any]:
    palette = colours()
    return {
        "color": palette[index % len(palette)],
        "marker": MARKERS[index % len(MARKERS)],
        "markersize": 3.6,
        "markeredgewidth": 0.7,
    }


def legend_layout(names: list[str], extra: int = 0) -> tuple[float, int, float]:
    """The figure's width, the legend's columns, and its height in inches."""
    longest = max(map(len, names))
    width = COLUMN if len(names) <= 6 and longest <= 52 else 2 * COLUMN
    columns = int(np.clip(width * 16 // (max(longest, 22) + 6), 1, 4))
    return width, columns, 0.15 * (-(-(len(names) + extra) // columns) + 1)


def _draw_curve(axes: Axes, points: pd.DataFrame, x: str, style: dict[str, Any]) -> None:
    seen = points[(points.value > 0) & (points.look != THIN)]
    for look, part in seen.groupby("look"):
        spread = [(part.value - part.low).clip(lower=0), (part.high - part.value).clip(lower=0)]
        axes.errorbar(
            part[x],
            part.value,
            spread,
            elinewidth=0.6,
            zorder=3 if look == MEASURED else 2,
            **style | _LOOKS[str(look)],
        )
    if len(gap := _gap_below_measurements(seen)):
        joining: dict[str, Any] = {"marker": "", "zorder": 1}
        axes.plot(gap[x], gap.value, **style | _LOOKS[ESTIMATED] | joining)

    hollow: dict[str, Any] = {"markerfacecolor": "none"}
    for look, unseen in _bounds(points).groupby("look"):
        face = {} if look == MEASURED else hollow
        _draw_arrows(axes, unseen[x], unseen.high, style | face, down=True)
    if len(thin := points[(points.low > 0) & (points.look == THIN)]):
        _draw_arrows(axes, thin[x], thin.low, style | hollow, down=False)


def _draw_arrows(axes: Axes, places: pd.Series, bounds: pd.Series, style: dict[str, Any], *, down: bool) -> None:
    """They are as long on any scale, and their heads are open, so that none is taken for a measured point.

    Args:
        places, bounds: Where they start.
        style: That of their curve.
    """
    axes.errorbar(places, bounds, linestyle="", zorder=4, **style)
    tip = 0, -ARROW_POINTS if down else ARROW_POINTS
    arrow = {"arrowstyle": "<-", "color": style["color"], "linewidth": 0.7, "shrinkA": 0, "mutation_scale": 6}
    for start in zip(places, bounds, strict=True):
        axes.annotate("", start, tip, textcoords="offset points", arrowprops=arrow)


def _gap_below_measurements(points: pd.DataFrame) -> pd.DataFrame:
    """The deepest measurement and the first estimate, if all estimates lie deeper. Else no point."""
    measured, estimated = points[points.look == MEASURED], points[points.look == ESTIMATED]
    if measured.empty or estimated.empty or estimated.value.max() >= measured.value.min():
        return points[:0]
    return points.loc[[measured.value.idxmin(), estimated.value.idxmax()]]


def _bounds(points: pd.DataFrame) -> pd.DataFrame:
    """The points of which only an upper bound is known."""
    return points[(points.value == 0) & (points.high > 0)]


def _axis_of(table: pd.DataFrame) -> str:
    for name in ("ebn0", "rber"):
        if table[name].notna().all():
            return name
    raise InputError("some points have only an Eb/N0 and others only an RBER, so they share no axis")


def _visible(points: pd.DataFrame, axes: Axes) -> pd.DataFrame:
    """A reference line's points above the foot of the axes, and the next one, so that the rest takes no room."""
    above = points.value >= axes.get_ylim()[0]
    return points[above | above.shift(1, fill_value=False) | above.shift(-1, fill_value=False)]


def plot_error_rates(
    rows: Rows,
    *paths: PathLike,
    metric: str = "uber",
    title: str | None = None,
    labels: Mapping[str, str] | None = None,
    sector_bits: int | None = None,
    target: float | None = None,
    ax: Axes | None = None,
) -> Figure:
    """Draw error rates against RBER, or against Eb/N0 if every point has one, with their 95% intervals.

    Each code, decoder and channel gets a curve of its own. Measurements are solid, estimates dashed and hollow, those
    not to be trusted crosses, and a point without errors is an arrow down from its upper bound. A thin estimate is an
    arrow up from its lower bound.

    Args:
        rows: Results of `simulate`, `estimate` or `tolerance`; or a DataFrame or mappings with an `rber` or an `ebn0`,
            an `uber` or a `fer`, and perhaps a `code`; or a mapping from each curve's name to any of those.
        paths: Files to save it to, as PNG, PDF or SVG.
        metric: uber, fer or ber.
        labels: The legend's text for each code.
        sector_bits: Draw UBER as FER over this, instead of each row's own.
        target: A value of the metric to mark by a line.
        ax: Axes to draw on, instead of a new figure.

    >>> plot_error_rates([{"rber": 1e-3, "uber": 1e-15}, {"rber": 2e-3, "uber": 1e-12}]).axes[0].get_ylabel()
    'UBER'
    """
    metric = METRIC.check(metric)
    points = [point for row in as_rows(rows) for point in points_of(row, with_references=metric != "ber")]
    every = curves_of(points, metric, sector_bits and SECTOR_BITS.check(sector_bits), labels or {})
    table, references = every[every.look != REFERENCE], every[every.look == REFERENCE]
    table = table if len(table) else every.assign(look=GIVEN)
    x, names = _axis_of(table), list(every.curve.unique())
    width, columns, legend_height = legend_layout(names, 3)
    with canvas(paths, ax, width, 2.3 + 0.25 * width + legend_height) as axes:
        legend = _draw_curves(axes, table, x)
        axes.set(yscale="log", ylabel=metric.upper(), xlabel="RBER" if x == "rber" else "$E_b/N_0$ (dB)")
        if target:
            legend[f"target, {target:g}"] = axes.axhline(target, color="tab:red", linewidth=0.7, zorder=1)
        if (table.high > 0).any():
            lowest, highest = axes.get_ylim()
            axes.set_ylim(min(lowest, target / 3) if target else lowest, min(highest, 2))
        legend |= _draw_references(axes, references, x) | _legend_of_looks(table)
        if title:
            axes.set_title(wrapped(title, width - 0.5))
        if x == "rber" and every.rber.min() > 0:
            _logarithmic_rbers(axes, axes.dataLim.x1 / max(axes.dataLim.x0, every.rber.min()))
        add_legend(axes, ax is None, list(legend.values()), list(legend), columns)
    return figure_of(axes)


def _draw_curves(axes: Axes, table: pd.DataFrame, x: str) -> dict[str, Line2D]:
    """Returns their entries in the legend."""
    numbers, legend = style_numbers(dict(zip(table.curve, table.code, strict=True))), {}
    for name, curve in table.groupby("curve", sort=False):
        style = curve_style(numbers[str(name)])
        _draw_curve(axes, curve.sort_values(x), x, style)
        if (curve.look == GIVEN).all():
            style |= _LOOKS[GIVEN]
        elif not (curve.look == MEASURED).any():
            style |= _LOOKS[ESTIMATED]
        legend[plain(name)] = Line2D([], [], **style)
    return legend


def _draw_references(axes: Axes, references: pd.DataFrame, x: str) -> dict[str, Line2D]:
    """Returns their entries in the legend."""
    legend = {}
    for index, (name, curve) in enumerate(references.groupby("curve", sort=False)):
        lap, place = divmod(index, len(_REFERENCE_DASHES))
        colour, dashes = _REFERENCE_COLOURS[lap % len(_REFERENCE_COLOURS)], _REFERENCE_DASHES[place]
        points = _visible(curve.sort_values(x), axes)
        (legend[plain(name)],) = axes.plot(
            points[x], points.value, color=colour, dashes=dashes, linewidth=0.9, zorder=1
        )
    return legend


def _legend_of_looks(table: pd.DataFrame) -> dict[str, Line2D]:
    """What solid, hollow and crossed points and the arrows mean, as far as the figure has them."""
    present = set(table.look[table.value > 0]) - {GIVEN}
    legend = {look: Line2D([], [], **curve_style(0) | _GREY | _LOOKS[look]) for look in _LOOKS if look in present}
    arrow: dict[str, Any] = {"color": "0.3", "linestyle": "", "markersize": 6, "markeredgewidth": 0.2}
    if len(_bounds(table)):
        legend[BOUND] = Line2D([], [], marker="$↧$", **arrow)
    if THIN in present:
        legend[THIN] = Line2D([], [], marker="$↥$", **arrow)
    return legend


def _logarithmic_rbers(axes: Axes, spread: float) -> None:
    """Over a narrow range, ticks at powers of ten alone would be too few."""
    axes.set_xscale("log")
    if spread < 30:
        steps = (1, 2, 5) if spread > 8 else (1, 1.5, 2, 3, 5, 7)
        axes.xaxis.set_major_locator(LogLocator(subs=steps) if spread > 1.8 else MaxNLocator(5))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_locator(NullLocator())
    elif axes.xaxis.get_gridlines()[0].get_visible():
        axes.grid(which="minor", axis="x", linewidth=0.2)
