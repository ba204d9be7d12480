"""The exhaustive census of connected UGASTs and GASTs."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeVar

import numpy as np

from nbsc._absorbing.search import explore, new_search
from nbsc._absorbing.subgraph import classify_sets
from nbsc._codes.code import Code
from nbsc._errors import InputError, whole_number
from nbsc._files import PathLike, write_csv
from nbsc._parallel import parallel_map
from nbsc._progress import progress
from nbsc._random import new_state

MAX_SIZE = 16
NO_BOUND = 999
PROBES, PROBED_NODES = 256, 300_000  # in a batch, and in all
SECONDS_PER_NODE, SECONDS_PER_SET = 4e-7, 1.2e-6  # on one core; they only size up a request
MAX_CORE_HOURS = 8.0
MAX_KEPT = 20_000_000
Keep = Literal["nothing", "gasts", "ugasts"]
Result = TypeVar("Result")


class Sets(NamedTuple):
    """Sets whose lowest variable is in the first replica; each stands for `copies` sets, a replica apart.

    `members` is padded with −1 and `shape` is (a, d1, d2, d3). `b` is −1 for a UGAST that is no GAST within the
    limits; for a GAST, `values` are members' values that leave just b checks unsatisfied.
    """

    members: np.ndarray
    shape: np.ndarray
    copies: np.ndarray
    b: np.ndarray
    values: np.ndarray

    def take(self, chosen: np.ndarray | slice) -> "Sets":
        return Sets(*(column[chosen] for column in self))

    def classes(self) -> np.ndarray:
        """Rows (a, b, d1, d2, d3)."""
        return np.insert(self.shape, 1, self.b, axis=1)

    def instances(self, period: int) -> Iterator[tuple[str, str | None, list[int], list[int]]]:
        for members, shape, copies, b, values in zip(*(column.tolist() for column in self), strict=True):
            pairs = sorted(zip(members[: shape[0]], values, strict=False))
            gast = class_name([shape[0], b, *shape[1:]]) if b >= 0 else None
            for replica in range(copies):
                variables = [member + replica * period for member, _ in pairs]
                yield class_name(shape), gast, variables, [value for _, value in pairs if value]

    def one_gast_of_each_class(self) -> "Sets":
        gasts = self.take(self.b >= 0)
        return gasts.take(np.unique(group_rows(gasts.classes())[1], return_index=True)[1])

    def count_gasts(self) -> Counter[str]:
        gasts = self.take(self.b >= 0)
        return count_classes(gasts.classes(), gasts.copies)


@dataclass(frozen=True, eq=False)
class Census:
    """Counts over the whole code, keyed "a,d1,d2,d3" and "a,b,d1,d2,d3". A GAST counts once, under its smallest b.

    It is complete for the connected sets of each size a in `complete_for`, up to that d1 or b (None: any).
    `examples` has the variables and values of one GAST of each class.
    """

    ugasts: dict[str, int]
    gasts: dict[str, int]
    complete_for: dict[int, int | None]
    examples: dict[str, tuple[list[int], list[int]]]
    _sets: Sets
    _period: int

    def instances(self) -> Iterator[tuple[str, str | None, list[int], list[int]]]:
        """The kept sets as (UGAST class, GAST class or None, 0-based variables, their values in the GAST)."""
        return self._sets.instances(self._period)

    def write_instances(self, path: PathLike) -> None:
        """Write `instances` as CSV, with spaces between the numbers of a list."""
        if (count := int(self._sets.copies.sum())) > MAX_KEPT:
            raise InputError(f"{count:,} sets are too many to write (limit {MAX_KEPT:,})")
        rows = (
            {
                "ugast": ugast,
                "gast": gast,
                "variables": " ".join(map(str, variables)),
                "values": " ".join(map(str, values)),
            }
            for ugast, gast, variables, values in self.instances()
        )
        write_csv(path, ("ugast", "gast", "variables", "values"), rows)


def class_name(numbers: list[int]) -> str:
    return ",".join(map(str, numbers))


def class_numbers(name: str) -> list[int]:
    return [int(number) for number in name.split(",")]


def group_rows(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct rows of small numbers, and each row's place among them."""
    keys = (rows.astype(np.int64) + 1) @ (4096 ** np.arange(rows.shape[1] - 1, -1, -1))
    _, first, which = np.unique(keys, return_index=True, return_inverse=True)
    return rows[first], which


