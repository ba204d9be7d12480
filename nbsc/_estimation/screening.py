"""Choosing among codes by their estimates."""

from collections.abc import Callable, Mapping
from math import log
from typing import Any, NamedTuple

from nbsc._errors import InputError

NOISIER = 1.5  # times the RBER, for each further round
FULL_ROUNDS = 3  # in which all met failures; further on, the waterfall would decide in place of the point asked for
MOST_ROUNDS = 16
DOUBT = 1000  # an estimate with a warning has been seen to be this many times too low
Result = Mapping[str, Any]  # an `Estimate` as JSON


class Screening(NamedTuple):
    """The place of the `best` candidate, whether the estimates `decided` that, and their `rounds`, by place."""

    best: int
    decided: bool
    rounds: list[dict[int, Result]]


def screen(first: list[Result], estimate_at: Callable[[int, float], Result]) -> Screening:
    """Choose by the `first` estimates if they decide. Otherwise estimate again at noisier points.

    If doubt remains after a few of those, the lowest geometric mean over them wins.

    Args:
        estimate_at: Gives a candidate's estimate with the channel's RBER raised by a factor.
    """
    rounds = [dict(enumerate(first))]
    while len(left := _contenders(rounds[-1])) > 1:
        full = [estimates for estimates in rounds if all(estimates[place]["fer"] for place in left)]
        if len(full) >= FULL_ROUNDS:
            best = min(left, key=lambda place: sum(log(estimates[place]["fer"]) for estimates in full))
            return Screening(best, False, rounds)
        if len(rounds) == MOST_ROUNDS:
            raise InputError(f"a candidate met no failure at {MOST_ROUNDS} ever noisier points; raise the effort")
        rounds.append({place: estimate_at(place, NOISIER ** len(rounds)) for place in left})
    return Screening(left[0], True, rounds)


def _at_most(found: Result) -> float:
    """How high a candidate's error rate may be. The bound of plain frames holds, with or without a warning."""
    is_counted = set(found["methods"]) <= {"monte-carlo"}
    return found["fer_high"] * (DOUBT if found["warning"] and not is_counted else 1)


def _contenders(estimates: dict[int, Result]) -> list[int]:
    """The candidates that could be the best. Of those without a warning, that is only the lowest."""
    bound = min(map(_at_most, estimates.values()))
    possible = [place for place, found in estimates.items() if found["fer_low"] <= bound]
    trusted = [place for place in possible if estimates[place]["fer"] and not estimates[place]["warning"]]
    leader = min(trusted, key=lambda place: estimates[place]["fer"], default=None)
    return [place for place in possible if place == leader or place not in trusted]
