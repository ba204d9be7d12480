"""What to design, checked before any search starts. Imports nothing heavy: the Snakefile uses it."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from nbsc._codes.protograph import Protograph, check_cut, count_checks
from nbsc._codes.tables import check_size
from nbsc._design.kinds import (
    BALANCE,
    COMPONENTS,
    GAMMA,
    GRAPH_OPTIONS,
    METHODS,
    OVERLAP,
    ROW_OPTIONS,
    TAIL_BITING,
    DesignMethod,
)
from nbsc._design.liftable import check_least_p, check_protograph
from nbsc._design.spreading import spread_edges
from nbsc._errors import InputError, Message, whole_number
from nbsc._plugins import name_of

MAX_KAPPA_BY_THEOREM = 56  # up to here, OO for γ = 3 and m = 1 tries every overlap vector
MAX_PATTERNS, MAX_PATTERN_MEMORY = 200_000, 8
Pairs = tuple[tuple[int, int], ...]


def pairs(name: str, given: Any) -> Pairs:
    """Pairs of whole numbers, from a mapping, from pairs, or from text such as "3:10 4:9"."""
    if isinstance(given, Mapping):
        given = given.items()
    elif isinstance(given, str):
        given = given.replace(",", " ").split()
    found = []
    for item in given or ():
        parts = re.split(r"\s*:\s*", item.strip()) if isinstance(item, str) else list(np.ravel(item))
        if len(parts) != 2 or not all(str(part).isdecimal() for part in parts):
            raise InputError(f"{name} takes pairs of whole numbers such as 3:10, not {item!r:.40}")
        found.append((int(parts[0]), int(parts[1])))
    return tuple(found)


def weight_of_each(column_weights: Pairs) -> list[int]:
    """The lightest columns come first."""
    return [
        whole_number(Message("a column's weight"), weight, 2)
        for weight, count in sorted(column_weights)
        for _ in range(count)
    ]


def zeros_for(column_weights: Pairs) -> Pairs:
    """Zero circulants that give these weights. They take the rows in turn, so that the rows' weights stay even."""
    gamma, weights = max(weight for weight, _ in column_weights), weight_of_each(column_weights)
    columns = [column for column, weight in enumerate(weights) for _ in range(gamma - weight)]
    return tuple((index % gamma, column) for index, column in enumerate(columns))


def column_counts(vector: Sequence[int], kappa: int) -> dict[tuple[int, int, int], int]:
    """How many columns have each pattern of components, in a partition with this overlap vector."""
    if len(vector) != 7:
        raise InputError(f"an overlap vector has 7 entries, not {len(vector)}")
    t0, t1, t2, t01, t02, t12, t012 = vector
    counts = {
        (0, 0, 0): t012,
        (0, 0, 1): t01 - t012,
        (0, 1, 0): t02 - t012,
        (1, 0, 0): t12 - t012,
        (0, 1, 1): t0 - t01 - t02 + t012,
        (1, 0, 1): t1 - t01 - t12 + t012,
        (1, 1, 0): t2 - t02 - t12 + t012,
    }
    counts[1, 1, 1] = kappa - sum(counts.values())
    if min(counts.values()) < 0:
        raise InputError(f"no partition of {kappa} columns has the overlaps {list(vector)}")
    return counts


def check_patterns(gamma: int, memory: int, who: str) -> None:
    if memory > MAX_PATTERN_MEMORY or (memory + 1) ** gamma > MAX_PATTERNS:
        raise InputError(
            f"memory {memory} is too large for {who}, which needs m ≤ {MAX_PATTERN_MEMORY} and "
            f"(m + 1)^γ ≤ {MAX_PATTERNS:,}; use method joint"
        )


