"""The steps of a search. They follow from its effort alone, so that the workflow can plan them. Imports nothing heavy.

A search goes in rounds, each of which takes some candidates through every stage. More effort adds rounds, and leaves
the earlier ones as they were. After every fourth round and after the last, the leaders are checked one by one.
"""

from itertools import count
from typing import NamedTuple

from nbsc._options import LEAST_EFFORT
from nbsc._search.kinds import CHECK, FLOOR, REMOVAL, THRESHOLD, WATERFALL


class Step(NamedTuple):
    """So many `candidates` go through a `stage`, side by side. Their estimates, if it has any, have this `effort`."""

    stage: str
    candidates: int
    effort: float = 0.0


# Floors come twice, since the first ones tell how light the columns may be.
FIRST_ROUND = Step(THRESHOLD, 32), Step(WATERFALL, 6), Step(FLOOR, 2, 0.1), Step(FLOOR, 1, 0.1), Step(REMOVAL, 1, 0.1)
LATER_ROUND = Step(THRESHOLD, 40), Step(WATERFALL, 8), Step(FLOOR, 2, 0.15), Step(FLOOR, 2, 0.15), Step(REMOVAL, 2, 0.3)
USUAL_ROUNDS = 4  # at effort 1. Each further four are twice as wide, so that they spread over a cluster.
MOST_CHECKS = 3  # at effort 1 and above
LAST_EFFORT = 2.5  # with less, the estimate that confirms a tolerance of a long code is mostly thin
TRIAL_EFFORT = 0.05  # a search with less only tries a config or a command, so its estimates shrink too
LOW_EFFORT_POWER = 2 / 3  # a tenth of the effort has a fifth of the candidates, which is about the least that is of use


def _share_of_work(effort: float) -> float:
    """The work at this effort over that at effort 1."""
    return max(effort, effort**LOW_EFFORT_POWER)


def last_effort(effort: float) -> float:
    """That of the winner's tolerance, which is the one figure that is quoted."""
    return float(f"{max(_share_of_work(effort), LAST_EFFORT * effort):.3g}")


def steps_of(effort: float) -> list[Step]:
    steps: list[Step] = []
    left = all_work = USUAL_ROUNDS * _share_of_work(effort)
    for number in count():
        width = min(2 ** (number // USUAL_ROUNDS), left)
        if number == 0:
            steps += [step._replace(candidates=max(round(width * step.candidates), 1)) for step in FIRST_ROUND]
        else:
            steps += [step._replace(candidates=round(width * step.candidates)) for step in LATER_ROUND]
        left -= width
        if left <= 0:
            break
        if (number + 1) % USUAL_ROUNDS == 0:  # a search with less effort has ended here
            steps += _checks((all_work - left) / USUAL_ROUNDS)
    return [_shrunk(step, effort) for step in steps if step.candidates] + _checks(effort)


def _checks(effort: float) -> list[Step]:
    check = Step(CHECK, 1, float(f"{_share_of_work(effort):.3g}"))
    return [check] * round(MOST_CHECKS * min(effort, 1))


def _shrunk(step: Step, effort: float) -> Step:
    if effort >= TRIAL_EFFORT or not step.effort:
        return step
    return step._replace(effort=max(float(f"{step.effort * effort / TRIAL_EFFORT:.3g}"), LEAST_EFFORT))
