"""The search for new weights.

A labelling is an array of `exponents`, one for each weight w of one replica, which becomes w·α^exponent. Each way in
which a target set can be a GAST is a clause (see clauses.py) with a harm (see harm.py), and the search lowers the sum
of the harms of the clauses that hold.

It runs twice. The careful search may create no GAST in the target classes. The trading search may, where that removes
worse ones, and its result is taken only if it is clearly better.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from nbsc._absorbing.census import Cost, widen
from nbsc._absorbing.circulant_weights import exponents_by_circulant, fewest_changes
from nbsc._absorbing.clauses import Clauses, build_clauses, join
from nbsc._absorbing.harm import GastHarm
from nbsc._absorbing.sets import Sets, class_name, group_rows
from nbsc._absorbing.subgraph import classify_sets
from nbsc._absorbing.symmetry import Terminated, symmetry_of
from nbsc._absorbing.weight_search import WeightSearch
from nbsc._codes.code import Code
from nbsc._codes.labelling import circulants_of_replica
from nbsc._parallel import parallel_map

WORTH_TRADING = 0.8  # trading must leave at most this share of the careful search's harm
GROWTH_PENALTY = 2  # a result in which some class has grown counts as this many times as harmful
GROWTH_PRESSURE = 3  # and that class counts this many times more in the next pass
FORBIDDING = 10  # in the careful search a new GAST costs this many times all the harm that there is
PASSES, LARGE_PROBLEM_PASSES = 12, 2
SMALL_PROBLEM = 300_000  # up to this many effects every pass anneals, at a share SMALL_EFFORT of the effort
SMALL_EFFORT = 0.1
SMALL_CLASS, FURTHER_B = 1e7, 4  # up to so many sets times 3^a, a class also gets clauses for so many more values of b
CHANGE_SHARE = 2e-5  # annealing prices a changed weight at no less than this share of the harm left
CROWDED = 100  # target sets for each weight, from which trading searches one weight for each circulant
BRIEF = 0.05  # of the effort, for the search over all weights that it has to beat
LOOK_AHEAD = Cost(seconds=300.0, sets=8.4e5)  # how far that search may widen its census, in orbits, at effort 1
AHEAD_B_COST = 1.3  # it takes in classes in the order of a + this · b
CLAUSE_PIECES, TEST_PIECES = 8, 16


class JudgedWeights(NamedTuple):
    exponents: np.ndarray
    harm: float


def relabelled(code: Code, exponents: np.ndarray) -> Code:
    gf = code.field
    return replace(code, weights=gf.power[(gf.log[code.weights] + exponents[code.repeated_edges]) % (code.q - 1)])


def reclassified(code: Code, sets: Sets, limits: np.ndarray, jobs: int | None) -> Sets:
    """The sets with the b and the values that they have in this code, by the exact null-space test."""
    pieces = np.array_split(sets.members, TEST_PIECES)
    b, values = zip(*parallel_map(lambda members: classify_sets(code, members, limits), pieces, jobs), strict=True)
    return sets._replace(b=np.concatenate(b), values=np.concatenate(values))


@dataclass
class Relabelling:
    """Searches on clauses, and holds each result against the exact test.

    Attributes:
        sets: All UGASTs within `limits`.
        by_circulant: The weights of a circulant change together.
    """

    code: Code
    sets: Sets
    limits: np.ndarray
    harm: GastHarm
    effort: float
    seed: int
    jobs: int | None
    by_circulant: bool

    def __post_init__(self) -> None:
        code, sets = self.code, self.sets
        self.unchanged = np.zeros(code.free_weights, np.int64)
        self.unknown_of = circulants_of_replica(code) if self.by_circulant else np.arange(code.free_weights)
        self.unknowns = int(self.unknown_of.max()) + 1
        self.largest_b = self.limits[sets.sizes]
        _, which = group_rows(sets.shape[:, :2])
        in_small_class = np.bincount(which)[which] * 3.0**sets.sizes <= SMALL_CLASS
        self.deepest_b = np.where(in_small_class, self.largest_b + FURTHER_B, self.largest_b)
        groups = np.array_split(np.arange(len(sets.b)), CLAUSE_PIECES)
        self._use(join(parallel_map(lambda some: self._clauses_of(sets, some, None), groups, self.jobs)))

    def _clauses_of(self, sets: Sets, chosen: np.ndarray, seen_in: Code | None) -> Clauses:
        return build_clauses(self.code, sets, chosen, self.deepest_b, seen_in, self.unknown_of)

    def _use(self, clauses: Clauses) -> None:
        self.clauses = clauses
        self.search = WeightSearch(clauses, self.code.q, self.unknowns, self.seed)

    def _harm_of(self, sets: Sets) -> float:
        gasts = sets.gasts()
        return float(gasts.copies @ self.harm.of(gasts.shape, gasts.b))

    def best_exponents(self, *, strict: bool, look_ahead: bool) -> np.ndarray:
        """`strict` forbids trading. With `look_ahead`, a search by circulants also weighs classes past the limits."""
        if not (self.sets.b >= 0).any():
            return self.unchanged
        careful = self._optimise(self.effort, may_trade=False)
        if strict or careful.harm == 0:
            return careful.exponents
        traded = self._by_circulants(look_ahead) or self._optimise(self.effort, may_trade=True)
        return traded.exponents if traded.harm < WORTH_TRADING * careful.harm else careful.exponents

    def _by_circulants(self, look_ahead: bool) -> JudgedWeights | None:
        """None where that search does not apply, or a brief one over all weights shows that it is the worse choice."""
        code = self.code
        limits = self.limits
        symmetry = symmetry_of(self.code, automorphisms=False)
        if not (isinstance(symmetry, Terminated) and code.q == 4 and len(self.sets.b) > CROWDED * len(self.unchanged)):
            return None
        if look_ahead:  # a profile names few of the large classes, and they do their harm together
            classes = [(a, b) for a in range(4, 13) for b in range(5)]
            classes.sort(key=lambda pair: (pair[0] + AHEAD_B_COST * pair[1], pair))
            sets = LOOK_AHEAD.sets * symmetry.coupling.p * min(self.effort, 1)
            limits = widen(symmetry, limits, classes, Cost(LOOK_AHEAD.seconds * self.effort, sets))
        exponents = exponents_by_circulant(symmetry, limits, self.harm, self.effort, self.seed, self.jobs)
        if not self.by_circulant:
            exponents = fewest_changes(symmetry, exponents, self.seed)
        left = self._harm_of(reclassified(relabelled(code, exponents), self.sets, self.limits, self.jobs))
        return (
            JudgedWeights(exponents, left) if left < self._optimise(BRIEF * self.effort, may_trade=True).harm else None
        )

    def _price_of_a_change(self) -> float:
        """Half the harm of the mildest GAST once it is weakened, so that the search goes on until that one is gone."""
        gasts, tolerated = self.sets.gasts(), int(self.code.graph.tolerance.max())
        return 0.5 * float(self.harm.of(gasts.shape, gasts.b + np.clip(tolerated, 1, 3)).min())

    def _optimise(self, effort: float, *, may_trade: bool) -> JudgedWeights:
        """Search in passes. Each starts from the last one's weights, and learns from their exact test."""
        sets, exponents, price = self.sets, np.zeros(self.unknowns, np.int64), self._price_of_a_change()
        best = JudgedWeights(self.unchanged, self._harm_of(sets))
        best_score = np.inf if may_trade else best.harm
        pressure: dict[str, float] = {}
        small = len(self.clauses.edge) <= SMALL_PROBLEM
        passes = PASSES if small else LARGE_PROBLEM_PASSES
        for attempt in range(passes):
            harms = self._clause_harms(pressure, may_trade)
            exponents = self.search.descend(harms, exponents, price)
            left = self.search.satisfied(exponents) & (self.clauses.b <= self.largest_b[self.clauses.owner])
            if left.any() and (small or (may_trade and attempt == 0)):
                if attempt == 0:
                    price = max(price, CHANGE_SHARE * float(harms[left].sum()))
                exponents = self.search.anneal(
                    harms, exponents, price, effort * (SMALL_EFFORT if small else 1), self.jobs
                )

            result = relabelled(self.code, exponents[self.unknown_of])
            now = reclassified(result, sets, self.limits, self.jobs)
            # A class has grown if it gained more GASTs than it lost. A search that may not trade allows it no gain.
            gained = now.take(sets.b < 0).count_gasts()
            allowance = sets.take(now.b != sets.b).count_gasts() if may_trade else Counter()
            grown = [name for name in gained if gained[name] > allowance[name]]
            harm = self._harm_of(now)
            score = harm * GROWTH_PENALTY if grown else harm
            if (may_trade or not grown) and score < best_score:
                best, best_score = JudgedWeights(exponents[self.unknown_of], harm), score

            # Sets with too many clauses to list get those that the exact test has just seen to hold.
            unlisted = self._clauses_of(now, np.flatnonzero(now.b >= 0), result)
            if len(unlisted.owner):
                self._use(join([self.clauses, unlisted]))
            elif not (grown and may_trade):
                break
            pressure |= {name: GROWTH_PRESSURE * pressure.get(name, 1) for name in grown}
        return best

    def _clause_harms(self, pressure: Mapping[str, float], may_trade: bool) -> np.ndarray:
        sets, owner, b = self.sets, self.clauses.owner, self.clauses.b
        harms = sets.copies[owner] * self.harm.of(sets.shape[owner], b)
        if pressure:
            classes, which = group_rows(np.insert(sets.shape[owner], 1, b, axis=1))
            harms *= np.array([pressure.get(class_name(numbers), 1) for numbers in classes.tolist()])[which]
        if not may_trade:
            would_be_new = (sets.b[owner] < 0) & (b <= self.largest_b[owner])
            harms[would_be_new] = FORBIDDING * harms[self.clauses.residue == 0].sum()
        return harms
