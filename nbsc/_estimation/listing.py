"""The list of small sets on which an estimate forces errors: GASTs, oscillating sets and light codewords."""

import io
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from nbsc._absorbing.census import MAX_CHECK_DEGREE, Cost, take_census, widen
from nbsc._absorbing.codewords import light_codewords
from nbsc._absorbing.sets import Sets, allowing_ties
from nbsc._absorbing.symmetry import symmetry_of
from nbsc._codes.code import Code
from nbsc._codes.coupling import Coupling
from nbsc._files import PathLike, write_bytes
from nbsc._simulation.failures import LARGEST_SET

WIDEST = Cost(seconds=20.0, sets=4e6)  # of the census; less at an effort below one half
LARGEST_LISTED = 14
USUAL_NODE_COST = 57  # the product of the degrees for which the census models its cost
PROBED_NODES = 50_000  # dozens of ranges are sized up, and roughly will do
CODEWORD_EFFORT = 0.02  # of the search for light codewords


def list_sets(code: Code, effort: float, jobs: int | None) -> Sets:
    """The sets of the largest affordable census, widened from the most harmful classes on, and the light codewords."""
    return _list_sets(code, code.coupling, _scale(effort), jobs)


def _scale(effort: float) -> float:
    return float(np.clip(2 * effort, 0.05, 1))


class Listing(NamedTuple):
    """A list that is made when it is first needed: at this `effort`, or earlier, into a `file`."""

    effort: float
    file: PathLike | None = None

    def identity(self, code: Code) -> list[float]:
        """What decides the list, beside the matrix."""
        return [_scale(self.effort), code.coupling.p if code.coupling else 0]

    def sets(self, code: Code, jobs: int | None) -> Sets:
        return load_sets(self.file) if self.file else list_sets(code, self.effort, jobs)


@lru_cache(maxsize=1)
def _list_sets(code: Code, coupling: Coupling | None, scale: float, jobs: int | None) -> Sets:
    """Equal codes may differ in their coupling, and so in their lists: it is part of the cache's key."""
    parts = [_codewords(code, scale, jobs)]
    if np.diff(code._graph.check_start).max() <= MAX_CHECK_DEGREE:
        pairs = [(total - b, b) for total in range(2, 17) for b in range(total // 2 + 1)]  # sets with b > a hardly trap
        targets = [(a, b) for a, b in pairs if a <= LARGEST_LISTED]
        node_cost = code.edges**2 / code.variables / code.checks
        budget = Cost(scale * WIDEST.seconds * min(USUAL_NODE_COST / node_cost, 1), scale * WIDEST.sets)
        symmetry = symmetry_of(allowing_ties(code), automorphisms=True)
        parts.append(
            take_census(
                symmetry, widen(symmetry, np.array([-1, 0]), targets, budget, PROBED_NODES), "gasts", jobs
            )._sets
        )
    width = max(part.members.shape[1] for part in parts)
    return Sets.joined(
        [part._replace(members=widened(part.members, width, -1), values=widened(part.values, width)) for part in parts]
    )


def widened(table: np.ndarray, width: int, fill: int = 0) -> np.ndarray:
    """The table, padded to so many columns."""
    padding = [(0, width - table.shape[1] if axis == 1 else 0) for axis in range(table.ndim)]
    return np.pad(table, padding, constant_values=fill)


def _codewords(code: Code, scale: float, jobs: int | None) -> Sets:
    words = [
        word for word in light_codewords(code, CODEWORD_EFFORT * scale, 0, jobs) if len(word.variables) <= LARGEST_SET
    ]
    width = max((len(word.variables) for word in words), default=1)
    members = np.full((len(words), width), -1, np.int32)
    values = np.zeros((len(words), width), np.uint8)
    shape = np.zeros((len(words), 4), np.int16)
    for row, word in enumerate(words):
        size = shape[row, 0] = len(word.variables)
        members[row, :size] = code._chain.at_start(np.array(word.variables))
        values[row, :size] = word.values
    return Sets(members, shape, code._chain.copies(members), np.zeros(len(words), np.int16), values)


def save_sets(sets: Sets, path: PathLike) -> None:
    file = io.BytesIO()
    np.savez_compressed(file, **sets._asdict())
    write_bytes(path, file.getvalue())


def load_sets(path: PathLike) -> Sets:
    with np.load(path) as arrays:
        return Sets(**arrays)
