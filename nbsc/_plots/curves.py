"""Error rates against the channel's quality."""

from collections.abc import Iterable, Mapping
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from nbsc._errors import InputError, one_of
from nbsc._files import PathLike
from nbsc._formats.tables import number
from nbsc._plots.style import COLOURS, COLUMN, figure, plain

SECTOR_BITS = 4096
MARKERS = "osD^><vP*hX"


def _table(rows: Iterable[Mapping[str, Any]]) -> pd.DataFrame:
    records = []
    for row in rows:
        where, channel = row.get("where", "a row"), row.get("channel")
        if missing := [name for name in ("rber", "fer", "fer_low", "fer_high") if name not in row]:
            raise InputError(f"{where}: has no {missing[0]}; expected the results of simulate or floor, or an uber.csv")
        record: dict[str, Any] = {name: number(row[name], where) for name in ("rber", "fer", "fer_low", "fer_high")}
        if not all(0 <= value <= 1 for value in record.values()):
            raise InputError(f"{where}: a rate is not between 0 and 1")
        ebn0 = channel.get("ebn0") if isinstance(channel, Mapping) else row.get("ebn0")
        estimated = str(row.get("method", "estimate" if "shares" in row else "")).lower() == "estimate"
        records.append(record | {"code": str(row.get("code", "code")), "estimated": estimated})
        records[-1]["ebn0"] = np.nan if ebn0 is None else number(ebn0, where)
    if not records:
        raise InputError("there are no results to plot")
    return pd.DataFrame(records)


def _draw_code(axes: Axes, points: pd.DataFrame, x: str, colour: str, marker: str) -> None:
    for estimated, part in points[points.fer > 0].groupby("estimated"):
        spread = [(part.fer - part.fer_low).clip(lower=0), (part.fer_high - part.fer).clip(lower=0)]
        axes.errorbar(
            part[x],
            part.fer,
            spread,
            color=colour,
            marker=marker,
            markersize=3.6,
            markeredgewidth=0.7,
            markerfacecolor="white" if estimated else colour,
            linestyle="--" if estimated else "-",
            linewidth=0.8 if estimated else 1.0,
            elinewidth=0.6,
            zorder=2 if estimated else 3,
        )
    unseen = points[(points.fer == 0) & ~points.estimated]
    if len(unseen):
        axes.errorbar(
            unseen[x],
            unseen.fer_high,
            0.5 * unseen.fer_high,
            uplims=True,
            color=colour,
            marker="_",
            markersize=7,
            linestyle="",
            elinewidth=0.7,
            capsize=2,
        )


def plot_error_rates(
    rows: Iterable[Mapping[str, Any]],
    *paths: PathLike,
    metric: str = "uber",
    title: str | None = None,
    labels: Mapping[str, str] | None = None,
) -> None:
    """Draw UBER or FER against RBER, or against Eb/N0 if every point has one, with the 95% intervals.

    A row is a result's `as_dict()` with a `code` name. Measurements are solid, estimates dashed and hollow, and a
    point without errors is an arrow down from its upper bound.
    """
    table, metric = _table(rows), one_of("metric", metric, ("uber", "fer"))
    x = "ebn0" if table.ebn0.notna().all() else "rber"
    table[["fer", "fer_low", "fer_high"]] /= SECTOR_BITS if metric == "uber" else 1
    names = [plain((labels or {}).get(code, code)) for code in table.code.unique()]
    columns = 1 if max(map(len, names)) > 26 else 2
    with figure(list(paths), COLUMN, 3.1 + 0.15 * (len(names) + 3) / columns) as drawing:
        axes, handles = drawing.subplots(), []
        for (_, points), colour, marker in zip(table.groupby("code", sort=False), cycle(COLOURS), cycle(MARKERS)):
            _draw_code(axes, points.sort_values(x), x, colour, marker)
            handles.append(Line2D([], [], color=colour, marker=marker, markersize=3.6))
        seen = table.fer > 0
        kinds: list[tuple[str, Any, dict[str, Any]]] = [
            ("measured", seen & ~table.estimated, {"marker": "o"}),
            ("estimated", seen & table.estimated, {"marker": "o", "linestyle": "--", "markerfacecolor": "white"}),
            (
                "no errors: upper bound",
                ~seen & ~table.estimated,
                {"marker": "$↧$", "linestyle": "", "markersize": 6, "markeredgewidth": 0.2},
            ),
        ]
        for name, present, look in kinds:
            if present.any():
                handles.append(Line2D([], [], color="0.3", markersize=3.6, markeredgewidth=0.7))
                handles[-1].set(**look)
                names.append(name)
        axes.set(
            yscale="log",
            ylabel=metric.upper(),
            xlabel="RBER" if x == "rber" else "$E_b/N_0$ (dB)",
            title=plain(title or ""),
        )
        if x == "rber" and table.rber.min() > 0:
            axes.set_xscale("log")
            spread = table.rber.max() / table.rber.min()
            if spread < 30:
                steps = (1, 2, 5) if spread > 8 else (1, 1.5, 2, 3, 5, 7)
                axes.xaxis.set_major_locator(LogLocator(subs=steps) if spread > 1.8 else MaxNLocator(5))
                axes.xaxis.set_major_formatter("{x:g}")
                axes.xaxis.set_minor_locator(NullLocator())
            axes.grid(which="minor", axis="x", linewidth=0.2)
        drawing.legend(handles, names, loc="outside lower center", ncols=columns, frameon=False, columnspacing=1.2)
