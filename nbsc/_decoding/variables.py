"""What each schedule does at a variable, as emitted vector code.

`read` gives the message into a check, and `write` takes the check's answer. No rule divides an old message out of a
running product, so rounding and clipping never build up. Messages at a check are in the check's order of symbols:
the edge's weight is folded into the offsets at which they are loaded and stored.

A large field's message fills all registers. So each rule finishes one entry before it loads the next.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import reduce

from llvmlite import ir

from nbsc._decoding.algebra import Message, MinMax, MinSum, SumProduct
from nbsc._decoding.layout import (
    FIRST,
    LAST,
    ONLY,
    OTHER_DEGREE,
    PLACES,
    PREFETCH_DISTANCE,
    TABLE_BYTES,
    KernelSpec,
    decision_planes,
    edge_record,
)
from nbsc._decoding.vector import INT32, Array, Carried, Emitter, Index, Value

Answer = Callable[[], Iterable[Value]]  # emits a check's message to an edge, within each case that needs it


class Edge:
    """One `edge_record`, which has one of these `places`. Its fields are loaded where they are used."""

    def __init__(self, rule: "Rule", index: Index, places: Sequence[int] = ()) -> None:
        self.index, self._places = index, places or rule.spec.places
        self._rule, self._record = rule, edge_record(rule.spec.symbols)
        self._row = rule.arrays["edges"].at(index * self._record.itemsize)

    def field(self, name: str, item: int = 0) -> Value:
        kind, offset = self._record.fields[name][:2]  # type: ignore[index]
        value = self._row.at(offset + 4 * item, ir.IntType(8 * kind.base.itemsize))[0]
        return value.resize(64, signed=name == "back")

    def order(self, entry: int) -> Value:
        return self.field("order", entry)

    def cases_of_place(self) -> Iterator[int]:
        return self._rule.emitter.cases(self.field("place"), self._places)

    def first_slot(self) -> Array:
        """Where `order` leads to the variable's first slot."""
        return self._rule.state.at(self.field("back"))


