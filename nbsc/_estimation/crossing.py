"""Where a code's curve meets a target, from a few noisy points. All of it is on logarithmic axes.

The curve is the sum of two lines: the floor, of small failures, and the waterfall, of large ones. Every point tells how
its failures divide, so each line is fitted by itself, and a knee between two points does no harm.
"""

from collections.abc import Callable, Sequence
from math import log
from typing import NamedTuple

import numpy as np

MOST_ROUGH, FEWEST_FINE, MOST_FINE = 8, 2, 3
ROUGH_ENOUGH, FINE_ENOUGH = log(5), log(2)  # a point within this of the target is near enough
FLOOR_SLOPE, FLOOR_SLOPE_ERROR = 7.0, 4.0  # a floor's slope is the number of errors that its failures need
WATERFALL_SLOPE_ERROR = 0.3  # as a share of the quick waterfall's slope
LEAST_SLOPE = 0.5
ROUGH_ERROR = 1.0  # added to a rough point's own, since it misses failures. So beside fine points it only gives slopes.
BEND = 0.1  # a line is off by this share of its rise from a point
LONGEST_STEP = log(30)


class Probe(NamedTuple):
    """A point of the curve.

    Attributes:
        place: log RBER.
        gap: log(FER / target), with its standard `error`.
        large: The share of large failures.
        most: The upper end of the gap's interval.
        saturated: Whether most frames fail, so that the curve has levelled off.
    """

    place: float
    gap: float
    error: float
    large: float
    most: float
    saturated: bool = False


class Line(NamedTuple):
    """A part of the curve near `place`, where it has the `gap` with its standard `error`."""

    place: float
    gap: float
    slope: float
    error: float

    def at(self, place: float) -> float:
        return self.gap + self.slope * (place - self.place)


class Curve(NamedTuple):
    """A part is None if no point met such failures."""

    floor: Line | None
    waterfall: Line | None

    def at(self, place: float) -> float:
        return float(np.logaddexp.reduce([line.at(place) for line in self if line]))

    def place_of(self, gap: float) -> float:
        from scipy.optimize import brentq

        first = min(line.place + (gap - line.gap) / line.slope for line in self if line)
        return float(brentq(lambda place: self.at(place) - gap, first - 1 / LEAST_SLOPE, first + 1e-6))

    def error_at(self, place: float) -> float:
        """The standard error of the gap."""
        return sum(float(np.exp(line.at(place) - self.at(place))) * line.error for line in self if line)

    def is_floor_at(self, place: float) -> bool:
        return bool(self.floor and self.floor.at(place) > self.at(place) - log(2))


def _line(probes: Sequence[Probe], shares: np.ndarray, near: float, slope: float, slope_error: float) -> Line | None:
    """Least squares for the part that has these shares, with the `slope` that is expected as one more observation.

    Args:
        near: The place around which the line is to hold. Probes count less the further off they are.
        slope_error: The standard error of that expectation.
    """
    if not shares.any():
        return None
    places, gaps, errors, *_ = np.transpose(probes)[:, shares > 0]
    shares = shares[shares > 0]
    errors = np.hypot(errors / np.sqrt(shares), BEND * slope * (places - near))
    design = np.r_[np.c_[1 / errors, (places - near) / errors], [[0, 1 / slope_error]]]
    inverse = np.linalg.pinv(design)
    gap, fitted_slope = inverse @ np.r_[(gaps + np.log(shares)) / errors, slope / slope_error]
    return Line(near, float(gap), max(float(fitted_slope), LEAST_SLOPE), float(np.linalg.norm(inverse[0])))


def _bounded_line(probes: Sequence[Probe], shares: np.ndarray, near: float, slope: float, error: float) -> Line | None:
    """As `_line`. A probe that met none of its failures still holds it down, if it would pass that probe's interval."""
    line = _line(probes, shares, near, slope, error)
    if line is None:
        return None
    passed = [
        probe for probe, share in zip(probes, shares, strict=True) if not share and line.at(probe.place) > probe.most
    ]
    if not passed:
        return line
    bounds = [probe._replace(gap=probe.most, error=ROUGH_ERROR) for probe in passed]
    return _line([*probes, *bounds], np.r_[shares, np.ones(len(bounds))], near, slope, error)


def fit(probes: Sequence[Probe], floor_slope: float, waterfall_slope: float) -> Curve:
    """The curve near the target. Points count less the further they lie from there, so it is fitted a few times."""
    first_saturated = min((probe.place for probe in probes if probe.saturated), default=np.inf)
    probes = [probe for probe in probes if not probe.saturated or probe.place == first_saturated]
    large = np.array([probe.large for probe in probes])
    near = min(probes, key=lambda probe: abs(probe.gap)).place
    for _ in range(3):
        floor = _bounded_line(probes, 1 - large, near, floor_slope, FLOOR_SLOPE_ERROR)
        waterfall = _bounded_line(probes, large, near, waterfall_slope, WATERFALL_SLOPE_ERROR * waterfall_slope)
        curve = Curve(floor, waterfall)
        near = curve.place_of(0)
    return curve


class CrossingSearch:
    """Rough points close in on the target, and fine ones then measure the curve there.

    Args:
        measure: Gives the point at a place, and takes whether it is to be fine.
        span: The least and the greatest place.
    """

    def __init__(self, measure: Callable[[float, bool], Probe], span: Sequence[float], waterfall_slope: float) -> None:
        self._measure, self._span, self._waterfall_slope = measure, span, waterfall_slope
        self._floor_slope = FLOOR_SLOPE
        self._probes: list[Probe] = []

    @property
    def curve(self) -> Curve:
        return fit(self._probes, self._floor_slope, self._waterfall_slope)

    def run(self, start: float) -> None:
        """`start` is where the quick waterfall meets the target."""
        place = self._start = start
        for _ in range(MOST_ROUGH):
            probe = self._measure(place, False)
            self._probes.append(probe._replace(error=probe.error + ROUGH_ERROR))
            place = self._next()
            if self._is_settled(ROUGH_ENOUGH):
                break
        for count in range(1, MOST_FINE + 1):
            self._probes.append(self._measure(place, True))
            place = self._next()
            if count >= FEWEST_FINE and self._is_settled(FINE_ENOUGH):
                break

    def add(self, probe: Probe) -> None:
        """Take one more fine point."""
        self._probes.append(probe)

    def explains(self, probe: Probe) -> bool:
        """Whether a point lies so far beyond all others that a usual floor would rise to it."""
        highest = max(self._probes, key=lambda each: each.place)
        return probe.place > highest.place and probe.gap - highest.gap < FLOOR_SLOPE * (probe.place - highest.place)

    def correct(self, probe: Probe) -> None:
        """Take a point that has found failures which all others missed. Only the slope of their floor is kept."""
        if floor := self.curve.floor:
            self._floor_slope = min(floor.slope, FLOOR_SLOPE)
        self._probes = [probe]

    def _next(self) -> float:
        last = self._probes[-1]
        step = np.clip(self.curve.place_of(0) - last.place, -LONGEST_STEP, LONGEST_STEP)
        # Beyond the start the curve is as steep as a waterfall, even if only a floor has been met.
        highest = max(last.place, self._start) + abs(last.gap) / self._waterfall_slope
        return float(np.clip(min(last.place + step, highest), self._span[0], self._span[1]))

    def _is_settled(self, enough: float) -> bool:
        """Whether the last point is near the target, or the range ends before it."""
        last = self._probes[-1]
        return abs(last.gap) < enough or abs(self._next() - last.place) < 1e-3
