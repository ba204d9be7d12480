"""The pilot of splitting: it finds a heat at which failures can be counted, and the rungs from there to heat 0."""

from math import log

import numpy as np

from nbsc._estimation.moves import SCATTER
from nbsc._estimation.run_plan import RunPlan, sharing, thinning_walkers, with_moves
from nbsc._estimation.sites import States
from nbsc._estimation.splitting import ACCEPTED, Rung, Splitting

PROBE_FRAMES, MOST_HEAT = 16, 200.0
FEWEST_UNHEATED_FAILURES = 2  # of a probe. One may be luck, and both methods would be dropped on its word.
FIRST_SHARE = 0.35  # of a run's seconds may go into finding its first failures
FIRST_SIZES = [0.03, 0.03, 0.06, 1.0]  # of the kinds of move. A swap keeps the amount of noise, so it can be larger.
COUNTING_FALL = log(5)  # in the error rate, between two heats at which fresh frames are counted
THINNING_FALL, THINNING_DIFFICULTY = log(3), 20.0  # over a rung that thins
RATIO_SPREAD = 0.65  # the deviation of the log likelihood ratios over a rung that reweights
LOCAL_EXCESS = 1.3  # below this `_excess`, failures need only a few errors, and thinning is the cheaper way down
LEAST_EXCESS = 0.3
PLANNED_RUNGS = 8  # the pilot's seconds are meant for so many
LEAST_RUNG = 0.02  # of those seconds
LONG_LADDER, OVERRUN = 1.5, 2.5  # times those seconds: what a longer ladder is fitted into, and when the pilot stops
MOST_GUESSED_RUNGS = 30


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
        self._count = thinning_walkers(seconds / PLANNED_RUNGS / self._failing_seconds)
        self.frame_seconds = splitting.seconds / splitting.frames
        self._count_down(FIRST_SHARE * run_seconds)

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
        return 1 / max(self._heating.even.moments(heat)[1], 1e-9)

    def _excess(self) -> float:
        """The deviations by which failures pass the mean surprise: what a small step takes off the log rate."""
        return max(self._heating.slopes(self.walkers, self.heat).mean() * self._small_step(self.heat), LEAST_EXCESS)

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
            cooler = self._cooler(fall / max(self._excess(), 1.0) * self._small_step(self.heat))
            frames = int(min(self._count, 2 * PROBE_FRAMES) / (self.rate * np.exp(-fall))) + 1
            before = self._splitting.seconds
            errors, failures = self._splitting.search(frames, cooler, self._count)
            self.frame_seconds = (self._splitting.seconds - before) / frames
            if errors < 2:
                return
            self.heat, self.rate, self.walkers = cooler, errors / frames, failures

    def descend(self, least_rate: float) -> None:
        """Add rungs down to heat 0, unless the error rate falls below `least_rate` or the time is up."""
        splitting, caution = self._splitting, 1.0
        while self.heat > 0 and self.rate > least_rate and splitting.seconds < OVERRUN * self._seconds:
            thins, usual_step = self._way_down()
            cooler = self._cooler(caution * usual_step)
            moves = self._affordable_moves(rungs_left=self.heat / (self.heat - cooler))
            rung = Rung(self.heat, self.rate, thins, self._sizes, self._failing_seconds, THINNING_DIFFICULTY)
            rung = with_moves(rung, moves, PLANNED_RUNGS * moves)
            before = splitting.seconds
            walkers, ratio = splitting.step(self.walkers, rung, cooler)
            self._sizes = splitting.sizes
            if not ratio:
                caution /= 2
                continue

            rung = rung._replace(sizes=self._sizes, seconds=(splitting.seconds - before) / (rung.walkers * rung.steps))
            if not thins:
                spread = RATIO_SPREAD * (self.heat - cooler) / usual_step
                moves_to_forget = 2 / (ACCEPTED * self._sizes[SCATTER])
                rung = rung._replace(difficulty=spread**2 * moves_to_forget)
            self._rungs.append(rung)
            self.heat, self.rate, self.walkers, caution = cooler, self.rate * ratio, walkers, 1.0

    def _way_down(self) -> tuple[bool, float]:
        """Whether the next rung thins, and by how much it should cool."""
        excess, small_step = self._excess(), self._small_step(self.heat)
        if excess < LOCAL_EXCESS:
            return True, THINNING_FALL / max(excess, 0.5) * small_step
        deviation = float(self._heating.slopes(self.walkers, self.heat).std())
        return False, min(RATIO_SPREAD / max(deviation, 1e-9), small_step)

    def _affordable_moves(self, rungs_left: float) -> float:
        """Those of all walkers at the next rung: so few that the pilot comes to the end of its ladder."""
        seconds_left = max(LONG_LADDER * self._seconds - self._splitting.seconds, 0.0)
        seconds = min(self._seconds / PLANNED_RUNGS, seconds_left / rungs_left)
        return max(seconds, LEAST_RUNG * self._seconds) / self._failing_seconds

    def plan(self, seconds: float, *, is_negligible: bool) -> RunPlan:
        """For runs of so many seconds. `is_negligible` says that the pilot stopped because it had too little left."""
        rungs = self._rungs + self._guessed(is_negligible)
        start, first_frames = rungs[0].rate, seconds / self.frame_seconds
        if self._rungs:
            walkers = sharing(rungs, (1 - FIRST_SHARE) * seconds)[0].walkers
            first_frames = min(FIRST_SHARE * first_frames, 2 * walkers / start)
        seconds_left = seconds - first_frames * self.frame_seconds
        if start:
            first_frames = max(first_frames, 1 / start)
        return RunPlan(sharing(rungs, seconds_left), int(first_frames) + 1)

    def _guessed(self, is_negligible: bool) -> list[Rung]:
        """The rungs past the pilot's. A run that is not negligible there has met small failures, so they thin."""
        heats = [self.heat]
        while is_negligible and heats[-1] > 0:
            step = max(THINNING_FALL * self._small_step(heats[-1]), self.heat / MOST_GUESSED_RUNGS)
            heats.append(max(heats[-1] - min(step, _longest_step(heats[-1])), 0.0))
        return [Rung(heat, self.rate, True, self._sizes, 0.0, THINNING_DIFFICULTY) for heat in heats]


def _longest_step(heat: float) -> float:
    """On a quiet channel the surprise hardly varies, and then tells nothing of how far a step may go."""
    return max(0.1, heat / 4)
