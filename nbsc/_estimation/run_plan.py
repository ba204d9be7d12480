"""How a run of splitting divides its time among the rungs, and each rung's moves among walkers and steps."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from nbsc._estimation.splitting import Rung

FEWEST_WALKERS, MOST_WALKERS, FEWEST_STEPS = 8, 1024, 2
STEPS_PER_THINNING_WALKER = 0.2  # n walkers make about this times n moves each, at each rung
SMALL_POPULATION = 24  # up to so many, more walkers help thinning more than further moves
# Reweighting is right only if its walkers have time to change as they cool. So it gets few, which make many moves.
STEPS_PER_REWEIGHTING_WALKER, VECTOR_LANES = 8, 16  # n walkers make about this times n moves each, in all its rungs
GUESSED_STEPS = 0.25  # of the usual ones, at a rung that the pilot did not reach
WALKERS_PER_THINNING_RUNG, MOST_REWEIGHTING_VARIANCE = 2, 1.25  # of a run that is large enough


class RunPlan(NamedTuple):
    """The arguments of `Splitting.run`, as JSON. The rungs end above heat 0 if no more can be afforded."""

    rungs: list[Rung]
    first_frames: int

    @property
    def is_large_enough(self) -> bool:
        """Whether the logarithm of a run's result varies so little that the mean of a few runs can be trusted."""
        thinning = [rung for rung in self.rungs if rung.thins and rung.seconds]
        if any(rung.walkers < WALKERS_PER_THINNING_RUNG * len(thinning) for rung in thinning):
            return False
        variance = sum(rung.difficulty / (rung.walkers * rung.steps) for rung in self.rungs if not rung.thins)
        return variance <= MOST_REWEIGHTING_VARIANCE


def thinning_walkers(moves: float) -> int:
    """For a rung with so many moves."""
    wanted = max(sqrt(moves / STEPS_PER_THINNING_WALKER), min(moves / FEWEST_STEPS, SMALL_POPULATION))
    return int(np.clip(wanted // 8 * 8, FEWEST_WALKERS, MOST_WALKERS))


def with_moves(rung: Rung, moves: float, reweighting_moves: float) -> Rung:
    """The rung with walkers and steps for so many `moves`. Those that reweight have `reweighting_moves` in all."""
    if rung.thins:
        walkers = thinning_walkers(moves)
    elif moves < VECTOR_LANES * FEWEST_STEPS:
        walkers = FEWEST_WALKERS
    else:
        batches = round(sqrt(reweighting_moves / STEPS_PER_REWEIGHTING_WALKER) / VECTOR_LANES)
        walkers = min(max(batches, 1) * VECTOR_LANES, MOST_WALKERS)
    steps = moves / walkers if rung.seconds else GUESSED_STEPS * moves / walkers
    return rung._replace(walkers=walkers, steps=max(int(steps), FEWEST_STEPS))


def sharing(rungs: list[Rung], seconds: float) -> list[Rung]:
    """The rungs with their walkers and steps. Moves that go by the root of the difficulty give the least variance."""
    needs = [sqrt(rung.difficulty) for rung in rungs]
    seconds_of_needs = sum(need * rung.seconds for need, rung in zip(needs, rungs, strict=True))
    moves = [need * seconds / seconds_of_needs if seconds_of_needs else 0.0 for need in needs]
    reweighting_moves = sum(own for own, rung in zip(moves, rungs, strict=True) if not rung.thins)
    return [with_moves(rung, own, reweighting_moves) for own, rung in zip(moves, rungs, strict=True)]
