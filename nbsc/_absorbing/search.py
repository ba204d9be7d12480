"""Branch and bound over connected sets of variables, for all UGASTs that contain a root.

A node is a set and a list of blocked variables. It names candidates, one of which every larger UGAST must contain;
each is added in turn and then blocked. The bounds count open checks, those of degree 1: all but a few must be closed
by the variables still to come, so near the full size only variables on two or more open checks are worth trying.
"""

from typing import NamedTuple

import numpy as np

from nbsc._codes.code import Graph
from nbsc._jit import helper, kernel
from nbsc._random import below

PROBE_NODES = 2000  # past this many, a probe follows single paths
SPLIT_SIZE = 3  # tasks share out the nodes of this size


class SetSearch(NamedTuple):
    """One thread's memory. `degree` counts the members on each check, and `tally[d]` the checks of degree d.

    With `any_shape`, a set need not have more checks of degree 2 than of higher degrees, as a UGAST must.
    """

    any_shape: bool
    members: np.ndarray
    degree: np.ndarray
    tally: np.ndarray
    blocked: np.ndarray
    cover: np.ndarray
    touched: np.ndarray
    by_cover: np.ndarray
    candidates: np.ndarray
    open_checks: np.ndarray


class Found(NamedTuple):
    """UGASTs, one in each row: the `members`, padded with −1, the `shape` (a, d1, d2, d3), and the number of distinct
    circulant `shifts`."""

    members: np.ndarray
    shape: np.ndarray
    shifts: np.ndarray


class Size(NamedTuple):
    """Estimates of a search's `nodes` and of the `sets` that it finds, and the nodes `visited` to make them."""

    nodes: float
    sets: float
    visited: float


def list_sets(
    graph: Graph, limits: np.ndarray, p: int, roots: np.ndarray, part: int, parts: int, any_shape: bool
) -> Found:
    """One set of each circulant orbit of the UGASTs with d1 ≤ limits[a] whose lowest variable is one of the `roots`.

    The search is cut into `parts`, of which this is one.

    Args:
        p: The size of the circulants, or 1.
        part, parts: The number of this piece, and of all.
    """
    largest = len(limits) - 1
    rows = _explore(
        graph, _new_search(graph, largest, any_shape), limits, p, roots, part, parts, np.zeros(0, np.uint64)
    )[0]
    members, shape, shifts = np.split(rows, [largest, largest + 4], axis=1)
    return Found(np.ascontiguousarray(members), shape.astype(np.int16), shifts.ravel())


def probe(graph: Graph, limits: np.ndarray, p: int, roots: np.ndarray, state: np.ndarray) -> Size:
    """Knuth's estimate of what `list_sets` would take and find, from random paths through its tree.

    Args:
        limits, p, roots: As for `list_sets`.
        state: Of the random stream.
    """
    return Size(*_explore(graph, _new_search(graph, len(limits) - 1, False), limits, p, roots, 0, 1, state)[1])


def _new_search(graph: Graph, size: int, any_shape: bool) -> SetSearch:
    variables, checks = len(graph.variable_start) - 1, len(graph.check_start) - 1
    degree = int(np.diff(graph.variable_start).max())
    reach = min(size * degree * int(np.diff(graph.check_start).max()), variables) + 1
    shapes = (size, checks, size + 3, variables, variables, reach, degree + 2, (size + 1, reach), (size * degree, 2))
    return SetSearch(any_shape, *(np.zeros(shape, np.int32) for shape in shapes))


@helper
def _change(graph: Graph, search: SetSearch, variable: int, change: int) -> None:
    for edge in range(graph.variable_start[variable], graph.variable_start[variable + 1]):
        check = np.uint64(graph.edge_check[np.uint64(edge)])
        search.tally[np.uint64(search.degree[check])] -= 1
        search.degree[check] += change
        search.tally[np.uint64(search.degree[check])] += 1


@helper
def _excess(graph: Graph, search: SetSearch, variable: int) -> int:
    """How many more open checks the variable has than it tolerates; negative if fewer."""
    first, end = graph.variable_start[variable], graph.variable_start[variable + 1]
    count = 0
    for edge in range(first, end):
        count += search.degree[np.uint64(graph.edge_check[np.uint64(edge)])] == 1
    return count - graph.tolerance[variable]


@helper
def _loosest_limit(search: SetSearch, size: int, limits: np.ndarray, excess: int, dead: int, top: int) -> int:
    """The largest limit on d1 among the sizes still within reach, or −1.

    The candidates are those counted in `by_cover` up to `top`, and any number that close one check.

    Args:
        size: The set's members so far.
        excess: The open checks that its members cannot tolerate.
        dead: The open checks that no variable can close.
    """
    loosest, closed, cover, left = -1, 0, top, search.by_cover[top]
    for final in range(size + 1, len(limits)):
        while cover > 1 and left == 0:
            cover -= 1
            left = search.by_cover[cover]
        left -= 1
        closed += cover
        if closed >= max(excess, search.tally[1] - limits[final]) and dead <= limits[final]:
            loosest = max(loosest, limits[final])
    return loosest


