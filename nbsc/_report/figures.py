"""The figures that are drawn from an experiment's tables."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import groupby
from operator import itemgetter
from typing import Any

import pandas as pd

from nbsc._channels.family import Family
from nbsc._channels.kinds import AXES, build_channel
from nbsc._errors import InputError
from nbsc._estimation.limits import References
from nbsc._files import PathLike
from nbsc._plots.curves import plot_error_rates
from nbsc._plots.levels import plot_channel
from nbsc._plots.sweeps import plot_sweep
from nbsc._report.tables import point_row

TYPICAL_RBER = 1e-2
SWEEP_TITLES = {"tolerance": "The highest RBER that meets the UBER", "threshold": "Threshold"}


def draw_error_rates(
    points: Sequence[pd.DataFrame],
    tolerances: Sequence[Mapping[str, Any]],
    codes: pd.DataFrame,
    *paths: PathLike,
    curves: Sequence[tuple[str, str]],
    limits: Mapping[str, Any] | None,
    overlays: Mapping[str, Sequence[Mapping[str, float]]],
    **look: Any,
) -> None:
    """Step 6: draw UBER against RBER.

    Args:
        points, codes: The table uber.csv, if there is one, and codes.csv.
        tolerances: Results of `tolerance` as JSON, with the names of their code, decoder and channel.
        curves: The name and the label of each code to draw.
        limits: The `code` whose size the lines of BCH and of the limit have, and their `channels`, `out_of` so many.
        overlays: Published curves by name.
        look: The `metric`, `title` and `sector_bits` of `plot_error_rates`.
    """
    labels = dict(curves)
    every = [row for table in points for row in table.to_dict("records")]
    for found in tolerances:
        names = {key: found[key] for key in ("code", "decoder", "channel")}
        every += [point_row(point) | names for point in found["points"]]
    rows = [row | {"seed": None} for name in labels for row in every if row["code"] == name]
    if look["metric"] != "ber":
        rows += [{**point, "code": name} for name, curve in overlays.items() for point in curve]
    if look["metric"] != "ber" and limits:
        rows += _references(codes[codes["code"].isin(labels)], labels, limits, look["sector_bits"])
    targets = {found["uber"] for found in tolerances}
    target = targets.pop() if len(targets) == 1 and look["metric"] == "uber" else None
    plot_error_rates(rows, *paths, labels=labels, target=target, **look)


def _references(
    codes: pd.DataFrame, labels: Mapping[str, str], limits: Mapping[str, Any], sector_bits: int
) -> list[dict[str, Any]]:
    """The curves of BCH and of the limit. Those that coincide on several channels are drawn once."""
    sizes = codes.set_index("code")[["bits", "data_bits"]]
    bits, data_bits = sizes.loc[limits["code"]]
    if not data_bits > 0:
        return []
    whose = f", size of {labels[limits['code']]}" if len(sizes.drop_duplicates()) > 1 else ""

    curves: dict[tuple[str, str], list[dict[str, Any]]] = {}
    channels_of: dict[tuple[str, str], list[str]] = {}
    for channel_name, channel in limits["channels"].items():
        with suppress(InputError):  # a user's channel that takes no RBER has no such curve
            for name, rows in groupby(
                References(int(bits), int(data_bits), channel).curves(sector_bits), itemgetter("code")
            ):
                curve = list(rows)
                key = name, f"{curve[0]['rber']:.3g}"
                curves.setdefault(key, curve)
                channels_of.setdefault(key, []).append(channel_name)

    references = []
    for key, curve in curves.items():
        where = "" if len(channels_of[key]) == limits["out_of"] else f", {' and '.join(channels_of[key])}"
        references += [row | {"code": key[0] + whose + where} for row in curve]
    return references


def draw_levels(settings: Mapping[str, Any], *paths: PathLike) -> None:
    """Draw a Flash channel, given without its point, at a typical one."""
    if settings["kind"] in ("gaussian", "histograms"):
        plot_channel(build_channel(settings), *paths)
        return
    family = Family(settings, rate=1)
    plot_channel(family.at(family.rounded(TYPICAL_RBER)), *paths)


def draw_sweep(
    table: pd.DataFrame,
    *paths: PathLike,
    name: str,
    x: str,
    y: str,
    title: str | None,
    families: Sequence[tuple[str, str]],
) -> None:
    """Draw one column of a table against another, with a curve for each family of codes, decoder, channel and point.

    Args:
        name: The table's.
        families: The name of each code to draw, and the text for all that differ from it only in x.
    """
    family_of = dict(families)
    rows = table[table["code"].isin(family_of)]
    rows = rows.assign(family=rows["code"].map(family_of))
    if name == "uber" and x not in AXES:
        rows["point"] = rows.apply(_point_of, axis="columns")
    by = [column for column in ("family", "decoder", "channel", "point") if column != x]
    if x == "held_symbols":  # the windows of one code make one curve
        by.remove("decoder")
    plot_sweep(rows, *paths, x=x, y=y, by=by, title=title or SWEEP_TITLES.get(name))


def _point_of(row: pd.Series) -> str:
    axis = next((axis for axis in AXES if axis != "rber" and pd.notna(row.get(axis))), "rber")
    return f"{axis} {row[axis]:.3g}"
