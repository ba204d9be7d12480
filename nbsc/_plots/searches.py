"""The candidates of a search: waterfall against floor."""

from typing import TYPE_CHECKING, Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from nbsc._files import PathLike
from nbsc._plots.curves import curve_style
from nbsc._plots.style import COLUMN, add_legend, canvas, figure_of, wrapped

if TYPE_CHECKING:
    from nbsc._search.outcome import SearchResult

LOWEST_SHOWN = 1e-4  # times the target. A lower floor, or one that was not met, is drawn there.
_ARROW = {"arrowstyle": "-|>", "linewidth": 0.6, "mutation_scale": 6, "shrinkA": 2, "shrinkB": 2}
_WINNER: dict[str, Any] = {
    "marker": "*",
    "markersize": 13,
    "markerfacecolor": "none",
    "color": "black",
    "linestyle": "",
}


def plot_search(result: "SearchResult", *paths: PathLike, title: str | None = None, ax: Axes | None = None) -> Figure:
    """Draw the waterfall and the floor of each candidate whose floor a search estimated, and mark the winner.

    Args:
        paths, title, ax: As for `plot_error_rates`.
    """
    target = result.tolerance.uber * result.tolerance.sector_bits
    rows = pd.DataFrame(result.candidates).dropna(subset="floor_fer")
    floors = rows[["floor_fer", "floor_fer_after"]].astype(float).clip(lower=LOWEST_SHOWN * target)
    rows = rows.assign(x=1000 * rows["waterfall_rber"], before=floors["floor_fer"], after=floors["floor_fer_after"])

    with canvas(paths, ax, COLUMN, 3.3) as axes:
        legend = {}
        for number, (_, own) in enumerate(rows.groupby(["family", "q"])):
            style: dict[str, Any] = curve_style(number) | {"linestyle": ""}
            _draw_candidates(axes, own, style)
            legend[f"{own['family'].iloc[0]}, GF({own['q'].iloc[0]})"] = Line2D([], [], **style)
        if rows["after"].notna().any():
            legend["after removal"] = Line2D([], [], marker="o", markersize=3.6, color="0.3", mfc="white", linestyle="")
        winner = rows.iloc[0]
        floor = winner["before"] if pd.isna(winner["after"]) else winner["after"]
        (legend[_name_of_winner(result)],) = axes.plot(winner["x"], floor, markeredgewidth=0.8, zorder=4, **_WINNER)
        legend[f"target, FER {target:.2g}"] = axes.axhline(target, color="tab:red", linewidth=0.7, zorder=1)

        axes.set(yscale="log", xlabel="Rough RBER of the waterfall, in 1e-3", ylabel="Rough FER of the floor there")
        axes.xaxis.set_major_locator(MaxNLocator(6))
        axes.margins(0.08)
        lowest, highest = axes.get_ylim()
        axes.set_ylim(min(lowest, target / 10), max(highest, target * 10))
        if title:
            axes.set_title(wrapped(title, COLUMN - 0.5))
        add_legend(axes, ax is None, list(legend.values()), list(legend), 2)
    return figure_of(axes)


def _name_of_winner(result: "SearchResult") -> str:
    found = result.tolerance
    if found.rber is None or found.warning:
        return "winner"
    return f"winner: tolerates {1000 * found.rber:.3g}"


def _draw_candidates(axes: Axes, rows: pd.DataFrame, style: dict[str, Any]) -> None:
    axes.plot(rows["x"], rows["before"], **style)
    removed = rows.dropna(subset="after")
    axes.plot(removed["x"], removed["after"], markerfacecolor="white", zorder=3, **style)
    for x, before, after in removed[["x", "before", "after"]].to_numpy():
        axes.annotate("", (x, after), (x, before), arrowprops=_ARROW | {"color": style["color"]})
