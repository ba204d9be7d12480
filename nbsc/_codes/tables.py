"""The limits of a matrix, and the checks of the tables that describe one."""

import numpy as np
from numpy.typing import ArrayLike

from nbsc._errors import InputError, Message

MAX_NODES = 2_000_000
MAX_EDGES = 10_000_000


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


def integer_table(name: str, values: ArrayLike, *dimensions: int) -> np.ndarray:
    """`values` as a rectangular array of whole numbers, with one of these numbers of dimensions."""
    try:
        table = np.array(values)
    except ValueError:
        raise InputError(f"the rows of {name} differ in length") from None
    if table.ndim not in dimensions or table.size == 0:
        allowed: Message = " or ".join(map(str, dimensions))
        raise InputError(f"{name} must be a table of {allowed} dimensions, not one of shape {table.shape}")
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


def places_among(name: str, values: ArrayLike, count: int) -> np.ndarray:
    """Some numbers from 0 to `count` − 1, in order and each once."""
    if not np.size(values):
        return np.zeros(0, np.int64)
    places = integer_table(name, values, 1)
    if places.min() < 0 or places.max() >= count:
        outside = places.min() if places.min() < 0 else places.max()
        raise InputError(f"{name} counts from 0 to {count - 1:,}, and {outside:,} is outside that")
    return np.unique(places)
