"""One estimate out of two methods that miss opposite things.

Forcing errors on listed patterns (forcing.py) finds small failures, and splitting (splitting.py) finds the others. A
rule that depends on the frame alone divides each failure between them. If w is its weight under forcing, the part
min(1, cap / w) of it is `covered`, and forcing counts that. So no single frame can sway that sum. Splitting counts what
is `uncovered`, and the two add up to the whole error rate without bias. What forcing finds `beyond` the cap is a second
estimate of the uncovered part. Small and large failures are kept apart in both, since at a knee each method may be
blind to one kind.

A pilot tunes both methods, sets the cap, and divides the time. Independent repeats then follow that `Recipe`.
"""

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from nbsc._channels.frames import Frames
from nbsc._decoding.build import regular_stages
from nbsc._estimation.forcing import Forcing, Tuning
from nbsc._estimation.judge import Failures, Judge
from nbsc._estimation.ladder import Ladder
from nbsc._estimation.parts import BEYOND, COVERED, PLAIN, UNCOVERED, Collector, Part, Repeat, by_size
from nbsc._estimation.run_plan import RunPlan
from nbsc._estimation.sites import Sites, States
from nbsc._estimation.splitting import Rung, Splitting
from nbsc._estimation.spot_heating import SpotHeating
from nbsc._estimation.tuning import tune, with_missed
from nbsc._estimation.work import failing_seconds, seconds_of, tracing_seconds
from nbsc._patterns.listing import Listing
from nbsc._simulation.engine import Engine
from nbsc._simulation.point import Point

REPEATS, FEWEST_REPEATS = 10, 3
SHORTEST_REPEAT = 80  # in the time of one failure. A budget that allows no ten of those gets fewer repeats.
# The shares of a point's seconds.
LIST_SHARE, TUNING_SHARE, LADDER_SHARE, REPEATS_SHARE, EXAMINING_SHARE = 0.17, 0.15, 0.08, 0.57, 0.03
RETUNING_SHARE = 0.03  # on top, where splitting has met much that forcing had missed
LEAST_SHARE = 0.25  # of a repeat, for each method, whatever it found in the pilot
COUNTED_ERRORS, ENOUGH_ERRORS = 50, 3000  # plain frames are used if they promise the first, and aim at the second
SHORT_CODE, COUNTED_IF_SHORT = 1000, 1000  # with no more edges forcing is precise, so they must promise more
SPLITTING_SAMPLES = 8  # about the effective samples that splitting gives at a knee, where plain frames are its rival
CAP_SHARE = 0.04  # the most that one frame of forcing may add to the covered part, as a share of the pilot's estimate
NEGLIGIBLE = 0.01  # a run of splitting ends once it is below this share of what forcing found in the pilot
FEWEST_EXAMINED, MOST_EXAMINED = 2, 30  # failures of each part of a repeat
PLAIN_BATCH, FRAMES_APART = 1 << 16, 1 << 40
Advance = Callable[[float], object]


class Recipe(NamedTuple):
    """What each repeat does: so many `plain_frames` of the channel itself, or else both methods.

    Attributes:
        draws, tuning, listed, cap: Of forcing. `listed` counts its patterns.
        run, least_rate: Of splitting, which ends once its error rate is no higher.
        run_every: Only one in so many repeats has such a run.
    """

    plain_frames: int = 0
    draws: int = 0
    tuning: Tuning = Tuning()
    listed: int = 0
    cap: float = 0.0
    run: RunPlan = RunPlan([], 0)
    least_rate: float = 0.0
    run_every: int = 1

    @classmethod
    def from_json(cls, value: Any) -> "Recipe":
        recipe = cls(*value)
        rungs, first_frames = recipe.run
        run = RunPlan([Rung(*each) for each in rungs], first_frames)
        return recipe._replace(tuning=Tuning(*recipe.tuning), run=run)


