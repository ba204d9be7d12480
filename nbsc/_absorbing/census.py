"""The exhaustive census of connected UGASTs and GASTs.

Its range is an array `limits`: limits[a] is the largest d1 or b for sets of a variables, or −1 for none.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Annotated, Literal, NamedTuple, TypeVar

import numpy as np

from nbsc._absorbing.search import Found, list_sets, probe
from nbsc._absorbing.sets import Instance, Sets, allowing_ties, count_classes, in_order
from nbsc._absorbing.subgraph import classify_sets
from nbsc._absorbing.symmetry import Symmetry, Terminated, symmetry_of
from nbsc._codes.code import Code
from nbsc._codes.coupling import Chain
from nbsc._errors import InputError, Message, real_number
from nbsc._files import PathLike, write_csv
from nbsc._options import MAX_SET_SIZE, MAX_SIZE, MAX_UNSATISFIED
from nbsc._parallel import parallel_map
from nbsc._progress import progress
from nbsc._random import new_state
from nbsc._results import Result, Unchecked

NO_BOUND = 999
PROBES, PROBED_NODES, MAX_BATCHES = 256, 300_000, 200  # probes in a batch, and when to stop probing
GOLDEN = 0.618  # each batch moves its probes on by this share of their spacing
SECONDS_PER_NODE, SECONDS_PER_SET = 4e-7, 1.2e-6  # on one core; they only size up a request
WORTH_AUTOMORPHISMS = 3.0  # core-seconds from which finding the group pays
MAX_CORE_HOURS = 8.0
MAX_CHECK_DEGREE = 1024
MAX_KEPT = 20_000_000
Keep = Literal["nothing", "gasts", "ugasts"]
Part = TypeVar("Part")
_ADVICE: Message = "lower the size or the number of unsatisfied checks"


class Cost(NamedTuple):
    """About how many core-`seconds` a census takes, and how many `sets` it holds before moves by replicas."""

    seconds: float
    sets: float


class KeptSets(NamedTuple):
    """The `sets` that start in the first replica, and the `chain` along which they repeat."""

    sets: Sets
    chain: Chain


@dataclass(frozen=True, eq=False)
class Census(Result):
    """Counts over the whole code.

    Attributes:
        ugasts: By "a,d1,d2,d3": a variables, and d1, d2 and d3 checks that meet one, two and more of them.
        gasts: By "a,b,d1,d2,d3". A GAST counts once, under its smallest number b of unsatisfied checks.
        complete_for: For each size a, the d1 or b up to which all connected sets are counted; None for any.
        examples: The variables and values of one GAST of each class.
        oscillating: If asked for, by "a,b,d1,d2,d3": the oscillating sets that are no GAST within the range.
        kept: What `instances` lists. No file holds it.
    """

    kind = "census"
    ugasts: dict[str, int]
    gasts: dict[str, int]
    complete_for: dict[int, int | None]
    examples: dict[str, tuple[list[int], list[int]]]
    oscillating: dict[str, int]
    kept: Annotated[KeptSets | None, Unchecked] = field(default=None, repr=False, metadata={"stored": False})

    def instances(self) -> Iterator[Instance]:
        """The kept sets as (UGAST class, GAST class or None, 0-based variables, their values in the GAST)."""
        return self.kept.sets.instances(self.kept.chain) if self.kept else iter(())

    def write_instances(self, path: PathLike) -> None:
        """Write `instances` as CSV, with spaces between the numbers of a list."""
        if self.kept and (count := int(self.kept.sets.copies.sum())) > MAX_KEPT:
            raise InputError(f"{count:,} sets are too many to write (limit {MAX_KEPT:,})")
        columns = ("ugast", "gast", "variables", "values")
        rows = (
            (ugast, gast, *(" ".join(map(str, each)) for each in lists)) for ugast, gast, *lists in self.instances()
        )
        write_csv(path, columns, (dict(zip(columns, row, strict=True)) for row in rows))


def make_limits(max_size: int, max_unsatisfied: int | None) -> np.ndarray:
    """The `limits` of a census: limits[a] is the largest b that it takes at size a, or −1 for no set of that size."""
    bound = NO_BOUND if max_unsatisfied is None else min(MAX_UNSATISFIED.check(max_unsatisfied), NO_BOUND)
    return np.array([-1] + [bound] * MAX_SIZE.check(max_size))


def cost_of(symmetry: Symmetry, limits: np.ndarray, probed_nodes: int = PROBED_NODES) -> Cost:
    graph, roots, state = symmetry.searched.graph, symmetry.roots, new_state("census")
    if (degree := np.diff(graph.check_start).max()) > MAX_CHECK_DEGREE:
        raise InputError(f"a census takes checks of degree up to {MAX_CHECK_DEGREE:,}, and one has {degree:,}")
    totals, batches = np.zeros(3), 0
    while totals[2] < probed_nodes and batches < MAX_BATCHES:
        probes = roots[((np.arange(PROBES) + batches * GOLDEN % 1) * len(roots) / PROBES).astype(int)]
        totals += probe(graph, limits, symmetry.p, probes, state)
        batches += 1
    nodes, finds, _ = totals * len(roots) / PROBES / batches
    sets = finds * symmetry.sets_per_find
    return Cost(float(nodes * SECONDS_PER_NODE + sets * SECONDS_PER_SET), float(sets))


def widen(
    symmetry: Symmetry,
    limits: np.ndarray,
    targets: list[tuple[int, int]],
    budget: Cost,
    probed_nodes: int = PROBED_NODES,
) -> np.ndarray:
    """Raise the limits to take in each of the target classes (a, b) in turn, where the census stays within budget.

    Args:
        limits, budget: The range so far, and the most that the census may cost.
        probed_nodes: How hard each cost is estimated.
    """
    refused: list[tuple[int, int]] = []
    for a, b in targets:
        known = a < len(limits) and limits[a] >= b
        if known or a > MAX_SET_SIZE or any(a >= size and b >= bound for size, bound in refused):
            continue
        wider = np.r_[limits, np.full(max(a + 1 - len(limits), 0), -1)]
        wider[: a + 1] = np.maximum(wider[: a + 1], b)
        cost = cost_of(symmetry, wider, probed_nodes)
        if cost.seconds <= budget.seconds and cost.sets <= budget.sets:
            limits = wider
        else:
            refused.append((a, b))
    return limits


def census(
    code: Code,
    max_size: int = 6,
    max_unsatisfied: int | None = None,
    *,
    keep: Keep = "nothing",
    max_core_hours: float = MAX_CORE_HOURS,
    jobs: int | None = None,
    oscillating: bool = False,
) -> Census:
    """Count every connected UGAST and GAST with a ≤ `max_size` and d1 or b ≤ `max_unsatisfied`.

    A set is a GAST if some non-zero values of its variables leave each of them with more satisfied checks than
    unsatisfied ones, and no check unsatisfied that meets three or more. A UGAST is a graph that allows that.

    Args:
        keep: Which `instances` to hold.
        max_core_hours: A request that would take longer is refused at once.
        oscillating: Also count the sets in which some variables have as many unsatisfied checks as satisfied ones.

    >>> from nbsc import design
    >>> census(design("cv", kappa=7, length=30), max_size=3).ugasts
    {'3,3,3,0': 3290}
    """
    limits = make_limits(max_size, max_unsatisfied)
    hours = real_number("max_core_hours", max_core_hours, 0, np.inf)
    symmetry = symmetry_of(code, automorphisms=False)
    if code.coupling is None and cost_of(symmetry, limits).seconds > WORTH_AUTOMORPHISMS:
        symmetry = symmetry_of(code, automorphisms=True)
    strict = take_census(symmetry, limits, keep, jobs, hours)
    if oscillating and (code.degrees % 2 == 0).any():
        strict.oscillating.update(_count_oscillating(code, limits, jobs, hours))
    return strict


def _count_oscillating(code: Code, limits: np.ndarray, jobs: int | None, max_core_hours: float) -> dict[str, int]:
    symmetry = symmetry_of(allowing_ties(code), automorphisms=True)

    def count(found: Found) -> Counter[str]:
        sets = _classified(symmetry, found, limits).gasts()
        return sets.take(classify_sets(code, sets.members, limits)[0] < 0).count_gasts()

    seconds = _affordable(symmetry, limits, max_core_hours).seconds
    return in_order(sum(_explore_all(symmetry, limits, seconds, count, jobs), Counter()))


def _affordable(symmetry: Symmetry, limits: np.ndarray, max_core_hours: float) -> Cost:
    cost = cost_of(symmetry, limits)
    if cost.seconds > 3600 * max_core_hours:
        hours = cost.seconds / 3600
        advice: Message = _ADVICE
        if not symmetry.code.coupling:
            advice += Message(", or give a coupled code as its JSON code file, which saves a factor of L")
        raise InputError(f"this census would take about {hours:,.3g} core-hours (limit {max_core_hours:g}): {advice}")
    return cost


def take_census(
    symmetry: Symmetry, limits: np.ndarray, keep: Keep, jobs: int | None, max_core_hours: float = MAX_CORE_HOURS
) -> Census:
    """The census of `symmetry.code` in the range `limits`.

    Args:
        keep, jobs, max_core_hours: As for `census`.
    """
    code, cost = symmetry.code, _affordable(symmetry, limits, max_core_hours)
    if keep != "nothing" and cost.sets > MAX_KEPT * (1 if keep == "ugasts" else code.q - 1):
        raise InputError(
            f"this census has about {cost.sets:.0e} sets, too many to list (limit {MAX_KEPT:.0e}): {_ADVICE}"
        )

    def count(found: Found) -> tuple[Counter[str], Counter[str], Sets, Sets]:
        sets = _classified(symmetry, found, limits)
        kept = sets.take(sets.b >= {"nothing": NO_BOUND, "gasts": 0, "ugasts": -1}[keep])
        return count_classes(sets.shape, sets.copies), sets.count_gasts(), kept, sets.one_gast_of_each_class()

    ugasts, gasts, kept, firsts = zip(*_explore_all(symmetry, limits, cost.seconds, count, jobs), strict=True)
    examples = Sets.joined(firsts).one_gast_of_each_class()
    examples.copies[:] = 1
    return Census(
        in_order(sum(ugasts, Counter())),
        in_order(sum(gasts, Counter())),
        {a: None if limit == NO_BOUND else int(limit) for a, limit in enumerate(limits) if a and limit >= 0},
        {str(gast): (variables, values) for _, gast, variables, values in examples.instances(code.chain)},
        {},
        KeptSets(Sets.joined(kept), code.chain),
    )


def list_orbits(symmetry: Terminated, limits: np.ndarray, jobs: int | None) -> Sets:
    """One UGAST of each orbit of a coupled code, untested. Its `copies` count its circulant shifts too."""
    parts = _explore_all(symmetry, limits, cost_of(symmetry, limits).seconds, lambda found: found, jobs)
    (members, shape, shifts), copies = symmetry.orbits(Found(*map(np.concatenate, zip(*parts, strict=True))))
    return Sets(members, shape, copies * shifts, np.full(len(shape), -1, np.int16), np.zeros(members.shape, np.uint8))


def _explore_all(
    symmetry: Symmetry, limits: np.ndarray, seconds: float, use: Callable[[Found], Part], jobs: int | None
) -> list[Part]:
    """Cut a search of about this many core-seconds into pieces, and `use` what each finds.

    Args:
        limits: The range.
        use: It runs in the thread that made the piece.
    """
    roots, graph = symmetry.roots, symmetry.searched.graph
    pieces = int(4 * seconds) + 8  # the lowest roots have the most work, several times the mean
    parts = -(-pieces // len(roots))
    tasks = [(group, part) for group in np.array_split(roots, min(pieces, len(roots))) for part in range(parts)]

    def run(task: tuple[np.ndarray, int]) -> Part:
        result = use(list_sets(graph, limits, symmetry.p, *task, parts, symmetry.any_shape))
        bar.update()
        return result

    with progress("census", len(tasks)) as bar:
        return parallel_map(run, tasks, jobs)


def _classified(symmetry: Symmetry, found: Found, limits: np.ndarray) -> Sets:
    """Each image of a set has weights of its own, and so is tested on its own."""
    placed = symmetry.place(found)
    return Sets(*placed, *classify_sets(symmetry.code, placed.members, limits))
