"""Comparing the curves of an `uber.csv`. An estimate with a warning decides nothing here."""

from math import hypot, log10
from typing import NamedTuple

import numpy as np
import pandas as pd

from nbsc.workflow import best_known

ENOUGH_ERRORS = 20


class Interval(NamedTuple):
    """A value, with its 95% interval or with the range of its draws."""

    value: float
    low: float
    high: float


def trusted_points(uber: pd.DataFrame) -> pd.DataFrame:
    """The best that is known at each point, if that is a value to rely on."""
    points = best_known(uber)
    has_enough = (points["method"] == "estimate") | (points["frame_errors"] >= ENOUGH_ERRORS)
    return points[has_enough & (points["fer"] > 0) & points["warning"].isna()].sort_values("rber")


def orders_between(worse: pd.Series, better: pd.Series) -> Interval:
    """log10 of the ratio of two points' rates. Their intervals add in quadrature."""
    value = log10(worse["fer"] / better["fer"])
    down = hypot(log10(worse["fer"] / worse["fer_low"]), log10(better["fer_high"] / better["fer"]))
    up = hypot(log10(worse["fer_high"] / worse["fer"]), log10(better["fer"] / better["fer_low"]))
    return Interval(value, value - down, value + up)


def rber_at(curve: pd.DataFrame, column: str, fer: float) -> float | None:
    """Where a curve crosses `fer`, between its points on logarithmic axes. Never beyond them."""
    rates = np.log(np.maximum.accumulate(curve[column].to_numpy()))
    if not len(rates) or not rates[0] <= np.log(fer) <= rates[-1]:
        return None
    return float(np.exp(np.interp(np.log(fer), rates, np.log(curve["rber"]))))


def rber_gain(worse: pd.DataFrame, better: pd.DataFrame, fer: float) -> Interval | None:
    """By how many per cent the better curve's RBER is higher at `fer`. None if a curve does not reach it."""
    gains = []
    for of_better, of_worse in (("fer", "fer"), ("fer_high", "fer_low"), ("fer_low", "fer_high")):
        higher, lower = rber_at(better, of_better, fer), rber_at(worse, of_worse, fer)
        if higher is None or lower is None:
            return None
        gains.append(100 * (higher / lower - 1))
    return Interval(*gains)
