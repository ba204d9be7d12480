"""The tables that a channel's options name."""

from collections.abc import Callable, Mapping
from typing import Any

from nbsc._files import PathLike
from nbsc._formats.histograms import SHIPPED_HISTOGRAMS, read_histograms
from nbsc._formats.level_tables import SHIPPED_LEVELS, read_levels
from nbsc._formats.llr_tables import read_llr_table
from nbsc._formats.transitions import read_transition


def with_channel_tables(options: Mapping[str, Any], find: Callable[[str, str], PathLike]) -> dict[str, Any]:
    """The options with each table's content in place of its name. `find(option, name)` gives a user's file."""
    read = dict(options)
    if isinstance(name := read.get("levels"), str):
        read["levels"] = read_levels(SHIPPED_LEVELS.get(name) or find("levels", name))
    if isinstance(name := read.get("histograms"), str):
        path = SHIPPED_HISTOGRAMS.get(name) or find("histograms", name)
        read["histograms"] = read_histograms(path, read.pop("at", None))
    if isinstance(name := read.get("transition"), str):
        read["transition"] = read_transition(find("transition", name))
    if isinstance(name := read.get("llr_table"), str):
        read["llr_table"] = read_llr_table(find("llr_table", name))
    return read
