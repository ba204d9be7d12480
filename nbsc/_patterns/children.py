"""The kernel of the beam search: the children of some patterns, their ranks, and keys that tell duplicates.

A child adds one symbol at an unsatisfied check, with the value that satisfies that check.
"""

from typing import NamedTuple

import numpy as np

from nbsc._codes.code import Graph
from nbsc._jit import helper, kernel
from nbsc._random import mix

TIE_BREAK = 1e-3  # nats, at most. Without it, all patterns of a binary code with the same b would tie.
MOST_CHILDREN = 4096  # of one pattern
_index = np.uint64


class Space(NamedTuple):
    """The code in which patterns grow.

    Attributes:
        by_multiple: [e, m − 1]: the overlap of the error m·e, over the greatest overlap.
        punctured_gain: The logarithm of a punctured symbol's overlap, which is 1, on the same scale.
        check_penalty: Nats off a pattern's rank for each unsatisfied check.
        closing_bonus: Nats onto it if one more symbol can satisfy two checks at once.
        bonuses: [variable]: nats onto the rank of a pattern that holds it.
        left_out: [variable]: whether it is never added to a pattern.
        places: [variable]: its orbit under the shifts, its replica, and its place within the circulant.
        p, ring: Places within the circulant, and replicas, are counted modulo these.
        span: The most replicas that a pattern may stretch over.
    """

    graph: Graph
    weights: np.ndarray
    product: np.ndarray
    inverse: np.ndarray
    by_multiple: np.ndarray
    punctured: np.ndarray
    punctured_gain: float
    check_penalty: float
    closing_bonus: float
    bonuses: np.ndarray
    left_out: np.ndarray
    places: np.ndarray
    p: int
    ring: int
    span: int


class Beam(NamedTuple):
    """Patterns of one size, one in each row. Multiples and shifts of a pattern have the same key."""

    members: np.ndarray
    values: np.ndarray
    unsatisfied: np.ndarray
    log_masses: np.ndarray
    keys: np.ndarray


class Children(NamedTuple):
    """Each is the row `parents` of a beam, with one more symbol."""

    parents: np.ndarray
    variables: np.ndarray
    values: np.ndarray
    unsatisfied: np.ndarray
    log_masses: np.ndarray
    ranks: np.ndarray
    keys: np.ndarray

    @classmethod
    def room_for(cls, count: int) -> "Children":
        types = (np.int32, np.int32, np.uint8, np.int32, np.float32, np.float64, np.uint64)
        return cls(*(np.empty(count, each) for each in types))

    def take(self, chosen: np.ndarray | slice) -> "Children":
        return Children(*(column[chosen] for column in self))


class _Scratch(NamedTuple):
    """What is known of the pattern in hand.

    Attributes:
        claims: [check · q + term]: the serial number of the last child that added this term to this check.
        variables, values, unsatisfied, closes: Its children.
        products: Its overlap, for each multiple.
        log_masses: [e]: the log mass of a child with the value e, or NaN until that is needed.
    """

    syndrome: np.ndarray
    is_member: np.ndarray
    open_checks: np.ndarray
    claims: np.ndarray
    variables: np.ndarray
    values: np.ndarray
    unsatisfied: np.ndarray
    closes: np.ndarray
    products: np.ndarray
    log_masses: np.ndarray


@helper
def _toggle(space: Space, members: np.ndarray, values: np.ndarray, scratch: _Scratch) -> None:
    """Add a pattern to the syndrome and mark its members. A second call undoes the first."""
    graph = space.graph
    for place in range(len(members)):
        variable = _index(members[place])
        scratch.is_member[variable] = not scratch.is_member[variable]
        for edge in range(_index(graph.variable_start[variable]), _index(graph.variable_start[variable + _index(1)])):
            scratch.syndrome[_index(graph.edge_check[edge])] ^= space.product[values[place], space.weights[edge]]


@helper
def _find_open_checks(graph: Graph, members: np.ndarray, scratch: _Scratch) -> int:
    count = 0
    for member in members:
        variable = _index(member)
        for edge in range(_index(graph.variable_start[variable]), _index(graph.variable_start[variable + _index(1)])):
            check = graph.edge_check[edge]
            if scratch.syndrome[_index(check)]:
                is_new = True
                for earlier in range(count):
                    is_new &= scratch.open_checks[earlier] != check
                scratch.open_checks[count] = check
                count += is_new
    return count


@helper
def _find_children(space: Space, members: np.ndarray, first_serial: int, scratch: _Scratch) -> int:
    """List the children in `scratch`. Two that add the same term to a check can close a cycle together."""
    graph, q = space.graph, _index(len(space.product))
    lowest = highest = space.places[members[0], 1]
    for member in members:
        lowest, highest = min(lowest, space.places[member, 1]), max(highest, space.places[member, 1])
    open_count = _find_open_checks(graph, members, scratch)
    count = 0
    for check in scratch.open_checks[:open_count]:
        serial_at_check, wanted = first_serial + count, scratch.syndrome[check]
        last_slot = min(graph.check_start[check + 1], graph.check_start[check] + MOST_CHILDREN - count)
        for slot in range(_index(graph.check_start[check]), _index(last_slot)):
            variable = _index(graph.check_variables[slot])
            if space.left_out[variable] or scratch.is_member[variable]:
                continue
            replica = space.places[variable, 1]
            if replica - lowest >= space.span or highest - replica >= space.span:
                continue
            value = space.product[wanted, space.inverse[space.weights[_index(graph.check_edges[slot])]]]
            unsatisfied, closes = open_count, False
            last_edge = graph.variable_start[variable + _index(1)]
            for edge in range(_index(graph.variable_start[variable]), _index(last_edge)):
                other, term = _index(graph.edge_check[edge]), space.product[value, space.weights[edge]]
                before = scratch.syndrome[other]
                if before:
                    unsatisfied -= before == term
                    continue
                unsatisfied += 1
                claim = scratch.claims[other * q + term]
                if first_serial <= claim < serial_at_check and scratch.variables[claim - first_serial] != variable:
                    closes = scratch.closes[claim - first_serial] = True
                scratch.claims[other * q + term] = first_serial + count
            child = _index(count)
            scratch.variables[child], scratch.values[child] = variable, value
            scratch.unsatisfied[child], scratch.closes[child] = unsatisfied, closes
            count += 1
    return count


