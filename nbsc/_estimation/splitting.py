"""Splitting, which needs no list and so finds the large failures, and the small ones that no list holds.

Failures are common on a heated channel (heating.py), so a run starts by counting them there. It then cools in steps.
At each rung the failing frames, its walkers, wander: part of the noise is redrawn, and the change is kept if the frame
still fails. The factor by which the error rate falls to the next rung is found in one of two ways:

- *Reweighting* takes the mean likelihood ratio of the frames met. That suits failures that need much noise everywhere.
- *Thinning* carries each frame to the cooler channel, and counts those that still fail. That suits failures that need
  only a few errors, where the likelihood ratio is mostly that of noise that plays no part. Less noise can also cause a
  failure, so a survivor counts as often as it takes to carry it back into one.

That is sequential Monte Carlo (Del Moral, Doucet and Jasra, 2006), whose estimate is unbiased for a fixed ladder of
heats. So a pilot chooses the ladder (ladder.py), and the runs that count only follow it.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nbsc._estimation.heating import NEW_WORD, SCATTER, STRETCH, SWAP, Heating
from nbsc._estimation.judge import Judge
from nbsc._estimation.sites import States

ACCEPTED = 0.3  # the share of moves that should be kept
SMALLEST_MOVE = 1e-4
MOST_RETURNS = 64  # tries to carry a survivor back


class Rung(NamedTuple):
    """A step of the ladder, as the pilot found it.

    Attributes:
        rate: The frame error rate at this `heat`.
        thins: Whether the step to the next rung is by thinning.
        sizes: For each kind of move, the share of the sites that it changes.
        seconds: What one move of one walker takes, or 0 if the pilot did not come this far.
    """

    heat: float
    rate: float
    thins: bool
    sizes: list[float]
    seconds: float


class Step(NamedTuple):
    """The `walkers` at the next rung, and the `ratio` of the error rate there to that here. None are left if it is 0.

    Attributes:
        surprises: Those of all the frames met.
        sizes: The sizes of the moves at the end.
    """

    walkers: States
    ratio: float
    surprises: np.ndarray
    sizes: list[float]


class Splitting:
    """One run. It counts the `frames` that it decodes, their `errors`, and its `seconds`."""

    def __init__(self, judge: Judge, heating: Heating, generator: np.random.Generator) -> None:
        self.judge, self.heating, self.generator = judge, heating, generator
        self.moves = [SCATTER, SWAP, STRETCH, SWAP] + ([NEW_WORD] if heating.sites.codewords else [])
        self.frames, self.errors, self.seconds, self._moves_made = 0, 0, 0.0, 0

    def _fails(self, states: States) -> np.ndarray:
        outcomes, seconds = self.judge.outcomes(states)
        self.frames += states.frames
        self.errors += int(outcomes.failed.sum())
        self.seconds += seconds
        return outcomes.failed

    def search(self, count: int, heat: float, most: int) -> tuple[int, States]:
        """How many of `count` fresh frames fail, and the first `most` of those."""
        batch, errors, found = self.heating.sites.batch, 0, []
        for done in range(0, count, batch):
            states = self.heating.fresh(min(batch, count - done), heat, self.generator)
            failed = np.flatnonzero(self._fails(states))
            found.append(states.take(failed[: max(most - errors, 0)]))
            errors += len(failed)
        return errors, States.joined(found)

    def resized(self, states: States, count: int) -> States:
        """So many of these frames, each about equally often."""
        return states.take(np.resize(self.generator.permutation(states.frames), count))

    def run(
        self, rungs: list[Rung], first_frames: int, walkers: int, steps: int, least: float
    ) -> tuple[list[float], States]:
        """Follow the ladder from the failures among `first_frames`, until the error rate is no more than `least`.

        Returns the error rate at each rung that it reached, and failures drawn evenly from those at the last.

        Args:
            walkers, steps: How many frames wander at each rung, and how many moves each makes.
        """
        errors, states = self.search(first_frames, rungs[0].heat, walkers)
        rates = [errors / first_frames]
        for rung, following in pairwise(rungs):
            if rates[-1] <= least:
                break
            own_steps = steps if rung.seconds else max(steps // 4, 2)
            step = self.step(self.resized(states, walkers), rung, following.heat, own_steps, adapt=False)
            states = step.walkers
            rates.append(rates[-1] * step.ratio)
        return rates, states

    def step(self, walkers: States, rung: Rung, cooler: float, steps: int, *, adapt: bool) -> Step:
        """Move every walker so many times, on the way to the heat `cooler`. `adapt` tunes the sizes of the moves.

        Args:
            rung: Where they are now.
        """
        sizes, surprises, total = list(rung.sizes), [], 0.0
        picked = walkers.copy()
        for _ in range(steps):
            move = self.moves[self._moves_made % len(self.moves)]
            self._moves_made += 1
            moved = self.heating.moved(walkers, rung.heat, move, sizes[move], self.generator)
            fails = self._fails(moved)
            walkers.put(fails, moved.take(fails))
            if adapt:
                sizes[move] = float(np.clip(sizes[move] * np.exp(2 * (fails.mean() - ACCEPTED)), SMALLEST_MOVE, 1))
                surprises.append(self.heating.surprises(walkers))

            if rung.thins:
                offered = self.heating.carried(walkers, rung.heat, cooler, self.generator)
                weights = self._fails(offered).astype(float)
            else:
                offered, weights = walkers, np.exp(self.heating.log_ratios(walkers, rung.heat, cooler))
            # Each picked frame gives way to one of this step with this step's share of all the weight so far.
            total += weights.sum()
            replaced = np.flatnonzero(self.generator.random(walkers.frames) * total < weights.sum())
            picked.put(replaced, offered.take(evenly(weights, len(replaced), self.generator)))

        ratio = total / (steps * walkers.frames)
        if not ratio:
            picked = picked.take(slice(0))
        elif rung.thins:
            tries = self._tries_to_return(picked, cooler, rung.heat)
            ratio *= tries.mean()
            picked = picked.take(evenly(tries, picked.frames, self.generator))
        return Step(picked, float(ratio), np.ravel(surprises), sizes)

    def _tries_to_return(self, survivors: States, heat: float, hotter: float) -> np.ndarray:
        """How often each must be carried back until it fails there. The mean of that is one over the chance."""
        tries, waiting = np.zeros(survivors.frames), np.arange(survivors.frames)
        while len(waiting) and tries[waiting[0]] < MOST_RETURNS:
            at_once = max(survivors.frames // len(waiting) // 2, 1)  # the last few are tried several times in a batch
            copies = survivors.take(np.repeat(waiting, at_once))
            fails = self._fails(self.heating.carried(copies, heat, hotter, self.generator)).reshape(-1, at_once)
            tries[waiting] += np.where(fails.any(axis=1), fails.argmax(axis=1) + 1, at_once)
            waiting = waiting[~fails.any(axis=1)]
        return tries


def evenly(weights: np.ndarray, count: int, generator: np.random.Generator) -> np.ndarray:
    """So many indices in proportion to the weights, evenly spaced along their running sum, in a random order."""
    marks = (generator.permutation(count) + generator.random()) / max(count, 1) * weights.sum()
    return np.searchsorted(np.cumsum(weights), marks).clip(max=len(weights) - 1)
