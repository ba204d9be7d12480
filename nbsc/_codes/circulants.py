"""Between matrices, their circulants and their protographs."""

from dataclasses import replace
from math import gcd
from typing import NamedTuple

import numpy as np

from nbsc._codes.code import Code
from nbsc._codes.coupling import MAX_PLACES, Coupling
from nbsc._codes.protograph import MAX_PARALLEL, ZERO, Protograph
from nbsc._codes.tables import MAX_EDGES
from nbsc._errors import InputError

CIRCULANT_SIZE = "circulant_size"  # in `origin`: the code is a matrix that was read as a table of shifts


class Circulants(NamedTuple):
    """A matrix as circulants, by `column` and then by `row`.

    Attributes:
        depth: How many others of its block come before each.
        of_edge: The circulant of each of the code's edges.
    """

    row: np.ndarray
    column: np.ndarray
    shift: np.ndarray
    depth: np.ndarray
    of_edge: np.ndarray


def circulants_of(code: Code, size: int) -> Circulants | None:
    """None unless every block of this size is a sum of circulants."""
    if code.checks % size or code.variables % size or np.ptp(code.degrees.reshape(-1, size), axis=1).any():
        return None
    height, rows, columns = code.checks // size, code.rows.astype(np.int64), code.columns.astype(np.int64)
    keys, of_edge = np.unique(
        (columns // size * height + rows // size) * size + (columns - rows) % size, return_inverse=True
    )
    if len(keys) * size != code.edges:
        return None
    blocks, shifts = np.divmod(keys, size)
    depths = np.arange(len(blocks)) - np.searchsorted(blocks, blocks)
    return Circulants(blocks % height, blocks // height, shifts, depths, of_edge)


def circulant_sizes(code: Code) -> list[int]:
    """The sizes that could divide the matrix into blocks, the largest first."""
    common = gcd(code.variables, code.checks)
    return [size for size in range(common, 0, -1) if common % size == 0]


def with_circulants(code: Code, size: int) -> Code:
    """The code with the `Coupling` of a block code, if its blocks of this size are sums of circulants."""
    found = circulants_of(code, size) if size > 1 else None
    if found is None:
        return code
    height, width, depth = code.checks // size, code.variables // size, int(found.depth.max()) + 1
    if depth > MAX_PARALLEL or depth * height * code.variables > MAX_PLACES or depth * height * width > MAX_EDGES:
        return code
    powers = np.full((depth * height, width), ZERO)
    powers[found.depth * height + found.row, found.column] = found.shift
    coupling = Coupling(np.zeros_like(powers), powers, size, 1, rows=height)
    return replace(code, coupling=coupling, origin={**code.origin, CIRCULANT_SIZE: size})


def with_any_circulants(code: Code) -> Code:
    """The code with its own coupling, or else with that of its largest circulants, if it has any."""
    if code.coupling:
        return code
    found = (with_circulants(code, size) for size in circulant_sizes(code))
    return next((each for each in found if each.coupling), code)


def protograph_of(code: Code) -> Protograph:
    """That of a code's circulants, with its punctured columns."""
    coupling = with_any_circulants(code).coupling
    if coupling is None:
        raise InputError(
            "the matrix has no circulants, and so no protograph; for a table of edges, pass --from protograph"
        )
    if len(coupling.shortened):
        raise InputError("the code is shortened, which its protograph cannot hold; give the code that it was made from")
    unsent = code.punctured.reshape(coupling.length, coupling.kappa, coupling.p)
    if not (unsent == unsent[:1, :, :1]).all():
        raise InputError("the code's puncturing is not by whole columns of circulants, so no protograph can hold it")
    return coupling.protograph.changed(punctured=np.flatnonzero(unsent[0, :, 0]))


def lifted_graph(protograph: Protograph, powers: np.ndarray, p: int) -> Code:
    """The binary code with these powers in the places of the protograph's `partition`."""
    structure = {"rows": protograph.rows, "cut_rows": protograph.cut_rows}
    coupling = Coupling(protograph.partition, powers, p, protograph.length, protograph.tail_biting, **structure)
    unsent = np.isin(np.arange(coupling.variables) // p % protograph.columns, protograph.punctured)
    return replace(Code.from_coupling(coupling), punctured=unsent)


def smallest_lift(protograph: Protograph) -> Code:
    """The binary code whose circulants are just large enough to part the double edges."""
    depths = np.arange(len(protograph.partition)) // protograph.rows
    return lifted_graph(protograph, np.repeat(depths[:, None], protograph.columns, axis=1), int(depths.max()) + 1)