def count_classes(rows: np.ndarray, copies: np.ndarray) -> Counter[str]:
    distinct, which = group_rows(rows)
    return Counter(dict(zip(map(class_name, distinct.tolist()), map(int, np.bincount(which, copies)), strict=True)))


def in_order(counts: Mapping[str, int]) -> dict[str, int]:
    return {name: counts[name] for name in sorted(counts, key=class_numbers)}


def make_limits(max_size: int, max_unsatisfied: int | None) -> np.ndarray:
    """limits[a] is the largest d1 or b for sets of size a, or −1 for none."""
    bound = NO_BOUND if max_unsatisfied is None else min(whole_number("max_unsatisfied", max_unsatisfied, 0), NO_BOUND)
    return np.array([-1] + [bound] * whole_number("max_size", max_size, 1, MAX_SIZE))


def _roots(code: Code) -> tuple[np.ndarray, int]:
    """One variable of each orbit under the circulant and replica shifts, and the circulant size."""
    p = code.coupling.p if code.coupling else 1
    return np.arange(0, code.variables // code._replicas, p), p


def estimate(code: Code, limits: np.ndarray) -> tuple[float, float]:
    """About how many core-seconds a census takes, and how many sets it holds before replica shifts."""
    roots, p = _roots(code)
    search, state = new_search(code._graph, len(limits) - 1), new_state("census")
    totals, batches = np.zeros(3), 0
    while totals[2] < PROBED_NODES and batches < 200:
        probes = roots[((np.arange(PROBES) + batches * 0.618 % 1) * len(roots) / PROBES).astype(int)]
        totals += explore(code._graph, search, limits, p, probes, 0, 1, state)[1]
        batches += 1
    nodes, sets, _ = totals * len(roots) / PROBES / batches
    return float(nodes * SECONDS_PER_NODE + sets * SECONDS_PER_SET), float(sets)


def widen(code: Code, limits: np.ndarray, wishes: list[tuple[int, int]], seconds: float, sets: float) -> np.ndarray:
    """Raise the limits to each wished (a, b) in turn, where the census stays within these sizes."""
    refused: list[tuple[int, int]] = []
    for a, b in wishes:
        known = a < len(limits) and limits[a] >= b
        if known or a > MAX_SIZE or any(a >= size and b >= bound for size, bound in refused):
            continue
        wider = np.r_[limits, np.full(max(a + 1 - len(limits), 0), -1)]
        wider[: a + 1] = np.maximum(wider[: a + 1], b)
        cost = estimate(code, wider)
        if cost[0] <= seconds and cost[1] <= sets:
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
) -> Census:
    """Count every connected UGAST and GAST with a ≤ `max_size` and d1 or b ≤ `max_unsatisfied`.

    `keep` says which `instances` to hold. A request that would take over `max_core_hours` is refused at once.
    """
    return take_census(code, make_limits(max_size, max_unsatisfied), keep, jobs, max_core_hours)


