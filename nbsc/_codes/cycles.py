"""Girth and short cycles of any Tanner graph."""

from typing import NamedTuple

import numpy as np

from nbsc._codes.code import Code, Graph, graph_of_edges
from nbsc._codes.coupling import Coupling
from nbsc._codes.table_cycles import eight_cycles, is_one_table, short_cycles
from nbsc._errors import InputError
from nbsc._jit import helper, kernel
from nbsc._parallel import parallel_map
from nbsc._progress import progress

MAX_STEPS = 2e10
MAX_PATHS_PER_VARIABLE = 5e6
VARIABLES_OF_CYCLES = 2, 3, 4, 4  # in the order of `CycleCounts`
MAX_PROTOGRAPH_COLUMNS = 256  # a wider protograph is mostly zeros, and its graph is quicker to walk
FEW_SHORTENED = 0.1  # of the variables. Up to there, it is quicker to count the cycles that shortening takes away.


class CycleCounts(NamedTuple):
    """Cycles by length. An 8-cycle is chordless when no check joins two opposite variables."""

    cycles4: int
    cycles6: int
    cycles8: int
    cycles8_chordless: int


def count_cycles(code: Code, *, jobs: int | None = None) -> CycleCounts:
    """Count the 4-, 6- and 8-cycles: from the tables of a coupled code, or else on the graph, by any circulants.

    >>> count_cycles(Code.from_matrix([[1, 1, 0], [0, 1, 1], [1, 0, 1]]))
    CycleCounts(cycles4=0, cycles6=1, cycles8=0, cycles8_chordless=0)
    """
    if whole := _whole_circulants(code):
        return _count_by_difference(code, whole, jobs)
    coupling = _small_table(code)
    if coupling is None:
        return _count_on_graph(code, jobs)
    _check_steps(counting_steps(code), coupling.kappa * coupling.gamma**2)
    eight = eight_cycles(coupling)
    return CycleCounts(*short_cycles(coupling), eight.every, eight.chordless)


def cycles_for_report(code: Code, jobs: int | None) -> dict[str, int]:
    """The counts by name, or nothing if the graph is too dense for them."""
    try:
        return count_cycles(code, jobs=jobs)._asdict()
    except InputError:
        return {}


def _small_table(code: Code) -> Coupling | None:
    coupling = code.coupling
    return coupling if coupling and coupling.kappa <= MAX_PROTOGRAPH_COLUMNS and is_one_table(coupling) else None


def _whole_circulants(code: Code) -> Code | None:
    """The graph before a few of its symbols were shortened, if they were."""
    coupling = code.coupling
    if coupling and coupling.p > 1 and 0 < len(coupling.shortened) <= FEW_SHORTENED * code.variables:
        return Code.from_coupling(coupling.changed(shortened=()))
    return None


def _orbit_size(code: Code) -> int:
    """So many variables in succession lie on the same numbers of cycles."""
    coupling = code.coupling
    return coupling.p if coupling and not len(coupling.shortened) else 1


def _check_steps(steps: float, paths: float) -> None:
    if steps > MAX_STEPS or paths > MAX_PATHS_PER_VARIABLE:
        raise InputError(f"the matrix is too dense to count its cycles: about {steps:.0e} steps, limit {MAX_STEPS:.0e}")


def _paths_from(code: Code) -> np.ndarray:
    """For each variable, the paths of four edges that start there."""
    others = np.diff(code.graph.check_start)[code.rows] - 1.0
    neighbours = np.bincount(code.columns, others, code.variables)
    beyond = np.bincount(code.rows, neighbours[code.columns] - others, code.checks)
    return np.bincount(code.columns, beyond[code.rows], code.variables)


