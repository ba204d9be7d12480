"""Choosing among codes by their estimates."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from nbsc._errors import InputError

NOISIER = 1.5  # times the RBER, for each further round
MOST_ROUNDS = 16
Result = Mapping[str, Any]  # an `Estimate` as JSON


class Screening(NamedTuple):
    """The place of the `best` candidate, and the `rounds` that led to it: the estimates, by each candidate's place."""

    best: int
    rounds: list[dict[int, Result]]


def screen(first: list[Result], estimate_at: Callable[[int, float], Result]) -> Screening:
    """Choose by the `first` estimates if they decide. Otherwise estimate again at noisier points, until those do.

    An estimate without a failure, or with a warning, may be far too low. So it wins only as the last one left.

    Args:
        estimate_at: Gives a candidate's estimate with the channel's RBER raised by a factor.
    """
    rounds = [dict(enumerate(first))]
    while len(left := _contenders(rounds[-1])) > 1:
        if len(rounds) == MOST_ROUNDS:
            raise InputError(f"{MOST_ROUNDS} ever noisier points did not tell the candidates apart; raise the effort")
        rounds.append({place: estimate_at(place, NOISIER ** len(rounds)) for place in left})
    return Screening(left[0], rounds)


def _contenders(estimates: dict[int, Result]) -> list[int]:
    """The best of the trusted estimates, and the others that could still be better."""
    trusted = [place for place, found in estimates.items() if found["fer"] and not found["warning"]]
    doubted = [place for place in estimates if place not in trusted]
    if not trusted:
        return doubted
    leader = min(trusted, key=lambda place: estimates[place]["fer"])
    rivals = [place for place in doubted if estimates[place]["fer_low"] <= estimates[leader]["fer_high"]]
    counted = [place for place in rivals if set(estimates[place]["methods"]) <= {"monte-carlo"}]
    if any(estimates[place]["fer_high"] < estimates[leader]["fer_low"] for place in counted):  # a binomial bound holds
        return rivals
    return sorted([leader, *rivals])