def take_census(
    code: Code, limits: np.ndarray, keep: Keep, jobs: int | None, max_core_hours: float = MAX_CORE_HOURS
) -> Census:
    seconds, expected = estimate(code, limits)
    advice = "lower the size or the number of unsatisfied checks"
    if code.coupling is None:
        advice += ", or give a coupled code as its JSON code file, whose symmetry saves a factor of p·L"
    if seconds > 3600 * max_core_hours:
        raise InputError(
            f"this census would take about {seconds / 3600:,.1f} core-hours (limit {max_core_hours:g}): {advice}"
        )
    if keep != "nothing" and expected > MAX_KEPT * (1 if keep == "ugasts" else code.q - 1):
        raise InputError(
            f"this census has about {expected:.0e} sets, too many to list (limit {MAX_KEPT:.0e}): {advice}"
        )

    def count(rows: np.ndarray) -> tuple[Counter[str], Counter[str], Sets, Sets]:
        sets = _expand(code, rows, limits)
        kept = sets.take(sets.b >= {"nothing": NO_BOUND, "gasts": 0, "ugasts": -1}[keep])
        return count_classes(sets.shape, sets.copies), sets.count_gasts(), kept, sets.one_gast_of_each_class()

    ugasts, gasts, kept, firsts = zip(*_explore_all(code, limits, seconds, count, jobs), strict=True)
    examples = _joined(firsts).one_gast_of_each_class()
    examples.copies[:] = 1
    return Census(
        in_order(sum(ugasts, Counter())),
        in_order(sum(gasts, Counter())),
        {a: None if limit == NO_BOUND else int(limit) for a, limit in enumerate(limits) if a and limit >= 0},
        {str(gast): (variables, values) for _, gast, variables, values in examples.instances(0)},
        _joined(kept),
        code.variables // code._replicas,
    )


def list_orbits(code: Code, limits: np.ndarray, jobs: int | None) -> Sets:
    """One UGAST of each circulant orbit, untested. Its `copies` count its circulant shifts too."""
    rows = np.concatenate(_explore_all(code, limits, estimate(code, limits)[0], lambda rows: rows, jobs))
    members = np.ascontiguousarray(rows[:, :-5])
    untested = np.full(len(rows), -1, np.int16), np.zeros(members.shape, np.uint8)
    return Sets(members, rows[:, -5:-1].astype(np.int16), _replica_copies(code, members) * rows[:, -1], *untested)


def _explore_all(
    code: Code, limits: np.ndarray, seconds: float, use: Callable[[np.ndarray], Result], jobs: int | None
) -> list[Result]:
    """Cut a search of about this many core-seconds into pieces, and `use` the rows that `explore` finds in each."""
    roots, p = _roots(code)
    pieces = int(4 * seconds) + 8  # the lowest roots have the most work, several times the mean
    parts = -(-pieces // len(roots))
    tasks = [(group, part) for group in np.array_split(roots, min(pieces, len(roots))) for part in range(parts)]

    def run(task: tuple[np.ndarray, int]) -> Result:
        search = new_search(code._graph, len(limits) - 1)
        result = use(explore(code._graph, search, limits, p, task[0], task[1], parts, np.zeros(0, np.uint64))[0])
        bar.update()
        return result

    with progress("census", len(tasks)) as bar:
        return parallel_map(run, tasks, jobs)


def _replica_copies(code: Code, members: np.ndarray) -> np.ndarray:
    return code._replicas - members.max(axis=1, initial=0) // (code.variables // code._replicas)


def _joined(parts: Sequence[Sets]) -> Sets:
    return Sets(*map(np.concatenate, zip(*parts, strict=True)))


def _expand(code: Code, rows: np.ndarray, limits: np.ndarray) -> Sets:
    """Every circulant shift has weights of its own, and so is tested on its own."""
    orbits, p = rows[:, -1], _roots(code)[1]
    rows = np.repeat(rows, orbits, axis=0)
    shifts = (np.arange(len(rows)) - np.repeat(np.cumsum(orbits) - orbits, orbits)).astype(np.int32)[:, None]
    members = rows[:, :-5]
    members = np.where(members < 0, members, members - members % p + (members + shifts) % p)
    copies = _replica_copies(code, members)
    return Sets(members, rows[:, -5:-1].astype(np.int16), copies, *classify_sets(code, members, limits))