def counting_steps(code: Code) -> float:
    """About how many steps `count_cycles` takes."""
    if whole := _whole_circulants(code):
        assert code.coupling is not None
        paths = _paths_from(whole)[code.coupling.shortened]
        return counting_steps(whole) + float((paths + paths**2 / whole.variables / 2).sum())
    if coupling := _small_table(code):
        meetings = coupling.present.T.astype(float) @ coupling.present  # the rows that two columns share
        return float(((meetings @ meetings) ** 2).sum() / 24)
    paths, orbit = _paths_from(code), _orbit_size(code)
    pairs = paths**2 / code.variables / (8 if orbit == 1 else 2)
    return float((paths + pairs)[::orbit].sum())


def _count_on_graph(code: Code, jobs: int | None) -> CycleCounts:
    """Each cycle counts at its lowest variable. With circulants, one variable of each counts all that pass it."""
    most_paths, orbit = _paths_from(code).max(), _orbit_size(code)
    _check_steps(counting_steps(code), most_paths)
    roots = np.arange(0, code.variables, orbit)
    counts = _count_at_roots(code.graph, roots, int(most_paths), jobs, as_lowest=orbit == 1)
    if orbit > 1:
        counts = counts * orbit // VARIABLES_OF_CYCLES
    return CycleCounts(*map(int, counts))


def _count_by_difference(code: Code, whole: Code, jobs: int | None) -> CycleCounts:
    """Those of the `whole` circulants, less those that pass a shortened variable.

    The shortened variables are numbered first, so that one of them is the lowest of each such cycle.
    """
    assert code.coupling is not None
    most_paths = _paths_from(whole).max()
    _check_steps(counting_steps(code), most_paths)
    new_numbers = np.argsort(np.argsort(code.coupling.is_kept, kind="stable"))
    columns = new_numbers[whole.columns]
    in_order = np.argsort(columns, kind="stable")
    graph = graph_of_edges((whole.checks, whole.variables), whole.rows[in_order], columns[in_order])
    shortened = np.arange(len(code.coupling.shortened))
    lost = _count_at_roots(graph, shortened, int(most_paths), jobs, as_lowest=True)
    return CycleCounts(*map(int, np.array(count_cycles(whole, jobs=jobs)) - lost))


def _count_at_roots(
    graph: Graph, roots: np.ndarray, most_paths: int, jobs: int | None, *, as_lowest: bool
) -> np.ndarray:
    """`_cycles_from`, in blocks.

    Args:
        most_paths: Those of four edges from any one variable.
    """
    blocks = np.array_split(roots.astype(np.int32), min(len(roots), 64))
    with progress("cycles", len(blocks)) as bar:

        def count(some: np.ndarray) -> np.ndarray:
            counts = _cycles_from(graph, some, most_paths, as_lowest)
            bar.update()
            return counts

        return np.sum(parallel_map(count, blocks, jobs), axis=0)


@helper
def _share_a_check(graph: Graph, first: int, second: int) -> bool:
    for edge in range(graph.variable_start[first], graph.variable_start[first + 1]):
        for other in range(graph.variable_start[second], graph.variable_start[second + 1]):
            if graph.edge_check[edge] == graph.edge_check[other]:
                return True
    return False


@helper
def _add_eight_cycles(graph: Graph, paths: np.ndarray, newest: int, has_chord: bool, counts: np.ndarray) -> None:
    """Count those that the `newest` path makes with the earlier ones to the same end.

    Args:
        has_chord: Whether that end shares a check with the root.
        counts: Of the cycles, as in `CycleCounts`.
    """
    other, c1, middle, c2 = paths[newest, 0], paths[newest, 1], paths[newest, 2], paths[newest, 3]
    while other >= 0:
        c4, opposite, c3 = paths[other, 1], paths[other, 2], paths[other, 3]
        if opposite != middle and c4 != c1 and c4 != c2 and c3 != c1 and c3 != c2:
            counts[2] += 1
            counts[3] += not (has_chord or _share_a_check(graph, middle, opposite))
        other = paths[other, 0]


