"""Splitting, which needs no list and so finds the large failures, and the small ones that no list holds.

Failures are common on a heated channel (spot_heating.py), so a run starts by counting them there. It then cools in
steps. At each rung the failing frames, its walkers, wander: part of the noise is redrawn, and the change is kept if the
frame still fails. The factor by which the error rate falls to the next rung is found in one of two ways:

- *Reweighting* cools a little between moves, and takes the mean of the walkers' likelihood ratios over the way (Neal,
  "Annealed importance sampling", 2001). That suits failures that need much noise.
- *Thinning* carries each frame to the cooler channel, and counts those that still fail. That suits failures that need
  only a few errors, where the likelihood ratio is mostly that of noise that plays no part. Less noise can also cause a
  failure, so a survivor counts as often as it takes to carry it back into one.

That is sequential Monte Carlo (Del Moral, Doucet and Jasra, 2006), whose estimate is unbiased for a fixed ladder of
heats. So a pilot chooses the ladder (ladder.py), and the runs that count only follow it.
"""

from itertools import cycle, pairwise
from typing import NamedTuple

import numpy as np

from nbsc._estimation.judge import Judge
from nbsc._estimation.moves import NEW_WORD, SCATTER, STRETCH, SWAP
from nbsc._estimation.sites import States
from nbsc._estimation.spot_heating import SpotHeating

ACCEPTED = 0.3  # the share of moves that should be kept
MOST_RETURNS = 64  # tries to carry a survivor back
MOST_COOLINGS = 16  # within a rung that reweights. Each needs tables of its own.


class Rung(NamedTuple):
    """A step of the ladder, as the pilot found it.

    Attributes:
        rate: The frame error rate at this `heat`.
        thins: Whether the step to the next rung is by thinning.
        sizes: For each kind of move, the share of the sites that it changes.
        seconds: What one move of one walker takes, or 0 if the pilot did not come this far.
        difficulty: About the variance of the logarithm of the step's ratio, times the moves of all its walkers.
        walkers, steps: How many frames wander, and how many moves each makes.
    """

    heat: float
    rate: float
    thins: bool
    sizes: list[float]
    seconds: float
    difficulty: float
    walkers: int = 0
    steps: int = 0


class Step(NamedTuple):
    """The `walkers` at the next rung, and the `ratio` of the error rate there to that here. At 0, none are left."""

    walkers: States
    ratio: float


class Splitting:
    """One run. It counts the `frames` that it decodes, their `errors`, and its `seconds`.

    Attributes:
        sizes: Those of the moves. A run that `adapts` tunes them as it goes, which only a pilot may.
    """

    def __init__(
        self, judge: Judge, heating: SpotHeating, generator: np.random.Generator, *, adapts: bool = False
    ) -> None:
        self.judge, self.heating, self.generator, self._adapts = judge, heating, generator, adapts
        self._thinning_moves = cycle([SCATTER, SWAP, STRETCH, SWAP] + ([NEW_WORD] if heating.sites.codewords else []))
        self.sizes: list[float] = []
        self.frames, self.errors, self.seconds = 0, 0, 0.0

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

    def run(self, rungs: list[Rung], first_frames: int, least: float) -> tuple[list[float], States]:
        """Follow the ladder from the failures among `first_frames`, until the error rate is no more than `least`.

        Returns the error rate at each rung that it reached, and failures drawn evenly from those at the last.
        """
        errors, states = self.search(first_frames, rungs[0].heat, rungs[0].walkers)
        rates = [errors / first_frames]
        for rung, following in pairwise(rungs):
            if rates[-1] <= least:
                break
            states, ratio = self.step(states, rung, following.heat)
            rates.append(rates[-1] * ratio)
        return rates, states

    def step(self, failures: States, rung: Rung, cooler: float) -> Step:
        """From `failures` at this rung to some at the heat `cooler`."""
        self.sizes = list(rung.sizes)
        walkers = self.resized(failures, rung.walkers)
        if rung.thins:
            return self._thin(walkers, rung, cooler)
        return self._reweight(walkers, rung, cooler)

    def _wander(self, walkers: States, heat: float, move: int) -> None:
        moved = self.heating.moved(walkers, heat, move, self.sizes[move], self.generator)
        fails = self._fails(moved)
        walkers.put(fails, moved.take(fails))
        if self._adapts:
            size = self.sizes[move] * np.exp(2 * (fails.mean() - ACCEPTED))
            self.sizes[move] = float(np.clip(size, 1 / self.heating.sites.count, 1))

    def _reweight(self, walkers: States, rung: Rung, cooler: float) -> Step:
        """Only scattered sites are redrawn, since that changes the amount of noise fastest."""
        coolings = min(rung.steps, MOST_COOLINGS)
        heats = np.linspace(rung.heat, cooler, coolings + 1).tolist()
        log_weights = np.zeros(walkers.frames)
        for number, (heat, next_heat) in enumerate(pairwise(heats)):
            for _ in range(number, rung.steps, coolings):
                self._wander(walkers, heat, SCATTER)
            log_weights += self.heating.log_ratios(walkers, heat, next_heat)
        weights = np.exp(log_weights)
        count = walkers.frames if weights.any() else 0
        return Step(walkers.take(evenly(weights, count, self.generator)), float(weights.mean()))

    def _thin(self, walkers: States, rung: Rung, cooler: float) -> Step:
        survivors, count = walkers.copy(), 0
        for _ in range(rung.steps):
            self._wander(walkers, rung.heat, next(self._thinning_moves))
            offered = self.heating.carried(walkers, rung.heat, cooler, self.generator)
            fails = self._fails(offered)
            # Each survivor that is kept gives way to one of this step with this step's share of all so far.
            count += int(fails.sum())
            replaced = np.flatnonzero(self.generator.random(walkers.frames) * count < fails.sum())
            survivors.put(replaced, offered.take(evenly(fails, len(replaced), self.generator)))
        if not count:
            return Step(survivors.take(slice(0)), 0.0)

        tries = self._tries_to_return(survivors, cooler, rung.heat)
        ratio = count / (rung.steps * walkers.frames) * tries.mean()
        return Step(survivors.take(evenly(tries, survivors.frames, self.generator)), float(ratio))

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