class Rule:
    def __init__(
        self, emitter: Emitter, spec: KernelSpec, algebra: SumProduct | MinSum | MinMax, arrays: Mapping[str, Array]
    ) -> None:
        self.emitter, self.spec, self.algebra, self.arrays = emitter, spec, algebra, arrays
        self.times = algebra.times
        self.slot = spec.symbols * emitter.size
        self.state, self.spare = arrays["state"], arrays["scratch"]
        self.entries = range(spec.symbols)
        self.natural = [entry * emitter.size for entry in self.entries]
        self._kept_bits = arrays["continuing"][0]
        self.continuing = self._kept_bits.bits().test("<", 0)
        self.refilled = True  # whether the code being emitted must allow for new frames

    def first_edge(self, check: Index, place: int = FIRST) -> Value:
        """The number of a check's first edge that has this place or a later one."""
        return self.arrays["place_start"].at(check * (4 * PLACES) + 4 * place, INT32)[0].resize(64)

    def edges_of(self, check: Index, *, backwards: bool = False) -> Iterator[tuple[Value, Edge]]:
        """A loop over a check's edges, each with its number among them. Each place may get a loop of its own."""
        first = self.first_edge(check)
        groups = [(place,) for place in self.spec.places] if self.spec.loops_by_place else [self.spec.places]
        for places in groups[::-1] if backwards else groups:
            start, end = self.first_edge(check, places[0]), self.first_edge(check, places[-1] + 1)
            for step in self.emitter.loop(start, end):
                index = start + end - 1 - step if backwards else step
                yield index - first, Edge(self, index, places)

    def syndrome(self, check: Index) -> Value:
        """The decoder looks for the error pattern, so a check's terms must add up to this."""
        return self.arrays["syndromes"].at(check * self.spec.lanes, self.emitter.bytes)[0]

    def load(self, slot: Array) -> Message:
        return [slot[offset] for offset in self.natural]

    def store(self, slot: Array, message: Iterable[Value]) -> None:
        for offset, value in zip(self.natural, message, strict=True):
            slot[offset] = value

    def remembered(self, offset: Index) -> Value:
        """An entry from the last iteration. Lanes that have just taken a new frame have no past."""
        past = self.state[offset]
        if not self.refilled:
            return past
        if past.is_float:
            return self.continuing.choose(past, self.algebra.neutral[0])
        return past & self._kept_bits

    def _prior_times_later(self, edge: Edge) -> Iterator[Value]:
        for entry, prior in enumerate(self.prior(edge)):
            yield self.times(prior, self.remembered(edge.order(entry)))

    def prior(self, edge: Edge) -> Iterator[Value]:
        """The channel's message, in the order of the edge's check."""
        return self.weighted_prior(edge.field("variable"), edge.field("weight"))

    def weighted_prior(self, variable: Index, weight: Index) -> Iterator[Value]:
        emitter, priors, symbols = self.emitter, self.arrays["priors"], self.spec.symbols
        if not self.spec.entries:
            offsets = self.arrays["permutations"].at(weight * (4 * symbols), INT32)
            own = priors.at(variable * self.slot)
            return (own[offsets[4 * entry].resize(64)] for entry in self.entries)
        outputs = self.arrays["outputs"].at(variable * emitter.lanes, emitter.bytes)[0]
        tables = priors.at(weight * (TABLE_BYTES * symbols))
        return (emitter.look_up(tables.at(entry * TABLE_BYTES), self.spec.entries, outputs) for entry in self.entries)

    def decide(self, variable: Index, belief: Iterator[Value]) -> None:
        """Store each bit of the decision as a mask of lanes."""
        if self.spec.beliefs:
            kept = self.arrays["beliefs"].at(variable * self.slot)
            self.store(kept, belief)
            belief = (kept[offset] for offset in self.natural)
        mask, size = ir.IntType(self.spec.lanes), self.spec.lanes // 8
        planes = self.arrays["decisions"].at(variable * (decision_planes(self.spec.q) * size), mask)
        for plane, bit in enumerate(self.algebra.decide(belief)):
            planes[plane * size] = bit.test("<", 0).reinterpret(mask)

    def prefetch(self, current: Edge) -> None:
        """Ask for what the edge some places after this one will read. Its slots lie in no order that is foreseen."""
        if not self.spec.prefetched:
            return
        edge = Edge(self, current.index + PREFETCH_DISTANCE)
        for name in ("slot", "second_slot"):
            self.state.at(edge.field(name)).prefetch(self.slot)
        if not self.spec.entries:
            with self.emitter.builder.if_then(self.reads_prior(edge).ir):
                self.arrays["priors"].at(edge.field("variable") * self.slot).prefetch(self.slot)

    def reads_prior(self, edge: Edge) -> Value:
        return edge.field("place").test(">=", FIRST)

    def read(self, edge: Edge) -> Message:
        message = Carried(self.algebra.neutral)
        for entries in self.cases_of_reading(edge):
            message.set(list(entries))
        return message.get()

    def cases_of_reading(self, edge: Edge) -> Iterator[Iterator[Value]]:
        """The message into the check, once within each case that the emitted code tells apart."""
        raise NotImplementedError

    def write(self, edge: Edge, answer: Answer) -> None:
        raise NotImplementedError

    def finish(self, edges: tuple[Value, Value], variables: tuple[Value, Value]) -> None:
        """Run after a sweep's checks. Block schedules have decided every variable at its last edge."""


class Layered(Rule):
    """A variable of degree d has d − 1 slots.

    Between iterations, slot k holds the product of the messages after edge k. During one, slot 0 gathers the prior
    and the new messages, and each other slot takes its edge's new message once it has been read.
    """

    def reads_prior(self, edge: Edge) -> Value:
        return edge.field("place").test("==", FIRST)

    def cases_of_reading(self, edge: Edge) -> Iterator[Iterator[Value]]:
        for place in edge.cases_of_place():
            if place == LAST:
                first = self.state.at(edge.order(0))
                yield (first[offset] for offset in self.natural)
            elif place == ONLY:
                yield self.prior(edge)
            elif place == FIRST:
                yield self._prior_times_later(edge)
            else:
                first, offsets = edge.first_slot(), map(edge.order, self.entries)
                yield (self.times(first[offset], self.remembered(offset)) for offset in offsets)

    def write(self, edge: Edge, answer: Answer) -> None:
        for place in edge.cases_of_place():
            if place == ONLY:
                self.decide(edge.field("variable"), map(self.times, self.prior(edge), answer()))
            elif place == LAST:
                self._close(edge, answer)
            elif place == FIRST:
                for entry, value in enumerate(map(self.times, self.prior(edge), answer())):
                    self.state[edge.order(entry)] = value
            else:
                first = edge.first_slot()
                for entry, value in enumerate(answer()):
                    offset = edge.order(entry)
                    first[offset], self.state[offset] = self.times(first[offset], value), value

    def _close(self, edge: Edge, last: Answer) -> None:
        """Decide the variable, and turn its slots into the products that the next iteration reads."""
        first, degree = self.state.at(edge.order(0)), edge.field("degree")
        for known_degree in self.emitter.cases(degree, self.spec.closed_degrees):
            slots = [first.at(index * self.slot) for index in reversed(range(1, known_degree - 1))]
            self.decide(edge.field("variable"), self._closing(first, slots, last()))
            if known_degree != OTHER_DEGREE:
                continue
            for back in self.emitter.range(2, degree):
                slot = first.at((degree - back) * self.slot)
                for offset in self.natural:
                    own, later = slot[offset], first[offset]
                    slot[offset], first[offset] = later, self.times(later, own)

    def _closing(self, first: Array, slots: list[Array], last: Iterable[Value]) -> Iterator[Value]:
        """The belief. Meanwhile each of the `slots`, and then the `first`, takes the product of the later messages."""
        for offset, later in zip(self.natural, last, strict=True):
            belief = self.times(first[offset], later)
            for slot in slots:
                own = slot[offset]
                slot[offset] = later
                later = self.times(later, own)
            first[offset] = later
            yield belief


