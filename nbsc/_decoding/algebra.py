"""The arithmetic of sum-product and of min-sum, as emitted vector code.

A message lists the symbols 1 to q − 1, relative to symbol 0: probability ratios for sum-product, and differences of
cost for min-sum. `times` joins messages at a variable.

At a check, each input goes through `enter` and `relative`, inputs `combine` from `certain` forwards and from `empty`
backwards, and each output goes through `leave` and `relative`. The steps are this small so that they can overlap in a
pipeline.
"""

from collections.abc import Callable
from functools import reduce

from nbsc._decoding.vector import Emitter, Value

Message = list[Value]


def _hadamard(values: Message) -> Message:
    if len(values) == 1:
        return values
    low, high = _hadamard(values[: len(values) // 2]), _hadamard(values[len(values) // 2 :])
    return [a + b for a, b in zip(low, high, strict=True)] + [a - b for a, b in zip(low, high, strict=True)]


def _tournament(values: Message, relation: str, better: Callable[[Value, Value], Value]) -> tuple[Value, list[Value]]:
    """The best value, and the bits of its index from the lowest up. A tie goes to the lowest index."""
    if len(values) == 1:
        return values[0], []
    low, low_bits = _tournament(values[: len(values) // 2], relation, better)
    high, high_bits = _tournament(values[len(values) // 2 :], relation, better)
    upper = high.test(relation, low)
    return better(high, low), [*(upper.choose(a, b) for a, b in zip(high_bits, low_bits, strict=True)), upper]


def _at_least(value: Value, positive: Value) -> Value:
    """Positive floats order like their bits, and more of the processor's ports compare integers."""
    return value.bits().max(positive.bits()).reinterpret(value.ir.type)


class SumProduct:
    """A check multiplies Walsh-Hadamard spectra."""

    def __init__(self, emitter: Emitter, q: int, degree: int) -> None:
        single = emitter.width == 32
        self.one = emitter.zero.like(1.0)
        self.neutral = self.empty = [self.one] * (q - 1)
        # The inverse transform's outputs sum to q, and rounding hides anything smaller than this.
        self.smallest = self.one.like(q * 2.0 ** (-24 if single else -53))
        safe_degree, cap = (4, 2.0**56) if single else (18, 2.0**500)  # up to that degree no product overflows
        self.largest = None if degree <= safe_degree else cap

    def times(self, first: Message, second: Message) -> Message:
        products = self.combine(first, second)
        return products if self.largest is None else [product.min(self.largest) for product in products]

    def certain(self, symbols: Value) -> Message:
        """What a check knows of a term that is known to be `symbols`."""
        spectrum = [self.one]
        while len(spectrum) <= len(self.neutral):
            sign = (symbols & len(spectrum)).test("==", 0).choose(self.one, -1.0)
            spectrum += [sign * value for value in spectrum]
        return spectrum[1:]

    def enter(self, message: Message) -> Message:
        total, *spectrum = _hadamard([self.one, *message])
        return [self.one / total, *spectrum]

    def combine(self, first: Message, second: Message) -> Message:
        return [a * b for a, b in zip(first, second, strict=True)]

    def leave(self, spectrum: Message) -> Message:
        first, *others = (_at_least(value, self.smallest) for value in _hadamard([self.one, *spectrum]))
        return [self.one / first, *others]

    def relative(self, values: Message) -> Message:
        return [value * values[0] for value in values[1:]]

    def decide(self, belief: Message) -> list[Value]:
        """The bits of the likeliest symbol."""
        return _tournament([value.bits() for value in (self.one, *belief)], ">", Value.max)[1]


class MinSum:
    """A check takes min-plus convolutions. Costs lie within `largest` of the cheapest.

    What a check sends is scaled by `normalise`, a multiple of 1/256, and then lowered by `offset`.
    """

    def __init__(self, emitter: Emitter, q: int, largest: int, normalise: float, offset: int) -> None:
        """Min-sum over GF(q).

        Args:
            largest: The highest cost.
            normalise, offset: What a check's message is scaled by, and then lowered by.
        """
        self.zero, self.largest, self.offset = emitter.zero, largest, offset
        self.taken_off = round(256 * (1 - normalise))  # in 256ths of a cost
        self.neutral = [self.zero] * (q - 1)
        self.empty = [self.zero.like(largest)] * (q - 1)

    def times(self, first: Message, second: Message) -> Message:
        return [a + b for a, b in zip(first, second, strict=True)]

    def certain(self, symbols: Value) -> Message:
        every = range(len(self.neutral) + 1)
        return self.relative([symbols.test("==", symbol).choose(self.zero, self.largest) for symbol in every])

    def enter(self, message: Message) -> Message:
        costs = [self.zero, *message]
        ceiling = reduce(Value.min, costs) + self.largest
        return [cost.min(ceiling) for cost in costs]

    def combine(self, first: Message, second: Message) -> Message:
        left, right = [self.zero, *first], [self.zero, *second]
        symbols = range(len(left))
        return self.relative([reduce(Value.min, [left[a] + right[a ^ total] for a in symbols]) for total in symbols])

    def leave(self, message: Message) -> Message:
        costs = [self.zero, *message]
        if not self.taken_off and not self.offset:
            return costs
        cheapest = reduce(Value.min, costs)
        if not self.taken_off:
            return [cost.max(cheapest + self.offset) for cost in costs]
        return [self.weakened(cost - cheapest) for cost in costs]

    def weakened(self, cost: Value) -> Value:
        """max(cost − ⌊(1 − normalise)·cost + ½⌋ − offset, 0), for a cost that is not negative."""
        if self.taken_off.bit_count() == 1 and self.taken_off > 1:  # a shift needs no wider integers
            shift = 9 - self.taken_off.bit_length()
            share = (cost + (1 << shift - 1)) >> shift
        else:
            share = ((cost.resize(2 * cost.width) * self.taken_off + 128) >> 8).resize(cost.width)
        return (cost - share - self.offset).max(0) if self.offset else cost - share

    def relative(self, costs: Message) -> Message:
        return [cost - costs[0] for cost in costs[1:]]

    def decide(self, belief: Message) -> list[Value]:
        """The bits of the cheapest symbol."""
        return _tournament([self.zero, *belief], "<", Value.min)[1]


class BinaryMinSum(MinSum):
    """The same results for q = 2 in fewer steps: a message is one signed cost, and needs no `relative`."""

    def certain(self, symbols: Value) -> Message:
        return [symbols.test("==", 0).choose(self.zero.like(self.largest), -self.largest)]

    def enter(self, message: Message) -> Message:
        return [message[0].min(self.largest).max(-self.largest)]

    def combine(self, first: Message, second: Message) -> Message:
        return [first[0].min(second[0]) - (first[0] + second[0]).min(0)]

    def leave(self, message: Message) -> Message:
        cost = message[0]
        if not self.taken_off:
            return [cost - cost.min(self.offset).max(-self.offset)]
        size = self.weakened(cost.max(0 - cost))
        return [cost.test("<", 0).choose(0 - size, size)]

    def relative(self, costs: Message) -> Message:
        return costs
