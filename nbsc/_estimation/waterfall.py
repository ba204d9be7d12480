"""The waterfall in seconds, from how much noise single frames survive.

Heat is raised on one frame, so that its errors only ever grow, and bisection finds the total surprise at which it first
fails (heating.py). On a hard read that is its number of errors. These limits are nearly normal, and vary less than the
channel's own noise does. Their mean and their deviation then give the error rate at any depth.

The normal tail is an assumption, and a floor is left out. So this ranks codes and aims an estimate, and proves nothing.
"""

from math import hypot, log, sqrt
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from nbsc._channels.channel import Channel, word_lines_of
from nbsc._channels.family import Family
from nbsc._channels.frames import Link
from nbsc._codes.code import Code
from nbsc._decoding.settings import Decoder
from nbsc._estimation.heating import Heating
from nbsc._estimation.judge import Judge
from nbsc._estimation.sites import Sites, States
from nbsc._estimation.work import budget_for
from nbsc._progress import progress
from nbsc._simulation.engine import Engine
from nbsc._simulation.point import Point

WATERFALL_SHARE = 0.12  # of the seconds of an estimate
BATCH, MOST_FRAMES = 32, 4096
RESOLUTION = 0.3  # deviations of the channel's surprise: a frame's limit is known well enough within this
MOST_STEPS, MOST_HEAT = 20, 100.0
OUTLIER = 3.5  # deviations. A frame that fails so far below the median has met the floor, and is left out.
MODEL_ERROR = 0.015  # of the RBER: one standard error for the normal tail, against estimates of long block codes
DEVIATIONS = 1.96
HALF = 0.5  # of the frames: the model gives no higher error rate


class Survived(NamedTuple):
    """For each frame, the total surprise and the heat at which it first fails; and the seconds to find them."""

    surprises: np.ndarray
    heats: np.ndarray
    seconds: float


def _noisiest(channel: Channel) -> Channel:
    return word_lines_of(channel)[-1].channel


