"""One sweep of symbol flipping, as emitted code on 256 frames at once: each bit of a vector is one frame.

A check with syndrome s asks its neighbour on an edge of weight w to change by s / w. Every bit of that is the parity
of some bits of s. So a check keeps all q − 1 such parities as planes, and an edge just picks some of them.
"""

from functools import reduce
from operator import and_, or_, xor
from typing import Any, NamedTuple

from llvmlite import ir

from nbsc._decoding.vector import INDEX, INT32, Array, Emitter, Value

FRAMES = 256
VECTOR = FRAMES // 8  # bytes
RULES = UNANIMOUS, UNOPPOSED, MAJORITY, RETRACT, LOAD = range(5)  # LOAD only adds up the syndrome of the errors
ARRAYS = ("variable_start", "picks", "updates", "planes", "plausible", "flips", "errors", "scratch")


class FlipSpec(NamedTuple):
    """What is compiled into a sweep: the field, and the degrees of the variables that may flip."""

    q: int
    degrees: tuple[int, ...]


def _at_least(votes: list[Value], needed: int) -> Value:
    """The frames in which at least so many of the votes are set."""
    reached = [votes[0].like(-1)] + [votes[0].like(0)] * needed
    for vote in votes:
        reached = [reached[0], *(reached[count] | reached[count - 1] & vote for count in range(1, needed + 1))]
    return reached[needed]


def _equals(planes: list[Value], value: int) -> Value:
    return reduce(and_, [plane if value >> bit & 1 else ~plane for bit, plane in enumerate(planes)])


def _unanimous_flips(asked: list[list[Value]]) -> list[Value]:
    """The bit planes of the change that all checks ask for."""
    disputed = reduce(or_, [own ^ first for planes in asked[1:] for own, first in zip(planes, asked[0], strict=True)])
    return [plane & ~disputed for plane in asked[0]]


