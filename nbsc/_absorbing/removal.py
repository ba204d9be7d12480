"""Removing GASTs by changing weights.

Removal chooses the target classes, lists every UGAST in them, since new weights could make any of those a GAST, lets
relabelling.py search for weights, and reports what a fresh census finds.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from nbsc._absorbing.census import NO_BOUND, Cost, cost_of, make_limits, take_census, widen
from nbsc._absorbing.harm import GastHarm
from nbsc._absorbing.relabelling import Relabelling, reclassified, relabelled
from nbsc._absorbing.sets import OSCILLATING_PREFIX, allowing_ties, class_numbers, in_order
from nbsc._absorbing.symmetry import Symmetry, symmetry_of
from nbsc._codes.code import Code
from nbsc._codes.labelling import with_circulant_weights
from nbsc._errors import InputError
from nbsc._options import EFFORT, SEED
from nbsc._progress import log
from nbsc._results import stamped

MAX_TARGET_SETS = 4e6
WIDEST = Cost(seconds=100.0, sets=1.2e6)  # how far a profile may widen the census, at effort 1
LARGEST_PROFILED = 12  # a larger failure counts as one of this size
B_COST = 1.6  # a profile's classes are taken in, as far as affordable, in the order of a + this · b
COLUMNS = ("before", "after", "removed", "weakened", "kept", "created")


@dataclass(frozen=True, eq=False)
class Removal:
    """The relabelled `code`, and what happened in the target classes, all keyed "a,b,d1,d2,d3".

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
        return stamped("removal", {name: getattr(self, name) for name in (*COLUMNS, "changes", "complete_for")})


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
    oscillating: bool = False,
    circulant_weights: bool = False,
) -> Removal:
    """Remove as many GASTs as possible, the most harmful first. A coupled code's weights stay periodic.

    Args:
        max_size, max_unsatisfied: The target classes have a and b up to these. By default b goes as far as fits
            in memory.
        profile: Failures by class. It adds its classes where their census is affordable, and says how harmful each is.
        strict: Never create a GAST of a target class. Otherwise it may, if the harm left falls by over a fifth.
        oscillating: Treat oscillating sets as GASTs. Every count of the result then takes them in.
        circulant_weights: Give the result one weight for each circulant. A code that has such weights keeps them.

    >>> from nbsc import design
    >>> result = remove_gasts(design("cv", kappa=7, length=3), 4, 2, effort=0.01)
    >>> result.before, result.after
    ({'4,2,2,5,0': 4}, {})
    """
    if code.q == 2:
        raise InputError("a binary code has no weights to change: label it over GF(4) or a larger field first")
    effort = EFFORT.check(effort)
    seed = SEED.check(seed)
    if circulant_weights:
        code = with_circulant_weights(code)
    is_labelled = code.weights.min() < code.weights.max()
    by_circulant = circulant_weights or (code.has_circulant_weights and is_labelled)
    code = allowing_ties(code, oscillating)
    seen: Counter[str] = Counter()  # the profile's failures on sets, whose names start with a digit, unlike `large`
    for name, count in (profile or {}).items():
        if (plain := name.removeprefix(OSCILLATING_PREFIX) if oscillating else name)[:1].isdigit():
            seen[plain] += count
    symmetry = symmetry_of(code, automorphisms=False)
    limits = _target_classes(symmetry, max_size, max_unsatisfied, seen, effort)
    before = take_census(symmetry, limits, "ugasts", jobs)
    assert before.kept is not None
    sets, harm = before.kept.sets, GastHarm(before, seen, make_limits(max_size, max_unsatisfied))
    search = Relabelling(code, sets, limits, harm, effort, seed, jobs, by_circulant)
    exponents = search.best_exponents(strict=strict, look_ahead=bool(seen))
    result = relabelled(code, exponents)
    after = take_census(symmetry_of(result, automorphisms=False), limits, "nothing", jobs)

    gasts = sets.gasts()
    b_now = reclassified(result, gasts, np.full_like(limits, NO_BOUND), jobs).b
    others = reclassified(result, sets.take(sets.b < 0), limits, jobs)
    fates = [gasts.take(b_now < 0), gasts.take(b_now > gasts.b), gasts.take((b_now >= 0) & (b_now <= gasts.b)), others]
    removed, weakened, kept, created = (in_order(part.count_gasts()) for part in fates)
    if created:
        log.info("%s new GASTs arose, as the price of removing more harmful ones", f"{sum(created.values()):,}")
    changes, result = int(np.count_nonzero(exponents)), allowing_ties(result, False)
    removal = Removal(result, before.gasts, after.gasts, removed, weakened, kept, created, changes, after.complete_for)
    note = {"complete_for": {str(a): b for a, b in after.complete_for.items()}, "changes": changes, "effort": effort}
    history = [*code.origin.get("removal", []), note | {"seed": seed, "classes": removal.rows()}]
    return replace(removal, code=replace(result, origin={**code.origin, "removal": history}))


def _target_classes(
    symmetry: Symmetry, max_size: int, max_unsatisfied: int | None, profile: Mapping[str, int], effort: float
) -> np.ndarray:
    """The limits of the census: the classes that the user named, and the affordable ones of the profile.

    Args:
        max_size, max_unsatisfied, profile, effort: As for `remove_gasts`.
    """
    limits = make_limits(max_size, max_unsatisfied)
    if max_unsatisfied is None and cost_of(symmetry, limits).sets > WIDEST.sets:
        limits = widen(symmetry, make_limits(max_size, 0), [(max_size, b) for b in range(1, 3 * max_size)], WIDEST)
        log.info("aiming at b ≤ %d: the sets with more unsatisfied checks are too many", limits[-1])
    if (expected := cost_of(symmetry, limits).sets) > MAX_TARGET_SETS:
        raise InputError(
            f"about {expected:.0e} UGASTs are too many for removal (limit {MAX_TARGET_SETS:.0e}): "
            "lower the size or the number of unsatisfied checks"
        )
    # Large failures are built of smaller sets, so each class brings along those with a lower a or b.
    failures = {(min(a, LARGEST_PROFILED), b) for a, b, *_ in map(class_numbers, profile)}
    pairs = {(size, bound) for a, b in failures for size in range(1, a + 1) for bound in range(min(b, size) + 1)}
    targets = sorted(pairs, key=lambda pair: (pair[0] + B_COST * pair[1], pair))
    if profile:  # a further round must not bring back what an earlier one removed
        for earlier in symmetry.code.origin.get("removal", [])[-1:]:
            targets = [(int(a), NO_BOUND if b is None else b) for a, b in earlier["complete_for"].items()] + targets
    return widen(
        symmetry, limits, targets, Cost(WIDEST.seconds * effort, min(WIDEST.sets * effort**0.5, MAX_TARGET_SETS))
    )
