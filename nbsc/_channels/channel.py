"""Channels as users hold them."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from math import erfc, sqrt
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nbsc._channels.hard_read import HardRead
from nbsc._channels.kinds import MAPPING, PAGE
from nbsc._channels.levels import Cell
from nbsc._channels.llr_tables import checked_llr_table
from nbsc._channels.thresholds import hard_thresholds
from nbsc._channels.word_lines import WordLines, checked_word_lines
from nbsc._codes.code import Code
from nbsc._codes.encoder import rate
from nbsc._codes.tables import frozen
from nbsc._errors import InputError, real_number, whole_number
from nbsc._hashing import digest

MAX_OUTPUTS = 256
ROW_SUM_TOLERANCE = 1e-3  # a table that was rounded to a few digits still counts as probabilities


class WordLine(NamedTuple):
    """This `share` of the frames meets a `channel` with `factor` times the RBER."""

    factor: float
    share: float
    channel: Any


@dataclass(frozen=True, eq=False)
class DiscreteChannel:
    """A cell with finitely many outputs. Made by `nlm`, `levels`, `histograms`, `discrete`, `bsc` and their like.

    Attributes:
        transition: [symbol, output]: the probability of each output of the first read.
        rber: The exact bit error rate of a hard read: of its `page`, or else the mean over all pages.
        settings: What it was made from: its identity in a store, and the key of its random numbers.
        thresholds: The voltages of a Flash cell's first read.
        wear: The wear of an NLM cell.
        mapping: "cell" packs a word's bits into whole cells; "page" gives each bit a cell of its own.
        page: The one page that holds all bits, or None to take the pages in turn.
        point: What results show beside `settings`, such as the scale or the age.
        expected: The channel that the drive is set for, if that is another. `read_offset` is added to its thresholds.
        llr_table: What the decoder is told for each read value, in place of the expected channel's likelihoods.
        word_lines: If they differ, the kinds of word line in rising RBER. All else describes one with the factor 1.
    """

    transition: np.ndarray
    rber: float
    settings: Mapping[str, Any]
    thresholds: np.ndarray | None = None
    wear: float | None = None
    cell: Cell | None = None
    mapping: str = "cell"
    page: int | None = None
    point: Mapping[str, Any] = field(default_factory=dict)
    retries: tuple[np.ndarray, ...] = ()
    expected: DiscreteChannel | None = None
    read_offset: float = 0.0
    llr_table: np.ndarray | None = None
    word_lines: tuple[WordLine, ...] = ()
    _described: str = ""  # the hash of the transition matrix that `settings` describe

    def __post_init__(self) -> None:
        matrix = frozen(np.array(self.transition, float))
        changes: dict[str, Any] = {"transition": matrix, "_described": digest(matrix.tolist())}
        settings = {name: value for name, value in self.settings.items() if name not in ("mapping", "page")}
        if not self._described:  # put together by hand, so `settings` may say anything
            settings["transition"] = matrix.tolist()
        elif self._described != changes["_described"]:  # `replace` gave it another matrix: it is that matrix's channel
            changes = {name: getattr(discrete(matrix), name) for name in (*changes, "rber", *_BESIDE_THE_MATRIX)}
            settings = {"kind": "matrix", "transition": matrix.tolist()}
        changes["mapping"] = "page" if self.page is not None else MAPPING.check(self.mapping)
        if changes["mapping"] == "page":
            settings["mapping"] = "page"
        if self.page is not None:
            settings["page"] = changes["page"] = whole_number(PAGE.name, self.page, 0, self.bits - 1)
        page_changed = settings.get("page") != self.settings.get("page")
        if page_changed and changes.get("word_lines", self.word_lines):
            raise InputError("word lines are set by the RBER of a page, so the page must be given with them")
        for name, value in (changes | {"settings": settings}).items():
            object.__setattr__(self, name, value)
        if self.bits > 1 and (page_changed or self.page is not None):
            object.__setattr__(self, "rber", self.hard_read().bit_error_rate(self.page))

    def __reduce__(self) -> tuple[Any, ...]:
        return DiscreteChannel, tuple(getattr(self, each.name) for each in fields(self))

    @property
    def bits(self) -> int:
        """The bits that a cell stores, which is also the number of its pages."""
        return len(self.transition).bit_length() - 1

    def hard_read(self) -> HardRead:
        """What a read without soft information makes of each symbol."""
        if self.cell is None:
            return HardRead.of_matrix(self.transition)
        return HardRead.of_cell(self.cell, drives_hard_thresholds(self))

    @property
    def is_known(self) -> bool:
        """Whether the decoder is told the true likelihoods of every frame."""
        return self.expected is None and self.llr_table is None and not self.word_lines


_BESIDE_THE_MATRIX = (
    "thresholds",
    "wear",
    "cell",
    "point",
    "retries",
    "expected",
    "read_offset",
    "llr_table",
    "word_lines",
)


@dataclass(frozen=True)
class AwgnChannel:
    """BPSK on each bit over additive white Gaussian noise. Made by `awgn`. The noise depends on the code's rate."""

    ebn0: float

    @property
    def settings(self) -> Mapping[str, Any]:
        return {"kind": "awgn", "ebn0": self.ebn0}

    def sigma(self, code: Code) -> float:
        """The noise's standard deviation for signals ±1: σ² = 1 / (2·R·Eb/N0), with the code's true rate R."""
        if rate(code) == 0:
            raise InputError("the matrix has full column rank: the code has rate 0, and Eb/N0 has no meaning")
        return sqrt(1 / (2 * rate(code) * 10 ** (self.ebn0 / 10)))


