"""What a code is held against: capacity, the limit for its length, and a BCH code of its length and rate."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce
from math import log2, sqrt
from typing import Any

import numpy as np
from scipy.special import bdtrc, log_ndtr, logsumexp, ndtr, ndtri, ndtri_exp

from nbsc._channels.cells import cells_of
from nbsc._channels.channel import AwgnChannel, Channel, word_lines_of
from nbsc._channels.family import Family, FamilyLike
from nbsc._channels.information import Information, awgn_information, cell_information
from nbsc._errors import Message, whole_number
from nbsc._options import SECTOR_BITS, UBER

CURVE_RATES, CURVE_POINTS = (1e-20, 0.9), 43
MARGINS = (-6, 1e4)  # beyond them a FER is 1 or 0, for a mean over word lines
LIMIT_NAME = Message("limit for uniform input")


@dataclass(frozen=True)
class Limits:
    """The highest RBER at which an UBER can be met. Each is None where it lies outside the channel's range.

    Attributes:
        limit_rber: By the best linear code of this length and rate, in the normal approximation.
        capacity_rber: By a linear code of this rate and any length, on the worst word lines.
        bch_rber: By a shortened binary BCH code of this length and at least this rate, which corrects `bch_t` bits.
    """

    limit_rber: float | None
    capacity_rber: float | None
    bch_rber: float | None
    bch_t: int


def chance_of_more(chances: np.ndarray, count: int, most: int) -> float:
    """The chance that `count` independent numbers, each 0, 1, ... with these `chances`, add up to more than `most`."""

    def added(first: np.ndarray, second: np.ndarray) -> np.ndarray:
        total = np.convolve(first, second)
        return np.r_[total[: most + 1], total[most + 1 :].sum()]  # all greater sums share the last place

    total = np.zeros(most + 2)
    total[0] = 1
    for digit in f"{count:b}":
        total = added(total, total)
        if digit == "1":
            total = added(total, chances)
    return min(float(total[-1]), 1.0)


class References:
    """The error rates of the best code and of BCH, for so many `bits` with so many of data, on a family of channels."""

    def __init__(self, bits: int, data_bits: int, channel: FamilyLike) -> None:
        self.bits = whole_number("bits", bits, 1)
        self.data_bits = whole_number("data_bits", data_bits, 1, self.bits)
        self.family = Family(channel, self.data_bits / self.bits)
        self._hard_family = Family(self.family.hard_settings, self.family.rate)  # all that BCH sees
        self.bch_t = (self.bits - self.data_bits) // self.bits.bit_length()  # t errors take t·⌈log2(n + 1)⌉ parity bits

    def _information(self, channel: Channel) -> Information:
        if isinstance(channel, AwgnChannel):
            return awgn_information(self.family.sigma(channel))
        return cell_information(cells_of(channel, channel.bits if channel.mapping == "cell" else 1), -1)

    def margin(self, channel: Channel) -> float:
        """Q⁻¹ of the best code's FER: n cells carry at most nC − √(nV)·Q⁻¹(FER) + ½ log2 n bits."""
        if lines := getattr(channel, "word_lines", ()):
            margins = np.clip([self.margin(line.channel) for line in lines], *MARGINS)
            return -float(ndtri_exp(logsumexp(log_ndtr(-margins), b=[line.share for line in lines])))
        mean, variance, cell_bits = self._information(channel)
        cells = self.bits / cell_bits
        third_order = 0 if self.family.kind.name == "bec" else log2(cells) / 2  # erasures have no such term
        return (cells * mean + third_order - self.data_bits) / max(sqrt(cells * variance), 1e-100)

    def limit_fer(self, channel: Channel) -> float:
        return float(ndtr(-self.margin(channel)))

    def bch_fer(self, channel: Channel) -> float:
        """The chance of more than t wrong bits in a hard read, or of more than 2t erasures.

        By cell, the bits of a cell fail together. By page they are independent, each at its own page's rate.
        """
        if lines := getattr(channel, "word_lines", ()):
            return sum(line.share * self.bch_fer(line.channel) for line in lines)
        if isinstance(channel, AwgnChannel) or channel.bits == 1 or channel.page is not None:
            corrected = self.bch_t * (2 if self.family.kind.name == "bec" else 1)
            return float(bdtrc(corrected, self.bits, self.family.rber_of(channel)))
        read = channel.hard_read()
        if channel.mapping == "cell":
            in_group = read.wrong_bits()
        else:
            in_group = reduce(np.convolve, [np.array([1 - rber, rber]) for rber in read.page_rbers()])
        return chance_of_more(in_group, -(-self.bits // channel.bits), self.bch_t)

    def limit_rber(self, fer: float) -> float | None:
        return self.family.root(lambda channel: -float(ndtri(fer)) - self.margin(channel))

    def _bch_rber(self, fer: float) -> float | None:
        return self._hard_family.root(lambda channel: self.bch_fer(channel) - fer)

    def _across(self, rber_at: Callable[[float], float | None]) -> np.ndarray:
        """RBERs over the range in which a figure may show a curve."""
        low, high = (rber_at(fer) or edge for fer, edge in zip(CURVE_RATES, self.family.span, strict=True))
        return np.geomspace(low, high, CURVE_POINTS).clip(*self.family.span)

    def curves(self, sector_bits: int) -> list[dict[str, Any]]:
        """Both error rates, as rows for `plot_error_rates`. The limit's smooth margin is interpolated."""
        from scipy.interpolate import PchipInterpolator

        bch, limit = self._across(self._bch_rber), self._across(self.limit_rber)
        knots = np.unique(limit[:: (CURVE_POINTS - 1) // 6])
        margins = [self.margin(self.family.at(rber)) for rber in knots.tolist()]
        rates = ndtr(-PchipInterpolator(np.log(knots), margins)(np.log(limit))) if len(knots) > 1 else []
        points = [(f"BCH, t = {self.bch_t}", rber, self.bch_fer(self._hard_family.at(rber))) for rber in bch.tolist()]
        points += [(LIMIT_NAME, rber, float(fer)) for rber, fer in zip(limit.tolist(), rates, strict=False)]
        shared = {"method": "reference", "sector_bits": min(sector_bits, self.data_bits), "data_bits": self.data_bits}
        awgn = self.family.kind.name == "awgn"
        return [
            shared
            | {
                "code": name,
                "rber": self.family.true_rber(rber),
                "fer": fer,
                "ebn0": getattr(self.family.at(rber), "ebn0", None) if awgn else None,
            }
            for name, rber, fer in points
        ]

    def capacity_rber(self) -> float | None:
        def rate_over_capacity(channel: Channel) -> float:
            information = self._information(word_lines_of(channel)[-1].channel)
            return self.family.rate - information.mean / information.bits

        return self.family.root(rate_over_capacity)

    def limits(self, fer: float) -> Limits:
        return Limits(self.limit_rber(fer), self.capacity_rber(), self._bch_rber(fer), self.bch_t)

    def as_true_rbers(self, limits: Limits) -> Limits:
        """`limits` goes by the RBER that the family is asked for; see `Family.true_rber`."""
        true = self.family.true_rber
        return Limits(true(limits.limit_rber), true(limits.capacity_rber), true(limits.bch_rber), limits.bch_t)


def limits(
    bits: int,
    data_bits: int,
    channel: FamilyLike = "nlm",
    *,
    uber: float = UBER.default,
    sector_bits: int = SECTOR_BITS.default,
) -> Limits:
    """The RBERs up to which codes of so many `bits`, `data_bits` of them data, could meet an UBER.

    The finite-length limit is the normal approximation k = nC − √(nV)·Q⁻¹(FER) + ½ log2 n for n cells, where C and V
    are the mean and the variance of a cell's information density under uniform input, which is what a linear code
    writes. With retry it is that of the last read.

    Args:
        channel: As for `tolerance`.

    >>> found = limits(14_440, 12_046)
    >>> f"{found.limit_rber:.3e} {found.bch_rber:.2e} {found.bch_t}"
    '2.526e-02 5.71e-03 171'
    """
    references = References(bits, data_bits, channel)
    fer = UBER.check(uber) * min(SECTOR_BITS.check(sector_bits), references.data_bits)
    return references.as_true_rbers(references.limits(min(fer, 1)))
