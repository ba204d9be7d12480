"""A figure from result files."""

from collections.abc import Sequence
from pathlib import Path

from nbsc._errors import InputError
from nbsc._files import PathLike, read_text
from nbsc._formats.files import read_code
from nbsc._formats.tables import read_rows
from nbsc._plots.curves import plot_error_rates
from nbsc._plots.profiles import plot_profiles
from nbsc._plots.structure import plot_code


def plot(files: Sequence[PathLike], *paths: PathLike, metric: str = "uber", title: str | None = None) -> None:
    """Draw what `files` hold: error rates, error profiles, or one code's partition and powers."""
    if len(files) == 1 and '"partition"' in read_text(files[0]).lower():
        plot_code(read_code(files[0]), *paths, title=title or Path(files[0]).stem)
        return
    rows = [row for file in files for row in read_rows(file)]
    kinds = {"gast" in row for row in rows}
    if len(kinds) > 1:
        raise InputError("error rates and error profiles do not go into one figure")
    if kinds == {True}:
        plot_profiles(rows, *paths)
    else:
        plot_error_rates(rows, *paths, metric=metric, title=title)
