"""One sweep over the checks, for all lanes at once, as code that is emitted for a `KernelSpec`."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir

from nbsc._decoding import checks, trellis
from nbsc._decoding.algebra import MinMax, MinSum, SumProduct
from nbsc._decoding.layout import ARRAYS, LARGE_FIELD, KernelSpec
from nbsc._decoding.variables import Flooding, Layered, Rule, Windowed
from nbsc._decoding.vector import INDEX, Emitter, Index, Value
from nbsc._decoding.windows import END_CHECK, END_VARIABLE, FIRST_CHECK, FIRST_VARIABLE

_SCHEDULES: dict[str, Any] = {"window": Windowed, "layered": Layered, "flooding": Flooding}


def _check_update_of(spec: KernelSpec) -> Callable[[Rule, Index], None]:
    if spec.algorithm == "min-max":
        return trellis.update_check
    if spec.algorithm == "min-sum":
        return checks.update_binary_check if spec.q == 2 else checks.update_check
    if spec.pipelined:
        return checks.update_pipelined_check
    return checks.update_large_check if spec.q >= LARGE_FIELD else checks.update_check


def _algebra_of(emitter: Emitter, spec: KernelSpec) -> SumProduct | MinSum | MinMax:
    if spec.algorithm == "sum-product":
        return SumProduct(emitter, spec.q, spec.degree)
    fixed_point = MinMax if spec.algorithm == "min-max" else MinSum
    return fixed_point(emitter, spec.q, spec.largest, spec.normalise, spec.offset)


def emit_sweep(builder: Any, spec: KernelSpec, addresses: Value, row: Value) -> None:
    """`addresses` points at those of ARRAYS, and `row` at a row of `sweeps`."""
    emitter = Emitter(builder, spec.element, spec.lanes)
    table, bounds = emitter.array(addresses, INDEX), emitter.array(row, INDEX)
    arrays = {name: emitter.array(table[8 * index]) for index, name in enumerate(ARRAYS)}
    algebra = _algebra_of(emitter, spec)
    update_check = _check_update_of(spec)
    schedule = _SCHEDULES["window" if spec.window else spec.schedule]
    rule = schedule(emitter, spec, algebra, arrays)
    first_check, end_check = bounds[8 * FIRST_CHECK], bounds[8 * END_CHECK]
    variables = bounds[8 * FIRST_VARIABLE], bounds[8 * END_VARIABLE]

    with emitter.without_denormals():
        # Most sweeps of a slow frame have no new frame beside them; small fields get a second loop for those.
        refilled = rule.continuing.reinterpret(ir.IntType(spec.lanes)).test("!=", -1).resize(8)
        has_second_loop = spec.q <= (4 if spec.algorithm == "min-sum" else LARGE_FIELD) and not spec.window
        cases = [0, 1] if has_second_loop else [1]
        for case in emitter.cases(refilled, cases):
            rule.refilled = bool(case)
            for check in emitter.range(first_check, end_check):
                with builder.if_then(rule.first_edge(check + 1).test(">", rule.first_edge(check)).ir, likely=True):
                    update_check(rule, check)
        rule.finish((rule.first_edge(first_check), rule.first_edge(end_check)), variables)
