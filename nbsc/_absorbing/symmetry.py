"""The symmetry of a graph, which lets a search start from one variable of each orbit.

A search finds the sets whose lowest variable is a root. So the variables are numbered orbit by orbit, each orbit
starting with its root, and the sets that it finds are then carried to all their other places.
"""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from nbsc._absorbing.search import Found
from nbsc._codes.code import Code
from nbsc._codes.coupling import Chain, Coupling

MAX_NODES_FOR_AUTOMORPHISMS = 300_000
IMAGES_AT_ONCE = 1 << 24


class Placed(NamedTuple):
    """Sets in the code's own numbering, with their `shape`. Each stands for `copies` sets, a replica apart."""

    members: np.ndarray
    shape: np.ndarray
    copies: np.ndarray


class Symmetry:
    """No symmetry at all, and what the kinds below have in common.

    Attributes:
        searched: The code with its variables renumbered.
        order: The code's own number of each variable of `searched`.
        roots: The first variable of each orbit, in that numbering.
        p: The size of the circulants whose shifts the search itself takes care of.
        sets_per_find: About how many sets a found one turns into.
        any_shape: Whether to find the supports of codewords too that are no UGASTs.
    """

    any_shape = False

    def __init__(self, code: Code, order: np.ndarray | None = None) -> None:
        self.code, self.searched = code, code
        self.order = self.roots = np.arange(code.variables)
        self.p, self.sets_per_find = 1, 1.0
        if order is not None:
            shape, columns = (code.checks, code.variables), np.argsort(order)[code.columns]
            field = {"q": code.q, "polynomial": code.polynomial}
            self.order, self.searched = order, code.from_edges(shape, code.rows, columns, code.weights, **field)  # type: ignore[arg-type]

    def place(self, found: Found) -> Placed:
        """Every set that the found ones stand for, up to moves by whole replicas, which keep the weights."""
        return Placed(found.members, found.shape, np.ones(len(found.shape), np.int64))

    def _own(self, members: np.ndarray) -> np.ndarray:
        return np.where(members < 0, -1, self.order[members]).astype(np.int32)


class Terminated(Symmetry):
    """Shifts within the circulants, and moves along the `chain` as far as a set fits. It may have just one replica."""

    def __init__(self, code: Code, coupling: Coupling, chain: Chain, order: np.ndarray | None = None) -> None:
        super().__init__(code, order)
        self.coupling, self.chain, self.p = coupling, chain, coupling.p
        self.roots = np.arange(0, chain.period, coupling.p)

    def orbits(self, found: Found) -> tuple[Found, np.ndarray]:
        """One set of each orbit, in the code's numbering, and the copies of each of its shifts."""
        return found, self.chain.copies(found.members)

    def place(self, found: Found) -> Placed:
        (members, shape, shifts), copies = self.orbits(found)
        steps = (np.arange(shifts.sum()) - np.repeat(np.cumsum(shifts) - shifts, shifts)).astype(np.int32)
        members, shape, copies = (np.repeat(column, shifts, axis=0) for column in (members, shape, copies))
        return Placed(self.coupling.turned(members, steps[:, None]), shape, copies)