class Flooding(Rule):
    """An edge's slot holds the product of the other edges' messages until it is read, and then its own message."""

    def cases_of_reading(self, edge: Edge) -> Iterator[Iterator[Value]]:
        yield self._prior_times_later(edge)

    def write(self, edge: Edge, answer: Answer) -> None:
        for entry, value in enumerate(answer()):
            self.state[edge.order(entry)] = value
        with self.emitter.builder.if_then(edge.field("place").test(">=", LAST).ir):
            first = edge.first_slot().at(edge.order(0))
            degree = self.spec.degree if self.spec.regular else edge.field("degree")
            running = Carried(self.algebra.neutral)
            for index in self.emitter.range(0, degree):
                self.store(self.spare.at(index * self.slot), running.get())
                running.set(list(map(self.times, running.get(), self.load(first.at(index * self.slot)))))
            self.decide(edge.field("variable"), map(self.times, self.prior(edge), running.get()))
            running.set(self.algebra.neutral)
            for back in self.emitter.range(1, degree + 1):
                slot, earlier = (each.at((degree - back) * self.slot) for each in (first, self.spare))
                products = []
                for offset, later in zip(self.natural, running.get(), strict=True):
                    products.append(self.times(later, slot[offset]))
                    slot[offset] = self.times(earlier[offset], later)
                running.set(products)


class Windowed(Rule):
    """Every edge keeps its message, so checks can come in any order. Flooding writes to a second set of slots first.

    All lanes start together, from slots that the caller has reset. Every variable has slots for the largest degree.
    """

    @property
    def _shadow(self) -> int:
        return self.spec.degree * self.slot if self.spec.schedule == "flooding" else 0

    def cases_of_reading(self, edge: Edge) -> Iterator[Iterator[Value]]:
        first, back, others = edge.first_slot(), edge.field("back"), []
        for index in range(self.spec.degree - 1):
            before_own = back.test("<", -index * self.slot)
            others.append(first.at(before_own.choose(back.like(index * self.slot), (index + 1) * self.slot)))
        yield (self._product(prior, others, edge.order(entry)) for entry, prior in enumerate(self.prior(edge)))

    def _product(self, prior: Value, slots: list[Array], offset: Index) -> Value:
        return reduce(self.times, (slot[offset] for slot in slots), prior)

    def write(self, edge: Edge, answer: Answer) -> None:
        for entry, value in enumerate(answer()):
            offset = edge.order(entry)
            kept = value
            if self.spec.masked:  # pinned, or it becomes a masked store, which is slow on AMD's Zen
                kept = self.continuing.choose(value, self.state[offset]).pinned()
            self.state.at(self._shadow)[offset] = kept

    def finish(self, edges: tuple[Value, Value], variables: tuple[Value, Value]) -> None:
        if self._shadow:
            for index in self.emitter.range(*edges):
                for offset in map(Edge(self, index).order, self.entries):
                    self.state[offset] = self.state.at(self._shadow)[offset]
        for variable in self.emitter.range(*variables):
            first = self.state.at(variable * (self.spec.degree * self.slot + self._shadow))
            slots = [first.at(index * self.slot) for index in range(self.spec.degree)]
            priors = zip(self.weighted_prior(variable, 1), self.natural, strict=True)
            self.decide(variable, (self._product(prior, slots, offset) for prior, offset in priors))