class Estimator:
    """The pilot and the repeats of one point.

    Args:
        seconds: The point's budget.
        listing: Its patterns are not asked for if plain frames will do.
    """

    def __init__(self, point: Point, seconds: float, listing: Listing, jobs: int | None) -> None:
        self.point, self.seconds, self._listing, self.jobs = point, seconds, listing, jobs
        self.engine = Engine(point.link, point.decoder, last_resorts=False)
        self.has_last_resort = regular_stages(point.decoder) < len(point.decoder.stages)
        self.whole_engine = Engine(point.link, point.decoder) if self.has_last_resort else self.engine
        self.sites = Sites(point.link)
        self.judge, self.heating = Judge(self.engine, self.sites), SpotHeating(self.sites)
        affordable = REPEATS_SHARE * seconds / (SHORTEST_REPEAT * failing_seconds(self.engine))
        self.repeats = int(np.clip(affordable, FEWEST_REPEATS, REPEATS))
        self._forcing: Forcing | None = None

    def _key(self, *labels: int) -> list[int]:
        return [int(self.point.link.noise.key), *labels]

    def forcing(self, tuning: Tuning) -> Forcing:
        """It is made once, with the `tuning` of the first call."""
        if self._forcing is None:
            self._forcing = Forcing(self.judge, self._listing.patterns, tuning)
        return self._forcing

    def pilot(self, earlier: Tuning, advance: Advance) -> Recipe:
        """Try both methods. Forcing starts from what was learnt `earlier`."""
        shared = Judge(self.engine, self.sites, shared=True, jobs=self.jobs)
        splitting = Splitting(shared, self.heating, np.random.default_rng(self._key(0)), adapts=True)
        ladder = Ladder(splitting, LADDER_SHARE * self.seconds, self._seconds_of_repeat / 2)
        if frames := self._ample_plain_frames(ladder):
            return self._plain_recipe(frames)

        forcing = self.forcing(earlier)
        advance(LIST_SHARE)
        tune(forcing, TUNING_SHARE * self.seconds, self._forcings_seconds, self._key(1), self.jobs)
        advance(TUNING_SHARE)
        by_forcing, least_rate = forcing.tuning.fer, NEGLIGIBLE * forcing.tuning.fer
        ladder.descend(least_rate)
        by_splitting = ladder.rate if ladder.heat == 0 else 0.0
        uncovered = self._learn_from(ladder, forcing) if by_splitting else 0.0
        share = uncovered / (uncovered + by_forcing) if by_forcing else 1.0
        if frames := self._better_plain_frames(uncovered + by_forcing, share):
            return self._plain_recipe(frames)

        if uncovered and share > LEAST_SHARE:  # forcing may now find much of what it had missed
            tune(forcing, RETUNING_SHARE * self.seconds, self._forcings_seconds, self._key(3), self.jobs, rounds=1)
            by_forcing = forcing.tuning.fer
            share = uncovered / (uncovered + by_forcing)
        share = float(np.clip(share, LEAST_SHARE, 1 - LEAST_SHARE))
        draws = int((1 - share) * self._seconds_of_repeat / forcing.tuning.draw_seconds) + 1
        run, run_every = self._runs(ladder, share * REPEATS_SHARE * self.seconds, least_rate)
        cap = CAP_SHARE * max(by_forcing, by_splitting) * self.repeats * draws
        return Recipe(0, draws, forcing.tuning, len(forcing.patterns.sizes), cap, run, least_rate, run_every)

    @property
    def _seconds_of_repeat(self) -> float:
        return REPEATS_SHARE * self.seconds / self.repeats

    @property
    def _forcings_seconds(self) -> float:
        """In all repeats, as long as it is not known which method needs more."""
        return REPEATS_SHARE * self.seconds / 2

    def _plain_recipe(self, frames: float) -> Recipe:
        return Recipe(plain_frames=int(frames / self.repeats) + 1)

    def _learn_from(self, ladder: Ladder, forcing: Forcing) -> float:
        """List the failures of splitting that forcing does not cover, and return their error rate."""
        rate = max(forcing.tuning.fer, ladder.rate)
        cap = CAP_SHARE * rate * self._forcings_seconds / forcing.tuning.draw_seconds
        left = 1 - _covered(forcing.weigh(ladder.walkers)[0], cap)
        uncovered = ladder.rate * float(left.mean())
        missed = ladder.walkers.take(np.flatnonzero(left > 0)[: self._examined_count * 2])
        forcing.tune(with_missed(forcing, missed, uncovered / rate))
        return uncovered

    def _runs(self, ladder: Ladder, seconds: float, least_rate: float) -> tuple[RunPlan, int]:
        """Splitting's plan for so many `seconds` in all, and the repeats that share one run.

        A run's variance grows exponentially as it gets less time for its ladder, so a long one gets fewer, larger runs.
        """
        for run_every in range(1, self.repeats // FEWEST_REPEATS + 1):
            runs = len(range(0, self.repeats, run_every))
            plan = ladder.plan(seconds / runs, is_negligible=ladder.rate <= least_rate)
            if plan.is_large_enough:
                break
        return plan, run_every

    def _ample_plain_frames(self, ladder: Ladder) -> float:
        """The plain frames to run if they promise so many errors that no list is needed, and else 0."""
        frames = self._plain_frames_per_second * (1 - 2 * LADDER_SHARE) * self.seconds
        wanted_errors = COUNTED_ERRORS if self.point.code.edges > SHORT_CODE else COUNTED_IF_SHORT
        ladder.descend(wanted_errors / frames)
        if ladder.heat > 0 or ladder.rate < min(wanted_errors / frames, 1 / 16):
            return 0.0
        return min(frames, ENOUGH_ERRORS / ladder.rate)

    def _better_plain_frames(self, rate: float, splittings_share: float) -> float:
        """The plain frames to run if they promise more precision than the two methods at this error `rate`, else 0."""
        frames = self._plain_frames_per_second * REPEATS_SHARE * self.seconds
        if self.point.code.edges <= SHORT_CODE or rate * frames * splittings_share**2 < SPLITTING_SAMPLES:
            return 0.0
        return frames

    @cached_property
    def _plain_frames_per_second(self) -> float:
        frames = self.engine.draw(np.arange(int(np.clip(54 * self.seconds, 8, 256))))
        return len(frames) / seconds_of(self.engine, frames, self.engine.decode(frames))

    @property
    def _examined_count(self) -> int:
        affordable = EXAMINING_SHARE * self.seconds / self.repeats / tracing_seconds(self.engine)
        return int(np.clip(affordable, FEWEST_EXAMINED, MOST_EXAMINED))

    def repeat(self, recipe: Recipe, number: int) -> Repeat:
        generator = np.random.default_rng(self._key(2, number))
        if recipe.plain_frames:
            return self._plain_repeat(recipe.plain_frames, number, generator)
        forced = self._forced_repeat(recipe, generator)
        if number % recipe.run_every:
            return forced
        split = self._split_repeat(recipe, generator)
        frames, errors = forced.frames + split.frames, forced.frame_errors + split.frame_errors
        return Repeat(forced.parts | split.parts, split.rung_rates, frames, errors)

    def _plain_repeat(self, count: int, number: int, generator: np.random.Generator) -> Repeat:
        collector, first = Collector(self._examined_count, generator), FRAMES_APART * (1 + number)
        for done in range(0, count, PLAIN_BATCH):
            numbers = first + np.arange(done, min(done + PLAIN_BATCH, count))
            outcomes = self.engine.run(numbers)
            failed = outcomes.failed
            terms = np.full(int(failed.sum()), 1 / count)
            collector.add(terms, outcomes.wrong_bits[failed], outcomes.unsatisfied[failed] == 0, numbers[failed].take)
        part = collector.part(lambda kept: self.engine.draw(np.concatenate(kept)), self.engine, self.whole_engine)
        return Repeat({PLAIN: part}, [], count, round(part.rate.total * count))

    def _forced_repeat(self, recipe: Recipe, generator: np.random.Generator) -> Repeat:
        covered = Collector(self._examined_count, generator)
        beyond = {name: Collector(FEWEST_EXAMINED, generator) for name in BEYOND}
        frames = errors = 0
        for batch in self.forcing(recipe.tuning).sample(recipe.draws, generator):
            terms, shares = batch.weights / batch.chances / recipe.draws, _covered(batch.weights, recipe.cap)
            states, wrong_bits, undetected = batch.failures
            covered.add(terms * shares, wrong_bits, undetected, states.take)
            _add_by_size(beyond, terms * (1 - shares), batch.failures)
            frames, errors = frames + batch.frames, errors + len(terms)
        return Repeat(self._parts({COVERED: covered, **beyond}), [], frames, errors)

    def _split_repeat(self, recipe: Recipe, generator: np.random.Generator) -> Repeat:
        splitting, rungs = Splitting(self.judge, self.heating, generator), recipe.run.rungs
        rates, walkers = splitting.run(*recipe.run, recipe.least_rate)
        uncovered = {name: Collector(self._examined_count, generator) for name in UNCOVERED}
        if rates[-1] and rungs[len(rates) - 1].heat == 0:
            _, failures, _ = self.judge.failures(walkers)
            left = 1 - _covered(self.forcing(recipe.tuning).weigh(failures.states)[0], recipe.cap)
            _add_by_size(uncovered, rates[-1] * left / max(failures.states.frames, 1), failures)
        return Repeat(self._parts(uncovered), rates, splitting.frames, splitting.errors)

    def _parts(self, collectors: dict[str, Collector]) -> dict[str, Part]:
        def frames_of(kept: list[States]) -> Frames:
            return self.sites.frames(States.joined(kept))

        return {name: each.part(frames_of, self.engine, self.whole_engine) for name, each in collectors.items()}


def _add_by_size(collectors: dict[str, Collector], terms: np.ndarray, failures: Failures) -> None:
    """The first collector gets the terms of the small failures, and the second those of the large ones."""
    states, wrong_bits, undetected = failures
    for collector, own in zip(collectors.values(), by_size(terms, wrong_bits), strict=True):
        collector.add(own, wrong_bits, undetected, states.take)


def _covered(weights: np.ndarray, cap: float) -> np.ndarray:
    return np.minimum(cap / weights, 1)
