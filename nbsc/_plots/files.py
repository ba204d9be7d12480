"""A figure from result files."""

import os
import re
from collections.abc import Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from nbsc._errors import InputError
from nbsc._files import MAX_TABLE_BYTES, PathLike, read_text
from nbsc._formats.files import read_code
from nbsc._formats.kinds import ending_of
from nbsc._formats.tables import read_rows
from nbsc._plots.curves import plot_error_rates
from nbsc._plots.profiles import plot_profiles
from nbsc._plots.structure import plot_code
from nbsc._plots.style import check_figures

_QC_HEADER = re.compile(r"\s*\d+[ \t]+\d+[ \t]+\d+(?:[ \t]+\d+)?[ \t]*\n")


def plot(
    files: Sequence[PathLike] | PathLike,
    *paths: PathLike,
    metric: str = "uber",
    title: str | None = None,
    sector_bits: int | None = None,
    ax: Axes | None = None,
) -> Figure:
    """Draw what `files` hold: error rates, error profiles, or one code's partition and powers.

    The JSON of `tolerance` adds its points, and the curves of BCH and of the finite-length limit.

    Args:
        paths, metric, title, sector_bits, ax: As for `plot_error_rates`.
    """
    files = [files] if isinstance(files, str | os.PathLike) else files
    check_figures(paths, files)
    if len(files) == 1 and _is_code(files[0]):
        return plot_code(read_code(files[0]), *paths, title=title or Path(files[0]).stem, ax=ax)
    rows = [row for file in files for row in read_rows(file)]
    kinds = {"gast" in row for row in rows}
    if len(kinds) > 1:
        raise InputError("error rates and error profiles do not go into one figure")
    if kinds == {True}:
        return plot_profiles(rows, *paths, title=title, ax=ax)
    return plot_error_rates(rows, *paths, metric=metric, title=title, sector_bits=sector_bits, ax=ax)


def _is_code(path: PathLike) -> bool:
    """Whether it is a code file or a table of shifts, and holds no results."""
    if ending_of(path) == "qc":
        return True
    text = read_text(path, MAX_TABLE_BYTES).lower()
    return '"partition"' in text or '"edges": [' in text or bool(_QC_HEADER.match(text))
