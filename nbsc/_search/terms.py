"""What the user asks of a search."""

from collections.abc import Iterable
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

from nbsc._channels.channel import DiscreteChannel
from nbsc._channels.family import Family, FamilyLike
from nbsc._channels.kinds import ANY_RBER
from nbsc._codes.field import check_order
from nbsc._decoding.settings import Decoder
from nbsc._errors import InputError
from nbsc._options import SECTOR_BITS, SEED, UBER
from nbsc._search.kinds import FAMILIES, OPTIONS

LARGEST_USUAL_SYMBOL = 6  # bits; larger fields take several times as long to decode, and gain little


@dataclass(frozen=True, eq=False)
class SearchTerms:
    """The arguments of `search` that decide its candidates."""

    data_bits: int
    max_bits: int
    channel: FamilyLike
    decoder: Decoder
    q: Iterable[int] | int | None = None
    family: Iterable[str] | str | None = None
    p: int | None = None
    max_memory_bits: int | None = None
    circulant_weights: bool = False
    uber: float = UBER.default
    sector_bits: int = SECTOR_BITS.default
    seed: int = 0

    def __post_init__(self) -> None:
        if isinstance(self.family, str):
            object.__setattr__(self, "family", [self.family])
        for option in (*OPTIONS, SECTOR_BITS, SEED):
            object.__setattr__(self, option.name, option.check(getattr(self, option.name)))
        if self.data_bits is None or self.max_bits is None:
            raise InputError("a search needs data_bits and max_bits")
        if self.target >= 0.5:
            raise InputError(f"uber times sector_bits is a FER of {self.target:g}; it must be below 0.5")
        if self.max_memory_bits and self.decoder.users_stages:
            raise InputError("max_memory_bits needs a built-in decoder, since the memory of your own is not known")

    @property
    def target(self) -> float:
        """The FER to meet."""
        return self.uber * min(self.sector_bits, self.data_bits)

    @cached_property
    def channels(self) -> Family:
        return Family(self.channel, min(self.data_bits / self.max_bits, 1))

    @cached_property
    def cell_bits(self) -> int:
        """The bits of a word that lie in one cell."""
        channel = self.channels.at(self.channels.rounded(ANY_RBER))
        if isinstance(channel, DiscreteChannel) and channel.mapping == "cell":
            return channel.bits
        return 1

    @property
    def fields(self) -> list[int]:
        """By default those whose symbols fill whole cells, or whose cells hold whole symbols."""
        if self.q:
            return sorted(set(map(check_order, self.q)))  # type: ignore[arg-type]
        sizes = range(1, LARGEST_USUAL_SYMBOL + 1)
        return [2**bits for bits in sizes if bits % self.cell_bits == 0 or self.cell_bits % bits == 0]

    @property
    def families(self) -> list[str]:
        return [family for family in FAMILIES if family in (self.family or FAMILIES)]

    def options(self) -> dict[str, Any]:
        """All but the channel and the decoder, as JSON."""
        own = {each.name: getattr(self, each.name) for each in fields(self) if each.name not in ("channel", "decoder")}
        return own | {"q": self.fields, "family": self.families}
