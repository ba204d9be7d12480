"""The pilot of an estimate tunes both methods, sets the cap between them, and divides the time of the repeats."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from nbsc._estimation.budget import LADDER_SHARE, LEAST_SHARE, LIST_SHARE, REPEATS_SHARE, RETUNING_SHARE, TUNING_SHARE
from nbsc._estimation.estimator import FEWEST_REPEATS, Estimator, Recipe, covered_share
from nbsc._estimation.forcing import Forcing, Tuning
from nbsc._estimation.judge import Judge
from nbsc._estimation.ladder import Ladder
from nbsc._estimation.parts import MOST_BITS_IF_SMALL
from nbsc._estimation.run_plan import RunPlan
from nbsc._estimation.splitting import Splitting
from nbsc._estimation.tuning import tune, with_missed
from nbsc._estimation.work import seconds_of

COUNTED_ERRORS, ENOUGH_ERRORS = 50, 3000  # plain frames are used if they promise the first, and aim at the second
SHORT_CODE, COUNTED_IF_SHORT = 1000, 1000  # with no more edges forcing is precise, so they must promise more
SPLITTING_SAMPLES = 8  # about the effective samples that splitting gives at a knee at effort 1; more effort gives more
CAP_SHARE = 0.04  # the most that one frame of forcing may add to the covered part, as a share of the pilot's estimate
NEGLIGIBLE = 0.01  # a run of splitting ends once it is below this share of what forcing found in the pilot


class Pilot:
    def __init__(self, estimator: Estimator, jobs: int | None) -> None:
        self._estimator, self._jobs = estimator, jobs
        self._judge = Judge(estimator.engine, estimator.sites, shared=True, jobs=jobs)
        self._budget, self._repeats = estimator.budget, estimator.repeats
        self._seconds = self._budget.base
        self._forcings_seconds = self._budget.repeats / 2  # in all repeats, until it is known which needs more
        self._is_short = estimator.point.code.edges <= SHORT_CODE

    def recipe(self, earlier: Tuning, advance: Callable[[float], object]) -> Recipe:
        """Try both methods. Forcing starts from what was learnt `earlier`. `advance` gets the seconds that are done."""
        key = self._estimator.key
        ladder = self._ladder(in_spots=False)
        if frames := self._ample_plain_frames(ladder):
            return self._plain_recipe(frames)

        forcing = self._estimator.forcing(earlier)
        advance(LIST_SHARE * self._seconds)
        tune(forcing, TUNING_SHARE * self._seconds, self._forcings_seconds, key(1), self._jobs)
        advance(TUNING_SHARE * self._seconds)
        by_forcing, least_rate = forcing.tuning.fer, NEGLIGIBLE * forcing.tuning.fer
        ladder.descend(least_rate)
        uncovered = self._learn_from(ladder, forcing)
        small_uncovered = 0.0 if self._ends_on_large_failures(ladder) else uncovered
        in_spots = self._better_ladder_in_spots(max(small_uncovered, least_rate))
        if in_spots:
            ladder = in_spots
            uncovered = small_uncovered + self._learn_from(ladder, forcing)
        share = uncovered / (uncovered + by_forcing) if by_forcing else 1.0
        if frames := self._better_plain_frames(uncovered + by_forcing, share):
            return self._plain_recipe(frames)

        if uncovered and share > LEAST_SHARE:  # forcing may now find much of what it had missed
            tune(forcing, RETUNING_SHARE * self._seconds, self._forcings_seconds, key(3), self._jobs, rounds=1)
            by_forcing = forcing.tuning.fer
            share = uncovered / (uncovered + by_forcing)
        share = float(np.clip(share, self._budget.least_share, 1 - self._budget.least_share))
        draws = int((1 - share) * self._budget.repeats / self._repeats / forcing.tuning.draw_seconds) + 1
        run, run_every = self._runs(ladder, share * self._budget.repeats, least_rate)
        by_splitting = ladder.rate if ladder.heat == 0 else 0.0
        return Recipe(
            draws=draws,
            tuning=forcing.tuning,
            listed=len(forcing.patterns.sizes),
            cap=CAP_SHARE * max(by_forcing, by_splitting) * self._repeats * draws,
            run=run,
            least_rate=least_rate,
            in_spots=in_spots is not None,
            run_every=run_every,
        )

    def _ladder(self, *, in_spots: bool) -> Ladder:
        """It plans for runs of the base's size. Counting as deep as a larger run could would use up its own seconds."""
        generator = np.random.default_rng(self._estimator.key(4 if in_spots else 0))
        splitting = Splitting(self._judge, self._estimator.heating(in_spots=in_spots), generator, adapts=True)
        return Ladder(splitting, LADDER_SHARE * self._seconds, REPEATS_SHARE * self._seconds / self._repeats / 2)

    def _better_ladder_in_spots(self, least_rate: float) -> Ladder | None:
        """One that finds large failures at more than this rate, if the code is a chain.

        Even heat misses most of a chain's large failures, and heat in spots misses most of its small ones. So splitting
        goes after the kind of which forcing leaves more.
        """
        if self._estimator.heating(in_spots=True).is_even:
            return None
        ladder = self._ladder(in_spots=True)
        ladder.descend(least_rate)
        if ladder.rate > least_rate and self._ends_on_large_failures(ladder):
            return ladder
        return None

    def _ends_on_large_failures(self, ladder: Ladder) -> bool:
        if ladder.heat > 0 or not ladder.rate:
            return False
        outcomes, _ = self._judge.outcomes(ladder.walkers)
        return bool(np.median(outcomes.wrong_bits) > MOST_BITS_IF_SMALL)

    def _learn_from(self, ladder: Ladder, forcing: Forcing) -> float:
        """List the failures of splitting that forcing does not cover, and return their error rate."""
        if ladder.heat > 0 or not ladder.rate:
            return 0.0
        rate = max(forcing.tuning.fer, ladder.rate)
        cap = CAP_SHARE * rate * self._forcings_seconds / forcing.tuning.draw_seconds
        left = 1 - covered_share(forcing.weigh(ladder.walkers)[0], cap)
        uncovered = ladder.rate * float(left.mean())
        missed = ladder.walkers.take(np.flatnonzero(left > 0)[: self._estimator.examined_count * 2])
        forcing.tune(with_missed(forcing, missed, uncovered / rate))
        return uncovered

    def _runs(self, ladder: Ladder, seconds: float, least_rate: float) -> tuple[RunPlan, int]:
        """Splitting's plan for so many `seconds` in all, and the repeats that share one run.

        A run's variance grows exponentially as it gets less time for its ladder, so a long one gets fewer, larger runs.
        """
        for run_every in range(1, self._repeats // FEWEST_REPEATS + 1):
            runs = len(range(0, self._repeats, run_every))
            plan = ladder.plan(seconds / runs, is_negligible=ladder.rate <= least_rate)
            if plan.is_large_enough:
                break
        return plan, run_every

    def _plain_recipe(self, frames: float) -> Recipe:
        return Recipe(plain_frames=int(frames / self._repeats) + 1)

    def _ample_plain_frames(self, ladder: Ladder) -> float:
        """The plain frames to run if they promise so many errors that no list is needed, and else 0."""
        frames = self._plain_frames_per_second * (self._budget.whole - 2 * LADDER_SHARE * self._seconds)
        wanted_errors = COUNTED_IF_SHORT if self._is_short else COUNTED_ERRORS
        ladder.descend(wanted_errors / frames)
        if ladder.heat > 0 or ladder.rate < min(wanted_errors / frames, 1 / 16):
            return 0.0
        return min(frames, ENOUGH_ERRORS / ladder.rate)

    def _better_plain_frames(self, rate: float, splittings_share: float) -> float:
        """The plain frames to run if they promise more precision than the two methods at this error `rate`, else 0."""
        frames = self._plain_frames_per_second * self._budget.repeats
        by_splitting = SPLITTING_SAMPLES * self._budget.whole / self._budget.base
        if self._is_short or rate * frames * splittings_share**2 < by_splitting:
            return 0.0
        return frames

    @cached_property
    def _plain_frames_per_second(self) -> float:
        engine = self._estimator.engine
        frames = engine.draw(np.arange(int(np.clip(54 * self._seconds, 8, 256))))
        return len(frames) / seconds_of(engine, frames, engine.decode(frames))