def _flips_of(rule: int, asked: list[list[Value]], allowed: list[Value]) -> list[Value]:
    """The bit planes of a variable's change. `asked[edge]` is what a check asks for, and allowed[e − 1] may make e."""
    degree, bits = len(asked), len(asked[0])
    unopposed = reduce(and_, [reduce(or_, planes) for planes in asked])
    change, taken = [unopposed.like(0)] * bits, unopposed.like(0)
    for error in range(1, 1 << bits):
        votes = [_equals(planes, error) for planes in asked]
        chosen = reduce(and_, votes)
        if rule == UNOPPOSED:
            chosen |= _at_least(votes, max((degree + 1) // 2, 2)) & unopposed & allowed[error - 1] & ~taken
        else:
            chosen |= _at_least(votes, degree // 2 + 1) & allowed[error - 1]
        taken |= chosen
        change = [plane | chosen if error >> bit & 1 else plane for bit, plane in enumerate(change)]
    return change


def _visit(emitter: Emitter, arrays: dict[str, Array], q: int, rule: int, degree: int, place: dict[str, Any]) -> None:
    """Emit the visit to one variable.

    Args:
        arrays: The kernel's, by name.
        rule: When a symbol is flipped.
        degree, place: The variable's degree, and the numbers of itself and of its first edge.
    """
    bits, planes, first = q.bit_length() - 1, arrays["planes"], place["first edge"]
    if rule == LOAD:
        errors = arrays["errors"].at(place["variable"] * (bits * VECTOR))
        _add_to_checks(arrays, q, [errors[bit * VECTOR] for bit in range(bits)], first, degree)
        return
    picks = arrays["picks"].at(first * (4 * bits), INT32)
    asked = [[planes[picks[4 * (edge * bits + bit)].resize(64)] for bit in range(bits)] for edge in range(degree)]
    if rule == UNANIMOUS:
        _change(emitter, arrays, q, rule, asked, place)
        return
    # The other rules come when few errors are left, and most variables have nothing to do in any frame.
    with _if_any(emitter, _at_least([reduce(or_, planes) for planes in asked], 1 if rule == RETRACT else 2)):
        _change(emitter, arrays, q, rule, asked, place)


def _if_any(emitter: Emitter, frames: Value) -> Any:
    return emitter.builder.if_then(frames.reinterpret(ir.IntType(FRAMES)).test("!=", 0).ir, likely=False)


def _change(
    emitter: Emitter, arrays: dict[str, Array], q: int, rule: int, asked: list[list[Value]], place: dict[str, Any]
) -> None:
    """Flip a variable in the frames where the rule says so, and update its checks.

    Args:
        asked: For each of its checks, the bit planes of the change that would satisfy it.
        arrays, rule, place: As for `_visit`.
    """
    bits = q.bit_length() - 1
    own = arrays["flips"].at(place["variable"] * (bits * VECTOR))
    flips = [own[bit * VECTOR] for bit in range(bits)]
    untouched = ~reduce(or_, flips)
    plausible = arrays["plausible"].at(place["variable"] * VECTOR)
    lenient = arrays["scratch"][0]
    allowed = [
        plausible[place["variables"] * (VECTOR * (error - 1))] & untouched | _equals(flips, error) | lenient
        for error in range(1, q)
    ]
    if rule == RETRACT:
        change = [plane & reduce(or_, [reduce(or_, planes) for planes in asked]) for plane in flips]
    elif rule == UNANIMOUS:
        change = _unanimous_flips(asked)
    else:
        change = _flips_of(rule, asked, allowed)
    with _if_any(emitter, reduce(or_, change)):
        for bit in range(bits):
            own[bit * VECTOR] = flips[bit] ^ change[bit]
        _add_to_checks(arrays, q, change, place["first edge"], len(asked))


def _add_to_checks(arrays: dict[str, Array], q: int, change: list[Value], first_edge: Value, degree: int) -> None:
    """Add a variable's change, times each edge's weight, to the syndromes of its checks.

    Args:
        change: Its bit planes.
        first_edge, degree: The variable's.
    """
    for mask in range(1, q):
        arrays["scratch"][mask * VECTOR] = reduce(xor, [plane for bit, plane in enumerate(change) if mask >> bit & 1])
    for edge in range(degree):
        # The check's offset, then each plane's source.
        update = arrays["updates"].at((first_edge + edge) * (4 * q), INT32)
        check = arrays["planes"].at(update[0].resize(64))
        for mask in range(1, q):
            check[(mask - 1) * VECTOR] ^= arrays["scratch"][update[4 * mask].resize(64)]


def emit_flip_sweep(builder: Any, spec: FlipSpec, addresses: Value, arguments: Value) -> None:
    """`addresses` points at those of ARRAYS, and `arguments` at the rule, the number of variables and the direction.

    The first vector of `scratch` has all bits set in a lenient sweep, and none otherwise.
    """
    emitter = Emitter(builder, "int16", FRAMES // 16)
    table, given = emitter.array(addresses, INDEX), emitter.array(arguments, INDEX)
    arrays = {name: emitter.array(table[8 * index]) for index, name in enumerate(ARRAYS)}
    variables, backwards = given[8], given[16].test("!=", 0)
    for rule in emitter.cases(given[0], RULES):
        for step in emitter.range(0, variables):
            variable = backwards.choose(variables - step - 1, step)
            start = arrays["variable_start"].at(variable * 4, INT32)
            place = {"variable": variable, "variables": variables, "first edge": start[0].resize(64)}
            for degree in emitter.cases(start[4] - start[0], (*spec.degrees, 0)):
                if degree:
                    _visit(emitter, arrays, spec.q, rule, degree, place)
                elif rule == LOAD:  # a variable that never flips still has its errors
                    for edge in emitter.range(start[0].resize(64), start[4].resize(64)):
                        _visit(emitter, arrays, spec.q, LOAD, 1, place | {"first edge": edge})


def emit_transpose(builder: Any, rows: int, addresses: Value, arguments: Value) -> None:
    """Transpose a table of 16 `rows` of 16-bit numbers. `addresses` points at its address, and then at the result's.

    `arguments` points at the length of a row, a multiple of 16. Interleaving the two halves of a square's rows, four
    times over, transposes it.
    """
    emitter = Emitter(builder, "int16", rows)
    table, length = emitter.array(addresses, INDEX), emitter.array(arguments, INDEX)[0]
    source, target, half = emitter.array(table[0]), emitter.array(table[8]), rows // 2
    halves = [[first + index // 2 + index % 2 * rows for index in range(rows)] for first in (0, half)]
    for square in emitter.range(0, length / rows):
        vectors = [source[length * (2 * row) + square * VECTOR] for row in range(rows)]
        for _ in range(rows.bit_length() - 1):
            vectors = [vectors[row].lanes(vectors[row + half], order) for row in range(half) for order in halves]
        for row, vector in enumerate(vectors):
            target[(square * rows + row) * VECTOR] = vector
