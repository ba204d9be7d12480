"""What a decoder would cost on a chip, by a count of what its definition stores and computes.

docs/decoders.md has the formulas. They rank designs, and are no estimate of area or power.
"""

from math import ceil
from typing import NamedTuple

import numpy as np

from nbsc._codes.code import Code
from nbsc._decoding.build import check_fit
from nbsc._decoding.settings import Decoder


class DecoderCost(NamedTuple):
    """Both are None for a decoder of your own."""

    decoder_memory_bits: int | None
    operations_per_iteration: int | None


class _Shape(NamedTuple):
    """`place_bits` number the edges of the largest check, and `degree` is that of the largest variable."""

    q: int
    symbol_bits: int
    variables: int
    checks: int
    edges: int
    place_bits: int
    degree: int


class _Stage(NamedTuple):
    """The bits of all beliefs and of all that the checks remember, and the operations of an iteration."""

    beliefs: int
    messages: int
    operations: int


def decoder_cost(code: Code, decoder: Decoder) -> DecoderCost:
    """The stages of a chain add their memory, and an iteration is that of the costliest."""
    check_fit(code, decoder)
    if decoder.users_stages:
        return DecoderCost(None, None)
    place_bits = (int(np.diff(code.graph.check_start).max()) - 1).bit_length()
    shape = _Shape(
        code.q, code.field.bits, code.variables, code.checks, code.edges, place_bits, int(code.degrees.max())
    )
    memory, operations = 0, 0
    for kind in decoder.kinds:
        stage = _STAGES[kind.name](shape, decoder)
        iterates = any(option.name == "schedule" for option in kind.options)
        copies = 2 if iterates and decoder.schedule == "flooding" else 1
        held = _share_held(code, decoder) if iterates else 1.0
        memory += ceil(held * (copies * stage.beliefs + stage.messages))
        operations = max(operations, stage.operations)
    return DecoderCost(memory, operations)


def _share_held(code: Code, decoder: Decoder) -> float:
    if not (decoder.window and code.coupling):
        return 1.0
    return min(decoder.window / code.coupling.length, 1.0)


def _floating_point(shape: _Shape, width: int) -> _Stage:
    message = (shape.q - 1) * width
    for_an_edge = shape.q * (2 * shape.symbol_bits + 7)
    return _Stage(shape.variables * message, shape.edges * message, shape.edges * for_an_edge)


def _sum_product(shape: _Shape, decoder: Decoder) -> _Stage:
    return _floating_point(shape, 32 if decoder.precision == "single" else 64)


def _sum_bits(shape: _Shape, decoder: Decoder) -> int:
    """Of a variable's exact sum of costs, from which a chip can take one message out again."""
    return ((shape.degree + 1) * (2**decoder.bits - 1)).bit_length()


def _min_sum(shape: _Shape, decoder: Decoder) -> _Stage:
    beliefs = shape.variables * (shape.q - 1) * (_sum_bits(shape, decoder) + 1)
    if shape.q == 2:
        return _Stage(beliefs, shape.checks * (2 * decoder.bits + shape.place_bits) + shape.edges, 8 * shape.edges)
    return _Stage(beliefs, shape.edges * shape.q * decoder.bits, shape.edges * shape.q * (6 * shape.q + 2))


def _min_max(shape: _Shape, decoder: Decoder) -> _Stage:
    q = shape.q
    of_a_check = (q - 1) * 2 * (decoder.bits + shape.place_bits)
    messages = shape.checks * of_a_check + shape.edges * shape.symbol_bits
    operations = shape.edges * 8 * q + shape.checks * 3 * (q - 1) * (q // 2 - 1)
    return _Stage(shape.variables * q * _sum_bits(shape, decoder), messages, operations)


def _flip(shape: _Shape, decoder: Decoder) -> _Stage:
    return _Stage(2 * shape.variables * shape.symbol_bits, shape.checks * shape.symbol_bits, 3 * shape.edges)


_STAGES = {
    "sum-product": _sum_product,
    "min-sum": _min_sum,
    "min-max": _min_max,
    "reference": lambda shape, _: _floating_point(shape, 64),
    "flip": _flip,
    "rescue": lambda shape, _: _floating_point(shape, 32),
}
