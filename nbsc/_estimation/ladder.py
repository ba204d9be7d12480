"""The pilot of splitting: it finds a heat at which failures can be counted, and the rungs from there to heat 0."""

from math import log
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from nbsc._estimation.sites import States
from nbsc._estimation.splitting import Rung, Splitting

PROBE_FRAMES, MOST_HEAT = 16, 200.0
FEWEST_UNHEATED_FAILURES = 2  # of a probe. One may be luck, and both methods would be dropped on its word.
FIRST_SHARE = 0.35  # of a run's seconds may go into finding its first failures
FIRST_SIZES = [0.03, 0.03, 0.06, 1.0]  # of the kinds of move. A swap keeps the amount of noise, so it can be larger.
COUNTING_FALL = log(5)  # in the error rate, between two heats at which fresh frames are counted
THINNING_FALL = log(3)  # and over a rung that thins
RATIO_SPREAD = 1.0  # the deviation of the log likelihood ratios over a rung that reweights
LOCAL_EXCESS, WATERFALL_EXCESS = 1.3, 0.8  # see `_has_local_failures`
KNEE_RATE = 1e-6  # below it, local failures are small enough for forcing, and more rungs would only weaken each
LEAST_EXCESS = 0.3
PLANNED_RUNGS = 8  # the pilot's seconds are meant for so many
LEAST_RUNG = 0.02  # of those seconds
LONG_LADDER, OVERRUN = 1.5, 2.5  # times those seconds: what a longer ladder is fitted into, and when the pilot stops
MOST_GUESSED_RUNGS = 30
STEPS_PER_WALKER = 0.2  # a run with n walkers makes about this times n moves at each rung
FEWEST_WALKERS, MOST_WALKERS, FEWEST_STEPS = 8, 1024, 2
SMALL_POPULATION = 24  # up to so many walkers, more of them help more than further moves


class RunPlan(NamedTuple):
    """The arguments of `Splitting.run`, as JSON. The rungs end above heat 0 if no more can be afforded."""

    rungs: list[Rung]
    first_frames: int
    walkers: int
    steps: int


