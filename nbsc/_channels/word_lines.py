"""Word lines of unequal quality, as users give them: a factor on the RBER, and the share of the frames that has it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any

from nbsc._errors import InputError, Message, real_number

WordLines = str | Mapping[float, float] | Sequence[str] | Sequence[Sequence[float]] | None
MAX_KINDS = 8  # each takes an estimate of its own
FACTORS = (1e-3, 1e3)
ROUNDING = 1.5e-3  # shares that add up to 1 within this were merely rounded


def checked_word_lines(word_lines: WordLines) -> list[tuple[float, float]]:
    """Each factor with its share, rising, and with the factor 1 for the frames that are left. Empty if all have 1."""
    shares: dict[float, float] = defaultdict(float)
    for factor, share in _pairs(word_lines):
        shares[real_number(Message("a factor of word_lines"), factor, *FACTORS)] += real_number(
            Message("a share of word_lines"), share, 0, 1
        )
    total = sum(shares.values())
    if total > 1 + ROUNDING:
        raise InputError(f"the shares of word_lines add up to {total:g}, which is more than 1")
    if total < 1 - ROUNDING:
        shares[1.0] += 1 - total
        total = 1.0
    kinds = [(factor, float(f"{share / total:.12g}")) for factor, share in sorted(shares.items()) if share]
    if len(kinds) > MAX_KINDS:
        raise InputError(f"word_lines may have {MAX_KINDS} different factors, not {len(kinds)}")
    return [] if kinds == [(1, 1)] else kinds


def _pairs(word_lines: WordLines) -> list[tuple[float, float]]:
    if isinstance(word_lines, str):
        return list(map(_pair, word_lines.replace(", ", " ").split()))
    if isinstance(word_lines, Mapping):
        return list(map(_pair, word_lines.items()))
    return [] if word_lines is None else list(map(_pair, word_lines))


def _pair(given: Any) -> tuple[float, float]:
    try:
        factor, share = given.split(":") if isinstance(given, str) else given
        if str(share).endswith("%"):
            return float(factor), float(share.removesuffix("%")) / 100
        return float(factor), float(share)
    except (TypeError, ValueError):
        raise InputError(f"word_lines takes pairs of a factor and a share, as in 1.5:0.1, not {given!r:.40}") from None
