"""The unlabelled structure of a spatially-coupled, circulant-based code."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nbsc._errors import InputError, Message, whole_number

MAX_NODES = 2_000_000
MAX_EDGES = 10_000_000
MAX_MEMORY = 64
MAX_GAMMA = 62  # the rows of a protograph are kept as the bits of one word
ZERO = -1  # in the partition and the powers: a zero circulant


def check_size(variables: int, checks: int, edges: int = 0) -> None:
    """Refuse a matrix past the limits, before anything is allocated for it."""
    for name, size, limit in (
        ("columns", variables, MAX_NODES),
        ("rows", checks, MAX_NODES),
        ("edges", edges, MAX_EDGES),
    ):
        if size > limit:
            raise InputError(f"{size:,} {name} are more than the limit of {limit:,}")
    if variables < 1 or checks < 1:
        raise InputError(f"a matrix needs at least one row and one column, not {checks} by {variables}")


def integer_table(name: str, values: ArrayLike, dimensions: int) -> np.ndarray:
    """`values` as a rectangular array of whole numbers."""
    try:
        table = np.array(values)
    except ValueError:
        raise InputError(f"the rows of {name} differ in length") from None
    if table.ndim != dimensions or table.size == 0:
        raise InputError(f"{name} must be a table of {dimensions} dimensions, not one of shape {table.shape}")
    whole = table.dtype.kind in "iu" or (
        table.dtype.kind == "f" and (np.abs(table) < 2**53).all() and not (table % 1).any()
    )
    if not whole:
        raise InputError(f"{name} must hold whole numbers only")
    return np.ascontiguousarray(table, np.int64)


def check_entries(name: str, table: np.ndarray, low: int, high: int) -> None:
    outside = np.argwhere((table < low) | (table > high))
    if len(outside):
        place = "".join(f"[{index}]" for index in outside[0])
        raise InputError(f"{name}{place} is {table[tuple(outside[0])]}, outside {low} to {high}")


def frozen(array: np.ndarray) -> np.ndarray:
    """The array, made read-only, so that what was worked out from it stays true."""
    array.flags.writeable = False
    return array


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


@dataclass(frozen=True, eq=False, init=False)
class Coupling:
    """The graph of a coupled code: which circulant lies in which component, and with which power.

    In replica r, circulant (i, j) joins check ((r + partition[i][j])·γ + i)·p + x to variable
    (r·κ + j)·p + (x + powers[i][j]) mod p. A block code is the case of one component and length 1.

    Args:
        partition: γ×κ components, 0 to the memory m. −1, here or in `powers`, is a zero circulant.
        powers: γ×κ powers, 0 to p − 1.
        p: The size of a circulant.
        length: The number of replicas L.
        tail_biting: Whether the chain closes into a ring, with r + partition[i][j] taken mod L.

    >>> Coupling([[0, 1, -1], [0, 0, 1]], [[0, 0, 0], [0, 1, 2]], p=3, length=4, tail_biting=True).checks
    24
    """

    partition: np.ndarray
    powers: np.ndarray
    p: int
    length: int
    tail_biting: bool

    def __init__(self, partition: ArrayLike, powers: ArrayLike, p: int, length: int, tail_biting: bool = False) -> None:
        object.__setattr__(self, "p", whole_number("p", p, 1, MAX_NODES))
        object.__setattr__(self, "length", whole_number("length", length, 1, MAX_NODES))
        if tail_biting not in (True, False):
            raise InputError(f"tail_biting must be true or false, not {tail_biting!r:.40}")
        object.__setattr__(self, "tail_biting", bool(tail_biting))
        components = integer_table("partition", partition, 2)
        shifts = integer_table("powers", powers, 2)
        if components.shape != shifts.shape:
            shapes = ["×".join(map(str, table.shape)) for table in (components, shifts)]
            raise InputError(f"partition is {shapes[0]} but powers is {shapes[1]}")
        whole_number(Message("the number of rows of partition"), len(components), 1, MAX_GAMMA)
        check_entries("partition", components, ZERO, MAX_MEMORY)
        check_entries("powers", shifts, ZERO, self.p - 1)
        absent = (components == ZERO) | (shifts == ZERO)
        if absent.all():
            raise InputError("partition and powers hold only zero circulants")
        object.__setattr__(self, "partition", frozen(np.where(absent, ZERO, components)))
        object.__setattr__(self, "powers", frozen(np.where(absent, ZERO, shifts)))
        check_size(self.variables, self.checks, self.length * self.p * int(self.present.sum()))

    def __reduce__(self) -> tuple[Any, ...]:
        return Coupling, (self.partition, self.powers, self.p, self.length, self.tail_biting)

    @property
    def gamma(self) -> int:
        """The rows of circulants: the column weight, unless some are zero."""
        return self.partition.shape[0]

    @property
    def kappa(self) -> int:
        """The columns of circulants."""
        return self.partition.shape[1]

    @property
    def memory(self) -> int:
        return int(self.partition.max())

    @property
    def present(self) -> np.ndarray:
        """γ×κ: which circulants are not zero."""
        return self.partition != ZERO

    @property
    def layers(self) -> int:
        """The number of layers of γp checks."""
        return self.length if self.tail_biting else self.length + self.memory

    @property
    def variables(self) -> int:
        return self.length * self.kappa * self.p

    @property
    def checks(self) -> int:
        return self.layers * self.gamma * self.p

    @property
    def chain(self) -> Chain:
        return Chain(self.kappa * self.p, self.length, self.tail_biting)

    def edges(self) -> tuple[np.ndarray, np.ndarray]:
        """The check and the variable of every edge, as two arrays indexed [r, i, j, x]; −1 in a zero circulant."""
        replica, row, column, x = np.ogrid[: self.length, : self.gamma, : self.kappa, : self.p]
        checks = ((replica + self.partition[..., None]) % self.layers * self.gamma + row) * self.p + x
        variables = (replica * self.kappa + column) * self.p + (x + self.powers[..., None]) % self.p
        return np.where(self.present[..., None], checks, ZERO), np.where(self.present[..., None], variables, ZERO)

    @cached_property
    def sorted_edges(self) -> tuple[np.ndarray, np.ndarray]:
        """The checks and variables of the edges, in the order of a `Code`."""
        checks, variables = self.edges()
        return np.divmod(np.sort((variables * self.checks + checks)[checks >= 0]), self.checks)[::-1]

    def place_in_block(self, checks: np.ndarray, variables: np.ndarray) -> np.ndarray:
        """For edges of any replica, their flat index [i, j, x] in the block matrix."""
        row, column = checks // self.p % self.gamma, variables // self.p % self.kappa
        return (row.astype(np.int64) * self.kappa + column) * self.p + checks % self.p

    def turned(self, members: np.ndarray, steps: np.ndarray | int) -> np.ndarray:
        """Sets of variables, padded with −1, moved on by `steps` within each circulant."""
        return np.where(members < 0, members, members - members % self.p + (members + steps) % self.p)


def array_based_powers(gamma: int, kappa: int, p: int) -> np.ndarray:
    """The powers i·j mod p."""
    return np.outer(np.arange(gamma), np.arange(kappa)) % p
