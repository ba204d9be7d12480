"""One look for all figures: sized for a column of an IEEE paper, and legible in greyscale."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import matplotlib
import seaborn
from matplotlib.figure import Figure

from nbsc._errors import InputError
from nbsc._files import PathLike, write_bytes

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
    "pdf.fonttype": 42,
    "svg.hashsalt": "nbsc",
}


def plain(text: object) -> str:
    """Users' text, kept from being set as mathematics."""
    return str(text).replace("$", r"\$")


@contextmanager
def figure(paths: list[PathLike], width: float, height: float, style: str = "whitegrid") -> Iterator[Figure]:
    """A figure that is saved to each of `paths` at the end, without dates, so that it is the same every time."""
    kinds = [Path(path).suffix[1:].lower() for path in paths]
    for path, kind in zip(paths, kinds, strict=True):
        if kind not in _METADATA:
            raise InputError(f"{path}: a figure must end in .png, .pdf or .svg")
    with seaborn.axes_style(style), matplotlib.rc_context(_SETTINGS):  # type: ignore[arg-type]
        drawing = Figure(figsize=(width, height), layout="constrained")
        yield drawing
        for path, kind in zip(paths, kinds, strict=True):
            file = io.BytesIO()
            drawing.savefig(file, format=kind, dpi=250, metadata=_METADATA[kind])
            write_bytes(path, file.getvalue())