Channel = DiscreteChannel | AwgnChannel


def check_channel(channel: object) -> Channel:
    if not isinstance(channel, DiscreteChannel | AwgnChannel):
        raise InputError(f"expected a channel such as nbsc.nlm(wear=9) or nbsc.discrete(matrix), not {channel!r:.40}")
    return channel


def drives_hard_thresholds(channel: DiscreteChannel) -> np.ndarray:
    """Where the drive puts those of a hard read: as suits the cell that it expects, and then with its offset."""
    return hard_thresholds((channel.expected or channel).cell) + channel.read_offset


def check_known(channel: Channel) -> None:
    if isinstance(channel, DiscreteChannel) and not channel.is_known:
        raise InputError(
            "a threshold is that of a decoder that knows its channel; for read_offset, llr_table or word_lines, "
            "use tolerance with waterfall"
        )


def described(channel: Channel) -> dict[str, Any]:
    """What a result says of its channel."""
    return {**channel.settings, **getattr(channel, "point", {})}


def built(transition: np.ndarray, rber: float, settings: Mapping[str, Any], **more: Any) -> DiscreteChannel:
    """A channel whose `settings` determine its matrix."""
    more = {name: value for name, value in more.items() if value is not None}
    if more.get("mapping") == "cell" and "page" in more:
        raise InputError("page needs the mapping page, not cell")
    return DiscreteChannel(transition, rber, settings, **more, _described=digest(transition.tolist()))


def with_llr_table(channel: DiscreteChannel, llr_table: ArrayLike | None) -> DiscreteChannel:
    if llr_table is None:
        return channel
    table = checked_llr_table(llr_table)
    return replace(channel, llr_table=table, settings={**channel.settings, "llr_table": table.tolist()})


def with_word_lines(
    channel: DiscreteChannel, word_lines: WordLines, worn: Callable[[float], DiscreteChannel]
) -> DiscreteChannel:
    """`worn(factor)` gives the cells with so many times the RBER, at the same thresholds."""
    pairs, lines = checked_word_lines(word_lines), []
    if not pairs:
        return channel
    for factor, share in pairs:
        line = channel
        if factor != 1:
            own, expected = {**channel.settings, "word_line": factor}, channel.expected or channel
            line = replace(worn(factor), settings=own, expected=expected, llr_table=channel.llr_table)
        lines.append(WordLine(factor, share, line))
    settings = {**channel.settings, "word_lines": list(map(list, pairs))}
    return replace(channel, word_lines=tuple(lines), settings=settings)


