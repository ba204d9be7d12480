"""The arithmetic of sum-product, min-sum and min-max, as emitted vector code.

A message lists the symbols 1 to q − 1, relative to symbol 0: probability ratios for sum-product, and differences of
cost for min-sum. That of min-max has the costs of all q symbols. `times` joins entries at a variable.

Min-max has its check in trellis.py. At the others, each input goes through `enter` and `relative`, inputs `combine`
from `certain` forwards and from `empty` backwards, and each output goes through `leave` and `relative`. The steps are
this small so that they can overlap in a pipeline.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from itertools import chain

from nbsc._decoding.vector import Emitter, Value

Message = list[Value]


def hadamard(values: Iterator[Value], count: int) -> Message:
    """The transform of the next so many values. Each is taken only when it is needed."""
    if count == 1:
        return [next(values)]
    low, high = hadamard(values, count // 2), hadamard(values, count // 2)
    sums, differences = zip(*((a + b, a - b) for a, b in zip(low, high, strict=True)), strict=True)
    return [*sums, *differences]


def tournament(
    values: Iterator[Value], count: int, relation: str, better: Callable[[Value, Value], Value]
) -> tuple[Value, list[Value]]:
    """The best of the next so many values, and the bits of its index from the lowest up, as 0 or −1.

    A tie goes to the lowest index.
    """
    if count == 1:
        return next(values), []
    low, low_bits = tournament(values, count // 2, relation, better)
    high, high_bits = tournament(values, count // 2, relation, better)
    upper = high.test(relation, low)
    bits = [upper.choose(a, b).pinned() for a, b in zip(high_bits, low_bits, strict=True)]
    return better(high, low).pinned(), [*bits, upper.resize(high.width, signed=True).pinned()]


def _at_least(value: Value, positive: Value) -> Value:
    """Positive floats order like their bits, and more of the processor's ports compare integers."""
    return value.bits().max(positive.bits()).reinterpret(value.ir.type)


def _at_most(value: Value, positive: Value) -> Value:
    return value.bits().min(positive.bits()).reinterpret(value.ir.type)


class SumProduct:
    """A check multiplies Walsh-Hadamard spectra."""

    def __init__(self, emitter: Emitter, q: int, degree: int) -> None:
        self.q, single = q, emitter.width == 32
        self.one = emitter.zero.like(1.0)
        self.neutral = self.empty = [self.one] * (q - 1)
        # The inverse transform's outputs sum to q, and rounding hides anything smaller than this.
        self.smallest = self.one.like(q * 2.0 ** (-24 if single else -53))
        safe_degree, cap = (4, 2.0**56) if single else (18, 2.0**500)  # up to that degree no product overflows
        self.largest = None if degree <= safe_degree else cap

    def times(self, first: Value, second: Value) -> Value:
        return first * second if self.largest is None else _at_most(first * second, self.one.like(self.largest))

    def certain(self, symbols: Value) -> Message:
        """What a check knows of a term that is known to be `symbols`."""
        spectrum = [self.one]
        while len(spectrum) <= len(self.neutral):
            sign = (symbols & len(spectrum)).test("==", 0).choose(self.one, -1.0)
            spectrum += [sign * value for value in spectrum]
        return spectrum[1:]

    def enter(self, message: Message) -> Message:
        total, *spectrum = hadamard(chain([self.one], message), self.q)
        return [self.one / total, *spectrum]

    def combine(self, first: Message, second: Message) -> Message:
        return [a * b for a, b in zip(first, second, strict=True)]

    def leave(self, spectrum: Iterable[Value]) -> Message:
        first, *others = (_at_least(value, self.smallest) for value in hadamard(chain([self.one], spectrum), self.q))
        return [self.one / first, *others]

    def relative(self, values: Message) -> Message:
        return [value * values[0] for value in values[1:]]

    def decide(self, belief: Iterator[Value]) -> list[Value]:
        """The bits of the likeliest symbol."""
        return tournament(map(Value.bits, chain([self.one], belief)), self.q, ">", Value.max)[1]


class FixedPoint:
    """Costs are whole numbers, and what a check sends lies within `largest` of the cheapest."""

    def __init__(self, emitter: Emitter, largest: int, normalise: float, offset: int) -> None:
        """What a check sends is scaled by `normalise`, a multiple of 1/256, and then lowered by `offset`."""
        self.zero, self.largest, self.offset = emitter.zero, largest, offset
        self.taken_off = 1 - normalise

    def weakened(self, cost: Value) -> Value:
        """max(cost − ⌊(1 − normalise)·cost + ½⌋ − offset, 0), for a cost that is not negative."""
        if not self.taken_off:
            return (cost - self.offset).max(0) if self.offset else cost
        # A chain of halved sums multiplies by `kept` bit by bit, and never needs a wider number. It ends 1 too high.
        kept, whole = (1 - self.taken_off).as_integer_ratio()
        scaled = cost.like(whole // 2)
        for bit in range(whole.bit_length() - 1):
            scaled = scaled.mean_rounded_up(cost if kept >> bit & 1 else self.zero)
        return (scaled - (1 + self.offset)).max(0) if self.offset else scaled - 1


class MinMax(FixedPoint):
    """Costs are bytes that are never negative. Their sums stop at 127, so the order of adding does not matter."""

    def __init__(self, emitter: Emitter, q: int, largest: int, normalise: float, offset: int) -> None:
        """Min-max over GF(q).

        Args:
            largest, normalise, offset: As for `FixedPoint`.
        """
        super().__init__(emitter, largest, normalise, offset)
        self.neutral = [self.zero] * q

    def times(self, first: Value, second: Value) -> Value:
        return first.plus_saturating(second)

    def decide(self, belief: Iterator[Value]) -> list[Value]:
        """The bits of the cheapest symbol."""
        return tournament(belief, len(self.neutral), "<", Value.min)[1]


class MinSum(FixedPoint):
    """A check takes min-plus convolutions."""

    def __init__(self, emitter: Emitter, q: int, largest: int, normalise: float, offset: int) -> None:
        """Min-sum over GF(q).

        Args:
            largest, normalise, offset: As for `FixedPoint`.
        """
        super().__init__(emitter, largest, normalise, offset)
        self.neutral = [self.zero] * (q - 1)
        self.empty = [self.zero.like(largest)] * (q - 1)

    def times(self, first: Value, second: Value) -> Value:
        return first + second

    def certain(self, symbols: Value) -> Message:
        every = range(len(self.neutral) + 1)
        return self.relative([symbols.test("==", symbol).choose(self.zero, self.largest) for symbol in every])

    def enter(self, message: Message) -> Message:
        """Nothing is capped here: `certain` and `empty` span `largest`, and so does whatever is combined with them."""
        return [self.zero, *message]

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

    def relative(self, costs: Message) -> Message:
        return [cost - costs[0] for cost in costs[1:]]

    def decide(self, belief: Iterator[Value]) -> list[Value]:
        """The bits of the cheapest symbol."""
        return tournament(chain([self.zero], belief), len(self.neutral) + 1, "<", Value.min)[1]
