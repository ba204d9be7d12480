"""A Flash channel's levels."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from nbsc._channels.channel import Channel, DiscreteChannel
from nbsc._errors import InputError
from nbsc._files import PathLike
from nbsc._plots.style import COLUMN, canvas, colours, figure_of, panels

MOST_POINTS = 12
DEPTH = 1e-7  # of the densities shown, below the highest


def plot_channel(channel: Channel | Sequence[Channel], *paths: PathLike, ax: Axes | None = None) -> Figure:
    """Draw the density of each level, with its bits, and the read thresholds. Several channels get a panel each.

    It draws on `ax` or a new figure, and returns the figure, which is also saved to each of `paths`.

    >>> from nbsc import nlm
    >>> plot_channel(nlm(wear=9)).axes[0].get_title()
    'wear 9, RBER 1.11e-02, 3 reads (dotted)'
    """
    given = list(channel) if isinstance(channel, Sequence) else [channel]
    flash = [each for each in given if isinstance(each, DiscreteChannel) and each.cell is not None]
    if not given or len(flash) < len(given):
        raise InputError("only the nlm, gaussian, levels and histograms channels have levels to draw")
    if len(flash) > MOST_POINTS:
        raise InputError(f"a figure takes up to {MOST_POINTS} points of a channel, not {len(flash)}")
    with canvas(paths, ax, COLUMN * (1 if flash[0].bits <= 2 else 2), 0.5 + 1.8 * len(flash), "ticks") as whole:
        for axes, each in zip(panels(whole, len(flash), 1), flash, strict=True):
            _draw(axes, each)
    return figure_of(whole)


def _draw(axes: Axes, channel: DiscreteChannel) -> None:
    cell, palette = channel.cell, colours()
    assert cell is not None and channel.thresholds is not None
    voltage = np.linspace(*cell.span(), 3000)
    densities = cell.densities(voltage)
    for level, (density, symbol) in enumerate(zip(densities, cell.symbols, strict=True)):
        colour = palette[(3, 1, 5, 7)[level % 4] % len(palette)]
        axes.semilogy(voltage, np.maximum(density, 1e-300), color=colour, linestyle=("-", "--")[level % 2])
        peak = (voltage[density.argmax()], density.max())
        raised = 8 if channel.bits > 3 and level % 2 else 0
        axes.annotate(
            f"{symbol:0{channel.bits}b}", peak, (0, 3 + raised), textcoords="offset points", ha="center", size="small"
        )
    for threshold in channel.thresholds:
        axes.axvline(threshold, ymax=0.85, color="0.2", linestyle=":", linewidth=0.7)
    point = {"wear": channel.wear, "age": channel.point.get("age")}
    title = "".join(f"{name} {value:.3g}, " for name, value in point.items() if value is not None)
    title += f"RBER {channel.rber:.2e}, {len(channel.thresholds)} reads (dotted)"
    axes.set(xlabel="voltage", ylabel="density", ylim=(densities.max() * DEPTH, densities.max() * 20), title=title)