@helper
def _weigh(space: Space, members: np.ndarray, values: np.ndarray, scratch: _Scratch) -> float:
    """Fill in a pattern's `products`. Returns what its punctured members add to their logarithm."""
    gain = 0.0
    for multiple in range(len(scratch.products)):
        scratch.products[multiple] = 1
        scratch.log_masses[multiple + 1] = np.nan
    for place in range(len(members)):
        if space.punctured[members[place]]:
            gain += space.punctured_gain
            continue
        factors = space.by_multiple[values[place]]
        for multiple in range(len(factors)):
            scratch.products[multiple] *= factors[multiple]
    return gain


@helper
def _log_mass_with(space: Space, value: int, scratch: _Scratch) -> float:
    if np.isnan(scratch.log_masses[value]):
        mass = 0.0
        for multiple in range(len(scratch.products)):
            mass += scratch.products[multiple] * space.by_multiple[value, multiple]
        scratch.log_masses[value] = np.log(mass)
    return scratch.log_masses[value]


@helper
def _pair_key(space: Space, one: int, one_value: int, other: int, other_value: int) -> np.uint64:
    """A hash of how one member lies to another, which no shift and no multiple changes.

    Args:
        one, one_value, other, other_value: The two variables, each with its value.
    """
    places = space.places
    replicas, turn = places[other, 1] - places[one, 1], places[other, 2] - places[one, 2]
    replicas += space.ring if replicas < 0 else 0
    turn += space.p if turn < 0 else 0
    ratio = space.product[other_value, space.inverse[one_value]]
    orbits = _index(places[one, 0]) << _index(42) | _index(places[other, 0]) << _index(21)
    return mix(orbits + _index(replicas * space.p + turn) * _index(0x9E3779B97F4A7C15) + _index(ratio))


@helper
def _key_with(space: Space, beam: Beam, parent: int, variable: int, value: int) -> np.uint64:
    """A pattern's key is the sum of the hashes of all its ordered pairs.

    Args:
        parent: Its place in the `beam`.
        variable, value: The member that is added.
    """
    key = beam.keys[parent]
    for place in range(beam.members.shape[1]):
        member, own = _index(beam.members[parent, place]), beam.values[parent, place]
        key += _pair_key(space, member, own, _index(variable), value)
        key += _pair_key(space, _index(variable), value, member, own)
    return key


@kernel
def find_children(space: Space, beam: Beam, parents: np.ndarray, least_rank: float, found: Children) -> int:
    """Put the children of these rows that rank above `least_rank` into `found`, while it has room. Returns how many.

    Args:
        parents: Places in the `beam`.
    """
    checks, q = len(space.graph.check_start) - 1, len(space.product)
    scratch = _Scratch(
        np.zeros(checks, np.uint8),
        np.zeros(len(space.punctured), np.bool_),
        np.zeros(checks + 1, np.int32),
        np.full(checks * q, -1, np.int64),
        np.zeros(MOST_CHILDREN, np.uint32),
        np.zeros(MOST_CHILDREN, np.uint8),
        np.zeros(MOST_CHILDREN, np.int32),
        np.zeros(MOST_CHILDREN, np.bool_),
        np.zeros(q - 1),
        np.zeros(q),
    )
    return _fill(space, beam, parents, least_rank, found, scratch)


@helper
def _fill(space: Space, beam: Beam, parents: np.ndarray, least_rank: float, found: Children, scratch: _Scratch) -> int:
    """The work of `find_children`, which has made the `scratch`.

    Args:
        parents, least_rank, found: As for `find_children`.
    """
    count = serial = 0
    for parent in parents:
        members, values = beam.members[parent], beam.values[parent]
        _toggle(space, members, values, scratch)
        children = _find_children(space, members, serial, scratch)
        _toggle(space, members, values, scratch)
        serial += children
        is_weighed, gain, bonus = False, 0.0, 0.0
        for member in members:
            bonus += space.bonuses[member]
        for child in range(children):
            variable, value = scratch.variables[child], scratch.values[child]
            shape = space.closing_bonus * scratch.closes[child] - space.check_penalty * scratch.unsatisfied[child]
            shape += bonus + space.bonuses[variable]
            log_mass = np.float64(beam.log_masses[parent])
            if space.punctured[variable]:
                log_mass += space.punctured_gain
            elif log_mass + shape + TIE_BREAK > least_rank:  # a further symbol can only lower the mass
                if not is_weighed:
                    is_weighed, gain = True, _weigh(space, members, values, scratch)
                log_mass = gain + _log_mass_with(space, value, scratch)
            else:
                continue
            chance = np.int64(mix(beam.keys[parent] + _index(variable)) >> _index(12)) * 2.0**-52
            rank = log_mass + shape + TIE_BREAK * chance
            if rank > least_rank:
                if count == len(found.ranks):
                    return count
                found.parents[count], found.variables[count], found.values[count] = parent, variable, value
                found.unsatisfied[count] = scratch.unsatisfied[child]
                found.log_masses[count], found.ranks[count] = log_mass, rank
                found.keys[count] = _key_with(space, beam, parent, variable, value)
                count += 1
    return count
