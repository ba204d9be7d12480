"""The closed walks of a protograph, each of which lifts to cycles if its powers cancel (the paper's (1)).

A cycle does harm as the core of a trapping set. That set is the likelier the fewer variables it has, and the fewer
checks lead out of it, which is its excess: the sum of its variables' weights less 2 (the ACE of Tian, Jones, Villasenor
and Wesel). So walks are listed by the class (variables, excess), the most harmful first, as far as there is room.
"""

from math import exp
from typing import NamedTuple

import numpy as np
from scipy import sparse

from nbsc._codes.code import Graph
from nbsc._errors import InputError
from nbsc._jit import kernel

VARIABLE_COST, EXCESS_COST = 1.3, 2.25  # what a cycle's harm falls by, as logarithms
SIX_CYCLE_FACTOR = 3.0  # on top, since sets that are made of 6-cycles are the smallest
HEAVIEST = 6  # a heavier column counts as one of this weight
LONGEST = 12  # variables
NEGLIGIBLE = 0.01  # a class is left out below this share of the harm of the worst that is longer than a 6-cycle
STEPS_PER_WALK = 40  # the search for a class gives up after so many steps for each walk that there is room for
MOST_FOUR_WALKS = 5_000_000
ANY_EXCESS, NO_ROOM = -1, -1


class Voltages(NamedTuple):
    """The edges that get a power each.

    Attributes:
        graph: One replica of a chain whose powers repeat, or else the whole protograph.
        components: That of each edge. They are all 0 in a whole protograph.
        length, circular: The chain's, and whether it is a ring.
        excess: Of each column.
    """

    graph: Graph
    components: np.ndarray
    length: int
    circular: bool
    excess: np.ndarray


class Walks(NamedTuple):
    """Walk w closes if the sum of factor·power over its edges is 0 mod p, and then does `harms[w]`.

    Edge e has the places starts[e] to starts[e + 1] of `walks` and `factors`.
    """

    starts: np.ndarray
    walks: np.ndarray
    factors: np.ndarray
    harms: np.ndarray

    def sums(self, powers: np.ndarray, p: int) -> np.ndarray:
        terms = self.factors * np.repeat(powers, np.diff(self.starts))
        return (np.bincount(self.walks, terms, len(self.harms)) % p).astype(np.int32)

    def harm(self, powers: np.ndarray, p: int) -> float:
        return float(self.harms[self.sums(powers, p) == 0].sum())


def excess_of(weights: np.ndarray) -> np.ndarray:
    return np.clip(weights, 2, HEAVIEST).astype(np.int64) - 2


def four_walks(voltages: Voltages) -> Walks:
    """Those that would make a 4-cycle, or two equal circulants in one place."""
    found = _walks_of_class(voltages, 2, ANY_EXCESS, MOST_FOUR_WALKS)
    if found is None:
        raise InputError(f"the protograph is too dense to lift: it has more than {MOST_FOUR_WALKS:,} 4-cycles")
    return _indexed(voltages, [(found[0], np.ones(len(found[0])))])


def longer_walks(voltages: Voltages, room: int) -> Walks:
    """Up to so many that would make longer cycles: first those of 6-cycles, and then the others by their harm."""
    least, most = int(voltages.excess.min()), int(voltages.excess.max())
    classes = [(size, excess) for size in range(3, LONGEST + 1) for excess in range(size * least, size * most + 1)]
    classes.sort(key=lambda pair: (pair[0] > 3, -_harm_of(*pair)))
    parts, worst = [], 0.0
    too_large: list[tuple[int, int]] = []
    for size, excess in classes:
        harm = _harm_of(size, excess)
        if size > 3 and harm < NEGLIGIBLE * worst:
            break
        if any(size >= other_size and excess >= other_excess for other_size, other_excess in too_large):
            continue
        found = _walks_of_class(voltages, size, excess, room)
        if found is None:
            too_large.append((size, excess))
        elif len(found[0]):
            parts.append((found[0], harm * found[1] / voltages.length))
            room -= len(found[0])
            if size > 3 and excess >= size:  # walks through columns of weight 2 are few, and easily opened
                worst = max(worst, harm)
    return _indexed(voltages, parts)


