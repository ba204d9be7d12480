"""From a cell's levels, and the way that a drive reads them, to a channel."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from math import exp, log
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nbsc._channels.channel import DiscreteChannel, built, drives_hard_thresholds, with_llr_table, with_word_lines
from nbsc._channels.hard_read import HardRead
from nbsc._channels.kinds import MAX_READS, READ_OFFSET, READS, RETRY
from nbsc._channels.levels import Cell
from nbsc._channels.thresholds import hard_thresholds, informative_thresholds
from nbsc._channels.word_lines import WordLines
from nbsc._errors import InputError, whole_number

MAX_RETRIES = 15
SCALES = (1e-3, 1e3)  # where a scale is looked for, to reach an RBER
DIGITS = 10  # of a root: rounding keeps the last bits of the mathematical library from deciding the channel
TINY = 1e-300
BRACKETS = 40  # steps from a cell to the end of its `Wearing`, since the RBER at fixed thresholds may turn round


class Reading(NamedTuple):
    """The options that all cells with voltages take; see `nlm`."""

    reads: int | None
    mapping: str | None
    page: int | None
    retry: Sequence[int]
    read_offset: float | None
    llr_table: ArrayLike | None
    word_lines: WordLines


class Wearing(NamedTuple):
    """How a cell gets better or worse: it is `cell_at(own)`, and that number may go from `least` to `most`."""

    cell_at: Callable[[float], Cell]
    own: float
    least: float
    most: float


def by_stretching(cell: Cell) -> Wearing:
    return Wearing(lambda logarithm: cell.stretched(exp(logarithm)), 0.0, log(SCALES[0]), log(SCALES[1]))


def hard_rber(cell: Cell, page: int | None = None, thresholds: np.ndarray | None = None) -> float:
    """The bit error rate of a hard read, of one page or over all. By default the thresholds suit the cell."""
    read = HardRead.of_cell(cell, thresholds)
    return read.bit_error_rate(None if page is None else whole_number("page", page, 0, read.bits - 1))


def scale_for(cell: Cell, rber: float, page: int | None) -> float:
    """The factor on the levels' widths at which a hard read has this error rate."""
    from scipy.optimize import brentq

    def excess(logarithm: float) -> float:
        return log(max(hard_rber(cell.stretched(exp(logarithm)), page), TINY) / rber)

    least, most = (hard_rber(cell.stretched(scale), page) for scale in SCALES)
    if not max(least, TINY) < rber < most:
        raise InputError(f"no scale of these levels gives an rber of {rber:g}, only from {least:.3g} to {most:.3g}")
    return round(exp(brentq(excess, *np.log(SCALES), xtol=1e-14)), DIGITS)


def read_cell(
    cell: Cell, wearing: Wearing, reading: Reading, settings: Mapping[str, Any], **shown: Any
) -> DiscreteChannel:
    """The channel of a cell.

    Args:
        wearing: It gives the cells of the other word lines.
        settings: Those that describe the cell.
        shown: Its `point` and `wear`.
    """
    channel = _as_expected(cell, reading, settings, shown)
    if offset := READ_OFFSET.check(reading.read_offset):
        channel = _misplaced(channel, cell, offset)
    channel = with_llr_table(channel, reading.llr_table)
    return with_word_lines(channel, reading.word_lines, lambda factor: _worn(channel, wearing, factor))


def _as_expected(
    cell: Cell, reading: Reading, settings: Mapping[str, Any], shown: Mapping[str, Any]
) -> DiscreteChannel:
    """The cell is read with the thresholds that suit it, and again with each number of them in `retry`."""
    hard = len(cell.laws) - 1
    counts = [hard if reading.reads is None else READS.check(reading.reads), *(RETRY.check(reading.retry) or ())]
    if sum(counts) > MAX_READS or len(counts) > 1 + MAX_RETRIES:
        raise InputError(f"reads and retry may have {MAX_READS} thresholds together, in up to {MAX_RETRIES} retries")
    first, *later = (
        hard_thresholds(cell) if count == hard else informative_thresholds(cell, count) for count in counts
    )
    settings = {**settings, "reads": counts[0]}
    if later:
        settings["retry"] = counts[1:]
    if cell.labels:
        settings["labels"] = list(cell.labels)
    flash = {"thresholds": first, "cell": cell, "retries": tuple(later), "mapping": reading.mapping}
    return built(cell.transition(first), hard_rber(cell), settings, page=reading.page, **flash, **shown)


def _misplaced(channel: DiscreteChannel, cell: Cell, offset: float) -> DiscreteChannel:
    """A `cell` under the thresholds that the drive expects to be right for `channel`, with an offset."""
    expected = channel.expected or channel
    assert expected.thresholds is not None
    thresholds, retries = expected.thresholds + offset, tuple(each + offset for each in expected.retries)
    settings = {**expected.settings, "read_offset": offset}
    rber = hard_rber(cell, None, hard_thresholds(expected.cell) + offset)
    kept = {name: getattr(expected, name) for name in ("mapping", "page", "point", "wear")}
    read = {"thresholds": thresholds, "retries": retries, "expected": expected, "read_offset": offset}
    return built(cell.transition(thresholds), rber, settings, cell=cell, **read, **kept)


def _worn(channel: DiscreteChannel, wearing: Wearing, factor: float) -> DiscreteChannel:
    """The word line that has so many times the channel's RBER at the channel's thresholds."""
    from scipy.optimize import brentq

    thresholds = drives_hard_thresholds(channel)

    def excess(wear: float) -> float:
        return hard_rber(wearing.cell_at(wear), channel.page, thresholds) - factor * channel.rber

    end = wearing.most if factor > 1 else wearing.least
    steps = np.linspace(wearing.own, end, BRACKETS + 1)[1:].tolist()
    passed = next((wear for wear in steps if excess(wear) * (factor - 1) >= 0), None)
    if passed is None:
        raise InputError(f"no word line of this cell has {factor:g} times an rber of {channel.rber:.3g}")
    wear = round(brentq(excess, wearing.own, passed, xtol=1e-13), DIGITS)
    return replace(_misplaced(channel, wearing.cell_at(wear), channel.read_offset), point={})
