"""Which candidates go through the next stage.

From all that was measured, regressions give samples of what every shape would tolerate. A stage then takes the
candidates that add most, in the mean over the samples, to the best of those that have passed it. This is the expected
improvement of Jones, Schonlau and Welch (1998). It tries what is likely to be good, and also what is little known.
"""

from collections.abc import Iterable
from math import log, sqrt

import numpy as np

from nbsc._search import expectations
from nbsc._search.candidates import NO_FLOOR, Candidate, Ledger, latest, loss_by_floor
from nbsc._search.kinds import CHECK, FLOOR, REMOVAL, THRESHOLD, WATERFALL
from nbsc._search.regression import Measured, posterior_samples
from nbsc._search.room import all_shapes
from nbsc._search.terms import SearchTerms
from nbsc._search.thresholds import Thresholds

# Standard errors of a measurement: of logarithms, and in decades.
THRESHOLD_ERROR, WATERFALL_ERROR, FINE_WATERFALL_ERROR, FLOOR_ERROR = 0.009, 0.012, 0.008, 0.4
LATER_REMOVAL = 0.4  # each removal gains about this share of what the last one did
USUAL_FIELD = 16  # a larger one has to promise more, since it takes longer
LEAST_PROMISE = 1e-5  # of the tolerance. A stage takes fewer candidates than it may if none promises that.


def choose_candidates(terms: SearchTerms, ledgers: Iterable[Ledger], step: tuple[str, int, float]) -> Ledger:
    """One ledger of all that these know, with the candidates chosen for a step: its stage, their number, its effort."""
    stage, count, effort = step
    tried = latest(ledgers)
    if stage == CHECK:
        return Ledger(tried, stage, effort, _unchecked_leaders(tried, terms.target)[:count])

    known = {candidate.shape: candidate for candidate in tried}
    candidates = [known.get(shape) or Candidate(shape) for shape in all_shapes(terms)]
    candidates = [candidate for candidate in candidates if not candidate.refusal]
    waiting = np.flatnonzero([_is_waiting(candidate, stage) for candidate in candidates])
    if not len(waiting):
        return Ledger(tried, stage, effort)

    outlook = _Outlook(terms, candidates, np.random.default_rng([terms.seed, len(tried)]))
    reached = hoped = outlook.tolerances(with_removal=True)
    if stage == REMOVAL:
        trust = np.array([[candidate.trust] for candidate in candidates])
        reached = trust * outlook.tolerances(with_removal=False)
    has_passed = np.array([_has_passed(candidate, stage) for candidate in candidates])
    best = reached[has_passed].max(axis=0, initial=0)
    costs = np.array([max(candidates[place].shape.skeleton.q / USUAL_FIELD, 1) for place in waiting])
    chosen = _most_promising(hoped[waiting], best, costs, count)
    return Ledger(tried, stage, effort, [candidates[waiting[place]] for place in chosen])


def _unchecked_leaders(tried: list[Candidate], target: float) -> list[Candidate]:
    """Those whose screening beats that of every checked code, the best first."""

    def promise(candidate: Candidate) -> float:
        return candidate.trust * candidate.screened(target)

    best_checked = max((promise(candidate) for candidate in tried if candidate.is_checked), default=0)
    leaders = [candidate for candidate in tried if candidate.floors and promise(candidate) > best_checked]
    return sorted(leaders, key=promise, reverse=True)


def _has_passed(candidate: Candidate, stage: str) -> bool:
    found = {
        THRESHOLD: candidate.threshold,
        WATERFALL: candidate.waterfall,
        FLOOR: candidate.floors,
        REMOVAL: candidate.removals,
    }
    return bool(found[stage])


def _is_waiting(candidate: Candidate, stage: str) -> bool:
    """A floor measures the waterfall too where that is missing, and removal can be repeated."""
    if stage == REMOVAL:
        return _has_passed(candidate, FLOOR)
    if _has_passed(candidate, stage):
        return False
    return stage == THRESHOLD or _has_passed(candidate, THRESHOLD)


