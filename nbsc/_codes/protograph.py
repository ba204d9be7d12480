"""The small graph of which a code is a lift. It owns the arithmetic of replicas, layers and cut rows."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nbsc._codes.tables import MAX_NODES, check_entries, check_size, frozen, integer_table, places_among
from nbsc._errors import InputError, Message, whole_number

MAX_MEMORY = 64
MAX_PARALLEL = 32  # edges between one row and one column
ZERO = -1  # in a partition and its powers: a zero circulant


class Edges(NamedTuple):
    """The edges of a whole protograph, by `variable` and then by `check`. `slot` is each one's row in the partition."""

    check: np.ndarray
    variable: np.ndarray
    slot: np.ndarray


@dataclass(frozen=True, eq=False, init=False)
class Protograph:
    """A table that counts the edges between each check and each variable. `lift` makes a code of it.

    A chain is a stack of such tables, its components. Component c joins the variables of replica r to the checks of
    layer r + c. A block code is the case of one component and length 1.

    Args:
        table: γ×κ numbers of edges, or (m + 1)×γ×κ for a chain.
        length: The number of replicas L.
        tail_biting: Whether the chain closes into a ring, with r + c taken mod L.
        cut_rows: So many of a chain's last rows are left out.
        punctured: The columns that are not sent, from 0, in every replica.
        shortened: The columns that are fixed at zero. They are left out, and the later ones move up.

    >>> Protograph([[1, 2, 0, 0, 0], [0, 3, 1, 1, 1], [0, 1, 2, 1, 2]], punctured=[1]).design_rate
    0.5
    >>> Protograph([[[1, 1]], [[1, 1]], [[1, 1]]], length=3, cut_rows=1).table.tolist()
    [[1, 1, 0, 0, 0, 0], [1, 1, 1, 1, 0, 0], [1, 1, 1, 1, 1, 1], [0, 0, 1, 1, 1, 1]]
    """

    components: np.ndarray
    length: int
    tail_biting: bool
    cut_rows: int
    punctured: np.ndarray

    def __init__(
        self,
        table: ArrayLike,
        length: int = 1,
        *,
        tail_biting: bool = False,
        cut_rows: int = 0,
        punctured: ArrayLike = (),
        shortened: ArrayLike = (),
    ) -> None:
        counts = _components_of(table)
        is_punctured = np.zeros(counts.shape[2], bool)
        is_punctured[places_among("punctured", punctured, len(is_punctured))] = True
        left_out = places_among("shortened", shortened, len(is_punctured))
        counts, is_punctured = np.delete(counts, left_out, axis=2), np.delete(is_punctured, left_out)
        if not counts.any():
            raise InputError("the protograph has no edge")
        if is_punctured.all():
            raise InputError("every column is punctured")
        if tail_biting not in (True, False):
            raise InputError(f"tail_biting must be true or false, not {tail_biting!r:.40}")

        object.__setattr__(self, "components", frozen(counts.astype(np.uint8)))
        object.__setattr__(self, "length", whole_number("length", length, 1, MAX_NODES))
        object.__setattr__(self, "tail_biting", bool(tail_biting))
        object.__setattr__(self, "punctured", frozen(np.flatnonzero(is_punctured)))
        check_cut(cut_rows, self.rows, self.memory, tail_biting=self.tail_biting)
        object.__setattr__(self, "cut_rows", int(cut_rows))
        check_size(self.variables, self.checks, self.length * int(counts.sum()))

    def changed(self, **arguments: Any) -> "Protograph":
        """The same protograph, but for these arguments."""
        own = {name: getattr(self, name) for name in ("length", "tail_biting", "cut_rows", "punctured")}
        own["table"] = self.components
        return Protograph(**own | arguments)

    @property
    def rows(self) -> int:
        """γ: the checks of a layer."""
        return self.components.shape[1]

    @property
    def columns(self) -> int:
        """κ: the variables of a replica."""
        return self.components.shape[2]

    @property
    def memory(self) -> int:
        return len(self.components) - 1

    @property
    def layers(self) -> int:
        """The number of layers of checks. Cut rows may leave the last one short, or take it away."""
        return -(-self.checks // self.rows)

    @property
    def checks(self) -> int:
        return count_checks(self.rows, self.memory, self.length, self.cut_rows, tail_biting=self.tail_biting)

    @property
    def variables(self) -> int:
        return self.length * self.columns

    @property
    def design_rate(self) -> float:
        """The variables less the checks that have an edge, over the variables that are sent."""
        data = self.variables - len(np.unique(self.edges().check))
        return data / (self.variables - self.length * len(self.punctured))

    @property
    def table(self) -> np.ndarray:
        """The numbers of edges between all checks and all variables."""
        edges, table = self.edges(), np.zeros((self.checks, self.variables), np.int64)
        np.add.at(table, (edges.check, edges.variable), 1)
        return table

    @cached_property
    def partition(self) -> np.ndarray:
        """The component of each edge, or −1 for none. It has γ further rows for each further edge of an entry."""
        ends = np.cumsum(self.components, axis=0, dtype=np.int64)
        tables = [np.where(depth < ends[-1], (ends <= depth).sum(axis=0), ZERO) for depth in range(ends.max())]
        return frozen(np.vstack(tables))

    def edges(self, partition: np.ndarray | None = None) -> Edges:
        """All edges that are not cut, with their places in `partition`, which may have an order of its own."""
        if partition is None:
            partition = self.partition
        slots, columns = np.nonzero(partition != ZERO)
        replicas = np.arange(self.length)[:, None]
        layers = replicas + partition[slots, columns]
        if self.tail_biting:
            layers %= self.length
        checks = (layers * self.rows + slots % self.rows).ravel()
        variables = (replicas * self.columns + columns).ravel()
        order = np.lexsort((checks, variables))
        order = order[checks[order] < self.checks]
        return Edges(checks[order], variables[order], np.tile(slots, self.length)[order])


def _components_of(table: ArrayLike) -> np.ndarray:
    counts = integer_table(Message("the protograph"), table, 2, 3)
    check_entries("table", counts, 0, MAX_PARALLEL)
    components = counts if counts.ndim == 3 else counts[None]
    whole_number("memory", len(components) - 1, 0, MAX_MEMORY)
    return components


def count_checks(rows: int, memory: int, length: int, cut_rows: int, *, tail_biting: bool) -> int:
    """The checks of a protograph with so many `rows` in a layer.

    Args:
        memory, length, cut_rows, tail_biting: As in `Protograph`.
    """
    layers = length if tail_biting else length + memory
    return layers * rows - cut_rows


def check_cut(cut_rows: int, rows: int, memory: int, *, tail_biting: bool) -> None:
    """Only the rows that a chain's end adds can be cut."""
    if not whole_number("cut_rows", cut_rows, 0):
        return
    if tail_biting or not memory:
        raise InputError("cut_rows needs a chain with an end, which a ring and a code without memory do not have")
    if cut_rows > memory * rows:
        raise InputError(f"the chain's end adds {memory * rows} rows, so cut_rows is at most that, not {cut_rows}")
