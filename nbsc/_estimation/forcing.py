"""Importance sampling on listed error patterns, which finds the small failures.

Frames are drawn from a mixture that forces errors on one pattern at a time (mixture.py). The real decoder decides, and
a failure counts with its weight: its probability on the channel over that in the mixture. A pilot tunes the mixture
(tuning.py).
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from nbsc._estimation.judge import Failures, Judge
from nbsc._estimation.mixture import Shares, draw_frames, listed_of
from nbsc._estimation.sites import States, new_key
from nbsc._estimation.tilt import STRENGTHS, overlaps_of, tilt_of
from nbsc._estimation.weighing import Densities, misleading_errors, weigh_frames
from nbsc._patterns.filled import filled
from nbsc._patterns.growth import LARGEST_SIZE
from nbsc._patterns.shifts import shifts_of
from nbsc._patterns.table import Patterns
from nbsc._simulation.failures import LARGEST_SET

# Patterns are grouped by (a, b). Greater values of either share the last group, and the cores of failures have a row.
GROUP_SIZES, GROUP_CHECKS = LARGEST_SET + 1, 2 * LARGEST_SIZE
MET_COLUMN = GROUP_CHECKS - 1
# The shares of the draws. The rest goes to the groups, by what each has found.
PLAIN_SHARE = 0.002  # the channel itself, so that no frame is left out
EVEN_SHARE = 0.15  # all groups alike, whatever was learnt
FAVOURITE_SHARE = 0.2  # the patterns that have found failures themselves
CODEWORD_SHARE = 0.03  # codewords, so that the undetected part is known even where it is small
# A pilot meets few of the failures that matter. So this share of a group's credit goes to like groups: those whose
# a and b differ by no more than so much.
NEARBY_SHARE, NEARBY_SIZES, NEARBY_CHECKS = 0.5, 2, 1
# A codeword fails about a twentieth as often as its mass. If the pilot found less, they get up to this much more.
FAILURES_OF_MASS, OWED_SHARE = 0.05, 0.6

LEAST_MASS = 1e-290  # the weights of a less likely pattern would pass the range of a double
IDLE_MASS = 1e-3  # a group cannot matter if its mass is below this share of the error rate
LEAST_CHANCE = 1e-3  # of the mean. Patterns with less would hardly be drawn, and only slow the weighing of failures.
LARGEST_BATCH = 1024
ENTRY_SECONDS, SYMBOL_SECONDS, SCAN_SECONDS, DRAW_SECONDS = 2.5e-9, 2.5e-8, 3e-8, 2e-6


class Tuning(NamedTuple):
    """What a pilot has learnt. It is JSON, so that it can be stored.

    Attributes:
        credit: [group][strength]: its share of the error rate.
        favourites: Pairs of a pattern's place in the list and its share.
        met: The symbols and the values of the cores of failures. They follow the list.
        fer: A cautious estimate of the error rate, or 0.
        cutoff: That of `Shares`.
        draw_seconds: What a draw takes on average, or 0 if that is not known yet.
    """

    credit: Any = ()
    favourites: Any = ()
    met: Any = ()
    fer: float = 0.0
    cutoff: float = 0.0
    draw_seconds: float = 0.0

    def for_another_point(self) -> "Tuning":
        return Tuning(self.credit, self.favourites, self.met)


class Forced(NamedTuple):
    """One batch of draws: how many `frames` it decoded, in how many `seconds`, and those that failed.

    Attributes:
        weights: Each failure's probability on the channel over that in the mixture.
        chances: The chance that each had of being decoded at all.
    """

    frames: int
    seconds: float
    failures: Failures
    weights: np.ndarray
    chances: np.ndarray
    densities: Densities


class Forcing:
    """Its `patterns` are those of its `code`, which is the judge's with its circulants `filled`."""

    def __init__(self, judge: Judge, patterns: Patterns, tuning: Tuning) -> None:
        self._filled = filled(judge.engine.code)
        self.code, self.judge = self._filled.code, judge
        self.sites = sites = judge.sites
        self._tilt, self._overlaps, self._law = tilt_of(sites), overlaps_of(sites), sites.law(sites.transition)
        self._given, self._given_masses = patterns, patterns.masses(self.code, self._overlaps)
        self._given_discounts = patterns.discounts(self.code)
        self._met, self._shifts = Patterns.of(self.code, []), shifts_of(self.code)
        self.tune(tuning)

    def tune(self, tuning: Tuning) -> None:
        """Draw by this from now on. Its `met` must start with those that were given before."""
        self.tuning = tuning
        new = [(self._filled.places[symbols], values) for symbols, values in tuning.met[len(self._met.sizes) :]]
        self._met = Patterns.joined([self._met, Patterns.of(self.code, new)])
        self.patterns = patterns = Patterns.joined([self._given, self._met])
        masses = np.r_[self._given_masses, self._met.masses(self.code, self._overlaps)]
        columns = np.minimum(patterns.unsatisfied, MET_COLUMN - 1)
        columns[len(self._given.sizes) :] = MET_COLUMN
        self.groups = np.minimum(patterns.sizes, GROUP_SIZES - 1).astype(np.int64) * GROUP_CHECKS + columns
        is_sent = np.bincount(patterns.owners, ~self.code.punctured[patterns.members], len(masses)) > 0
        copies = patterns.replicas(self._shifts) * self._shifts.p
        self.masses = np.where(is_sent & (masses > LEAST_MASS), masses * copies, 0)
        self._discounts = np.r_[self._given_discounts, self._met.discounts(self.code)]
        chances = self._chances()
        is_drawn = chances.sum(axis=1) > 0
        self._listed = listed_of(self.sites, self._filled, patterns, np.maximum(masses, LEAST_MASS), is_drawn)
        cutoffs = np.where(patterns.unsatisfied, tuning.cutoff, 0)
        self._shares = Shares(chances, np.cumsum(chances.ravel()), cutoffs)

    def _chances(self) -> np.ndarray:
        """[pattern, strength]."""
        tuning, both = self.tuning, np.ones(STRENGTHS)
        group_masses = np.bincount(self.groups, self.masses, GROUP_SIZES * GROUP_CHECKS)
        can_matter = group_masses > IDLE_MASS * tuning.fer
        even = earned = _scaled(np.outer(can_matter, both))
        if tuning.credit:
            credit = np.array(tuning.credit)
            nearby = _scaled(np.outer(_credit_nearby(credit) * can_matter, both))
            earned = (1 - NEARBY_SHARE) * _scaled(credit * (group_masses > 0)[:, None]) + NEARBY_SHARE * nearby
        # The likeliest patterns of a group may all be harmless, so some draws favour none that could carry the rate.
        by_mass = self._within_groups(self.masses * self._discounts)
        levelled = np.minimum(self.masses, tuning.fer or LEAST_MASS) * self._discounts
        exploring = (by_mass + self._within_groups(levelled)) / 2
        chances = EVEN_SHARE * exploring[:, None] * even[self.groups]
        chances += (1 - EVEN_SHARE - FAVOURITE_SHARE - CODEWORD_SHARE) * by_mass[:, None] * earned[self.groups]

        favourites = np.zeros(len(self.masses))
        for pattern, credit in tuning.favourites:
            favourites[pattern] = credit
        chances += FAVOURITE_SHARE * _scaled(np.outer(favourites * (self.masses > 0), both))
        of_codewords = self.masses * (self.patterns.unsatisfied == 0)
        chances[:, 0] += self._share_of_codewords(of_codewords.sum()) * _scaled(of_codewords)
        chances[chances < LEAST_CHANCE / max(len(chances), 1)] = 0
        return (1 - PLAIN_SHARE) * _scaled(chances)

    def _share_of_codewords(self, mass: float) -> float:
        """A brief pilot may draw none of them, though their mass alone says that they carry the error rate."""
        expected, has_drawn = FAILURES_OF_MASS * mass, self.tuning.draw_seconds > 0
        if has_drawn and expected > self.tuning.fer:
            return CODEWORD_SHARE + OWED_SHARE * (1 - self.tuning.fer / expected)
        return CODEWORD_SHARE

    def _within_groups(self, amounts: np.ndarray) -> np.ndarray:
        """Each pattern's share of its group's amount."""
        return amounts / np.maximum(np.bincount(self.groups, amounts)[self.groups], LEAST_MASS)

    def weigh(self, states: States) -> tuple[np.ndarray, Densities, float]:
        """The weights that these frames have under forcing, what those are made of, and the seconds for that."""
        by_group = np.zeros((states.frames, GROUP_SIZES * GROUP_CHECKS, STRENGTHS))
        found = Densities(by_group, np.full(states.frames, -1), np.zeros((states.frames, 2), np.int64))
        weigh_frames(self._tilt, self._listed, self._shares.chances, self.groups, states, found)
        plain = PLAIN_SHARE if self._shares.chances.any() else 1.0
        seconds = found.steps.sum(axis=0) @ [ENTRY_SECONDS, SYMBOL_SECONDS]
        seconds += SCAN_SECONDS * states.frames * self.sites.count * self.code.q
        return 1 / (plain + by_group.sum(axis=(1, 2))), found, float(seconds)

    def noise_patterns(self, states: States) -> list[list[list[int]]]:
        """The symbols that mislead and their errors, for each frame that has no more than a pattern may."""
        words = np.unique(misleading_errors(self._tilt, self.code.q, len(self._filled.places), states), axis=0)
        small = [word for word in words if 0 < np.count_nonzero(word) <= LARGEST_SIZE]
        return [[np.flatnonzero(word).tolist(), word[word > 0].tolist()] for word in small]

    def sample(self, draws: int, generator: np.random.Generator) -> Iterator[Forced]:
        """Make so many draws."""
        while draws:
            size = min(draws, self.sites.batch, LARGEST_BATCH)
            states, chances, words = self.sites.blank(size), np.zeros(size), self.sites.words(size, generator)
            tables = self._tilt, self._listed, self._shares, self._law
            made, kept = draw_frames(*tables, words, new_key(generator), draws, states, chances)
            draws -= made
            failed, failures, decoding = self.judge.failures(states.take(slice(kept)))
            weights, densities, weighing = self.weigh(failures.states)
            seconds = DRAW_SECONDS * made + decoding + weighing
            yield Forced(kept, seconds, failures, weights, chances[failed], densities)


def _credit_nearby(credit: np.ndarray) -> np.ndarray:
    """For each group, the sum over the groups around it."""
    from scipy.ndimage import convolve

    around = np.ones((2 * NEARBY_SIZES + 1, 2 * NEARBY_CHECKS + 1))
    return convolve(credit.sum(axis=1).reshape(GROUP_SIZES, GROUP_CHECKS), around, mode="constant").ravel()


def _scaled(parts: np.ndarray) -> np.ndarray:
    """To a sum of 1, unless all are 0."""
    return parts / parts.sum() if parts.any() else parts.astype(float)
