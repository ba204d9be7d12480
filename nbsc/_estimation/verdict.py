"""From the repeats of an estimate to its value, its bounds, and whether it is thin."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from nbsc._estimation.estimator import Recipe
from nbsc._estimation.intervals import Sum
from nbsc._estimation.parts import BEYOND, COVERED, PLAIN, UNCOVERED, Examined, Part, Repeat
from nbsc._simulation.montecarlo import binomial_interval

FEWEST_SAMPLES = 8  # effective ones; the interval is then five times as high as it is low
BOUNDING_SAMPLES = 3  # effective ones, from which a rung of splitting gives an upper bound
ONE_SIDED_TAIL = 0.05
METHODS = {PLAIN: "monte-carlo"} | dict.fromkeys([COVERED, *BEYOND], "forcing") | dict.fromkeys(UNCOVERED, "splitting")


class Verdict(NamedTuple):
    """As in `Estimate`. `wrong_bits` is the mean of all frames."""

    fer: float
    fer_low: float
    fer_high: float
    fer_at_least: float
    thin: bool
    undetected_fer: float
    wrong_bits: float
    fer_before_last_resort: float
    effective_samples: float
    shares: dict[str, float]
    methods: dict[str, float]
    repeats: list[float]


class _Bounds(NamedTuple):
    """An error rate's `total`, with what `Verdict` says of its precision."""

    total: Sum
    low: float
    high: float
    at_least: float
    thin: bool


def verdict_of(recipe: Recipe, repeats: list[Repeat], *, has_last_resort: bool) -> Verdict:
    sums = _counted_parts(repeats)
    added = [_added_by(repeat, repeats, sums) for repeat in repeats]
    parts = [part for of_repeat in added for part in of_repeat]
    examined = [each for part in parts for each in part.examined]
    bounds = before = _of_plain_frames(sums[PLAIN], repeats) if recipe.plain_frames else _of_both(sums, recipe, repeats)
    undetected = sum(part.undetected for part in parts)
    wrong_bits = sum(part.wrong_bits for part in parts)
    by_repeat = [len(repeats) * sum(part.rate.total for part in of_repeat) for of_repeat in added]

    if has_last_resort and examined:
        bounds = _with_last_resort(before, examined)
        undetected = min(max(undetected, sum(each.weight for each in examined if each.undetected)), bounds.total.total)
        wrong_bits = sum(each.weight * each.wrong_bits for each in examined)
        by_repeat = [len(repeats) * sum(_unmended(part.examined) for part in of_repeat) for of_repeat in added]

    return Verdict(
        fer=min(bounds.total.total, 1.0),
        fer_low=min(bounds.low, 1.0),
        fer_high=min(bounds.high, 1.0),
        fer_at_least=min(max(bounds.at_least, bounds.low), 1.0),
        thin=bool(bounds.thin),
        undetected_fer=min(undetected, 1.0),
        wrong_bits=wrong_bits,
        fer_before_last_resort=min(before.total.total, 1.0),
        effective_samples=bounds.total.effective_samples,
        shares=_shares(examined),
        methods=_shares_of_methods(sums),
        repeats=by_repeat,
    )


def _added_by(repeat: Repeat, repeats: list[Repeat], names: Iterable[str]) -> list[Part]:
    """What one repeat adds to the means of these parts."""
    return [repeat.parts[name].times(1 / len(_having(name, repeats))) for name in names if name in repeat.parts]


def _having(name: str, repeats: list[Repeat]) -> list[Repeat]:
    return [repeat for repeat in repeats if name in repeat.parts]


def _of_plain_frames(counted: Sum, repeats: list[Repeat]) -> _Bounds:
    errors, frames = sum(each.frame_errors for each in repeats), sum(each.frames for each in repeats)
    total = counted._replace(total=errors / frames)
    return _Bounds(total, *binomial_interval(errors, frames), total.low(ONE_SIDED_TAIL), errors < FEWEST_SAMPLES)