def _walkers_and_steps(moves: float) -> tuple[int, int]:
    wanted = max(np.sqrt(moves / STEPS_PER_WALKER), min(moves / FEWEST_STEPS, SMALL_POPULATION))
    walkers = int(np.clip(wanted // 8 * 8, FEWEST_WALKERS, MOST_WALKERS))
    return walkers, max(int(moves / walkers), FEWEST_STEPS)


class Ladder:
    """It has come down to `heat`, where it estimates the error `rate` and holds the failures `walkers`.

    Args:
        seconds: For the pilot itself.
        run_seconds: About what each run will have.
    """

    def __init__(self, splitting: Splitting, seconds: float, run_seconds: float) -> None:
        self._splitting, self._heating, self._seconds = splitting, splitting.heating, seconds
        self._rungs: list[Rung] = []
        self._sizes = FIRST_SIZES
        self.heat, self.rate, self.walkers = self._warm_up()
        self._failing_seconds = max(self._seconds_of_failures(), 1e-9)
        self._count, _ = _walkers_and_steps(seconds / PLANNED_RUNGS / self._failing_seconds)
        self.frame_seconds = splitting.seconds / splitting.frames
        self._count_down(FIRST_SHARE * run_seconds)
        self._surprises = self._heating.surprises(self.walkers)

    @property
    def length(self) -> int:
        """The rungs so far."""
        return len(self._rungs)

    def _warm_up(self) -> tuple[float, float, States]:
        """A heat at which some frames fail, but not most. At the greatest heat there may be none."""

        def probe(heat: float) -> States:
            return self._splitting.search(PROBE_FRAMES, heat, PROBE_FRAMES)[1]

        cool, hot, failures = 0.0, 0.0, probe(0.0)
        is_hot_enough = failures.frames >= FEWEST_UNHEATED_FAILURES
        while not is_hot_enough and hot < MOST_HEAT:
            cool, hot = hot, hot + min(max(2 * self._small_step(hot), hot / 2), _longest_step(hot))
            failures = probe(hot)
            is_hot_enough = failures.frames > 0
        while failures.frames > PROBE_FRAMES / 2 and hot - cool > self._small_step(hot):
            middle = (cool + hot) / 2
            if (found := probe(middle)).frames:
                hot, failures = middle, found
            else:
                cool = middle
        return hot, failures.frames / PROBE_FRAMES, failures

    def _seconds_of_failures(self) -> float:
        """What a frame takes in a batch of failures."""
        if not self.walkers.frames:
            return 0.0
        return self._splitting.judge.outcomes(self._splitting.resized(self.walkers, PROBE_FRAMES))[1] / PROBE_FRAMES

    def _small_step(self, heat: float) -> float:
        return 1 / max(self._heating.moments(heat)[1], 1e-9)

    def _excess(self, surprises: np.ndarray) -> float:
        """The deviations by which failures pass the mean surprise: what a small step takes off the log rate."""
        return max((surprises.mean() - self._heating.moments(self.heat)[0]) * self._small_step(self.heat), LEAST_EXCESS)

    def _cooler(self, step: float) -> float:
        """The next heat. A last sliver is taken along."""
        step = min(step, _longest_step(self.heat))
        return self.heat - step if self.heat > 1.25 * step else 0.0

    def _count_down(self, seconds: float) -> None:
        """Cool as far as fresh frames give a run its walkers in so many seconds."""
        while self.walkers.frames:
            least_rate = self._count * self.frame_seconds / seconds
            fall = min(COUNTING_FALL, log(self.rate / least_rate))
            if self.heat == 0 or fall < COUNTING_FALL / 4:
                return
            excess = max(self._excess(self._heating.surprises(self.walkers)), 1.0)
            cooler = self._cooler(fall / excess * self._small_step(self.heat))
            frames = int(min(self._count, 2 * PROBE_FRAMES) / (self.rate * np.exp(-fall))) + 1
            before = self._splitting.seconds
            errors, failures = self._splitting.search(frames, cooler, self._count)
            self.frame_seconds = (self._splitting.seconds - before) / frames
            if errors < 2:
                return
            self.heat, self.rate, self.walkers = cooler, errors / frames, failures

    def descend(self, least_rate: float) -> None:
        """Add rungs down to heat 0, unless the error rate falls below `least_rate` or the time is up."""
        splitting = self._splitting
        while self.heat > 0 and self.rate > least_rate and splitting.seconds < OVERRUN * self._seconds:
            excess = self._excess(self._surprises)
            rung = Rung(self.heat, self.rate, _has_local_failures(excess, self.rate), self._sizes, 0.0)
            if rung.thins:
                cooler = self._cooler(THINNING_FALL / max(excess, 0.5) * self._small_step(self.heat))
            else:
                step = RATIO_SPREAD / max(self._surprises.std(), 1e-9)
                cooler = self._cooler(min(step, 2 * self._small_step(self.heat)))
            count, steps = self._affordable(rungs_left=self.heat / (self.heat - cooler))
            before, walkers = splitting.seconds, splitting.resized(self.walkers, count)
            found = splitting.step(walkers, rung, cooler, steps, adapt=True)
            self._sizes, self._surprises = found.sizes, found.surprises
            if not found.ratio:
                continue
            seconds = (splitting.seconds - before) / (count * steps)
            self._rungs.append(rung._replace(sizes=found.sizes, seconds=seconds))
            self._surprises = self._heating.surprises(found.walkers)
            self.heat, self.rate, self.walkers = cooler, self.rate * found.ratio, found.walkers

    def _affordable(self, rungs_left: float) -> tuple[int, int]:
        """The walkers of the next rung and their moves, so few that the pilot comes to the end of its ladder."""
        seconds_left = max(LONG_LADDER * self._seconds - self._splitting.seconds, 0.0)
        seconds = min(self._seconds / PLANNED_RUNGS, seconds_left / rungs_left)
        return _walkers_and_steps(max(seconds, LEAST_RUNG * self._seconds) / self._failing_seconds)

    def plan(self, seconds: float, *, is_negligible: bool) -> RunPlan:
        """For runs of so many seconds. `is_negligible` says that the pilot stopped because it had too little left."""
        rungs = list(self._rungs)
        start = rungs[0].rate if rungs else self.rate
        move_seconds = sum(rung.seconds for rung in rungs)
        walkers, steps = _walkers_and_steps((1 - FIRST_SHARE) * seconds / move_seconds if rungs else 0)
        first_seconds = FIRST_SHARE * seconds if rungs else seconds
        first_frames = first_seconds / self.frame_seconds
        if start and rungs:
            first_frames = min(first_frames, 2 * walkers / start)
        if start:
            first_frames = max(first_frames, 1 / start)
        return RunPlan(rungs + self._guessed(is_negligible), int(first_frames) + 1, walkers, steps)

    def _guessed(self, is_negligible: bool) -> list[Rung]:
        """The rungs past the pilot's. A run that is not negligible there has met small failures, so they thin."""
        heats = [self.heat]
        while is_negligible and heats[-1] > 0:
            step = max(THINNING_FALL * self._small_step(heats[-1]), self.heat / MOST_GUESSED_RUNGS)
            heats.append(max(heats[-1] - min(step, _longest_step(heats[-1])), 0.0))
        return [Rung(heat, self.rate, True, self._sizes, 0.0) for heat in heats]


def _has_local_failures(excess: float, rate: float) -> bool:
    """Whether failures that need only a few errors are among those of a rung. Reweighting would lose them.

    If failing took nothing but much noise, a `rate` of Q(z) would put the surprise of failures z deviations above the
    mean. Their `excess` is within a tenth of that in a waterfall, and falls well short of it at a knee.
    """
    if excess < LOCAL_EXCESS:
        return True
    return bool(rate > KNEE_RATE and excess < WATERFALL_EXCESS * -ndtri(rate))


def _longest_step(heat: float) -> float:
    """On a quiet channel the surprise hardly varies, and then tells nothing of how far a step may go."""
    return max(0.1, heat / 4)
