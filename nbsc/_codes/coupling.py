"""The unlabelled structure of a spatially-coupled, circulant-based code."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from nbsc._errors import InputError, whole_number

MAX_NODES = 2_000_000
MAX_EDGES = 10_000_000
MAX_MEMORY = 64
MAX_GAMMA = 32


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


@dataclass(frozen=True, eq=False, init=False)
class Coupling:
    """A γ×κ partition into components 0..m, the circulant powers, the circulant size p and the length L.

    In replica r, circulant (i, j) joins check ((r + partition[i][j])·γ + i)·p + x to variable
    (r·κ + j)·p + (x + powers[i][j]) mod p.
    """

    partition: np.ndarray
    powers: np.ndarray
    p: int
    length: int

    def __init__(self, partition: ArrayLike, powers: ArrayLike, p: int, length: int) -> None:
        object.__setattr__(self, "p", whole_number("p", p, 1, MAX_NODES))
        object.__setattr__(self, "length", whole_number("length", length, 1, MAX_NODES))
        object.__setattr__(self, "partition", integer_table("partition", partition, 2))
        object.__setattr__(self, "powers", integer_table("powers", powers, 2))
        if self.partition.shape != self.powers.shape:
            shapes = ["×".join(map(str, table.shape)) for table in (self.partition, self.powers)]
            raise InputError(f"partition is {shapes[0]} but powers is {shapes[1]}")
        whole_number("the number of rows of partition", self.gamma, 1, MAX_GAMMA)
        check_entries("partition", self.partition, 0, MAX_MEMORY)
        check_entries("powers", self.powers, 0, self.p - 1)
        check_size(self.variables, self.checks, self.variables * self.gamma)

    @property
    def gamma(self) -> int:
        return self.partition.shape[0]

    @property
    def kappa(self) -> int:
        return self.partition.shape[1]

    @property
    def memory(self) -> int:
        return int(self.partition.max())

    @property
    def variables(self) -> int:
        return self.length * self.kappa * self.p

    @property
    def checks(self) -> int:
        return (self.length + self.memory) * self.gamma * self.p

    def edges(self) -> tuple[np.ndarray, np.ndarray]:
        """The check and the variable of every edge, as two arrays indexed [r, i, j, x]."""
        replica, row, column, x = np.ogrid[: self.length, : self.gamma, : self.kappa, : self.p]
        checks = ((replica + self.partition[..., None]) * self.gamma + row) * self.p + x
        variables = (replica * self.kappa + column) * self.p + (x + self.powers[..., None]) % self.p
        return checks, variables


def array_based_powers(gamma: int, kappa: int, p: int) -> np.ndarray:
    """The powers i·j mod p."""
    return np.outer(np.arange(gamma), np.arange(kappa)) % p