def _of_both(sums: dict[str, Sum], recipe: Recipe, repeats: list[Repeat]) -> _Bounds:
    """One heavy term makes the whole sum uncertain, but takes nothing from what the covered part proves."""
    runs = _having(UNCOVERED[0], repeats)
    total, left_over = Sum.added(sums.values()), _left_over(recipe, runs)
    low = max(total.low(), sums[COVERED].low())
    at_least = max(total.low(ONE_SIDED_TAIL), sums[COVERED].low(ONE_SIDED_TAIL))
    thin = total.effective_samples < FEWEST_SAMPLES or left_over > total.error + recipe.least_rate
    high = max(total.high(), _last_solid_bound(recipe, runs)) if thin else total.high() + left_over
    return _Bounds(total, low, high, at_least, thin)


def _with_last_resort(before: _Bounds, examined: list[Examined]) -> _Bounds:
    total = _after_last_resort(before.total, examined)
    left = total.total / before.total.total
    thin = before.thin or total.effective_samples < FEWEST_SAMPLES
    most_left = left
    if thin:
        most_left = max(left, binomial_interval(round(left * len(examined)), len(examined))[1])
    high = max(total.high(), before.high * most_left)
    return _Bounds(total, total.low(), high, total.low(ONE_SIDED_TAIL), thin)


def _shares_of_methods(sums: dict[str, Sum]) -> dict[str, float]:
    methods: dict[str, float] = defaultdict(float)
    for name, part in sums.items():
        if part.total:
            methods[METHODS[name]] += part.total / Sum.added(sums.values()).total
    return dict(methods)


def _counted_parts(repeats: list[Repeat]) -> dict[str, Sum]:
    """The means of the parts that make up the error rate.

    Both estimates of the uncovered part are unbiased, and each is mostly far too low where it is blind. Splitting's is
    the steadier, and counts unless forcing's lies above its interval. That is decided for each size of failure.
    """

    def of_terms(name: str) -> Sum:
        return Sum.added(repeat.parts[name].rate for repeat in repeats).times(1 / len(repeats))

    if PLAIN in repeats[0].parts:
        return {PLAIN: of_terms(PLAIN)}
    counted = {COVERED: of_terms(COVERED)}
    for of_forcing, of_splitting in zip(BEYOND, UNCOVERED, strict=True):
        beyond = of_terms(of_forcing)
        uncovered = Sum.of_runs([run.parts[of_splitting].rate.total for run in _having(of_splitting, repeats)])
        if beyond.total > uncovered.high():
            counted[of_forcing] = beyond
        else:
            counted[of_splitting] = uncovered
    return counted


def _left_over(recipe: Recipe, runs: list[Repeat]) -> float:
    """What the runs of splitting still had when they ended above heat 0, which bounds what they would have found."""
    rungs = recipe.run.rungs
    return sum(each.rung_rates[-1] for each in runs if rungs[len(each.rung_rates) - 1].heat > 0) / len(runs)


def _last_solid_bound(recipe: Recipe, runs: list[Repeat]) -> float:
    """The upper end of the error rate at the coolest rung that splitting can bound. More heat only adds errors."""
    frames = recipe.run.first_frames * len(runs)
    bound = binomial_interval(round(float(np.mean([each.rung_rates[0] for each in runs])) * frames), frames)[1]
    for rung in range(1, len(recipe.run.rungs)):
        rate = Sum.of_runs([each.rung_rates[min(rung, len(each.rung_rates) - 1)] for each in runs])
        if rate.effective_samples >= BOUNDING_SAMPLES:
            bound = min(bound, rate.high())
    return bound


def _unmended(examined: list[Examined]) -> float:
    return sum(each.weight for each in examined if each.wrong_bits)


def _after_last_resort(before: Sum, examined: list[Examined]) -> Sum:
    """The share that is left has an error of its own, beside that of the rate before."""
    left = Sum.of_terms(np.array([each.weight for each in examined if each.wrong_bits]))
    share = min(left.total / before.total, 1)
    error = Sum.added([before.times(share), left.times(np.sqrt(1 - share))])
    return error._replace(total=left.total)


def _shares(examined: list[Examined]) -> dict[str, float]:
    kinds: dict[str, float] = defaultdict(float)
    total = _unmended(examined)
    for each in examined:
        if each.wrong_bits:
            kinds[each.kind] += each.weight / total
    return dict(sorted(kinds.items(), key=lambda item: -item[1]))
