"""The unlabelled graph of a code that is made of circulants: a protograph, lifted."""

from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nbsc._codes.protograph import MAX_MEMORY, MAX_PARALLEL, ZERO, Edges, Protograph
from nbsc._codes.tables import MAX_NODES, check_entries, check_size, frozen, integer_table, places_among
from nbsc._errors import InputError, Message, whole_number

MAX_PLACES = 125_000_000  # the tables' rows times the variables, which is the size of a table of all weights


class Chain(NamedTuple):
    """How a code repeats: `replicas` blocks of `period` variables with the same weights, in a ring if `circular`.

    A code that does not repeat is a chain of one replica. A set of variables is given as a row, padded with −1.
    """

    period: int
    replicas: int
    circular: bool

    def copies(self, members: np.ndarray) -> np.ndarray:
        """In how many places each set fits, if it starts in the first replica."""
        if self.circular:
            return np.full(members.shape[:-1], self.replicas)
        return self.replicas - members.max(axis=-1, initial=0) // self.period

    def moved(self, members: np.ndarray, replicas: np.ndarray | int) -> np.ndarray:
        """The sets, so many replicas further on."""
        return np.where(members < 0, members, (members + replicas * self.period) % (self.period * self.replicas))

    def at_start(self, members: np.ndarray) -> np.ndarray:
        """One set without padding, moved back until it starts in the first replica."""
        return self.moved(members, -(int(members.min()) // self.period))


class LiftedEdges(NamedTuple):
    """The `check` and the `variable` of each edge, in the order of a `Code`, and its place among the `circulants`."""

    check: np.ndarray
    variable: np.ndarray
    circulant: np.ndarray


@dataclass(frozen=True, eq=False, init=False)
class Coupling:
    """The graph of a code of circulants: which one lies in which component, and with which power.

    In replica r, circulant (i, j) joins check ((r + partition[i][j])·γ + i)·p + x to variable
    (r·κ + j)·p + (x + powers[i][j]) mod p. A block code is the case of one component and length 1.

    Args:
        partition: γ×κ components, 0 to the memory m. −1, here or in `powers`, is a zero circulant.
        powers: γ×κ powers, 0 to p − 1. With Lκ columns, each replica has powers of its own.
        p: The size of a circulant.
        length: The number of replicas L.
        tail_biting: Whether the chain closes into a ring, with r + partition[i][j] taken mod L.
        rows: γ, if the tables have more rows than that. Their row i then adds to row i mod γ, as a double edge.
        cut_rows: So many of the chain's last rows of circulants are left out.
        shortened: The variables that are fixed at zero. They are left out, and the later ones move up.

    >>> Coupling([[0, 1, -1], [0, 0, 1]], [[0, 0, 0], [0, 1, 2]], p=3, length=4, tail_biting=True).checks
    24
    """

    partition: np.ndarray
    powers: np.ndarray
    p: int
    protograph: Protograph
    shortened: np.ndarray

    def __init__(
        self,
        partition: ArrayLike,
        powers: ArrayLike,
        p: int,
        length: int,
        tail_biting: bool = False,
        *,
        rows: int | None = None,
        cut_rows: int = 0,
        shortened: ArrayLike = (),
    ) -> None:
        p, length = whole_number("p", p, 1, MAX_NODES), whole_number("length", length, 1, MAX_NODES)
        components, shifts = _checked_tables(partition, powers, p, length)
        counts = _edge_counts(components, len(components) if rows is None else rows)
        protograph = Protograph(counts, length, tail_biting=tail_biting, cut_rows=cut_rows)
        variables = protograph.variables * p
        check_size(variables, protograph.checks * p, length * p * int(counts.sum()))
        if len(components) * variables > MAX_PLACES:
            raise InputError(f"the tables' rows times the variables are more than the limit of {MAX_PLACES:,}")

        object.__setattr__(self, "partition", frozen(components))
        object.__setattr__(self, "powers", frozen(shifts))
        object.__setattr__(self, "p", p)
        object.__setattr__(self, "protograph", protograph)
        object.__setattr__(self, "shortened", frozen(places_among("shortened", shortened, variables)))
        if not self.variables:
            raise InputError("every symbol is shortened")
        if self.has_double_edges:
            self._check_parallel_circulants()

    def _check_parallel_circulants(self) -> None:
        checks, variables, _ = self.circulants
        distinct, counts = np.unique(np.c_[checks, variables, self.circulant_powers], axis=0, return_counts=True)
        if counts.max() > 1:
            check, variable, power = distinct[counts.argmax()]
            place: Message = f"row {check % self.gamma} and column {variable % self.kappa}"
            raise InputError(f"two circulants of {place} have the power {power}, so they would be the same edges")

    def arguments(self) -> dict[str, Any]:
        """Those that make this coupling."""
        names = ("partition", "powers", "p", "length", "tail_biting", "cut_rows", "shortened")
        return {name: getattr(self, name) for name in names} | {"rows": self.gamma}

    def changed(self, **arguments: Any) -> "Coupling":
        """The same coupling, but for these arguments."""
        return Coupling(**self.arguments() | arguments)

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Coupling, **self.arguments()), ()

    @property
    def gamma(self) -> int:
        """The rows of circulants of a layer: the column weight, unless some are zero or double."""
        return self.protograph.rows

    @property
    def kappa(self) -> int:
        """The columns of circulants of a replica."""
        return self.protograph.columns

    @property
    def memory(self) -> int:
        return self.protograph.memory

    @property
    def length(self) -> int:
        return self.protograph.length

    @property
    def tail_biting(self) -> bool:
        return self.protograph.tail_biting

    @property
    def cut_rows(self) -> int:
        return self.protograph.cut_rows

    @property
    def layers(self) -> int:
        """The number of layers of γp checks."""
        return self.protograph.layers

    @property
    def variables(self) -> int:
        return self.protograph.variables * self.p - len(self.shortened)

    @property
    def checks(self) -> int:
        return self.protograph.checks * self.p

    @property
    def present(self) -> np.ndarray:
        """Which circulants of the partition are not zero."""
        return self.partition != ZERO

    @property
    def has_double_edges(self) -> bool:
        """Whether the tables put several circulants into one row and column, in whatever components."""
        return len(self.partition) > self.gamma

    @cached_property
    def is_kept(self) -> np.ndarray:
        """For each variable of the whole circulants: whether the code has it, or else it is shortened."""
        kept = np.ones(self.protograph.variables * self.p, bool)
        kept[self.shortened] = False
        return frozen(kept)

    @cached_property
    def repeats(self) -> bool:
        """Whether every replica has the same graph."""
        kept = self.is_kept.reshape(self.length, -1)
        has_one_table = self.powers.shape[1] == self.kappa
        return self.length == 1 or (has_one_table and not self.cut_rows and bool((kept == kept[0]).all()))

    @property
    def chain(self) -> Chain:
        if not self.repeats:
            return Chain(self.variables, 1, False)
        return Chain(self.variables // self.length, self.length, self.tail_biting)

    @property
    def replica_starts(self) -> np.ndarray:
        """Replica r has the variables from entry r up to entry r + 1."""
        return np.r_[0, np.cumsum(self.is_kept.reshape(self.length, -1).sum(axis=1))]

    @property
    def layer_starts(self) -> np.ndarray:
        """Layer t has the checks from entry t up to entry t + 1."""
        return np.minimum(np.arange(self.layers + 1) * self.gamma * self.p, self.checks)

    @cached_property
    def circulants(self) -> Edges:
        """The edges of the protograph, each of which is one circulant."""
        return self.protograph.edges(self.partition)

    @property
    def circulant_powers(self) -> np.ndarray:
        return self.powers[self.circulants.slot, self.circulants.variable % self.powers.shape[1]]

    @cached_property
    def sorted_edges(self) -> LiftedEdges:
        x = np.arange(self.p)
        checks = (self.circulants.check[:, None] * self.p + x).ravel()
        variables = (self.circulants.variable[:, None] * self.p + (x + self.circulant_powers[:, None]) % self.p).ravel()
        order = np.argsort(variables * self.checks + checks)
        order = order[self.is_kept[variables[order]]]
        numbers = np.cumsum(self.is_kept) - 1
        lifted = checks[order], numbers[variables[order]], order // self.p
        return LiftedEdges(*(column.astype(np.int32) for column in lifted))

    def places(self, columns: int) -> np.ndarray:
        """For each of the `sorted_edges`, its flat index [i, j, x] in a table of κ columns, or of all Lκ."""
        checks, _, circulants = self.sorted_edges
        entries = self.circulants.slot * columns + self.circulants.variable % columns
        return entries[circulants] * self.p + checks % self.p

    def edges(self) -> tuple[np.ndarray, np.ndarray]:
        """The check and the variable of every edge, as two arrays indexed [r, i, j, x]; −1 where there is none."""
        tables = np.full((2, len(self.partition), self.length, self.kappa, self.p), ZERO)
        tables.reshape(2, -1)[:, self.places(self.protograph.variables)] = self.sorted_edges[:2]
        checks, variables = tables.swapaxes(1, 2)
        return checks, variables

    def place_in_block(self, checks: np.ndarray, variables: np.ndarray) -> np.ndarray:
        """For edges of any replica, their flat index [i, j, x] in the block matrix."""
        own = self.sorted_edges
        keys = own.variable.astype(np.int64) * self.checks + own.check
        return self.places(self.kappa)[np.searchsorted(keys, np.asarray(variables, np.int64) * self.checks + checks)]

    def turned(self, members: np.ndarray, steps: np.ndarray | int) -> np.ndarray:
        """Sets of variables, padded with −1, moved on by `steps` within each circulant. None may be shortened."""
        return np.where(members < 0, members, members - members % self.p + (members + steps) % self.p)


def _checked_tables(partition: ArrayLike, powers: ArrayLike, p: int, length: int) -> tuple[np.ndarray, np.ndarray]:
    """The two tables, with −1 in both wherever a circulant is zero."""
    components, shifts = integer_table("partition", partition, 2), integer_table("powers", powers, 2)
    height, kappa = components.shape
    if shifts.shape not in ((height, kappa), (height, length * kappa)):
        shapes = ["×".join(map(str, table.shape)) for table in (components, shifts)]
        raise InputError(f"partition is {shapes[0]} but powers is {shapes[1]}")
    check_entries("partition", components, ZERO, MAX_MEMORY)
    check_entries("powers", shifts, ZERO, p - 1)
    lacking = (shifts == ZERO).reshape(height, -1, kappa)
    absent = (components == ZERO) | lacking.all(axis=1)
    if (lacking.any(axis=1) & ~absent).any():
        raise InputError("powers makes a circulant zero in some replicas only, and all must have the same partition")
    if absent.all():
        raise InputError("partition and powers hold only zero circulants")
    return np.where(absent, ZERO, components), np.where(np.tile(absent, lacking.shape[1]), ZERO, shifts)


def _edge_counts(partition: np.ndarray, rows: int) -> np.ndarray:
    """[component, row, column]."""
    rows = whole_number("rows", rows, 1)
    depth, rest = divmod(len(partition), rows)
    if rest:
        raise InputError(f"the tables have {len(partition)} rows, which is no multiple of rows, {rows}")
    whole_number(Message("the number of circulants in one place"), depth, 1, MAX_PARALLEL)
    stacked = partition.reshape(depth, rows, -1)
    return np.array([(stacked == component).sum(axis=0) for component in range(partition.max() + 1)])


def array_based_powers(gamma: int, kappa: int, p: int) -> np.ndarray:
    """The powers i·j mod p."""
    return np.outer(np.arange(gamma), np.arange(kappa)) % p
