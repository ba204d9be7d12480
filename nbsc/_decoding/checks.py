"""What sum-product and min-sum do at a check, as emitted vector code.

A forward pass keeps each input and what came before it, and a backward pass joins that with what came after.
"""

from collections.abc import Iterator
from functools import partial

from nbsc._decoding.algebra import Message, MinMax, MinSum, SumProduct
from nbsc._decoding.variables import Edge, Rule
from nbsc._decoding.vector import Array, Carried, Index, Value


class _Passes:
    """The two passes of one check, with the running product in registers."""

    def __init__(self, rule: Rule, check: Index) -> None:
        assert not isinstance(rule.algebra, MinMax)
        self._rule, self.algebra = rule, rule.algebra
        self._scratch = rule.spare.at(rule.spec.degree * rule.slot)
        self._running = Carried(self.algebra.certain(rule.syndrome(check)))

    def fold(self, index: Index, entering: Message) -> Message:
        rule, entered = self._rule, self.algebra.relative(entering)
        kept = self._scratch.at(index * (2 * rule.slot))
        rule.store(kept, entered)
        rule.store(kept.at(rule.slot), self._running.get())
        self._running.set(self.algebra.combine(self._running.get(), entered))
        return []

    def turn(self) -> None:
        self._running.set(self.algebra.empty)

    def unfold(self, index: Index) -> Message:
        """What the other edges than this one say together."""
        rule, kept = self._rule, self._scratch.at(index * (2 * self._rule.slot))
        others = self.algebra.combine(rule.load(kept.at(rule.slot)), self._running.get())
        self._running.set(self.algebra.combine(self._running.get(), rule.load(kept)))
        return others


def update_check(rule: Rule, check: Index) -> None:
    passes = _Passes(rule, check)
    algebra = passes.algebra
    for index, edge in rule.edges_of(check):
        rule.prefetch(edge)
        passes.fold(index, algebra.enter(rule.read(edge)))
    passes.turn()
    for index, edge in rule.edges_of(check, backwards=True):
        rule.write(edge, algebra.relative(algebra.leave(passes.unfold(index))).copy)


def update_pipelined_check(rule: Rule, check: Index) -> None:
    """The same, with the steps of neighbouring edges overlapping. It hides the divisions of small fields."""
    passes, first = _Passes(rule, check), rule.first_edge(check)
    algebra, degree = passes.algebra, rule.first_edge(check + 1) - first

    def gather(index: Index, _: Message) -> Message:
        return rule.read(Edge(rule, first + index))

    def unfold(back: Index, _: Message) -> Message:
        return passes.unfold(degree - back - 1)

    def scatter(back: Index, leaving: Message) -> Message:
        rule.write(Edge(rule, first + degree - back - 1), algebra.relative(leaving).copy)
        return []

    rule.emitter.pipeline(degree, [gather, lambda _, message: algebra.enter(message), passes.fold])
    passes.turn()
    rule.emitter.pipeline(degree, [unfold, lambda _, others: algebra.leave(others), scatter])


def update_large_check(rule: Rule, check: Index) -> None:
    """The same for sum-product where a message fills the registers: the running products stay in memory."""
    algebra = rule.algebra
    assert isinstance(algebra, SumProduct)
    later = rule.spare.at(rule.spec.degree * rule.slot)
    pairs = later.at(rule.slot)  # for each edge, the product of the earlier spectra and then its own
    rule.store(pairs, algebra.certain(rule.syndrome(check)))
    rule.store(later, algebra.empty)

    for index, edge in rule.edges_of(check):
        rule.prefetch(edge)
        scale, *spectrum = algebra.enter(rule.read(edge))
        earlier = pairs.at(index * (2 * rule.slot))
        for offset, unscaled in zip(rule.natural, spectrum, strict=True):
            own = earlier[rule.slot + offset] = unscaled * scale
            earlier[2 * rule.slot + offset] = earlier[offset] * own

    def others(earlier: Array) -> Iterator[Value]:
        for offset in rule.natural:
            after = later[offset]
            later[offset] = after * earlier[rule.slot + offset]
            yield earlier[offset] * after

    def scaled(scale: Value, *values: Value) -> Iterator[Value]:
        return (value * scale for value in values)

    for index, edge in rule.edges_of(check, backwards=True):
        rule.write(edge, partial(scaled, *algebra.leave(others(pairs.at(index * (2 * rule.slot))))))


def update_binary_check(rule: Rule, check: Index) -> None:
    """Binary min-sum in fewer steps. A message is one signed cost, so the two least sizes and the signs tell all."""
    emitter, algebra = rule.emitter, rule.algebra
    assert isinstance(algebra, MinSum)
    inputs, highest = rule.spare.at(rule.spec.degree * rule.slot), emitter.zero.like(rule.spec.largest)
    running = Carried([highest, highest, 0 - rule.syndrome(check).resize(emitter.width)])
    for index, edge in rule.edges_of(check):
        cost = inputs[index * rule.slot] = rule.read(edge)[0]
        least, second, signs = running.get()
        running.set([least.min(abs(cost)), second.min(least.max(abs(cost))), signs ^ cost])

    least, second, signs = running.get()
    usual, other = algebra.weakened(least), algebra.weakened(second)
    for index, edge in rule.edges_of(check):
        cost = inputs[index * rule.slot]
        size = abs(cost).test("==", least).choose(other, usual)
        negative = (signs ^ cost).test("<", 0).resize(emitter.width, signed=True).pinned()
        rule.write(edge, [(size ^ negative) - negative].copy)
