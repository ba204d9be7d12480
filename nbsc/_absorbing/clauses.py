"""The ways in which a UGAST can be a GAST, as linear equations in the logarithms of the weights.

Fix which degree-2 checks are unsatisfied, and the ratios between the terms of each higher check. Every satisfied check
then ties logarithms of its members' values together, and a solution exists exactly when the weights cancel, mod q − 1,
around every cycle. Such a conjunction is a clause. Its equations' residues are packed into 32 bits, a field each, so
the effect of a new weight on a clause is one addition.
"""

from typing import NamedTuple

import numpy as np

from nbsc._absorbing.sets import Sets
from nbsc._absorbing.subgraph import Subgraph, induce, new_subgraph, next_admissible
from nbsc._codes.code import Code, Graph
from nbsc._jit import helper, kernel

UNUSED = np.uint64(1 << 63)
MAX_RATIOS = 2500  # past this many, a set gets only the clauses of values that were seen to work
BUFFER = 1 << 20


class Packing(NamedTuple):
    """Fields of λ + 1 bits that add mod q − 1. `ones` has the lowest bit of each."""

    bits: np.uint64
    modulus: np.uint64
    ones: np.uint64


class Clauses(NamedTuple):
    """Clause c makes set `owner[c]` a GAST with `b[c]` when its `residue` is zero.

    The last three arrays have an entry for each pair of a clause and a weight in it: multiplying weight `edge[i]` of
    one replica by α adds `effect[i]` to the residue of `clause[i]`.
    """

    owner: np.ndarray
    b: np.ndarray
    residue: np.ndarray
    clause: np.ndarray
    edge: np.ndarray
    effect: np.ndarray


