"""Choosing among codes by their estimates."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import prod
from typing import Any

from nbsc._channels.family import noisier
from nbsc._codes.code import Code
from nbsc._codes.encoder import rate
from nbsc._decoding.settings import DecoderLike
from nbsc._errors import InputError
from nbsc._estimation.estimate import Estimate, estimate
from nbsc._progress import log
from nbsc._results import Result

NOISIER = 1.5  # times the RBER, for each further round
FULL_ROUNDS = 3  # in which all met failures; further on, the waterfall would decide in place of the point asked for
MOST_ROUNDS = 16
DOUBT = 1000  # an estimate with a warning has been seen to be this many times too low


@dataclass(frozen=True)
class Screening(Result):
    """The place of the `best` candidate, whether the estimates `decided` that, and their `rounds`, by place."""

    kind = "screening"
    best: int
    decided: bool
    rounds: list[dict[int, Estimate]]


def screen_codes(
    codes: Sequence[Code], first: Sequence[Estimate], channel: Mapping[str, Any], decoder: DecoderLike, **options: Any
) -> Screening:
    """Find the code with the lowest error rate. While that is in doubt, estimate again at noisier points.

    Args:
        first: Each code's estimate at the point of `channel`, whose settings are as in a config.
        options: Those of `estimate`.
    """

    def estimate_at(place: int, factor: float) -> Estimate:
        return estimate(codes[place], noisier(channel, factor, rate(codes[0])), decoder, **options)

    screening = screen(first, estimate_at)
    if not screening.decided:
        log.warning("not to be trusted: the screen left doubt about the best candidate; raise its effort")
    return screening


def screen(first: Sequence[Estimate], estimate_at: Callable[[int, float], Estimate]) -> Screening:
    """Choose by the `first` estimates if they decide. If doubt remains after a few more, their geometric mean does.

    Args:
        estimate_at: Gives a candidate's estimate with the channel's RBER raised by a factor.
    """
    rounds = [dict(enumerate(first))]
    while len(left := _contenders(rounds[-1])) > 1:
        full = [estimates for estimates in rounds if all(estimates[place].fer for place in left)]
        if len(full) >= FULL_ROUNDS:
            means = {place: prod(estimates[place].fer ** (1 / len(full)) for estimates in full) for place in left}
            return Screening(min(left, key=means.__getitem__), False, rounds)
        if len(rounds) == MOST_ROUNDS:
            raise InputError(f"a candidate met no failure at {MOST_ROUNDS} ever noisier points; raise the effort")
        rounds.append({place: estimate_at(place, NOISIER ** len(rounds)) for place in left})
    return Screening(left[0], True, rounds)


def _at_most(found: Estimate) -> float:
    """How high a candidate's error rate may be. The bound of plain frames holds, with or without a warning."""
    is_counted = set(found.methods) <= {"monte-carlo"}
    if found.warning and not is_counted:
        return DOUBT * found.fer_high
    return found.fer_high


def _contenders(estimates: dict[int, Estimate]) -> list[int]:
    """The candidates that could be the best. Of those without a warning, that is only the lowest."""
    bound = min(map(_at_most, estimates.values()))
    possible = [place for place, found in estimates.items() if found.fer_low <= bound]
    trusted = [place for place in possible if estimates[place].fer and not estimates[place].warning]
    leader = min(trusted, key=lambda place: estimates[place].fer, default=None)
    return [place for place in possible if place == leader or place not in trusted]