def _most_promising(tolerances: np.ndarray, best: np.ndarray, costs: np.ndarray, count: int) -> list[int]:
    """Rows of `tolerances`, one after another. Each counts towards the `best` of each sample for those after it."""
    chosen: list[int] = []
    for _ in range(count):
        gains = np.maximum(tolerances - best, 0).mean(axis=1)
        if gains.max() <= LEAST_PROMISE * best.mean():
            break
        chosen.append(int(np.argmax(gains / costs if best.any() else gains)))
        best = np.maximum(best, tolerances[chosen[-1]])
    return chosen


class _Outlook:
    """Samples of the figures of all candidates, as [candidate, sample]."""

    def __init__(self, terms: SearchTerms, candidates: list[Candidate], generator: np.random.Generator) -> None:
        self._terms, self._candidates, self._generator = terms, candidates, generator
        self._shapes = [candidate.shape for candidate in candidates]
        thresholds = self._log_thresholds()
        self._waterfalls = np.exp(thresholds + self._log_waterfalls_over(thresholds))
        self._floors = self._decades_of_floors()
        self._removable = self._decades_of_removal()

    def tolerances(self, *, with_removal: bool) -> np.ndarray:
        """As the codes are, or after one more removal."""
        floors = self._floors - self._removable if with_removal else self._floors
        return self._waterfalls * np.exp(-loss_by_floor(floors))

    def _log_thresholds(self) -> np.ndarray:
        capacity = log(Thresholds(self._terms).capacity)
        measured = {
            place: Measured(log(candidate.threshold) - capacity, THRESHOLD_ERROR)
            for place, candidate in enumerate(self._candidates)
            if candidate.threshold
        }
        priors = [expectations.threshold_prior(self._terms, shape) for shape in self._shapes]
        return capacity + posterior_samples(priors, expectations.OWN_THRESHOLD, measured, self._generator)

    def _log_waterfalls_over(self, log_thresholds: np.ndarray) -> np.ndarray:
        measured = {}
        for place, candidate in enumerate(self._candidates):
            if candidate.waterfall:
                ratio = log(candidate.cautious_waterfall(self._terms.target)) - log_thresholds[place].mean()
                measured[place] = Measured(ratio, FINE_WATERFALL_ERROR if candidate.removals else WATERFALL_ERROR)
        priors = [expectations.waterfall_prior(self._terms, shape) for shape in self._shapes]
        return posterior_samples(priors, expectations.OWN_WATERFALL, measured, self._generator)

    def _decades_of_floors(self) -> np.ndarray:
        """Floors as lifted tell of other shapes. After removal, a code's floor is just what was measured of it."""
        target = self._terms.target
        priors = [expectations.floor_prior(self._terms, shape) for shape in self._shapes]
        measured = {}
        for place, candidate in enumerate(self._candidates):
            if candidate.floors:
                decades = candidate.decades(target, candidate.floors[0])
                if decades <= NO_FLOOR:  # it is only a bound
                    decades = min(decades, priors[place].mean)
                measured[place] = Measured(decades, FLOOR_ERROR)
        floors = posterior_samples(priors, expectations.OWN_FLOOR, measured, self._generator)
        for place, candidate in enumerate(self._candidates):
            if candidate.removals:
                last = candidate.decades(target, candidate.floors[-1])
                floors[place] = self._generator.normal(last, FLOOR_ERROR, floors.shape[1])
        return floors

    def _decades_of_removal(self) -> np.ndarray:
        """What one more would take off. Only a floor that was above the target shows what removal can do."""
        target, measured = self._terms.target, {}
        for place, candidate in enumerate(self._candidates):
            if candidate.removals:
                before, after = (candidate.decades(target, floor) for floor in candidate.floors[:2])
                if before > 0:
                    measured[place] = Measured(before - after, sqrt(2) * FLOOR_ERROR)
        priors = list(map(expectations.removal_prior, self._shapes))
        first = posterior_samples(priors, expectations.OWN_REMOVAL, measured, self._generator).clip(min=0)
        return first * np.array([[LATER_REMOVAL**candidate.removals] for candidate in self._candidates])