def packing_for(q: int) -> Packing:
    width = q.bit_length()
    return Packing(np.uint64(width - 1), np.uint64(q - 1), np.uint64(sum(1 << width * i for i in range(32 // width))))


@helper
def add(packing: Packing, first: np.uint64, second: np.uint64) -> np.uint64:
    total = first + second
    return total - (((total + packing.ones) >> packing.bits) & packing.ones) * packing.modulus


@helper
def multiple(packing: Packing, word: np.uint64, factor: int) -> np.uint64:
    total = np.uint64(0)
    while factor:
        if factor & 1:
            total = add(packing, total, word)
        word, factor = add(packing, word, word), factor >> 1
    return total


def join(parts: list[Clauses]) -> Clauses:
    offsets = np.cumsum([0] + [len(part.owner) for part in parts])
    moved = [part._replace(clause=part.clause + np.int32(offset)) for part, offset in zip(parts, offsets, strict=False)]
    return Clauses(*map(np.concatenate, zip(*moved, strict=True)))


def build_clauses(
    code: Code,
    sets: Sets,
    chosen: np.ndarray,
    deepest: np.ndarray,
    seen_in: Code | None,
    shared: np.ndarray | None = None,
) -> Clauses:
    """The clauses of the `chosen` sets, up to b = deepest[set], with their residues under the weights of `code`.

    With `seen_in`, a relabelling in which the sets have their `values`, only sets past MAX_RATIOS get clauses.
    `shared` numbers the weight of each edge of one replica, where several edges are to share one.

    Args:
        sets, chosen: UGASTs, and the places of those that get clauses.
    """
    gf, size = code.field, BUFFER
    parts: list[Clauses] = []
    logs = gf.log[code.weights]
    weight_of = code.repeated_edges if shared is None else shared[code.repeated_edges]
    tables = (logs, gf.log[(seen_in or code).weights], gf.log, gf.power, weight_of)
    sub = new_subgraph(code, sets.members.shape[1])
    while not parts or len(chosen):
        out = Clauses(
            *(np.empty(size, kind) for kind in (np.int32, np.int16, np.uint32, np.int32, np.int32, np.uint32))
        )
        done, clauses, effects = _build(
            code.graph,
            tables,
            packing_for(code.q),
            sets.members,
            sets.values,
            chosen,
            deepest,
            seen_in is not None,
            sub,
            out,
        )
        parts.append(Clauses(*(column[: clauses if index < 3 else effects].copy() for index, column in enumerate(out))))
        chosen, size = chosen[done:], size if done else 2 * size
    return join(parts)


@helper
def _span_forest(sub: Subgraph, tree: np.ndarray, effects: np.ndarray) -> None:
    """Fill tree[member] with (parent, check, end, sign). Ties that the forest does not use get the effect UNUSED."""
    size, checks = sub.extent[0], sub.extent[1]
    for member in range(size):
        tree[member, 0] = -2
    for check in range(checks):
        for end in range(sub.degree[check]):
            effects[check, end] = UNUSED if end and not sub.dropped[check] else np.uint64(0)
    queue, tail = sub.values, 0
    for root in range(size):
        if tree[root, 0] != -2:
            continue
        tree[root, 0], queue[tail], head = -1, root, tail
        tail += 1
        while head < tail:
            for check in range(checks):
                for end in range(1, sub.degree[check]):
                    near, far, sign = sub.ends[check, 0], sub.ends[check, end], 1
                    if far == queue[head]:
                        near, far, sign = far, near, -1
                    if near == queue[head] and effects[check, end] == UNUSED and tree[far, 0] == -2:
                        tree[far, 0] = near
                        tree[far, 1] = check
                        tree[far, 2] = end
                        tree[far, 3] = sign
                        effects[check, end], queue[tail] = 0, far
                        tail += 1
            head += 1


@helper
def _cycle_effects(sub: Subgraph, packing: Packing, tree: np.ndarray, effects: np.ndarray) -> None:
    """Set effects[check, end] for the tie between the check's first term and the term at `end`.

    The ties that a spanning forest does not use each close one cycle.
    """
    size, checks = sub.extent[0], sub.extent[1]
    _span_forest(sub, tree, effects)
    fields = packing.ones
    for check in range(checks):
        for end in range(1, sub.degree[check]):
            if effects[check, end] == UNUSED and not _in_tree(tree, size, check, end):
                # Past the last field further equations are left out, which only makes the clause easier to meet.
                plus = fields & (~fields + np.uint64(1))
                fields ^= plus
                minus = plus * (packing.modulus - np.uint64(1))
                effects[check, end] = plus
                for member, direction in ((sub.ends[check, 0], 1), (sub.ends[check, end], -1)):
                    while tree[member, 0] >= 0:
                        tie = (tree[member, 1], tree[member, 2])
                        effects[tie] = add(packing, effects[tie], plus if direction == tree[member, 3] else minus)
                        member = tree[member, 0]


@helper
def _in_tree(tree: np.ndarray, size: int, check: int, end: int) -> bool:
    found = False
    for member in range(size):
        found |= tree[member, 0] >= 0 and tree[member, 1] == check and tree[member, 2] == end
    return found


@helper
def _set_ratios(sub: Subgraph, number: int, power: np.ndarray, ratios: np.ndarray) -> bool:
    """Spell `number` as the logarithms of the higher checks' ratios. True if every such check's terms add to zero."""
    for check in range(sub.extent[1]):
        if sub.degree[check] > 2:
            total = 1
            for end in range(1, sub.degree[check]):
                number, ratios[check, end] = divmod(number, len(power))
                total ^= power[ratios[check, end]]
            if total:
                return False
    return True


@helper
def _note(packing: Packing, out: Clauses, first: int, used: int, clause: int, edge: int, effect: np.uint64) -> int:
    """A set can meet one weight twice, as in two replicas; the effects then add.

    Args:
        out, first, used: The clauses, where this clause's effects start in them, and how many effects they hold.
        clause, edge, effect: The entry to add. The new `used` is returned.
    """
    for index in range(first, used):
        if out.edge[index] == edge:
            out.effect[index] = add(packing, out.effect[index], effect)
            return used
    out.clause[used], out.edge[used], out.effect[used] = clause, edge, effect
    return used + 1


@kernel
def _build(
    graph: Graph,
    tables: tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray],
    packing: Packing,
    members: np.ndarray,
    values: np.ndarray,
    chosen: np.ndarray,
    deepest: np.ndarray,
    only_seen: bool,
    sub: Subgraph,
    out: Clauses,
) -> tuple[int, int, int]:
    """Fill `out` with whole sets' clauses. Returns how many sets, clauses and effects fitted.

    Args:
        tables: The weights' logarithms, those of the relabelling `seen_in`, the field's log and power, and each edge's
            weight.
        members, values: Those of all sets.
        chosen, deepest: As for `build_clauses`.
        only_seen: Whether that was given a `seen_in`.
        sub: Scratch.
    """
    logs, seen_logs, log, power, weight_of = tables
    modulus = len(power)
    tree = np.zeros((len(sub.room), 4), np.int64)
    effects = np.zeros(sub.ends.shape, np.uint64)
    ratios = np.zeros(sub.ends.shape, np.int64)
    clauses = used = 0
    for done, owner in enumerate(chosen):
        before = (done, clauses, used)
        lonely = induce(graph, members[owner], sub)
        options = 1
        for check in range(sub.extent[1]):
            for end in range(1, sub.degree[check]):
                ratios[check, end] = 0
                if sub.degree[check] > 2:
                    options = min(options * modulus, MAX_RATIOS + 1)
                    ratios[check, end] = (
                        seen_logs[sub.edges[check, end]]
                        - seen_logs[sub.edges[check, 0]]
                        + log[values[owner, sub.ends[check, end]]]
                        - log[values[owner, sub.ends[check, 0]]]
                    )
        listed = options <= MAX_RATIOS
        if (listed and only_seen) or not (listed or values[owner, 0]):
            continue
        tried = options if listed else 1
        for extra in range(deepest[owner] - lonely + 1):
            more = False
            while next_admissible(sub, extra, not more):
                more = True
                _cycle_effects(sub, packing, tree, effects)
                for number in range(tried):
                    if listed and not _set_ratios(sub, number, power, ratios):
                        continue
                    if max(used + 2 * len(sub.checks), clauses + 1) > len(out.edge):
                        return before
                    residue, first = np.uint64(0), used
                    for check in range(sub.extent[1]):
                        for end in range(1, sub.degree[check]):
                            effect = effects[check, end]
                            if effect:
                                near, far = sub.edges[check, 0], sub.edges[check, end]
                                amount = (logs[far] - logs[near] - ratios[check, end]) % modulus
                                residue = add(packing, residue, multiple(packing, effect, amount))
                                used = _note(packing, out, first, used, clauses, weight_of[far], effect)
                                opposite = multiple(packing, effect, modulus - 1)
                                used = _note(packing, out, first, used, clauses, weight_of[near], opposite)
                    out.owner[clauses] = owner
                    out.b[clauses] = lonely + extra
                    out.residue[clauses] = residue
                    clauses += 1
            if not more:
                break
    return len(chosen), clauses, used
