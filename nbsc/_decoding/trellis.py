"""A check of trellis min-max, as emitted vector code. docs/decoders.md defines it to the bit.

The algorithm is that of Lacruz, García-Herrero, Declercq and Valls, "Simplified trellis min-max decoder architecture
for nonbinary low-density parity-check codes" (IEEE Trans. VLSI Systems, 2015).

Each input is shifted so that its best symbol is 0, and any other symbol is then a deviation from the best. The check
keeps only the cheapest deviations, so its work for an edge grows with q, not with q².
"""

from collections.abc import Iterator, Sequence
from functools import partial, reduce
from operator import and_, or_
from typing import NamedTuple

from nbsc._decoding.algebra import MinMax, tournament
from nbsc._decoding.variables import Rule
from nbsc._decoding.vector import Array, Carried, Index, Value

NOWHERE = -1  # as a byte, the place after the last that a check may have
SYMBOLS_AT_ONCE = 4  # their three running values each, and one input, fit the 16 registers of AVX2


class Trellis(NamedTuple):
    """A check's scratch. Each array is one slot, with a vector for each deviation, except for `inputs`.

    Attributes:
        inputs: For each edge, a slot and then a vector for each of its `_rows`. In the end the slot has the edge's
            shifted costs, with its best symbol in place of the cost of no deviation.
        least, second, place: The two least costs among the edges, and the place of the edge that has the first.
        usual, other: What the check sends to most edges, and what to those on the cheapest path.
        one_place, other_place: The edges of that path. They are the same if it has only one.
    """

    least: Array
    second: Array
    place: Array
    usual: Array
    other: Array
    one_place: Array
    other_place: Array
    inputs: Array