@dataclass(frozen=True)
class DesignSpec:
    """The parameters of `design` that decide the unlabelled graph.

    With `rows`, it is a `protograph` that is lifted, and only then does it keep its `column_weights`. Otherwise it is
    one γ×κ table of single circulants.
    """

    method: str
    gamma: int
    kappa: int
    p: int
    memory: int
    length: int
    objective: Any = "cycles6"
    balance: float = BALANCE.default
    effort: float = 1.0
    seed: int = 0
    components: tuple[int, ...] | None = None
    zero_circulants: Pairs = ()
    tail_biting: bool = False
    overlap: tuple[int, ...] = ()
    partition: tuple[tuple[int, ...], ...] = ()
    rows: int | None = None
    column_weights: Pairs = ()
    local_rows: int = 0
    cut_rows: int = 0

    def __post_init__(self) -> None:
        options = (*GRAPH_OPTIONS, *ROW_OPTIONS, TAIL_BITING)
        checked = {option.name: option.check(getattr(self, option.name)) for option in options}
        checked["zero_circulants"] = tuple(sorted(set(pairs("zero_circulants", self.zero_circulants))))
        checked["components"] = self.components and tuple(sorted(set(COMPONENTS.check(self.components))))
        checked["overlap"] = OVERLAP.check(self.overlap)
        for name, value in checked.items():
            object.__setattr__(self, name, value)
        check_cut(self.cut_rows, self.rows or self.gamma, self.memory, tail_biting=self.tail_biting)
        variables = self.length * self.kappa * self.p
        check_size(variables, self.check_rows * self.p, variables * self.gamma)
        self._check_method()
        self._check_structure()
        self._check_own_partition()
        if self.rows:
            self._check_lifted()
        elif self.kind.free_powers:
            self._check_room()
        else:
            self._check_array_based()

    @property
    def kind(self) -> DesignMethod:
        return METHODS[self.method]

    @property
    def check_rows(self) -> int:
        """The rows of circulants of the whole code."""
        return count_checks(
            self.rows or self.gamma, self.memory, self.length, self.cut_rows, tail_biting=self.tail_biting
        )

    @property
    def protograph(self) -> Protograph:
        assert self.rows is not None
        weights = tuple(weight_of_each(self.column_weights or ((self.gamma, self.kappa),)))
        counts = spread_edges(weights, self.rows, self.usable, self.local_rows, self.cut_rows)
        return Protograph(counts, self.length, tail_biting=self.tail_biting, cut_rows=self.cut_rows)

    @property
    def usable(self) -> tuple[int, ...]:
        """The components that circulants may lie in."""
        return self.components or tuple(range(self.memory + 1))

    @property
    def present(self) -> np.ndarray:
        """γ×κ: which circulants are not zero."""
        mask = np.ones((self.gamma, self.kappa), bool)
        for place in self.zero_circulants:
            mask[place] = False
        return mask

    def as_dict(self) -> dict[str, Any]:
        """As JSON, without the structures that are not in use."""
        options = {option.name: getattr(self, option.name) for option in GRAPH_OPTIONS}
        options["objective"] = name_of(self.objective)
        structures = {
            "components": list(self.components or ()),
            "zero_circulants": list(map(list, self.zero_circulants)),
            "column_weights": [f"{weight}:{count}" for weight, count in self.column_weights],
            **{option.name: getattr(self, option.name) for option in (*ROW_OPTIONS, TAIL_BITING)},
            "overlap": list(self.overlap),
            "partition": list(map(list, self.partition)),
        }
        return options | {name: value for name, value in structures.items() if value}

    def _check_method(self) -> None:
        if self.rows and self.kind.step != "joint":
            name = "local_rows" if self.local_rows else "rows"
            raise InputError(f"{name} needs method joint or block, since {self.method} makes one full table")
        if not self.rows:
            GAMMA.check(self.gamma)
        if self.objective != "cycles6" and not self.kind.free_powers:
            searching = ", ".join(name for name, method in METHODS.items() if method.free_powers)
            raise InputError(
                f"objective {name_of(self.objective)} needs a method that searches the powers ({searching})"
            )
        for name in ("memory", "gamma", "length"):
            if (only := getattr(self.kind, name)) not in (None, getattr(self, name)):
                raise InputError(f"{name} must be {only} for method {self.method}, not {getattr(self, name)}")
        if self.kind.lists_patterns and not self.partition:
            check_patterns(self.gamma, self.memory, Message(f"method {self.method}"))

    def _check_structure(self) -> None:
        if self.components and self.method != "joint":
            raise InputError(f"components need method joint, not {self.method}")
        if self.components and (self.components[0], self.components[-1]) != (0, self.memory):
            raise InputError(f"components must run from 0 to the memory, {self.memory}, not {list(self.components)}")
        for row, column in self.zero_circulants:
            if row >= self.gamma or column >= self.kappa:
                raise InputError(f"the zero circulant {row}:{column} lies outside the {self.gamma}×{self.kappa} table")
        if (weights := self.present.sum(axis=0)).min() < 2:
            raise InputError(f"column {weights.argmin()} keeps fewer than two circulants")
        if not self.rows and self.cut_rows >= weights.min():
            raise InputError(
                f"cut_rows {self.cut_rows} could leave a column empty; cut at most {weights.min() - 1}, "
                "or give rows, which spreads the edges with the cut in mind"
            )
        if len(self.usable) > weights.sum():
            raise InputError(f"memory {self.memory} needs more components than there are circulants")
        if self.tail_biting and self.memory == 0:
            raise InputError("tail_biting would have no effect: a code without memory has no ends to join")
        if self.tail_biting and self.length <= self.memory:
            raise InputError(f"a tail-biting chain must be longer than its memory, {self.memory}")

    def _check_own_partition(self) -> None:
        if not (self.overlap or self.partition):
            return
        if self.overlap and self.partition:
            raise InputError("give overlap or partition, not both")
        if not self.kind.from_overlap:
            raise InputError(f"method {self.method} chooses its own partition; take oo or oo-cpo to give yours")
        if self.overlap and (self.gamma, self.memory) != (3, 1):
            raise InputError("an overlap vector is for gamma 3 and memory 1; give a partition")
        if self.overlap:
            counts = column_counts(self.overlap, self.kappa)
            if self.kappa in (counts[0, 0, 0], counts[1, 1, 1]):
                raise InputError(f"the overlaps {list(self.overlap)} leave a component empty; take method uncoupled")

    def _check_lifted(self) -> None:
        assert self.rows is not None
        if self.zero_circulants:
            raise InputError("with rows or local_rows the edges are spread: give column_weights, not zero_circulants")
        if self.objective != "cycles6":
            raise InputError("rows and local_rows take the powers of `lift`, which has no other objective")
        if self.local_rows >= self.rows:
            raise InputError(f"local_rows must leave one of the {self.rows} rows to join the replicas")
        if self.local_rows and not (self.memory and self.length > 1):
            raise InputError("local_rows needs several replicas and a memory, through which the other rows join them")
        protograph = self.protograph
        check_protograph(protograph)
        check_least_p(protograph, self.p)

    def _check_array_based(self) -> None:
        if self.kappa > self.p:
            raise InputError(
                f"kappa ({self.kappa}) exceeds p ({self.p}): the array-based powers of method {self.method} repeat "
                "after p columns, which makes 4-cycles; raise p, or use oo-cpo or joint"
            )
        for rows in range(1, self.gamma):
            for columns in range(1, self.kappa):
                if rows * columns % self.p == 0:
                    raise InputError(
                        f"p ({self.p}) divides {rows}·{columns}, so the array-based powers of method {self.method} "
                        "make 4-cycles; take a prime p, or use oo-cpo or joint"
                    )

    def _check_room(self) -> None:
        """Two rows tell columns apart only by their differences in component and in power."""
        kinds = 2 * self.memory + 1 if self.length > self.memory else (self.memory + 1) ** 2
        shared = self.present.astype(int) @ self.present.T
        if np.triu(shared, 1).max() > kinds * self.p:
            raise InputError(
                f"kappa ({self.kappa}) allows no code without 4-cycles: two rows can tell at most {kinds}·p = "
                f"{kinds * self.p} columns apart; raise p or the memory"
            )
