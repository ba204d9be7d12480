"""A cell whose levels were measured as histograms."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from nbsc._channels.channel import DiscreteChannel
from nbsc._channels.labels import Labels, checked_labels
from nbsc._channels.levels import Cell, check_rising
from nbsc._channels.measured import MeasuredLaw
from nbsc._channels.reading import SCALES, Reading, by_stretching, read_cell, scale_for
from nbsc._channels.word_lines import WordLines
from nbsc._errors import InputError, Message, real_number

MAX_BINS = 8192
LARGEST_ENTRY = 1e18


def histograms(
    histograms: ArrayLike,
    *,
    rber: float | None = None,
    scale: float | None = None,
    reads: int | None = None,
    mapping: str | None = None,
    page: int | None = None,
    retry: Sequence[int] = (),
    labels: Labels = None,
    read_offset: float | None = None,
    llr_table: ArrayLike | None = None,
    word_lines: WordLines = None,
) -> DiscreteChannel:
    """A cell with measured voltages. Each level gets half a cell more, spread evenly, so that no read is certain.

    Args:
        histograms: A row for each bin, rising: its middle voltage, and the counts of 2, 4, 8 or 16 levels. See
            `read_histograms`.
        scale: Stretch each level by this factor about its mean. By default they are as measured.
        rber: Instead of `scale`: stretch them to this raw bit error rate.
        reads, mapping, page, retry, labels, read_offset, llr_table, word_lines: As for `gaussian_flash`.

    >>> f"{histograms([[0, 9000, 0], [1, 900, 100], [2, 100, 900], [3, 0, 9000]]).rber:.3f}"
    '0.010'
    """
    table = _checked(histograms)
    measured, point = _cell_of(table, labels), {}
    if rber is not None and scale is not None:
        raise InputError("histograms take either an rber or a scale")
    if rber is not None:
        point["rber"] = real_number("rber", rber, 0, 1)
        scale = scale_for(measured, point["rber"], page)
    settings: dict[str, Any] = {"kind": "histograms", "histograms": table.tolist()}
    cell = measured
    if scale is not None:
        point["scale"] = real_number("scale", scale, *SCALES)
    if point.get("scale", 1) != 1:
        cell, settings["scale"] = measured.stretched(point["scale"]), point["scale"]
    reading = Reading(reads, mapping, page, retry, read_offset, llr_table, word_lines)
    return read_cell(cell, by_stretching(cell), reading, settings, point=point)


def _checked(histograms: ArrayLike) -> np.ndarray:
    try:
        table = np.array(histograms, float)
    except (TypeError, ValueError):
        raise InputError("histograms must be a table of numbers; read a file with nbsc.read_histograms") from None
    if table.ndim != 2 or table.shape[1] - 1 not in (2, 4, 8, 16) or not (np.abs(table) <= LARGEST_ENTRY).all():
        raise InputError("each row of histograms must hold a voltage, and then the counts of 2, 4, 8 or 16 levels")
    if not 2 <= len(table) <= MAX_BINS:
        raise InputError(f"histograms must have from 2 to {MAX_BINS:,} bins, not {len(table):,}")
    if (np.diff(table[:, 0]) <= 0).any():
        raise InputError("the voltages of histograms must rise from row to row")
    if (table[:, 1:] < 0).any() or not table[:, 1:].any(axis=0).all():
        raise InputError("no count of histograms may be negative, and each level needs some cells")
    return table


def _cell_of(table: np.ndarray, labels: Labels) -> Cell:
    """Two bins meet halfway between their voltages."""
    voltages = table[:, 0]
    inner = (voltages[1:] + voltages[:-1]) / 2
    edges = np.r_[2 * voltages[0] - inner[0], inner, 2 * voltages[-1] - inner[-1]]
    laws = tuple(MeasuredLaw.of_counts(edges, counts) for counts in table.T[1:])
    check_rising(Message("the histograms' means"), [law.mean for law in laws])
    return Cell(laws, np.eye(len(laws)), checked_labels(labels, len(laws)))
