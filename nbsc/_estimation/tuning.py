"""The pilot of forcing: rounds that learn which patterns carry the error rate, and list the failures that they meet."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from nbsc._estimation.forcing import Forced, Forcing, Tuning
from nbsc._estimation.sites import States
from nbsc._estimation.work import tracing_seconds
from nbsc._parallel import parallel_map
from nbsc._simulation.failures import classify_frames

ROUNDS, TASKS = 5, 2
FIRST_DRAWS, GROWTH = 8, 8  # a task finds out what its draws cost in batches that grow by this factor
MEMORY = 0.5  # how much of the earlier rounds' credit a round keeps
GREATEST_CREDIT = 0.1  # of a round's sum, for one failure
LIGHT_TERM = 0.004  # a draw that could add no more than this share to the estimate is decoded only now and then
TRACED_SHARE = 0.1  # of a round's seconds go into the cores of failures
MOST_TRACED, MOST_FAVOURITES = 60, 2000


class _Round(NamedTuple):
    """What some draws found. `terms` add up to the error rate times the `draws`.

    Attributes:
        credit: [failure, group, strength]: the part that each had in drawing it.
        heaviest: Some of the failures with the greatest terms; `heaviest_terms` are theirs.
    """

    draws: int
    seconds: float
    terms: np.ndarray
    credit: np.ndarray
    likeliest: np.ndarray
    heaviest: States
    heaviest_terms: np.ndarray


def tune(
    forcing: Forcing, seconds: float, later_seconds: float, key: list[int], jobs: int | None, rounds: int = ROUNDS
) -> None:
    """Spend about so many `seconds` on tuning, for draws that will then take `later_seconds`.

    Args:
        key: Names the random streams.
    """
    of_task = (1 - TRACED_SHARE) * seconds / rounds / TASKS
    traced = min(int(TRACED_SHARE * seconds / rounds / tracing_seconds(forcing.judge.engine)), MOST_TRACED)
    for number in range(rounds):
        generators = [np.random.default_rng([*key, number, task]) for task in range(TASKS)]
        found = _joined(parallel_map(lambda generator: _sample(forcing, of_task, generator), generators, jobs))
        seconds -= found.seconds
        is_last = number == rounds - 1 or seconds <= 0
        tuning = _learnt(forcing.tuning, found, later_seconds, is_last=is_last)
        forcing.tune(with_cores(forcing, tuning, found.heaviest.take(slice(traced))))
        if is_last:
            return


def _sample(forcing: Forcing, seconds: float, generator: np.random.Generator) -> _Round:
    """Draws for about so many seconds."""
    known = forcing.tuning.draw_seconds
    draws = max(int(seconds / known / GROWTH), FIRST_DRAWS) if known else FIRST_DRAWS
    found = _draw(forcing, draws, generator)
    while (draws := min(int((seconds / found.seconds - 1) * found.draws), GROWTH * found.draws)) > found.draws / 4:
        found = _joined([found, _draw(forcing, draws, generator)])
    return found


def _draw(forcing: Forcing, draws: int, generator: np.random.Generator) -> _Round:
    return _joined([_as_round(batch) for batch in forcing.sample(draws, generator)])._replace(draws=draws)


def _as_round(batch: Forced) -> _Round:
    terms = batch.weights / batch.chances
    credit = (batch.densities.by_group * batch.weights[:, None, None]).astype(np.float32)
    heaviest = np.argsort(-terms, kind="stable")[:MOST_TRACED]
    states = batch.failures.states.take(heaviest)
    return _Round(0, batch.seconds, terms, credit, batch.densities.likeliest, states, terms[heaviest])


def _joined(parts: list[_Round]) -> _Round:
    heaviest_terms = np.concatenate([part.heaviest_terms for part in parts])
    heaviest = np.argsort(-heaviest_terms, kind="stable")[:MOST_TRACED]
    return _Round(
        draws=sum(part.draws for part in parts),
        seconds=sum(part.seconds for part in parts),
        terms=np.concatenate([part.terms for part in parts]),
        credit=np.concatenate([part.credit for part in parts]),
        likeliest=np.concatenate([part.likeliest for part in parts]),
        heaviest=States.joined([part.heaviest for part in parts]).take(heaviest),
        heaviest_terms=heaviest_terms[heaviest],
    )


def _learnt(before: Tuning, found: _Round, later_seconds: float, *, is_last: bool) -> Tuning:
    tuning = before._replace(draw_seconds=found.seconds / found.draws)
    if len(found.terms) < 2:
        return tuning
    # One lucky failure must not take over, so the greatest term counts as the second.
    terms = np.minimum(found.terms, np.partition(found.terms, -2)[-2])
    fer = float(terms.sum()) / found.draws
    shares = np.minimum(found.terms / terms.sum(), GREATEST_CREDIT)
    new = 1 - MEMORY if before.credit else 1.0

    credit = new * np.tensordot(shares / shares.sum(), found.credit, 1) + (1 - new) * np.array(before.credit or 0.0)
    favourites = defaultdict(float, {pattern: (1 - new) * share for pattern, share in before.favourites})
    for pattern, share in zip(found.likeliest.tolist(), (shares / shares.sum()).tolist(), strict=True):
        if pattern >= 0:
            favourites[pattern] += new * share
    best = sorted(favourites.items(), key=lambda item: -item[1])[:MOST_FAVOURITES]

    fer = MEMORY * before.fer + (1 - MEMORY) * fer if before.fer else fer
    tuning = tuning._replace(credit=credit.tolist(), favourites=[list(item) for item in best], fer=fer)
    if is_last:  # the cost of a draw is known only for the cutoff that it was measured with
        return tuning
    return tuning._replace(cutoff=LIGHT_TERM * fer * later_seconds / tuning.draw_seconds)


def with_cores(forcing: Forcing, tuning: Tuning, failures: States) -> Tuning:
    """The tuning, with the cores of these failures among those met.

    A core lacks the erased symbols that were guessed right, so on a quiet channel a failure's noise is listed too.
    """
    met = list(tuning.met)
    if failures.frames:
        found = classify_frames(forcing.judge.engine, forcing.sites.frames(failures))
        met += [[core.variables.tolist(), core.values.tolist()] for core in found if len(core.variables)]
        met += forcing.noise_patterns(failures)
    return tuning._replace(met=met)


def with_missed(forcing: Forcing, failures: States, share: float) -> Tuning:
    """The tuning, with failures that only splitting met among its favourites. They carry this `share` of the rate."""
    tuning, first = with_cores(forcing, forcing.tuning, failures), len(forcing.patterns.sizes)
    count = len(tuning.met) - len(forcing.tuning.met)
    new = [[first + place, share / count] for place in range(count)]
    return tuning._replace(favourites=[*tuning.favourites, *new])