class Waterfall:
    """The waterfall of a code, measured with the decoder set for `rber`, on the noisiest word lines."""

    def __init__(self, code: Code, family: Family, rber: float, decoder: Decoder, seed: int, jobs: int | None) -> None:
        """No frame is drawn yet.

        Args:
            rber: The point of the `family` around which the frames are drawn.
        """
        self._family = family
        link = Point(code, _noisiest(family.at(rber)), decoder, seed, None, "waterfall").link
        self._heating = Heating(Sites(link))
        self._judge = Judge(Engine(link, decoder, last_resorts=False), self._heating.sites, shared=True, jobs=jobs)
        self._limits = Survived(np.zeros(0), np.zeros(0), 0.0)

    @property
    def frames(self) -> int:
        return len(self._limits.heats)

    @property
    def seconds(self) -> float:
        return self._limits.seconds

    def add_batch(self) -> None:
        known = self._limits
        start = float(np.median(known.heats)) if self.frames else 0.0
        found = self._bisect(self.frames + np.arange(BATCH), start)
        self._limits = Survived(
            np.r_[known.surprises, found.surprises], np.r_[known.heats, found.heats], known.seconds + found.seconds
        )

    def _frames(self, numbers: np.ndarray, heats: np.ndarray) -> States:
        key = int(self._heating.sites.link.noise.key)
        generators = [np.random.default_rng([key, number]) for number in numbers.tolist()]
        return States.joined(list(map(self._heating.fresh, [1] * len(numbers), heats.tolist(), generators)))

    def _bisect(self, numbers: np.ndarray, start: float) -> Survived:
        """Each frame steps away from the heat `start`, ever further, until its limit is bracketed."""
        heats, surprises = np.full((2, 2, len(numbers)), np.nan)  # [0]: where it last survived, [1]: where it failed
        tried, step, seconds = np.full(len(numbers), start), min(1 / self._deviation(start), 1.0), 0.0
        open_frames = np.arange(len(numbers))
        for _ in range(MOST_STEPS):
            states = self._frames(numbers[open_frames], tried[open_frames])
            outcomes, spent = self._judge.outcomes(states)
            seconds += spent
            sides = outcomes.failed.astype(int)
            heats[sides, open_frames] = tried[open_frames]
            surprises[sides, open_frames] = self._heating.surprises(states)

            tried = heats.mean(axis=0)
            never_failed, never_survived = np.isnan(heats[1]), np.isnan(heats[0])
            tried[never_failed] = heats[0, never_failed] + step
            tried[never_survived] = heats[1, never_survived] - step
            step *= 2
            is_known = surprises[1] - surprises[0] <= RESOLUTION * self._deviation(float(np.nanmedian(heats)))
            open_frames = np.flatnonzero(~is_known & (np.abs(tried) < MOST_HEAT))
            if not len(open_frames):
                break
        return Survived(np.nanmean(surprises, axis=0), np.nanmean(heats, axis=0), seconds)

    def _deviation(self, heat: float) -> float:
        return max(self._heating.moments(heat)[1], 1e-9)

    def _fit(self) -> tuple[float, float]:
        """The mean and the deviation of the limits."""
        limits = self._limits.surprises
        lower, median, upper = np.quantile(limits, [0.16, 0.5, 0.84])
        usual = limits[limits >= median - OUTLIER * (upper - lower) / 2]
        return float(usual.mean()), float(usual.std(ddof=1))

    def rber_at(self, fer: float) -> float:
        """The RBER with this frame error rate, or the nearer end of the channel's range."""
        return self._solve(fer, *self._fit())

    def interval_at(self, fer: float) -> tuple[float, float]:
        """About 95%, for the frames that were drawn and for the model."""
        (mean, deviation), rber = self._fit(), self.rber_at(fer)
        error = deviation / sqrt(self.frames)
        by_mean = log(self._solve(fer, mean + error, deviation) / rber)
        by_deviation = log(self._solve(fer, mean, deviation + error / sqrt(2)) / rber)
        factor = np.exp(DEVIATIONS * hypot(by_mean, by_deviation, MODEL_ERROR))
        low, high = np.clip([rber / factor, rber * factor], *self._family.span).tolist()
        return low, high

    def _solve(self, fer: float, mean: float, deviation: float) -> float:
        """The lowest RBER at which one kind of word line alone brings this error rate. A waterfall is that steep."""
        lines = self._family.word_lines
        commonest = max(share for _, share in lines)
        rbers = [
            self._solve_noisiest(min(fer / share, HALF), mean, deviation) * (lines[-1][0] / factor)
            for factor, share in lines
            if fer < HALF * share or share == commonest
        ]
        return min(*rbers, self._family.span[1])

    def _solve_noisiest(self, fer: float, mean: float, deviation: float) -> float:
        """Find the heat with this error rate, and then the channel of the family that leaves as much in doubt."""
        from scipy.optimize import brentq

        def excess(heat: float) -> float:
            return -float(ndtri(fer)) - self._margin(heat, mean, deviation)

        least, most = self._family.span
        hottest = float(self._limits.heats.max()) + 1
        if excess(-MOST_HEAT) >= 0:
            return least
        if excess(hottest) <= 0:
            return most
        wanted = self._heating.equivocation(brentq(excess, -MOST_HEAT, hottest, xtol=1e-6))
        code = self._judge.engine.code

        def more_doubt(channel: Channel) -> float:
            return Heating(Sites(Link(code, _noisiest(channel), 0))).equivocation(0) - wanted

        if found := self._family.root(more_doubt):
            return found
        return least if wanted < self._heating.equivocation(0) else most

    def _margin(self, heat: float, mean: float, deviation: float) -> float:
        """Q⁻¹ of the chance that a frame's surprise at this heat passes its limit, by the saddle point."""
        from scipy.optimize import minimize_scalar

        cumulant = self._heating.cumulant

        def exponent(tilt: float) -> float:
            return cumulant(heat + tilt) - cumulant(heat) - tilt * mean + (tilt * deviation) ** 2 / 2

        most = max(self._limits.heats.max() - heat, 0) + 1
        return sqrt(max(-2 * minimize_scalar(exponent, bounds=(0, most), options={"xatol": 1e-6}).fun, 0))


def measure_waterfall(
    code: Code, family: Family, start: float, fer: float, decoder: Decoder, effort: float, seed: int, jobs: int | None
) -> Waterfall:
    """One batch at the RBER `start` finds about where the error rate is `fer`. All that count are then drawn there.

    Args:
        effort, seed, jobs: As for `tolerance`.
    """
    seconds = WATERFALL_SHARE * budget_for(code, effort)
    first = Waterfall(code, family, start, decoder, seed, jobs)
    first.add_batch()
    waterfall = Waterfall(code, family, family.rounded(first.rber_at(fer)), decoder, seed, jobs)
    with progress("waterfall", seconds) as bar:
        waterfall.add_batch()
        while first.seconds + waterfall.seconds < seconds and waterfall.frames < MOST_FRAMES:
            bar.update(first.seconds + waterfall.seconds - bar.n)
            waterfall.add_batch()
    return waterfall
