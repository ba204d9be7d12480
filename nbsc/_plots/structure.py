"""The partition and the powers of a coupled code."""

import numpy as np
import seaborn
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from nbsc._codes.circulants import with_any_circulants
from nbsc._codes.code import Code
from nbsc._codes.coupling import Coupling
from nbsc._errors import InputError
from nbsc._files import PathLike
from nbsc._plots.style import COLUMN, add_legend, canvas, figure_of, wrapped


def plot_code(code: Code, *paths: PathLike, title: str | None = None, ax: Axes | None = None) -> Figure:
    """Draw each circulant's power on the shade of its component, on `ax` or a new figure. Zero circulants stay blank.

    A row with double edges takes several lines. Returns the figure, which is also saved to each of `paths`.

    >>> from nbsc import design
    >>> plot_code(design("cv", kappa=5, length=3)).axes[0].get_title()
    'powers for p = 5, L = 3'
    """
    coupling = with_any_circulants(code).coupling
    if coupling is None:
        raise InputError("this matrix is not made of circulants, so it has no partition and powers to draw")
    rows = np.arange(len(coupling.partition)) % coupling.gamma
    order = [slot for slot in np.argsort(rows, kind="stable") if slot < coupling.gamma or coupling.present[slot].any()]
    partition, powers = coupling.partition[order], coupling.powers[order, : coupling.kappa]
    count = coupling.memory + 1
    shades = seaborn.blend_palette(["#eef3f8", "#17456e"], max(count, 2))[:count]
    width = max(COLUMN, 0.5 + coupling.kappa * (0.05 + 0.053 * max(len(str(coupling.p - 1)), 2)))
    height = 0.95 + 0.19 * len(order) + 0.15 * ((count - 1) // 6)
    with canvas(paths, ax, width, height, "white") as axes:
        look = {
            "cmap": shades,
            "vmin": -0.5,
            "vmax": count - 0.5,
            "cbar": False,
            "linewidths": 0.5,
            "annot_kws": {"size": 6.5},
        }
        seaborn.heatmap(partition, annot=powers, fmt="d", mask=partition < 0, yticklabels=rows[order], ax=axes, **look)
        size = _size_in_words(coupling)
        axes.set(
            xlabel="column group $j$", ylabel="row $i$", title=wrapped(f"{title}: {size}" if title else size, width)
        )
        axes.tick_params(labelrotation=0, pad=0)
        handles = [Patch(facecolor=shade, edgecolor="0.5") for shade in shades]
        add_legend(axes, ax is None, handles, [f"$H_{{{index}}}$" for index in range(count)], min(count, 6))
    return figure_of(axes)


def _size_in_words(coupling: Coupling) -> str:
    whose = "powers" if coupling.powers.shape == coupling.partition.shape else "the first replica's powers"
    words = [f"{whose} for p = {coupling.p}", f"L = {coupling.length}"]
    if coupling.tail_biting:
        words.append("tail-biting")
    if coupling.cut_rows:
        words.append(f"cut by {coupling.cut_rows}")
    return ", ".join(words)