@helper
def _list_check(graph: Graph, search: SetSearch, check: int, listed: np.ndarray, count: int) -> int:
    """Add the usable variables of a check to the candidates, and return their new number.

    Args:
        listed, count: The candidates so far.
    """
    for slot in range(graph.check_start[check], graph.check_start[check + 1]):
        variable = graph.check_variables[slot]
        if not search.blocked[variable] and search.cover[variable] >= 0:
            listed[count], search.cover[variable] = variable, -1
            count += 1
    return count


@helper
def _list_single_closings(
    graph: Graph, search: SetSearch, size: int, count: int, opened: int, weakest: tuple[int, int], may_stay_open: int
) -> int:
    """List the variables of the fewest checks that cannot all stay open, or else of every check. Returns the new count.

    Args:
        size, count: The set's members, and the candidates that are listed so far.
        opened: The checks in `open_checks`.
        weakest: The place of the member that the fewest unclosed checks would break, and how many it tolerates.
        may_stay_open: How many checks the limit on d1 allows.
    """
    listed, (place, room) = search.candidates[size], weakest
    wanted = min(room, may_stay_open) + 1
    if wanted <= opened:
        for index in range(opened):
            if wanted and (room > may_stay_open or search.open_checks[index, 1] == place):
                count = _list_check(graph, search, search.open_checks[index, 0], listed, count)
                wanted -= 1
        return count
    for index in range(size):
        member = search.members[index]
        for edge in range(graph.variable_start[member], graph.variable_start[member + 1]):
            count = _list_check(graph, search, graph.edge_check[edge], listed, count)
    return count


@helper
def _list_candidates(graph: Graph, search: SetSearch, size: int, limits: np.ndarray) -> tuple[int, int]:
    """Fill candidates[size]. Returns how many there are, and how many of them, the first, close several checks."""
    listed, cover, touched = search.candidates[size], search.cover, search.touched
    opened = reached = dead = excess = 0
    weakest, weakest_room = -1, 1 << 30  # the member that the fewest unclosed checks would break
    for index in range(size):
        member = search.members[index]
        first, end = graph.variable_start[member], graph.variable_start[member + 1]
        room, alive = np.int64(graph.tolerance[member]), 0
        for edge in range(first, end):
            check = graph.edge_check[edge]
            if search.degree[check] != 1:
                continue
            free = 0
            for slot in range(graph.check_start[check], graph.check_start[check + 1]):
                variable = np.uint64(graph.check_variables[np.uint64(slot)])
                usable = int(search.blocked[variable] == 0)
                touched[np.uint64(reached)] = variable
                reached += usable & (cover[variable] == 0)
                cover[variable] += usable
                free += usable
            if free:
                search.open_checks[opened, 0], search.open_checks[opened, 1] = check, index
                opened += 1
                alive += 1
            else:
                dead += 1
                room -= 1
        excess += max(int(alive - room), 0)
        if alive > room and room < weakest_room:
            weakest, weakest_room = index, int(room)

    top = len(search.by_cover) - 1
    for value in range(top + 1):
        search.by_cover[value] = 0
    shared = 0
    for index in range(reached):
        variable = np.uint64(touched[index])
        if cover[variable] > 1:
            search.by_cover[cover[variable]] += 1
            touched[shared] = variable
            shared += 1
        else:
            cover[variable] = 0
    count = 0
    limit = _loosest_limit(search, size, limits, excess, dead, top) if weakest_room >= 0 else -1
    for value in range(top, 1, -1):
        for index in range(shared):
            if limit >= 0 and cover[touched[index]] == value:
                listed[count], cover[touched[index]] = touched[index], -1
                count += 1
                search.by_cover[value] -= 1
                limit = _loosest_limit(search, size, limits, excess, dead, value)

    closing = count
    if limit >= 0:
        count = _list_single_closings(graph, search, size, count, opened, (weakest, weakest_room), limit - dead)
    for index in range(shared):
        cover[touched[index]] = 0
    for index in range(count):
        cover[listed[index]] = 0
    return count, closing


@helper
def _shifted_order(members: np.ndarray, size: int, shift: int, p: int) -> int:
    """Compare the set, moved back by `shift` within each circulant, with the set itself: −1, 0 or 1."""
    lowest, order = 1 << 40, 0  # the lowest variable that is in only one of the two decides
    for direction in (-1, 1):
        for index in range(size):
            moved = members[index] - members[index] % p + (members[index] + direction * shift) % p
            inside = False
            for other in range(size):
                inside |= members[other] == moved
            variable = moved if direction < 0 else members[index]
            if not inside and variable < lowest:
                lowest, order = variable, direction
    return order


