"""One estimate out of two methods that miss opposite things.

Forcing errors on listed patterns (forcing.py) finds small failures, and splitting (splitting.py) finds the others. A
rule that depends on the frame alone divides each failure between them. If w is its weight under forcing, the part
min(1, cap / w) of it is `covered`, and forcing counts that. So no single frame can sway that sum. Splitting counts what
is `uncovered`, and the two add up to the whole error rate without bias. What forcing finds `beyond` the cap is a second
estimate of the uncovered part. Small and large failures are kept apart in both, since at a knee each method may be
blind to one kind.

A pilot (pilot.py) tries both methods. Independent repeats then follow its `Recipe`.
"""

from typing import Any, NamedTuple

import numpy as np

from nbsc._channels.frames import Frames
from nbsc._decoding.build import regular_stages
from nbsc._estimation.budget import Budget
from nbsc._estimation.forcing import Forcing, Tuning
from nbsc._estimation.judge import Failures, Judge
from nbsc._estimation.parts import BEYOND, COVERED, PLAIN, UNCOVERED, Collector, Part, Repeat, by_size
from nbsc._estimation.run_plan import RunPlan
from nbsc._estimation.sites import Sites, States
from nbsc._estimation.splitting import Rung, Splitting
from nbsc._estimation.spot_heating import SpotHeating
from nbsc._estimation.spots import even_spot, spots_of
from nbsc._estimation.work import failing_seconds, tracing_seconds
from nbsc._patterns.listing import Listing
from nbsc._simulation.engine import Engine
from nbsc._simulation.point import Point

REPEATS, FEWEST_REPEATS = 10, 3
SHORTEST_REPEAT = 80  # in the time of one failure. A budget that allows no ten of those gets fewer repeats.
EXAMINING_SHARE = 0.03  # of a point's seconds
FEWEST_EXAMINED, MOST_EXAMINED = 2, 30  # failures of each part of a repeat
PLAIN_BATCH, FRAMES_APART = 1 << 16, 1 << 40


class Recipe(NamedTuple):
    """What each repeat does: so many `plain_frames` of the channel itself, or else both methods.

    Attributes:
        draws, tuning, listed, cap: Of forcing. `listed` counts its patterns.
        run, least_rate: Of splitting, which ends once its error rate is no higher.
        in_spots: Whether it heats a chain in spots, rather than evenly.
        run_every: Only one in so many repeats has such a run.
    """

    plain_frames: int = 0
    draws: int = 0
    tuning: Tuning = Tuning()
    listed: int = 0
    cap: float = 0.0
    run: RunPlan = RunPlan([], 0)
    least_rate: float = 0.0
    in_spots: bool = False
    run_every: int = 1

    @classmethod
    def from_json(cls, value: Any) -> "Recipe":
        recipe = cls(*value)
        rungs, first_frames = recipe.run
        run = RunPlan([Rung(*each) for each in rungs], first_frames)
        return recipe._replace(tuning=Tuning(*recipe.tuning), run=run)