def word_lines_of(channel: Channel) -> tuple[WordLine, ...]:
    """In rising RBER. A channel whose frames are all alike is one."""
    return getattr(channel, "word_lines", ()) or (WordLine(1.0, 1.0, channel),)


def awgn(ebn0: float) -> AwgnChannel:
    """BPSK over AWGN at `ebn0` decibels.

    >>> round(awgn(0).sigma(Code.from_matrix([[1, 1]])), 6)
    1.0
    """
    return AwgnChannel(real_number("ebn0", ebn0, -20, 60) + 0.0)


def _times(rber: float, factor: float, highest: float) -> float:
    if factor * rber > highest:
        raise InputError(f"word lines with {factor:g} times an rber of {rber:g} would pass {highest:g}")
    return factor * rber


def bsc(rber: float, *, llr_table: ArrayLike | None = None, word_lines: WordLines = None) -> DiscreteChannel:
    """The binary symmetric channel: every bit flips with probability `rber`. The other options are as for `nlm`.

    >>> bsc(0.25).transition.tolist()
    [[0.75, 0.25], [0.25, 0.75]]
    """
    flip = real_number("rber", rber, 0, 0.5) + 0.0
    channel = built(np.array([[1 - flip, flip], [flip, 1 - flip]]), flip, {"kind": "bsc", "rber": flip})
    return with_word_lines(with_llr_table(channel, llr_table), word_lines, lambda by: bsc(_times(flip, by, 0.5)))


def bec(rber: float, *, llr_table: ArrayLike | None = None, word_lines: WordLines = None) -> DiscreteChannel:
    """The binary erasure channel: every bit is erased with probability `rber`. The other options are as for `nlm`.

    >>> bec(0.25).transition.tolist()
    [[0.75, 0.0, 0.25], [0.0, 0.75, 0.25]]
    """
    erase = real_number("rber", rber, 0, 1) + 0.0
    channel = built(np.array([[1 - erase, 0, erase], [0, 1 - erase, erase]]), erase, {"kind": "bec", "rber": erase})
    return with_word_lines(with_llr_table(channel, llr_table), word_lines, lambda by: bec(_times(erase, by, 1)))


def discrete(
    transition: ArrayLike, *, mapping: str | None = None, page: int | None = None, llr_table: ArrayLike | None = None
) -> DiscreteChannel:
    """Your own cell. A hard read is its likeliest symbol.

    Args:
        transition: (symbols, outputs): row x holds the probabilities of the outputs when x is written.
        mapping, page: How a word's bits lie in cells; see `DiscreteChannel`.
        llr_table: As for `nlm`.

    >>> round(discrete([[0.99, 0.01], [0.03, 0.97]]).rber, 6)
    0.02
    """
    try:
        matrix = np.array(transition, float)
    except (TypeError, ValueError, OverflowError):
        raise InputError("the transition matrix must be a table of numbers, with rows of one length") from None
    if matrix.ndim != 2 or len(matrix) not in [2**bits for bits in range(1, 9)]:
        raise InputError(
            f"the transition matrix needs one row per symbol, 2, 4, ... or 256; its shape is {matrix.shape}"
        )
    if matrix.shape[1] > MAX_OUTPUTS:
        raise InputError(f"the transition matrix has {matrix.shape[1]:,} outputs; the limit is {MAX_OUTPUTS}")
    if not (matrix >= 0).all():
        raise InputError("the transition matrix holds an entry that is no probability")
    sums = matrix.sum(axis=1)
    worst = np.abs(sums - 1).argmax()
    if not abs(sums[worst] - 1) <= ROW_SUM_TOLERANCE:
        raise InputError(f"row {worst + 1} of the transition matrix sums to {sums[worst]:.6g}, not 1")
    settings = {"kind": "matrix", "transition": matrix.tolist()}
    matrix /= sums[:, None]
    channel = built(matrix, HardRead.of_matrix(matrix).bit_error_rate(), settings, mapping=mapping, page=page)
    return with_llr_table(channel, llr_table)


def raw_bit_error_rate(channel: Channel, code: Code) -> float:
    return channel.rber if isinstance(channel, DiscreteChannel) else erfc(1 / channel.sigma(code) / sqrt(2)) / 2
