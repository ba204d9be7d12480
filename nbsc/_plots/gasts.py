"""GASTs as graphs."""

import networkx
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from nbsc._absorbing.census import Census
from nbsc._absorbing.harm import class_harm
from nbsc._absorbing.wcm import AbsorbingSet
from nbsc._codes.code import Code
from nbsc._files import PathLike
from nbsc._plots.style import COLUMN, canvas, figure_of, panels

SHOWN = 6
_NODES = {
    "variable": ("o", "#17456e", 6),
    "satisfied check": ("s", "white", 4),
    "unsatisfied check": ("s", "#de8f05", 4),
}


def plot_gasts(code: Code, counts: Census, *paths: PathLike, ax: Axes | None = None) -> Figure:
    """Draw one instance of each of the six classes that promise the most failures, in place of `ax` or on a new figure.

    Returns the figure, which is also saved to each of `paths`.
    """
    gasts, examples = counts.gasts, counts.examples
    names = sorted(gasts, key=lambda name: -gasts[name] * class_harm(name))[:SHOWN]
    rows = max(-(-len(names) // 3), 1)
    with canvas(paths, ax, COLUMN, 0.5 + 1.3 * rows, "white") as whole:
        drawing = figure_of(whole)
        grid = panels(whole, rows, int(np.clip(len(names), 1, 3)))
        for axes in grid:
            axes.set_axis_off()
        for axes, name in zip(grid, names, strict=False):
            _draw(axes, code, *examples[name])
            axes.set_title(f"({name})\n{gasts[name]:,} in the code", size=7)
        if not names:
            whole.text(0.5, 0.6, "no GAST within the census", ha="center")
        handles = [
            Line2D([], [], marker=marker, mfc=colour, mec="k", mew=0.5, ms=size, ls="")
            for marker, colour, size in _NODES.values()
        ]
        (whole if ax else drawing).legend(
            handles,
            list(_NODES),
            loc="lower center" if ax else "outside lower center",
            ncols=3,
            frameon=False,
            columnspacing=0.6,
            handletextpad=0,
        )
    return drawing


def _draw(axes: Axes, code: Code, variables: list[int], values: list[int]) -> None:
    """Variables go round a circle, in the order of a long cycle, and each check lies among its variables."""
    matrix = AbsorbingSet(code, variables).matrix
    joins = matrix != 0
    graph = networkx.from_numpy_array((joins.T @ joins) & ~np.eye(len(variables), dtype=bool))
    cycles = (cycle for cycle, _ in zip(networkx.simple_cycles(graph), range(5000), strict=False))
    ring: list[int] = max(cycles, key=len, default=[])
    places = np.zeros(len(variables), complex)
    places[ring + [node for node in graph if node not in ring]] = np.exp(
        2j * np.pi * (np.arange(len(variables)) + 0.5) / len(variables)
    )
    unsatisfied = np.bitwise_xor.reduce(code.field.product[matrix, values], axis=1) != 0
    checks: list[complex] = []  # none goes to the centre, where chords cross
    for row in joins:
        ends = places[row]
        options = [1.45 * ends[0] * np.exp(1j * turn) for turn in (0, 0.3, -0.3, 0.6)]
        if len(ends) > 1:
            options = [ends.mean() + share * (ends[0] - ends.mean()) for share in (0, 0.4, -0.4, 0.6)]
        checks.append(
            next((spot for spot in options if all(abs(spot - other) > 0.25 for other in (0, *checks))), options[0])
        )
        for end in ends:
            axes.plot([checks[-1].real, end.real], [checks[-1].imag, end.imag], color="0.3", linewidth=0.6, zorder=1)
    groups = (places, np.array(checks)[~unsatisfied], np.array(checks)[unsatisfied])
    for spots, (marker, colour, size) in zip(groups, _NODES.values(), strict=True):
        axes.plot(spots.real, spots.imag, marker, mfc=colour, mec="k", mew=0.5, ms=size)
    axes.set(aspect="equal", xlim=(-1.6, 1.6), ylim=(-1.6, 1.6))
