"""One sweep over the checks, for all lanes at once, as code that is emitted for a `KernelSpec`."""

from typing import Any

from llvmlite import ir

from nbsc._decoding.algebra import BinaryMinSum, Message, MinSum, SumProduct
from nbsc._decoding.layout import ARRAYS, KernelSpec
from nbsc._decoding.variables import Edge, Flooding, Layered, Rule, Windowed
from nbsc._decoding.vector import INDEX, INT32, Carried, Emitter, Index, Value
from nbsc._decoding.windows import END_CHECK, END_VARIABLE, FIRST_CHECK, FIRST_VARIABLE

_SCHEDULES: dict[str, Any] = {"window": Windowed, "layered": Layered, "flooding": Flooding}


def _update_check(rule: Rule, check: Index, first: Value, degree: Value) -> None:
    """A forward pass keeps each input and what came before it; a backward pass joins that with what came after."""
    emitter, algebra, spec = rule.emitter, rule.algebra, rule.spec
    scratch = rule.spare.at(spec.degree * rule.slot)
    # The decoder looks for the error pattern, so the check's terms must add up to the frame's syndrome.
    running = Carried(algebra.certain(rule.arrays["syndromes"].at(check * spec.lanes, emitter.bytes)[0]))

    def gather(index: Index, _: Message) -> Message:
        return rule.read(Edge(rule, first + index))

    def fold(index: Index, entering: Message) -> Message:
        entered, kept = algebra.relative(entering), scratch.at(index * (2 * rule.slot))
        rule.store(kept, entered)
        rule.store(kept.at(rule.slot), running.get())
        running.set(algebra.combine(running.get(), entered))
        return []

    def unfold(back: Index, _: Message) -> Message:
        kept = scratch.at((degree - back - 1) * (2 * rule.slot))
        others = algebra.combine(rule.load(kept.at(rule.slot)), running.get())
        running.set(algebra.combine(running.get(), rule.load(kept)))
        return others

    def scatter(back: Index, leaving: Message) -> Message:
        rule.write(Edge(rule, first + degree - back - 1), algebra.relative(leaving))
        return []

    emitter.pipeline(degree, [gather, lambda _, message: algebra.enter(message), fold], overlap=spec.pipelined)
    running.set(algebra.empty)
    emitter.pipeline(degree, [unfold, lambda _, others: algebra.leave(others), scatter], overlap=spec.pipelined)


def emit_sweep(builder: Any, spec: KernelSpec, addresses: Value, row: Value) -> None:
    """`addresses` points at those of ARRAYS, and `row` at a row of `sweeps`."""
    emitter = Emitter(builder, spec.element, spec.lanes)
    table, bounds = emitter.array(addresses, INDEX), emitter.array(row, INDEX)
    arrays = {name: emitter.array(table[8 * index]) for index, name in enumerate(ARRAYS)}
    min_sum = BinaryMinSum if spec.q == 2 else MinSum
    algebra = (
        min_sum(emitter, spec.q, spec.largest, spec.normalise, spec.offset)
        if spec.largest
        else SumProduct(emitter, spec.q, spec.degree)
    )
    schedule = _SCHEDULES["window" if spec.window else spec.schedule]
    rule = schedule(emitter, spec, algebra, arrays)
    first_check, end_check = bounds[8 * FIRST_CHECK], bounds[8 * END_CHECK]
    variables = bounds[8 * FIRST_VARIABLE], bounds[8 * END_VARIABLE]

    def first_edge(check: Index) -> Value:
        return arrays["check_start"].at(check * 4, INT32)[0].resize(64)

    with emitter.without_denormals():
        # Most sweeps of a slow frame have no new frame beside them; small fields get a second loop for those.
        refilled = rule.continuing.reinterpret(ir.IntType(spec.lanes)).test("!=", -1).resize(8)
        has_second_loop = (spec.pipelined or spec.q == 2) and not spec.window
        cases = [0, 1] if has_second_loop else [1]
        for case in emitter.cases(refilled, cases):
            rule.refilled = bool(case)
            for check in emitter.range(first_check, end_check):
                first = first_edge(check)
                degree = first_edge(check + 1) - first
                with builder.if_then(degree.test(">", 0).ir, likely=True):
                    _update_check(rule, check, first, degree)
        rule.finish((first_edge(first_check), first_edge(end_check)), variables)
