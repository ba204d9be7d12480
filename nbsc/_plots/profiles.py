"""Error profiles."""

import pandas as pd
import seaborn
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from nbsc._files import PathLike
from nbsc._formats.tables import profile_entry
from nbsc._plots.rows import Rows, as_rows
from nbsc._plots.style import COLUMN, canvas, figure_of, plain, wrapped

SHOWN, FEWEST_ROWS = 14, 7  # the axes have room for so many rows at least, since their labels need it


def plot_profiles(rows: Rows, *paths: PathLike, title: str | None = None, ax: Axes | None = None) -> Figure:
    """Draw each code's failures by kind, shaded by their share.

    `rows` are `Profile`s, or a DataFrame or mappings with a `code`, a `gast` and a `count`, or those by name.
    It draws on `ax` or a new figure, and returns the figure, which is also saved to each of `paths`.

    >>> plot_profiles([{"code": "a", "gast": "4,2,2,5,0", "count": 7}]).axes[0].get_yticklabels()[0].get_text()
    '(4,2,2,5,0)'
    """
    records = [(plain(row.get("code", "code")), *profile_entry({"where": "a row", **row})) for row in as_rows(rows)]
    table = pd.DataFrame(records, columns=["code", "kind", "count"])
    counts = table.pivot_table("count", "kind", "code", "sum", fill_value=0, sort=False)
    counts = counts.loc[counts.any(axis=1)]
    counts.columns = [name if counts[name].any() else f"{name}: none" for name in counts.columns]
    width = max(COLUMN, 1.2 + 0.33 * counts.shape[1])
    for_names = 0.045 * max(map(len, counts.columns), default=0)
    height = 0.7 + for_names + 0.17 * max(min(len(counts), SHOWN + 1), FEWEST_ROWS)
    with canvas(paths, ax, width, height, "white") as axes:
        if not table["count"].any():
            axes.text(0.5, 0.5, "no failures were seen", ha="center")
            axes.set_axis_off()
            return figure_of(axes)
        counts = counts.loc[(counts / counts.sum()).sum(axis=1).sort_values(ascending=False, kind="stable").index]
        if len(counts) > SHOWN + 1:
            counts = pd.concat([counts[:SHOWN], counts[SHOWN:].sum().to_frame("all others").T])
        counts.index = [f"({kind})" if kind[0].isdigit() else plain(kind) for kind in counts.index]
        text = counts.map(lambda count: f"{count:.0f}" if count else "")
        bar = {"label": "share of failures (%)"}
        shares = 100 * counts / counts.sum().clip(lower=1)
        seaborn.heatmap(
            shares,
            annot=text,
            fmt="",
            cmap="Blues",
            vmin=0,
            linewidths=0.5,
            annot_kws={"size": 7},
            cbar_kws=bar,
            ax=axes,
            xticklabels=True,
            yticklabels=True,
        )
        axes.set(xlabel="", ylabel="GAST, or other failure", title=wrapped(title or "", width))
        axes.set_xticklabels(counts.columns, rotation=45, ha="right", rotation_mode="anchor")
        axes.tick_params(axis="y", labelrotation=0)
    return figure_of(axes)
