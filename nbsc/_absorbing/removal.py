"""Removing GASTs by changing weights."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from nbsc._absorbing.census import (
    NO_BOUND,
    Sets,
    class_name,
    class_numbers,
    estimate,
    group_rows,
    in_order,
    make_limits,
    take_census,
    widen,
)
from nbsc._absorbing.circulant_weights import circulant_turns
from nbsc._absorbing.clauses import Clauses, build_clauses, join
from nbsc._absorbing.harm import Harm
from nbsc._absorbing.subgraph import classify_sets
from nbsc._absorbing.weight_search import WeightSearch
from nbsc._codes.code import Code
from nbsc._errors import InputError, real_number, whole_number
from nbsc._parallel import parallel_map
from nbsc._progress import log

MAX_WATCHED = 4e6
PROFILE_SECONDS, PROFILE_SETS = 100.0, 1.2e6  # how far a profile may widen the census, at effort 1
AHEAD_SECONDS, AHEAD_ORBITS = 300.0, 8.4e5  # the same for a search by circulants, which holds one set in p
CROWDED = 100  # sets under watch for each weight, from which that search takes over
SMALL_CLASS = 1e7  # classes with up to this many sets times 3^a are also watched for values of b past the limit
COLUMNS = ("before", "after", "removed", "weakened", "kept", "created")
WORTH_TRADING = 0.8
BRIEF = 0.05  # of the effort
PASSES = 12
SMALL_PROBLEM = 300_000  # up to this many effects, every pass anneals


@dataclass(frozen=True, eq=False)
class Removal:
    """The relabelled `code`, and what happened in the classes under watch, all keyed "a,b,d1,d2,d3".

    `before` and `after` are two censuses, complete for the range in `complete_for`. Each GAST from before is
    `removed` (no GAST for any b), `weakened` (a GAST only with a larger b) or `kept`. `created` counts those from
    after that were not within the range before. `changes` counts weights of one replica.
    """

    code: Code
    before: dict[str, int]
    after: dict[str, int]
    removed: dict[str, int]
    weakened: dict[str, int]
    kept: dict[str, int]
    created: dict[str, int]
    changes: int
    complete_for: dict[int, int | None]

    def rows(self) -> list[dict[str, Any]]:
        """One row for each class."""
        return [
            {"gast": name} | {column: getattr(self, column).get(name, 0) for column in COLUMNS}
            for name in in_order(self.before | self.after)
        ]

    def as_dict(self) -> dict[str, Any]:
        """Everything but the code."""
        return {name: getattr(self, name) for name in (*COLUMNS, "changes", "complete_for")}


def remove_gasts(
    code: Code,
    max_size: int = 6,
    max_unsatisfied: int | None = None,
    *,
    profile: Mapping[str, int] | None = None,
    strict: bool = False,
    effort: float = 1.0,
    seed: int = 0,
    jobs: int | None = None,
) -> Removal:
    """Remove as many GASTs as possible, the most harmful first. A coupled code's weights stay periodic.

    The classes under watch have a ≤ `max_size` and b ≤ `max_unsatisfied`, which by default is as large as fits in
    memory. A `profile` (failures by class) adds its classes where their census is affordable, and says how harmful
    each is. No GAST is created under watch, unless that lowers the harm left by over a fifth and `strict` is off.
    """
    if code.q == 2:
        raise InputError("a binary code has no weights to change: label it over GF(4) or a larger field first")
    effort, seed = real_number("effort", effort, 1e-6, 1e4), whole_number("seed", seed, 0)
    seen = {name: count for name, count in (profile or {}).items() if name[:1].isdigit()}
    limits = _limits(code, max_size, max_unsatisfied, seen, effort)
    before = take_census(code, limits, "ugasts", jobs)
    sets = before._sets
    harm = Harm(before, seen, make_limits(max_size, max_unsatisfied))
    turns = _Optimiser(code, sets, limits, harm, effort, seed, jobs).solve(strict, look_ahead=bool(seen))
    result = _relabel(code, turns)
    after = take_census(result, limits, "nothing", jobs)

    gasts = sets.take(sets.b >= 0)
    b_now = _reclassify(result, gasts, np.full_like(limits, NO_BOUND), jobs).b
    others = _reclassify(result, sets.take(sets.b < 0), limits, jobs)
    fates = [gasts.take(b_now < 0), gasts.take(b_now > gasts.b), gasts.take((b_now >= 0) & (b_now <= gasts.b)), others]
    removed, weakened, kept, created = (in_order(part.count_gasts()) for part in fates)
    if created:
        log.info("traded for more harmful ones: %s new GASTs under watch", f"{sum(created.values()):,}")
    changes = int(np.count_nonzero(turns))
    removal = Removal(result, before.gasts, after.gasts, removed, weakened, kept, created, changes, after.complete_for)
    note = {"complete_for": {str(a): b for a, b in after.complete_for.items()}, "changes": changes, "effort": effort}
    history = [*code.origin.get("removal", []), note | {"seed": seed, "classes": removal.rows()}]
    return replace(removal, code=replace(result, origin={**code.origin, "removal": history}))


def _limits(
    code: Code, max_size: int, max_unsatisfied: int | None, profile: Mapping[str, int], effort: float
) -> np.ndarray:
    limits = make_limits(max_size, max_unsatisfied)
    if max_unsatisfied is None and estimate(code, limits)[1] > PROFILE_SETS:
        wishes = [(max_size, b) for b in range(1, 3 * max_size)]
        limits = widen(code, make_limits(max_size, 0), wishes, PROFILE_SECONDS, PROFILE_SETS)
        log.info("watching b ≤ %d: the sets with more unsatisfied checks are too many", limits[-1])
    if (expected := estimate(code, limits)[1]) > MAX_WATCHED:
        raise InputError(
            f"about {expected:.0e} UGASTs are too many to watch (limit {MAX_WATCHED:.0e}): "
            "lower the size or the number of unsatisfied checks"
        )
    # Large failures are built of smaller sets, so each class brings along those with a lower a or b.
    failures = {(min(a, 12), b) for a, b, *_ in map(class_numbers, profile)}
    pairs = {(size, bound) for a, b in failures for size in range(1, a + 1) for bound in range(min(b, size) + 1)}
    wishes = sorted(pairs, key=lambda pair: (pair[0] + 1.6 * pair[1], pair))
    if profile:  # a further round must not bring back what an earlier one removed
        for earlier in code.origin.get("removal", [])[-1:]:
            wishes = [(int(a), NO_BOUND if b is None else b) for a, b in earlier["complete_for"].items()] + wishes
    return widen(code, limits, wishes, PROFILE_SECONDS * effort, min(PROFILE_SETS * effort**0.5, MAX_WATCHED))


def _limits_ahead(code: Code, p: int, limits: np.ndarray, effort: float) -> np.ndarray:
    """A profile names few of the large classes, and they do their harm together: take all that are affordable."""
    wishes = sorted(((a, b) for a in range(4, 13) for b in range(5)), key=lambda pair: (pair[0] + 1.3 * pair[1], pair))
    return widen(code, limits, wishes, AHEAD_SECONDS * effort, AHEAD_ORBITS * p * min(effort, 1))


def _relabel(code: Code, turns: np.ndarray) -> Code:
    gf = code._field
    return replace(code, weights=gf.power[(gf.log[code.weights] + np.tile(turns, code._replicas)) % (code.q - 1)])


def _reclassify(code: Code, sets: Sets, limits: np.ndarray, jobs: int | None) -> Sets:
    parts = parallel_map(lambda members: classify_sets(code, members, limits), np.array_split(sets.members, 16), jobs)
    b, values = map(np.concatenate, zip(*parts, strict=True))
    return sets._replace(b=b, values=values)


class _Optimiser:
    """Searches on clauses, and holds each result against the exact null-space test."""

    def __init__(
        self, code: Code, sets: Sets, limits: np.ndarray, harm: Harm, effort: float, seed: int, jobs: int | None
    ) -> None:
        self.code, self.sets, self.limits, self.harm = code, sets, limits, harm
        self.effort, self.seed, self.jobs = effort, seed, jobs
        self.untouched = np.zeros(code.edges // code._replicas, np.int64)
        _, which = group_rows(sets.shape[:, :2])
        self.limit = limits[sets.shape[:, 0]]
        self.deepest = self.limit + 4 * (np.bincount(which)[which] * 3.0 ** sets.shape[:, 0] <= SMALL_CLASS)
        groups = np.array_split(np.arange(len(sets.b)), 8)
        self._use(
            join(parallel_map(lambda chosen: build_clauses(code, sets, chosen, self.deepest, None), groups, jobs))
        )

    def _use(self, clauses: Clauses) -> None:
        self.clauses = clauses
        self.search = WeightSearch(clauses, self.code.q, len(self.untouched), self.seed)

    def _harm_of(self, sets: Sets) -> float:
        gasts = sets.take(sets.b >= 0)
        return float(gasts.copies @ self.harm.of(gasts.shape, gasts.b))

    def solve(self, strict: bool, *, look_ahead: bool) -> np.ndarray:
        if not (self.sets.b >= 0).any():
            return self.untouched
        careful, careful_harm = self._optimise(self.effort, trade=False)
        if strict or careful_harm == 0:
            return careful
        traded, traded_harm = self._by_circulants(look_ahead) or self._optimise(self.effort, trade=True)
        return traded if traded_harm < WORTH_TRADING * careful_harm else careful

    def _by_circulants(self, look_ahead: bool) -> tuple[np.ndarray, float] | None:
        """None where that search does not apply, or a brief one over all weights shows that it is the worse choice."""
        code, coupling = self.code, self.code.coupling
        if not (coupling and code.q == 4 and len(self.sets.b) > CROWDED * len(self.untouched)):
            return None
        limits = _limits_ahead(code, coupling.p, self.limits, self.effort) if look_ahead else self.limits
        turns = circulant_turns(code, coupling, limits, self.harm, self.effort, self.seed, self.jobs)
        left = self._harm_of(_reclassify(_relabel(code, turns), self.sets, self.limits, self.jobs))
        rival = self._optimise(BRIEF * self.effort, trade=True)[1]
        return (turns, left) if left < rival else None

    def _optimise(self, effort: float, *, trade: bool) -> tuple[np.ndarray, float]:
        """Without `trade` no GAST may appear. With it some may, and a class that gains on balance is pressed."""
        sets = self.sets
        best, turns, least = (
            (self.untouched, self._harm_of(sets)),
            self.untouched,
            np.inf if trade else self._harm_of(sets),
        )
        # A change costs less than a weakened set does, so the search goes on until that set is gone.
        gasts, tolerated = sets.take(sets.b >= 0), (int(np.diff(self.code._graph.variable_start).max()) - 1) // 2
        price = 0.5 * float(self.harm.of(gasts.shape, gasts.b + np.clip(tolerated, 1, 3)).min())
        stress: dict[str, float] = {}
        small = len(self.clauses.edge) <= SMALL_PROBLEM
        for attempt in range(PASSES):
            harm = self._clause_harm(stress, trade)
            turns = self.search.descend(harm, turns, price)
            left = self.search.satisfied(turns) & (self.clauses.b <= self.limit[self.clauses.owner])
            if left.any() and (small or (trade and attempt == 0)):
                price = max(price, 2e-5 * float(harm[left].sum()) * (attempt == 0))
                turns = self.search.anneal(harm, turns, price, effort * (0.1 if small else 1), self.jobs)
            relabelled = _relabel(self.code, turns)
            now = _reclassify(relabelled, sets, self.limits, self.jobs)
            gained, lost = now.take(sets.b < 0).count_gasts(), sets.take(now.b != sets.b).count_gasts()
            grown = [name for name in gained if gained[name] > lost[name] * trade]
            if (trade or not grown) and (rank := self._harm_of(now) * (1 + bool(grown))) < least:
                best, least = (turns, self._harm_of(now)), rank
            unseen = build_clauses(self.code, now, np.flatnonzero(now.b >= 0), self.deepest, relabelled)
            if len(unseen.owner):
                self._use(join([self.clauses, unseen]))
            if not (len(unseen.owner) or (grown and trade)) or (not small and attempt == 1):
                break
            stress |= {name: 3 * stress.get(name, 1) for name in grown}
        return best

    def _clause_harm(self, stress: Mapping[str, float], trade: bool) -> np.ndarray:
        sets, owner, b = self.sets, self.clauses.owner, self.clauses.b
        harm = sets.copies[owner] * self.harm.of(sets.shape[owner], b)
        if stress:
            classes, which = group_rows(np.insert(sets.shape[owner], 1, b, axis=1))
            harm *= np.array([stress.get(class_name(numbers), 1) for numbers in classes.tolist()])[which]
        if not trade:
            harm[(sets.b[owner] < 0) & (b <= self.limit[owner])] = 10 * harm[self.clauses.residue == 0].sum()
        return harm