@helper
def _orbit(members: np.ndarray, size: int, p: int) -> int:
    """The number of the set's distinct circulant shifts, or 0 if a lower one of them also contains the root."""
    fixed = 1
    for index in range(1, size):
        if members[index] - members[0] < p:
            order = _shifted_order(members, size, members[index] - members[0], p)
            if order < 0:
                return 0
            fixed += order == 0
    return p // fixed


@helper
def _higher_checks(search: SetSearch, size: int) -> int:
    total = 0
    for degree in range(3, size + 1):
        total += search.tally[degree]
    return total


@helper
def _is_ugast(graph: Graph, search: SetSearch, size: int, limits: np.ndarray) -> bool:
    if search.tally[1] > limits[size] or not (search.any_shape or search.tally[2] > _higher_checks(search, size)):
        return False
    fits = True
    for index in range(size):
        fits &= _excess(graph, search, search.members[index]) <= 0
    return fits


@helper
def _can_grow(search: SetSearch, size: int, limits: np.ndarray) -> bool:
    degree, possible = len(search.by_cover) - 2, False
    for final in range(size + 1, len(limits)):
        possible |= limits[final] >= 0 and search.tally[1] - limits[final] <= (final - size) * degree
    return possible


@helper
def _record(search: SetSearch, size: int, orbit: int, row: np.ndarray) -> None:
    largest = len(search.members)
    for index in range(largest):
        row[index] = search.members[index] if index < size else -1
    row[largest] = size
    row[largest + 1] = search.tally[1]
    row[largest + 2] = search.tally[2]
    row[largest + 3], row[largest + 4] = _higher_checks(search, size), orbit


@kernel
def _explore(
    graph: Graph,
    search: SetSearch,
    limits: np.ndarray,
    p: int,
    roots: np.ndarray,
    part: int,
    parts: int,
    state: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """The search behind `list_sets` and `probe`.

    A row is (members padded with −1, a, d1, d2, d3, orbit size). With a random `state` nothing is listed: each node
    tries a sample of its candidates, and the totals (nodes, sets, nodes really visited) are Knuth's estimates. The few
    candidates that close several checks lead to most sets, so they are sampled apart.

    Args:
        limits, p, roots, part, parts: As for `list_sets`.
    """
    largest = len(limits) - 1
    rows, found = np.empty((1024, largest + 5), np.int32), 0
    count = np.zeros(largest + 1, np.int64)
    closing = np.zeros(largest + 1, np.int64)
    position = np.zeros(largest + 1, np.int64)
    stride = np.ones((largest + 1, 2), np.int64)
    offset = np.zeros((largest + 1, 2), np.int64)
    weight, totals = np.ones(largest + 1), np.zeros(3)
    floor = split = 0
    for root in roots:
        for variable in range(min(floor, root), max(floor, root)):
            search.blocked[variable] = variable < root
        floor, patience = root, totals[2] + PROBE_NODES
        search.candidates[0, 0], count[0], position[0], size = root, 1, 0, 0
        while size or position[0] == 0:
            if position[size] == count[size]:
                for index in range(count[size]):
                    search.blocked[search.candidates[size, index]] = 0
                size -= 1
                _change(graph, search, search.members[size], -1)
                continue
            index = position[size]
            variable = search.members[size] = search.candidates[size, index]
            position[size] += 1
            search.blocked[variable] = 1
            split += size + 1 == SPLIT_SIZE
            if size + 1 == SPLIT_SIZE and split % parts != part:
                continue
            if len(state):
                group = int(index >= closing[size])
                if index % stride[size, group] != offset[size, group]:
                    continue
                weight[size + 1] = weight[size] * stride[size, group]
            _change(graph, search, variable, 1)
            size += 1
            count[size] = position[size] = 0
            if (size >= SPLIT_SIZE or part == 0) and _is_ugast(graph, search, size, limits):
                orbit = _orbit(search.members, size, p)
                totals[1] += orbit * weight[size]
                if orbit and not len(state):
                    if found == len(rows):
                        rows = np.concatenate((rows, rows))
                    _record(search, size, orbit, rows[found])
                    found += 1
            if _can_grow(search, size, limits):
                count[size], closing[size] = _list_candidates(graph, search, size, limits)
                totals[0] += weight[size] * (1 + count[size] / 16)
                totals[2] += 1
                if len(state):
                    if totals[2] > patience:
                        closing[size] = 0
                    stride[size, 0] = closing[size] // 8 + 1
                    stride[size, 1] = max(count[size] - closing[size], 1)
                    for group in range(2):
                        offset[size, group] = below(state, stride[size, group])
        search.blocked[root] = 0
    search.blocked[:floor] = 0
    return rows[:found], totals
