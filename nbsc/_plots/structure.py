"""The partition and the powers of a coupled code."""

import seaborn
from matplotlib.patches import Patch

from nbsc._codes.code import Code
from nbsc._errors import InputError
from nbsc._files import PathLike
from nbsc._plots.style import COLUMN, figure, plain


def plot_code(code: Code, *paths: PathLike, title: str | None = None) -> None:
    """Draw each circulant's power on the shade of its component."""
    coupling = code.coupling
    if coupling is None:
        raise InputError("this matrix has no partition and powers to draw")
    count = coupling.memory + 1
    shades = seaborn.blend_palette(["#eef3f8", "#17456e"], max(count, 2))[:count]
    width = max(COLUMN, 0.5 + coupling.kappa * (0.05 + 0.053 * max(len(str(coupling.p - 1)), 2)))
    with figure(list(paths), width, 0.95 + 0.19 * coupling.gamma, "white") as drawing:
        axes = drawing.subplots()
        look = {
            "cmap": shades,
            "vmin": -0.5,
            "vmax": count - 0.5,
            "cbar": False,
            "linewidths": 0.5,
            "annot_kws": {"size": 6.5},
        }
        seaborn.heatmap(coupling.partition, annot=coupling.powers, fmt="d", ax=axes, **look)
        size = f"powers for p = {coupling.p}, L = {coupling.length}"
        axes.set(xlabel="column group $j$", ylabel="row $i$", title=f"{plain(title)}: {size}" if title else size)
        axes.tick_params(labelrotation=0, pad=0)
        handles = [
            Patch(facecolor=shade, edgecolor="0.5", label=f"$H_{{{index}}}$") for index, shade in enumerate(shades)
        ]
        drawing.legend(handles=handles, loc="outside lower center", ncols=min(count, 6), frameon=False, borderpad=0)
