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


class GraphSize(NamedTuple):
    """`check_degree` is that of the largest check, and `degree` that of the largest variable."""

    q: int
    variables: int
    checks: int
    edges: int
    check_degree: int
    degree: int

    @property
    def symbol_bits(self) -> int:
        return self.q.bit_length() - 1

    @property
    def place_bits(self) -> int:
        """They number the edges of a check."""
        return (self.check_degree - 1).bit_length()


class _Stage(NamedTuple):
    """The bits of all beliefs and of all that the checks remember, and the operations of an iteration."""

    beliefs: int
    messages: int
    operations: int


def decoder_cost(code: Code, decoder: Decoder) -> DecoderCost:
    check_fit(code, decoder)
    degrees = int(np.diff(code.graph.check_start).max()), int(code.degrees.max())
    size = GraphSize(code.q, code.variables, code.checks, code.edges, *degrees)
    return cost_of_size(size, code.coupling.length if code.coupling else 1, decoder)


def cost_of_size(size: GraphSize, replicas: int, decoder: Decoder) -> DecoderCost:
    """The stages of a chain add their memory, and an iteration is that of the costliest."""
    if decoder.users_stages:
        return DecoderCost(None, None)
    memory, operations = 0, 0
    for kind in decoder.kinds:
        stage = _STAGES[kind.name](size, decoder)
        iterates = any(option.name == "schedule" for option in kind.options)
        copies = 2 if iterates and decoder.schedule == "flooding" else 1
        held = min(decoder.window / replicas, 1.0) if iterates and decoder.window else 1.0
        memory += ceil(held * (copies * stage.beliefs + stage.messages))
        operations = max(operations, stage.operations)
    return DecoderCost(memory, operations)


def _floating_point(size: GraphSize, width: int) -> _Stage:
    message = (size.q - 1) * width
    for_an_edge = size.q * (2 * size.symbol_bits + 7)
    return _Stage(size.variables * message, size.edges * message, size.edges * for_an_edge)


def _sum_product(size: GraphSize, decoder: Decoder) -> _Stage:
    return _floating_point(size, 32 if decoder.precision == "single" else 64)


def _sum_bits(size: GraphSize, decoder: Decoder) -> int:
    """Of a variable's exact sum of costs, from which a chip can take one message out again."""
    return ((size.degree + 1) * (2**decoder.bits - 1)).bit_length()


def _min_sum(size: GraphSize, decoder: Decoder) -> _Stage:
    beliefs = size.variables * (size.q - 1) * (_sum_bits(size, decoder) + 1)
    if size.q == 2:
        return _Stage(beliefs, size.checks * (2 * decoder.bits + size.place_bits) + size.edges, 8 * size.edges)
    return _Stage(beliefs, size.edges * size.q * decoder.bits, size.edges * size.q * (6 * size.q + 2))


def _min_max(size: GraphSize, decoder: Decoder) -> _Stage:
    q = size.q
    of_a_check = (q - 1) * 2 * (decoder.bits + size.place_bits)
    messages = size.checks * of_a_check + size.edges * size.symbol_bits
    operations = size.edges * 8 * q + size.checks * 3 * (q - 1) * (q // 2 - 1)
    return _Stage(size.variables * q * _sum_bits(size, decoder), messages, operations)


def _flip(size: GraphSize, decoder: Decoder) -> _Stage:
    return _Stage(2 * size.variables * size.symbol_bits, size.checks * size.symbol_bits, 3 * size.edges)


_STAGES = {
    "sum-product": _sum_product,
    "min-sum": _min_sum,
    "min-max": _min_max,
    "reference": lambda size, _: _floating_point(size, 64),
    "flip": _flip,
    "rescue": lambda size, _: _floating_point(size, 32),
}