def _harm_of(size: int, excess: int) -> float:
    return exp(-VARIABLE_COST * size - EXCESS_COST * excess) * (SIX_CYCLE_FACTOR if size == 3 else 1)


def _walks_of_class(voltages: Voltages, size: int, excess: int, room: int) -> tuple[np.ndarray, np.ndarray] | None:
    """Each one's edges, and the places in the chain where it fits. None if there is no room for all."""
    edges, copies = np.empty((room, 2 * size), np.int32), np.empty(room, np.int32)
    count = _list_walks(voltages, excess, STEPS_PER_WALK * max(room, 1), edges, copies)
    return None if count == NO_ROOM else (edges[:count].copy(), copies[:count].copy())


def _indexed(voltages: Voltages, parts: list[tuple[np.ndarray, np.ndarray]]) -> Walks:
    """From the edges and the harms of each class. A walk passes its edges forwards and backwards in turn."""
    count = len(voltages.components)
    tables = [sparse.csr_array((0, count), dtype=np.int8)]
    for edges, _ in parts:
        signs = np.resize(np.array([1, -1], np.int8), edges.size)
        starts = np.arange(0, edges.size + 1, edges.shape[1])
        tables.append(sparse.csr_array((signs, edges.ravel(), starts), shape=(len(edges), count)))
    by_edge = sparse.vstack(tables, format="csr").tocsc()
    by_edge.sum_duplicates()
    by_edge.eliminate_zeros()
    harms = np.concatenate([np.zeros(0), *(harms for _, harms in parts)]).astype(np.float32)
    return Walks(by_edge.indptr.astype(np.int64), by_edge.indices.astype(np.int32), by_edge.data, harms)


@kernel
def _list_walks(voltages: Voltages, excess: int, most_steps: int, edges: np.ndarray, copies: np.ndarray) -> int:
    """Fill `edges` and `copies`, depth first, and return how many. A walk starts on its lowest edge, from the check.

    Args:
        excess: That which the walks have.
        most_steps: After so many the search gives up, as it does when the arrays are full.
    """
    graph, components, length = voltages.graph, voltages.components, voltages.length
    last, least_excess = edges.shape[1] - 1, voltages.excess.min()
    path, tried = np.zeros(last + 1, np.int64), np.zeros(last + 1, np.int64)
    # After each step: the replica or the layer that it has reached, and the excess so far.
    positions, excesses = np.zeros(last + 1, np.int64), np.zeros(last + 1, np.int64)
    count = steps = 0
    for first in range(len(components)):
        path[0], positions[0], excesses[0] = first, -components[first], voltages.excess[graph.edge_variable[first]]
        depth, tried[1] = 1, 0
        while depth:
            before, to_check = path[depth - 1], depth % 2 == 1
            if to_check:
                node = graph.edge_variable[before]
                start, end = graph.variable_start[node], graph.variable_start[node + 1]
            else:
                node = graph.edge_check[before]
                start, end = graph.check_start[node], graph.check_start[node + 1]
            slot = start + tried[depth]
            if slot == end:
                depth -= 1
                continue
            tried[depth] += 1
            steps += 1
            edge = slot if to_check else graph.check_edges[slot]
            if edge < first or edge == before:
                continue
            path[depth] = edge
            positions[depth] = positions[depth - 1] + (components[edge] if to_check else -components[edge])
            excesses[depth] = excesses[depth - 1] + (0 if to_check else voltages.excess[graph.edge_variable[edge]])
            if excess != ANY_EXCESS:
                spare = excess - excesses[depth] - (last - depth) // 2 * least_excess
                if spare < 0 or (spare > 0 and depth >= last - 1):
                    continue
            if depth < last:
                depth += 1
                tried[depth] = 0
                if steps > most_steps:
                    return NO_ROOM
                continue

            layer = positions[last] % length if voltages.circular else positions[last]
            if edge == first or graph.edge_check[edge] != graph.edge_check[first] or layer != 0:
                continue
            places = length if voltages.circular else length - (positions[::2].max() - positions[::2].min())
            if places <= 0:
                continue
            if count == len(edges):
                return NO_ROOM
            for place in range(last + 1):
                edges[count, place] = path[place]
            copies[count] = places
            count += 1
    return count