@kernel
def _cycles_from(graph: Graph, roots: np.ndarray, capacity: int, as_lowest: bool) -> np.ndarray:
    """Count the cycles through each root, or those in which it is lowest, by pairing paths root–c1–middle–c2–end."""
    counts = np.zeros(4, np.int64)
    variables = len(graph.variable_start) - 1
    owner, latest = np.full(variables, -1), np.zeros(variables, np.int64)
    root_of_check = np.full(len(graph.check_start) - 1, -1)
    paths = np.empty((capacity + 1, 4), np.int32)  # the previous path to the same end, c1, middle, c2
    for root in roots:
        root_checks = graph.edge_check[graph.variable_start[root] : graph.variable_start[root + 1]]
        root_of_check[root_checks] = root
        used, least = 0, root if as_lowest else 0
        for c1 in root_checks:
            for slot in range(graph.check_start[c1], graph.check_start[c1 + 1]):
                middle = graph.check_variables[slot]
                if middle < least or middle == root:
                    continue
                for edge in range(graph.variable_start[middle], graph.variable_start[middle + 1]):
                    c2 = graph.edge_check[edge]
                    if c2 == c1:
                        continue
                    counts[0] += root_of_check[c2] == root and c2 > c1
                    for end_slot in range(graph.check_start[c2], graph.check_start[c2 + 1]):
                        end = graph.check_variables[end_slot]
                        if end < least or end in (root, middle):
                            continue
                        beside_root = False
                        for end_edge in range(graph.variable_start[end], graph.variable_start[end + 1]):
                            c3 = graph.edge_check[end_edge]
                            if root_of_check[c3] == root:
                                beside_root = True
                                counts[1] += c3 > c1 and c3 != c2
                        paths[used, 0] = latest[end] if owner[end] == root else -1
                        paths[used, 1] = c1
                        paths[used, 2] = middle
                        paths[used, 3] = c2
                        owner[end], latest[end] = root, used
                        used += 1
                        _add_eight_cycles(graph, paths, used - 1, beside_root, counts)
    return counts


def girth(code: Code) -> int | None:
    """The length of the shortest cycle, or None if the graph has none."""
    period = code.coupling.chain.period if code.coupling else code.variables
    roots = np.arange(0, period, _orbit_size(code))
    return int(_shortest_cycle(code.graph, roots)) or None


@kernel
def _shortest_cycle(graph: Graph, roots: np.ndarray) -> int:
    """Search breadth first from each root, without the earlier roots. Checks are numbered after the variables."""
    variables = len(graph.variable_start) - 1
    nodes = variables + len(graph.check_start) - 1
    owner, depth = np.full(nodes, -1), np.zeros(nodes, np.int64)
    parent, queue = np.zeros(nodes, np.int64), np.zeros(nodes, np.int64)
    finished = np.zeros(nodes, np.bool_)
    shortest = 0
    for root in roots:
        owner[root], depth[root], parent[root], queue[0] = root, 0, -1, root
        head, tail = 0, 1
        while head < tail and (shortest == 0 or 2 * depth[queue[head]] + 2 < shortest):
            node = queue[head]
            head += 1
            if node < variables:
                adjacent = graph.edge_check[graph.variable_start[node] : graph.variable_start[node + 1]]
                offset = variables
            else:
                check = node - variables
                adjacent = graph.check_variables[graph.check_start[check] : graph.check_start[check + 1]]
                offset = 0
            for index in adjacent:
                other = index + offset
                if other == parent[node] or finished[other]:
                    continue
                if owner[other] != root:
                    owner[other] = root
                    depth[other] = depth[node] + 1
                    parent[other] = node
                    queue[tail] = other
                    tail += 1
                elif shortest == 0 or depth[node] + depth[other] + 1 < shortest:
                    shortest = depth[node] + depth[other] + 1
        finished[root] = True
        if shortest == 0:  # no cycle in this whole component
            finished[queue[:tail]] = True
    return shortest
