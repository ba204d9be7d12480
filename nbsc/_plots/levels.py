"""A Flash channel's levels."""

import numpy as np

from nbsc._channels.channel import Channel, DiscreteChannel
from nbsc._errors import InputError
from nbsc._files import PathLike
from nbsc._plots.style import COLOURS, COLUMN, figure


def plot_channel(channel: Channel, *paths: PathLike) -> None:
    """Draw the density of each level, with its bits, and the read thresholds."""
    if not isinstance(channel, DiscreteChannel) or channel._cell is None or channel.thresholds is None:
        raise InputError("only the nlm and gaussian channels have levels to draw")
    cell = channel._cell
    voltage, count = np.linspace(*cell.span(), 3000), len(cell.laws)
    densities = cell.densities(voltage)
    with figure(list(paths), COLUMN * (1 if count <= 8 else 2), 2.3, "ticks") as drawing:
        axes = drawing.subplots()
        for level, (density, symbol) in enumerate(zip(densities, cell.symbols, strict=True)):
            axes.semilogy(
                voltage,
                np.maximum(density, 1e-300),
                color=COLOURS[(3, 1, 5, 7)[level % 4]],
                linestyle=("-", "--")[level % 2],
            )
            bits = f"{symbol:0{count.bit_length() - 1}b}"
            axes.annotate(
                bits,
                (voltage[density.argmax()], density.max()),
                (0, 3),
                textcoords="offset points",
                ha="center",
                size=7,
            )
        for threshold in channel.thresholds:
            axes.axvline(threshold, color="0.2", linestyle=":", linewidth=0.7)
        wear = "" if channel.wear is None else f"wear {channel.wear:.3g}, "
        title = f"{wear}RBER {channel.rber:.2e}, {len(channel.thresholds)} reads (dotted)"
        axes.set(xlabel="voltage", ylabel="density", ylim=(densities.max() * 1e-7, densities.max() * 6), title=title)