class Ring(Terminated):
    """A tail-biting chain: all Lp variables of one column of circulants form an orbit."""

    def __init__(self, code: Code, coupling: Coupling) -> None:
        by_column = np.arange(code.variables).reshape(coupling.length, coupling.kappa, coupling.p).transpose(1, 0, 2)
        super().__init__(code, coupling, coupling.chain, by_column.ravel())
        self.roots = np.arange(0, code.variables, by_column[0].size)
        self.p = 1
        self.sets_per_find = coupling.p

    def orbits(self, found: Found) -> tuple[Found, np.ndarray]:
        """A set was found once for each way to put a member on the root. Keep the lowest, and count the equal ones."""
        coupling, chain = self.coupling, self.chain
        members = self._own(found.members)
        own, rows = np.sort(members, axis=1), np.arange(len(members))
        lowest, fixing, rotations = np.ones(len(members), bool), *np.zeros((2, len(members)), np.int64)
        for member in members.T:
            replica, place = np.divmod(member, chain.period)
            in_orbit = (member >= 0) & (place // coupling.p == members[:, 0] // coupling.p)
            steps = place % coupling.p
            moved = np.sort(coupling.turned(chain.moved(members, -replica[:, None]), -steps[:, None]), axis=1)
            difference = (moved - own)[rows, (moved != own).argmax(axis=1)]
            lowest &= ~in_orbit | (difference >= 0)
            fixing += in_orbit & (difference == 0)
            rotations += in_orbit & (difference == 0) & (steps == 0)
        shifts = coupling.p * rotations // fixing
        return Found(members[lowest], found.shape[lowest], shifts[lowest]), chain.replicas // rotations[lowest]


class Shortened(Symmetry):
    """The symmetry of the whole circulants. A set of those is one of the code if it has no shortened variable."""

    def __init__(self, code: Code, coupling: Coupling) -> None:
        super().__init__(code)
        whole = coupling.changed(shortened=())
        chain = whole.chain if code.repeating else Chain(whole.variables, 1, False)
        self._whole = _of_circulants(type(code).from_coupling(whole), whole, chain)
        self._is_kept = coupling.is_kept
        self.searched, self.roots = self._whole.searched, self._whole.roots
        self.p, self.sets_per_find = self._whole.p, self._whole.sets_per_find

    def place(self, found: Found) -> Placed:
        members, shape, copies = self._whole.place(found)
        is_left = (self._is_kept[members] | (members < 0)).all(axis=1)
        numbers = (np.cumsum(self._is_kept) - 1).astype(members.dtype)
        return Placed(np.where(members < 0, members, numbers[members])[is_left], shape[is_left], copies[is_left])


class Automorphisms(Symmetry):
    """Any group, given by `generators`: permutations of the variables that keep the graph."""

    def __init__(self, code: Code, generators: np.ndarray) -> None:
        from scipy.sparse import coo_array, csgraph

        size = code.variables
        moves = coo_array((np.ones(generators.size), (np.resize(np.arange(size), generators.size), generators.ravel())))
        orbit = csgraph.connected_components(moves, directed=False)[1]
        sizes = np.bincount(orbit)
        # Large orbits go first: each root's search leaves out the orbits before it.
        super().__init__(code, np.lexsort((orbit, -sizes[orbit])))
        self.generators = np.argsort(self.order)[generators[:, self.order]].astype(np.int32)
        self.roots = np.flatnonzero(np.diff(orbit[self.order], prepend=-1))
        self.sets_per_find = float(sizes.mean())
        self._steps = lru_cache(maxsize=None)(self._steps_from)

    def _steps_from(self, root: int) -> list[tuple[np.ndarray, np.ndarray, np.ndarray]]:
        """Steps that reach the root's whole orbit: a generator, variables already reached, and their new images."""
        reached, front = np.zeros(self.code.variables, bool), np.array([root])
        steps: list[Any] = []
        reached[root] = True
        while len(front):
            first = len(steps)
            for generator in self.generators:
                if len(sources := front[~reached[generator[front]]]):
                    steps.append((generator, sources - root, generator[sources] - root))
                    reached[generator[sources]] = True
            front = np.concatenate([front[:0], *(targets + root for *_, targets in steps[first:])])
        return steps

    def place(self, found: Found) -> Placed:
        """Carry the root's sets to each variable of its orbit, and keep those in which that variable is the lowest."""
        members, shapes = [found.members[:0]], [found.shape[:0]]
        for root in np.unique(found.members[:, 0]).tolist():
            steps, own = self._steps(root), np.flatnonzero(found.members[:, 0] == root)
            size = 1 + sum(len(targets) for *_, targets in steps)
            for rows in np.array_split(own, len(own) * size * found.members.shape[1] // IMAGES_AT_ONCE + 1):
                padding = found.members[rows] < 0
                images = np.empty((size, *padding.shape), np.int32)
                images[0] = np.where(padding, root, found.members[rows])
                for generator, sources, targets in steps:
                    images[targets] = generator[images[sources]]
                variable, kept = np.nonzero(images.min(axis=2) == images[..., 0])
                members.append(np.where(padding[kept], -1, images[variable, kept]))
                shapes.append(found.shape[rows[kept]])
        shape = np.concatenate(shapes)
        return Placed(self._own(np.concatenate(members)), shape, np.ones(len(shape), np.int64))


@lru_cache(maxsize=2)
def automorphism_generators(code: Code) -> np.ndarray:
    """(generators, N): those of the automorphism group of the unlabelled graph, as they act on the variables."""
    lists = np.split(code.rows, code.graph.variable_start[1:-1])
    twins = len({checks.tobytes() for checks in lists}) < code.variables  # they make the group too large to write down
    if twins or code.variables + code.checks > MAX_NODES_FOR_AUTOMORPHISMS:
        return np.zeros((0, code.variables), np.int64)
    import igraph

    used, checks = np.unique(code.rows, return_inverse=True)
    graph = igraph.Graph(code.variables + len(used), np.column_stack([code.columns, code.variables + checks]).tolist())
    found = graph.automorphism_group(sh="fsm", color=[0] * code.variables + [1] * len(used))
    return np.array(found, np.int64).reshape(-1, graph.vcount())[:, : code.variables]


def _of_circulants(code: Code, coupling: Coupling, chain: Chain) -> Terminated:
    return Ring(code, coupling) if chain.circular else Terminated(code, coupling, chain)


def symmetry_of(code: Code, *, automorphisms: bool) -> Symmetry:
    """That of the code's circulants. Without any, `automorphisms` says whether to look for another."""
    if coupling := code.coupling:
        return Shortened(code, coupling) if len(coupling.shortened) else _of_circulants(code, coupling, code.chain)
    generators = automorphism_generators(code) if automorphisms else ()
    return Automorphisms(code, np.asarray(generators)) if len(generators) else Symmetry(code)
