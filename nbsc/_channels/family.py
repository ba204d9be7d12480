"""A channel with its point left open, so that a search can move it along the raw bit error rate."""

from collections.abc import Callable, Mapping
from math import erfc, log10, sqrt
from typing import Any

import numpy as np
from scipy.special import ndtri

from nbsc._channels.channel import AwgnChannel, Channel, DiscreteChannel, described
from nbsc._channels.flash import age_for, gaussian_cell, nlm
from nbsc._channels.kinds import AXES, KINDS, build_channel, implied_kind, kind_of
from nbsc._channels.nlm_parameters import MAX_WEAR
from nbsc._channels.reading import scale_for
from nbsc._channels.word_lines import checked_word_lines
from nbsc._codes.code import Code
from nbsc._errors import InputError

FamilyLike = str | Mapping[str, Any] | Callable[..., Any] | Channel
LOWEST_RBER = 1e-15
HIGHEST_RBER = {"bsc": 0.5, "bec": 1.0, "awgn": 0.44}
HIGHEST_FLASH_RBER = 0.25
TRIED_RBERS = (5e-3, 1e-3, 2e-2, 1e-4, 0.1, 1e-6)  # to find one that a family reaches
HALVINGS = 14  # to find how far it reaches, within 0.2%
OF_SOFT_READS = ("reads", "retry", "llr_table")


class Family:
    """The channels of a `kind` and its options, for a code of this `rate`.

    Args:
        channel: The kind's name; its settings as in a config, without a point; a function of `rber`; or any one
            channel of the family.
    """

    def __init__(self, channel: FamilyLike, rate: float) -> None:
        if isinstance(channel, DiscreteChannel | AwgnChannel):
            channel = {name: value for name, value in channel.settings.items() if name not in AXES}
        self.settings: dict[str, Any] = (
            {"kind": implied_kind(channel), **channel} if isinstance(channel, Mapping) else {"kind": channel}
        )
        self.kind, self.rate = kind_of(self.settings["kind"]), rate
        if point := [axis for axis in AXES if axis in self.settings]:
            raise InputError(f"the point of the channel is what is searched for, so {point[0]} does not apply")
        self.kind.check(self.settings.keys() - {"kind"}, with_point=False)
        if self.kind.name not in ("awgn", "gaussian") and "rber" not in [axis.name for axis in self.kind.axes]:
            raise InputError(f"the {self.kind.name} channel takes no rber, so there is nothing to search along")
        self.span = LOWEST_RBER, HIGHEST_RBER.get(self.kind.name, HIGHEST_FLASH_RBER)
        if self.kind.name == "nlm":
            cell: dict[str, Any] = {name: self.settings.get(name) for name in ("parameters", "page", "labels")}
            least, most = (nlm(wear=wear, **cell).rber for wear in (0, MAX_WEAR))
            self.span = least * (1 + 1e-6), most * (1 - 1e-6)
        self.word_lines = checked_word_lines(self.settings.get("word_lines")) or [(1.0, 1.0)]
        if self.kind.name == "histograms" or self.word_lines != [(1, 1)]:
            self.span = self._reached_span()

    @property
    def hard_settings(self) -> dict[str, Any]:
        """Those of the same cells under a hard read, which are quicker to build."""
        return {name: value for name, value in self.settings.items() if name not in OF_SOFT_READS}

    def _reached_span(self) -> tuple[float, float]:
        """The part of the span in which the cells, and those of every word line, can be had."""

        def refusal(rber: float) -> InputError | None:
            try:
                self._built(self.hard_settings, rber)
            except InputError as error:
                return error
            return None

        def furthest(reached: float, end: float) -> float:
            if refusal(end) is None:
                return end
            for _ in range(HALVINGS):
                middle = sqrt(reached * end)
                reached, end = (reached, middle) if refusal(middle) else (middle, end)
            return reached

        start = next((rber for rber in TRIED_RBERS if refusal(rber) is None), None)
        if start is None:
            raise InputError(str(refusal(TRIED_RBERS[0])))
        return furthest(start, self.span[0]), furthest(start, self.span[1])

    def at(self, rber: float) -> Channel:
        """The channel with this raw bit error rate."""
        return self._built(self.settings, rber)

    def _built(self, settings: dict[str, Any], rber: float) -> Channel:
        if self.kind.name == "awgn":
            return AwgnChannel(max(10 * log10(float(ndtri(rber)) ** 2 / (2 * self.rate)), -40))
        if self.kind.name == "gaussian":
            cell = gaussian_cell(settings["means"], settings["deviations"], settings.get("labels"))
            return build_channel(settings | {"scale": scale_for(cell, rber, settings.get("page"))})
        return build_channel(settings | {"rber": rber})

    def rounded(self, rber: float) -> float:
        """The nearest RBER of four digits within the range, so that no processor's last bit decides a point."""
        return min(max(float(f"{rber:.4g}"), self.span[0]), self.span[1])

    def true_rber(self, rber: float | None) -> float | None:
        """The error rate of the channel `at` this RBER. An offset, or a user's function, may give another."""
        if rber is None or (self.kind.name in KINDS and not self.settings.get("read_offset")):
            return rber
        return self.rber_of(self.at(rber))

    def point(self, rber: float | None) -> dict[str, Any]:
        """The wear, age, scale or Eb/N0 that goes with an RBER."""
        if rber is None:
            return {}
        channel = self.at(rber)
        found = {name: value for name, value in described(channel).items() if name in AXES and name != "rber"}
        if self.kind.name == "levels":
            found["age"] = age_for(
                self.settings["levels"], self.settings.get("labels"), rber, self.settings.get("page")
            )
        return found | ({"wear": channel.wear} if getattr(channel, "wear", None) is not None else {})  # type: ignore[union-attr]

    def sigma(self, channel: AwgnChannel) -> float:
        return sqrt(1 / (2 * self.rate * 10 ** (channel.ebn0 / 10)))

    def rber_of(self, channel: Channel) -> float:
        return channel.rber if isinstance(channel, DiscreteChannel) else erfc(1 / self.sigma(channel) / sqrt(2)) / 2

    def root(self, excess: Callable[[Channel], float]) -> float | None:
        """The RBER at which `excess`, which rises with it, is zero. None if that lies outside the family."""
        from scipy.optimize import brentq

        def at(logarithm: float) -> float:
            return excess(self.at(min(max(float(np.exp(logarithm)), self.span[0]), self.span[1])))

        low, high = np.log(self.span)
        return float(np.exp(brentq(at, low, high, xtol=1e-6))) if at(low) < 0 < at(high) else None

    def described(self) -> dict[str, Any]:
        return self.settings | {"kind": self.kind.name}


def noisier(settings: Mapping[str, Any], factor: float, rate: float) -> Channel:
    """The channel of `settings`, with its RBER raised by a factor, as far as its family reaches."""
    family = Family({name: value for name, value in settings.items() if name not in AXES}, rate)
    rber = settings.get("rber") or family.rber_of(build_channel(settings))
    return family.at(min(factor * rber, family.span[1]))


def sent_bits(code: Code) -> int:
    return int((~code.punctured).sum()) * code.field.bits