def update_check(rule: Rule, check: Index) -> None:
    emitter, degree = rule.emitter, rule.first_edge(check + 1) - rule.first_edge(check)
    slots = range(rule.spec.degree, rule.spec.degree + len(Trellis._fields))
    trellis = Trellis(*(rule.spare.at(slot * rule.slot) for slot in slots))

    for index, edge in rule.edges_of(check):
        rule.prefetch(edge)
        own = trellis.inputs.at(index * _input_bytes(rule))
        for costs in rule.cases_of_reading(edge):
            _take_in(rule, costs, own)
        _bring_best_row_up(rule, own)
    missing = Carried([rule.syndrome(check)])  # what the best symbols lack to satisfy the check
    for index in emitter.loop(0, degree):
        best = _bring_best_column_first(rule, trellis.inputs.at(index * _input_bytes(rule)))
        missing.set([missing.get()[0] ^ best])

    _find_two_least(rule, trellis, degree)
    _find_cheapest_paths(rule, trellis)

    for index, edge in rule.edges_of(check):
        asked_for = _as_masks(rule, missing.get()[0] ^ trellis.inputs.at(index * _input_bytes(rule))[0])
        column_bits, row_bits = asked_for[: len(asked_for) // 2], asked_for[len(asked_for) // 2 :]
        place, half_shifted = emitter.everywhere(index), trellis.least  # which is no longer needed
        for column in zip(*_rows(rule), strict=True):
            answers = (_answer(rule, trellis, offset, place) for offset in column)
            _store(half_shifted, column, _shifted(answers, row_bits))
        rule.write(edge, partial(_with_columns_shifted, rule, half_shifted, column_bits))


def _input_bytes(rule: Rule) -> int:
    return rule.slot + len(_rows(rule)) * rule.emitter.size


def _rows(rule: Rule) -> list[list[int]]:
    """The offsets of a slot as a table. It is shifted by rows and by columns, one of which fits the registers."""
    width = 1 << len(_bits(rule)) // 2
    return [rule.natural[start : start + width] for start in range(0, rule.spec.q, width)]


def _with_columns_shifted(rule: Rule, slot: Array, bits: list[Value]) -> Iterator[Value]:
    for row in _rows(rule):
        yield from _shifted((slot[offset] for offset in row), bits)


def _store(slot: Array, offsets: Sequence[int], costs: Iterator[Value]) -> None:
    for offset, cost in zip(offsets, list(costs), strict=True):
        slot[offset] = cost


def _bits(rule: Rule) -> list[int]:
    return [1 << power for power in range(rule.spec.q.bit_length() - 1)]


def _as_byte(number: int) -> int:
    return number - 256 if number > 127 else number


def _as_masks(rule: Rule, symbols: Value) -> list[Value]:
    """Each bit of the symbols as 0 or −1, the lowest first."""
    return [(symbols & bit).test("==", bit).resize(8, signed=True).pinned() for bit in map(_as_byte, _bits(rule))]


def _shifted(costs: Iterator[Value], bits: list[Value]) -> Iterator[Value]:
    """The next costs, with a symbol added to each one's index. Its `bits` are as `_as_masks` gives them.

    The two ways to swap use different ports of the processor: on AMD's Zen, a blend takes that of a store.
    """
    if not bits:
        yield next(costs)
        return
    low, high = (list(_shifted(costs, bits[:-1])) for _ in range(2))
    swap = _swapped_by_blends if len(bits) == 1 else _swapped_by_logic
    pairs = [swap(a, b, bits[-1]) for a, b in zip(low, high, strict=True)]
    yield from (pair[half] for half in range(2) for pair in pairs)


def _swapped_by_blends(a: Value, b: Value, mask: Value) -> tuple[Value, Value]:
    chosen = mask.test("<", 0)
    return chosen.choose(b, a).pinned(), chosen.choose(a, b).pinned()


def _swapped_by_logic(a: Value, b: Value, mask: Value) -> tuple[Value, Value]:
    change = ((a ^ b) & mask).pinned()
    return a ^ change, b ^ change


def _take_in(rule: Rule, costs: Iterator[Value], slot: Array) -> None:
    """Store the costs, and after the slot the least of each row."""
    for number, row in enumerate(_rows(rule)):
        stored = []
        for offset in row:
            stored.append(next(costs))
            slot[offset] = stored[-1]
        slot[rule.slot + rule.natural[number]] = reduce(Value.min, stored)


def _bring_best_row_up(rule: Rule, slot: Array) -> None:
    """It also lowers the costs by the least, and leaves the row's first symbol after the slot."""
    rows = _rows(rule)
    least, bits = tournament((slot[rule.slot + offset] for offset in rule.natural), len(rows), "<", Value.min)
    slot[rule.slot] = _as_symbol(bits, _bits(rule)[-len(bits) :], rule.emitter.zero)
    for column in zip(*rows, strict=True):
        _store(slot, column, _shifted((slot[offset] - least for offset in column), bits))


def _bring_best_column_first(rule: Rule, slot: Array) -> Value:
    """This completes an edge's input. Returns the lowest of its cheapest symbols."""
    rows = _rows(rule)
    _, bits = tournament((slot[offset] for offset in rows[0]), len(rows[0]), "<", Value.min)
    for row in rows:
        _store(slot, row, _shifted((slot[offset] for offset in row), bits))
    best = slot[0] = _as_symbol(bits, _bits(rule), slot[rule.slot])
    return best


def _as_symbol(bits: list[Value], values: list[int], start: Value) -> Value:
    return reduce(or_, map(and_, bits, map(_as_byte, values)), start)


def _find_two_least(rule: Rule, trellis: Trellis, degree: Value) -> None:
    emitter = rule.emitter
    highest, nowhere = emitter.zero.like(rule.spec.largest), emitter.zero.like(NOWHERE)
    for start in range(1, rule.spec.q, SYMBOLS_AT_ONCE):
        offsets = rule.natural[start : start + SYMBOLS_AT_ONCE]
        running = {offset: Carried([highest, highest, nowhere]) for offset in offsets}
        counter = Carried([emitter.zero])
        for index in emitter.range(0, degree):
            here = counter.get()[0]
            for offset in offsets:
                cost = trellis.inputs.at(index * _input_bytes(rule))[offset]
                least, second, place = running[offset].get()
                place = cost.test("<", least).choose(here, place).pinned()
                second = second.min(least.max(cost)).pinned()
                running[offset].set([least.min(cost).pinned(), second, place])
            counter.set([here + 1])
        for offset in offsets:
            trellis.least[offset], trellis.second[offset], trellis.place[offset] = running[offset].get()


def _find_cheapest_paths(rule: Rule, trellis: Trellis) -> None:
    """The extra column: each deviation by itself, or as the sum of two at different edges."""
    emitter, algebra = rule.emitter, rule.algebra
    assert isinstance(algebra, MinMax)
    for top_bit in _bits(rule):
        # Of two symbols that add up to a deviation, the lower is the one without the deviation's highest bit.
        lower_parts = [part for part in range(1, rule.spec.q) if not part & top_bit]
        for deviation in emitter.loop(top_bit, 2 * top_bit):
            own = deviation * emitter.size
            alone = cheapest = trellis.least[own]
            one_place = other_place = trellis.place[own]
            for part in lower_parts:
                lower, upper = part * emitter.size, (deviation ^ part) * emitter.size
                at_one_edge = trellis.place[lower].test("==", trellis.place[upper])
                cost = trellis.least[lower].max(trellis.least[upper])
                is_cheaper = cost.test("<", cheapest) & ~at_one_edge
                cheapest = is_cheaper.choose(cost, cheapest).pinned()
                one_place = is_cheaper.choose(trellis.place[lower], one_place).pinned()
                other_place = is_cheaper.choose(trellis.place[upper], other_place).pinned()
            trellis.usual[own] = algebra.weakened(cheapest)
            trellis.other[own] = algebra.weakened(cheapest.test("<", alone).choose(alone, trellis.second[own]))
            trellis.one_place[own], trellis.other_place[own] = one_place, other_place


def _answer(rule: Rule, trellis: Trellis, offset: int, place: Value) -> Value:
    """What a deviation costs the other edges than the one at this place."""
    if not offset:
        return rule.emitter.zero
    is_on_path = trellis.one_place[offset].test("==", place) | trellis.other_place[offset].test("==", place)
    return is_on_path.choose(trellis.other[offset], trellis.usual[offset]).pinned()
