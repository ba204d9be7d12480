"""One look for all figures: sized for a column of an IEEE paper, and legible in greyscale.

It fills in only the settings that the user has left at matplotlib's defaults, and none at all on the user's own axes.
"""

import io
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
import seaborn
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from nbsc._errors import InputError
from nbsc._files import PathLike, check_outputs, write_bytes

DOTS_PER_INCH = 250
CHARACTERS_PER_INCH = 15
COLUMN = 3.5  # inches
COLOURS = seaborn.color_palette("colorblind").as_hex()
COLOURS = [COLOURS[index] for index in (7, 1, 9, 0, 4, 2)] + ["#000000", COLOURS[3], COLOURS[5], COLOURS[6]]
_METADATA: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "pdf": {"CreationDate": None},
    "svg": {"Date": None},
}
_SETTINGS = {
    "font.size": 8,
    "axes.labelsize": 8,
    "axes.titlesize": 8,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "legend.fontsize": 7,
    "axes.linewidth": 0.6,
    "grid.linewidth": 0.4,
    "lines.linewidth": 1.0,
    "axes.prop_cycle": cycler(color=COLOURS),
}
_SAVING = {"pdf.fonttype": 42, "svg.hashsalt": "nbsc"}


def plain(text: object) -> str:
    """Users' text, kept from being set as mathematics."""
    return str(text).replace("$", r"\$")


def wrapped(text: object, inches: float) -> str:
    """Users' text as `plain`, on as many lines as a width needs."""
    return plain(textwrap.fill(str(text), int(inches * CHARACTERS_PER_INCH)))


def colours() -> list[Any]:
    return matplotlib.rcParams["axes.prop_cycle"].by_key().get("color", ["black"])


def check_figures(paths: Sequence[PathLike], inputs: Iterable[PathLike] = ()) -> None:
    for path in paths:
        if Path(path).suffix[1:].lower() not in _METADATA:
            raise InputError(f"{path}: a figure must end in .png, .pdf or .svg")
    check_outputs(paths, inputs)


def _unset(settings: dict[str, Any]) -> dict[str, Any]:
    """Those of our settings that the user has not made. One who chose a font size keeps all sizes."""
    now: dict[Any, Any] = dict(matplotlib.rcParams)
    usual: dict[Any, Any] = dict(matplotlib.rcParamsDefault)
    own_sizes = now["font.size"] != usual["font.size"]
    return {
        name: value
        for name, value in settings.items()
        if now[name] == usual[name] and not (own_sizes and name.endswith("size"))
    }


@contextmanager
def canvas(
    paths: Sequence[PathLike], ax: Axes | None, width: float, height: float, style: str = "whitegrid"
) -> Iterator[Axes]:
    """The user's axes, or those of a new figure of this size in inches. At the end it is saved to each of `paths`.

    Files have no dates, so that they are the same every time. A figure that goes to no file belongs to pyplot.

    Args:
        style: Seaborn's name for it.
    """
    check_figures(paths)
    themed = any(
        matplotlib.rcParams[name] != matplotlib.rcParamsDefault[name] for name in ("axes.facecolor", "axes.grid")
    )
    look = _SETTINGS | {"figure.figsize": (width, height)} | ({} if themed else dict(seaborn.axes_style(style)))
    with matplotlib.rc_context(_unset({} if ax else look) | _unset(_SAVING)):  # type: ignore[arg-type]
        if ax is None and paths:
            ax = Figure(layout="constrained").subplots()
        elif ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots(layout="constrained")[1]
        drawing = figure_of(ax)
        yield ax
        dots = DOTS_PER_INCH if matplotlib.rcParams["savefig.dpi"] == "figure" else None
        for path in paths:
            file, kind = io.BytesIO(), Path(path).suffix[1:].lower()
            drawing.savefig(file, format=kind, dpi=dots, metadata=_METADATA[kind])
            write_bytes(path, file.getvalue())


def figure_of(axes: Axes) -> Figure:
    owner: Any = axes.figure
    return owner.figure


def add_legend(axes: Axes, own_figure: bool, handles: Sequence[Any], names: Sequence[str], columns: int) -> None:
    """Below the axes in a figure of our own, and inside them in the user's.

    Args:
        handles, names, columns: The legend's symbols, their texts, and how many stand side by side.
    """
    if own_figure:
        figure_of(axes).legend(
            handles, names, loc="outside lower center", ncols=columns, frameon=False, columnspacing=1.2
        )
    else:
        axes.legend(handles, names)


def panels(axes: Axes, rows: int, columns: int) -> list[Axes]:
    """A grid of axes in the place of one."""
    place = axes.get_subplotspec()
    if rows * columns == 1 or place is None:
        boxes = [
            (column / columns, 1 - (row + 1) / rows, 1 / columns, 0.85 / rows)
            for row in range(rows)
            for column in range(columns)
        ]
        return [axes] if len(boxes) == 1 else list(map(axes.inset_axes, boxes))
    drawing, grid = axes.figure, place.subgridspec(rows, columns)
    axes.set_axis_off()
    return [drawing.add_subplot(grid[row, column]) for row in range(rows) for column in range(columns)]