class Estimator:
    """The repeats of one point, and what they share with its pilot.

    Args:
        listing: Its patterns are not asked for if plain frames will do.
    """

    def __init__(self, point: Point, budget: Budget, listing: Listing) -> None:
        self.point, self.budget, self._listing = point, budget, listing
        self.engine = Engine(point.link, point.decoder, last_resorts=False)
        self.has_last_resort = regular_stages(point.decoder) < len(point.decoder.stages)
        self.whole_engine = Engine(point.link, point.decoder) if self.has_last_resort else self.engine
        self.sites = Sites(point.link)
        self.judge = Judge(self.engine, self.sites)
        affordable = budget.repeats / (SHORTEST_REPEAT * failing_seconds(self.engine))
        self.repeats = int(np.clip(affordable, FEWEST_REPEATS, REPEATS))
        self._forcing: Forcing | None = None
        self._heatings: dict[bool, SpotHeating] = {}

    def key(self, *labels: int) -> list[int]:
        """The seed of one of the point's random streams."""
        return [int(self.point.link.noise.key), *labels]

    def forcing(self, tuning: Tuning) -> Forcing:
        """It is made once, with the `tuning` of the first call."""
        if self._forcing is None:
            self._forcing = Forcing(self.judge, self._listing.patterns, tuning)
        return self._forcing

    def heating(self, *, in_spots: bool) -> SpotHeating:
        if in_spots not in self._heatings:
            spots = spots_of(self.point.code, self.sites.count) if in_spots else even_spot(self.sites.count)
            self._heatings[in_spots] = SpotHeating(self.sites, spots)
        return self._heatings[in_spots]

    @property
    def examined_count(self) -> int:
        """The failures of each part of a repeat that are traced."""
        affordable = EXAMINING_SHARE * self.budget.whole / self.repeats / tracing_seconds(self.engine)
        return int(np.clip(affordable, FEWEST_EXAMINED, MOST_EXAMINED))

    def repeat(self, recipe: Recipe, number: int) -> Repeat:
        generator = np.random.default_rng(self.key(2, number))
        if recipe.plain_frames:
            return self._plain_repeat(recipe.plain_frames, number, generator)
        forced = self._forced_repeat(recipe, generator)
        if number % recipe.run_every:
            return forced
        split = self._split_repeat(recipe, generator)
        frames, errors = forced.frames + split.frames, forced.frame_errors + split.frame_errors
        return Repeat(forced.parts | split.parts, split.rung_rates, frames, errors)

    def _plain_repeat(self, count: int, number: int, generator: np.random.Generator) -> Repeat:
        collector, first = Collector(self.examined_count, generator), FRAMES_APART * (1 + number)
        for done in range(0, count, PLAIN_BATCH):
            numbers = first + np.arange(done, min(done + PLAIN_BATCH, count))
            outcomes = self.engine.run(numbers)
            failed = outcomes.failed
            terms = np.full(int(failed.sum()), 1 / count)
            collector.add(terms, outcomes.wrong_bits[failed], outcomes.unsatisfied[failed] == 0, numbers[failed].take)
        part = collector.part(lambda kept: self.engine.draw(np.concatenate(kept)), self.engine, self.whole_engine)
        return Repeat({PLAIN: part}, [], count, round(part.rate.total * count))

    def _forced_repeat(self, recipe: Recipe, generator: np.random.Generator) -> Repeat:
        covered = Collector(self.examined_count, generator)
        beyond = {name: Collector(FEWEST_EXAMINED, generator) for name in BEYOND}
        frames = errors = 0
        for batch in self.forcing(recipe.tuning).sample(recipe.draws, generator):
            terms, shares = batch.weights / batch.chances / recipe.draws, covered_share(batch.weights, recipe.cap)
            states, wrong_bits, undetected = batch.failures
            covered.add(terms * shares, wrong_bits, undetected, states.take)
            _add_by_size(beyond, terms * (1 - shares), batch.failures)
            frames, errors = frames + batch.frames, errors + len(terms)
        return Repeat(self._parts({COVERED: covered, **beyond}), [], frames, errors)

    def _split_repeat(self, recipe: Recipe, generator: np.random.Generator) -> Repeat:
        splitting = Splitting(self.judge, self.heating(in_spots=recipe.in_spots), generator)
        rates, walkers = splitting.run(*recipe.run, recipe.least_rate)
        uncovered = {name: Collector(self.examined_count, generator) for name in UNCOVERED}
        if rates[-1] and recipe.run.rungs[len(rates) - 1].heat == 0:
            _, failures, _ = self.judge.failures(walkers)
            left = 1 - covered_share(self.forcing(recipe.tuning).weigh(failures.states)[0], recipe.cap)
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


def covered_share(weights: np.ndarray, cap: float) -> np.ndarray:
    """The part of each failure that forcing counts."""
    return np.minimum(cap / weights, 1)
