"""A small layer over LLVM's vectors, for code that a Numba intrinsic emits. Each lane of a vector is one frame.

Python lists of `Value`s unroll over the field's symbols while the code is emitted, so one description serves every q.
LLVM splits the vectors on narrower processors. No operation is fused or approximated, so the results are the same on
all of x86-64. Other processors keep the denormal numbers that x86-64 is told to flush, and may differ in rare frames.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from llvmlite import ir
from numba.core import cgutils

from nbsc._jit import processor

ELEMENTS = {"float32": ir.FloatType(), "float64": ir.DoubleType(), "int8": ir.IntType(8), "int16": ir.IntType(16)}
BYTE, INT32, INDEX = ir.IntType(8), ir.IntType(32), ir.IntType(64)
CACHE_LINE = 64  # bytes
FLUSH_DENORMALS = 0x8040  # the FTZ and DAZ bits of MXCSR


def has_feature(name: str) -> bool:
    return f"+{name}" in processor()[1].split(",")


def _element(kind: Any) -> Any:
    return kind.element if isinstance(kind, ir.VectorType) else kind


def _width(element: Any) -> int:
    if isinstance(element, ir.IntType):
        return element.width
    return 32 if isinstance(element, ir.FloatType) else 64


def _operator(for_integers: str, for_floats: str = "") -> Callable[["Value", Any], "Value"]:
    def apply(left: "Value", right: Any) -> "Value":
        emit = getattr(left.builder, for_floats if left.is_float else for_integers)
        return Value(left.builder, emit(left.ir, left.like(right).ir))

    return apply


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> "Value":
    """Call one of LLVM's intrinsic functions."""
    signature = ir.FunctionType(result, [argument.type for argument in arguments])
    return Value(builder, builder.call(cgutils.get_or_insert_function(builder.module, signature, name), arguments))


class Value:
    """A scalar or a vector in the emitted code, with arithmetic."""

    def __init__(self, builder: Any, value: Any) -> None:
        self.builder, self.ir = builder, value

    __add__ = __radd__ = _operator("add", "fadd")
    __sub__ = _operator("sub", "fsub")
    __mul__ = __rmul__ = _operator("mul", "fmul")
    __truediv__ = _operator("sdiv", "fdiv")
    __and__ = _operator("and_")
    __rshift__ = _operator("lshr")
    __or__ = _operator("or_")
    __xor__ = _operator("xor")

    def __invert__(self) -> "Value":
        return self ^ -1

    def __abs__(self) -> "Value":
        return self.max(0 - self)

    def __rsub__(self, number: int) -> "Value":
        return self.like(number) - self

    @property
    def is_float(self) -> bool:
        return not isinstance(_element(self.ir.type), ir.IntType)

    def like(self, number: Any) -> "Value":
        """A constant of this value's type."""
        if isinstance(number, Value):
            return number
        kind = self.ir.type
        return Value(
            self.builder, ir.Constant(kind, [number] * kind.count if isinstance(kind, ir.VectorType) else number)
        )

    def test(self, relation: str, other: Any) -> "Value":
        compare = self.builder.fcmp_ordered if self.is_float else self.builder.icmp_signed
        return Value(self.builder, compare(relation, self.ir, self.like(other).ir))

    def choose(self, yes: "Value", no: Any) -> "Value":
        return Value(self.builder, self.builder.select(self.ir, yes.ir, yes.like(no).ir))

    def min(self, other: Any) -> "Value":
        return self.test("<", other).choose(self, other)

    def max(self, other: Any) -> "Value":
        return self.test(">", other).choose(self, other)

    def pinned(self) -> "Value":
        """The same vector, which is computed before any later load or store.

        LLVM would otherwise do a long run of loads and stores first, and then has no registers for their values.
        """
        size = self.ir.type.count * self.width
        if (size == 256 and has_feature("avx2")) or (size == 512 and has_feature("avx512bw")):
            unchanged = ir.FunctionType(self.ir.type, [self.ir.type])
            return Value(self.builder, self.builder.asm(unchanged, "", "=v,0", [self.ir], side_effect=True))
        return self

    def plus_saturating(self, other: "Value") -> "Value":
        """The sum of two vectors of signed integers, or the nearest number that their type holds."""
        name = f"llvm.sadd.sat.v{self.ir.type.count}i{self.width}"
        return _call(self.builder, name, self.ir.type, self.ir, other.ir)

    def mean_rounded_up(self, other: "Value") -> "Value":
        """⌈(a + b) / 2⌉ of two vectors of unsigned integers, which is one instruction."""
        wide = 2 * self.width
        return ((self.resize(wide) + other.resize(wide) + 1) >> 1).resize(self.width).pinned()

    @property
    def width(self) -> int:
        """The bits of one element."""
        return _width(_element(self.ir.type))

    def _with_element(self, element: Any) -> Any:
        return ir.VectorType(element, self.ir.type.count) if isinstance(self.ir.type, ir.VectorType) else element

    def bits(self) -> "Value":
        """The same bits as integers."""
        return self.reinterpret(self._with_element(ir.IntType(_width(_element(self.ir.type)))))

    def reinterpret(self, kind: Any) -> "Value":
        return Value(self.builder, self.builder.bitcast(self.ir, kind))

    def resize(self, width: int, *, signed: bool = False) -> "Value":
        """Integers of another width."""
        extend = self.builder.sext if signed else self.builder.zext
        emit = extend if width > _width(_element(self.ir.type)) else self.builder.trunc
        return Value(self.builder, emit(self.ir, self._with_element(ir.IntType(width))))

    def lanes(self, other: "Value", indices: Sequence[int]) -> "Value":
        """The lanes with these indices, of this vector followed by `other`."""
        mask = ir.Constant(ir.VectorType(INT32, len(indices)), list(indices))
        return Value(self.builder, self.builder.shuffle_vector(self.ir, other.ir, mask))


Index = Value | int
Stage = Callable[[Index, list[Value]], list[Value]]


class Array:
    """Memory at an address, indexed in bytes."""

    def __init__(self, builder: Any, pointer: Any, kind: Any) -> None:
        self.builder, self.pointer, self.kind = builder, pointer, kind

    def at(self, offset: Index, kind: Any = None) -> "Array":
        step = offset.ir if isinstance(offset, Value) else INDEX(offset)
        return Array(self.builder, self.builder.gep(self.pointer, [step]), kind or self.kind)

    def _address(self, offset: Index) -> Any:
        return self.builder.bitcast(self.at(offset).pointer, self.kind.as_pointer())

    def __getitem__(self, offset: Index) -> Value:
        return Value(self.builder, self.builder.load(self._address(offset), align=1))

    def __setitem__(self, offset: Index, value: Value) -> None:
        self.builder.store(value.ir, self._address(offset), align=1)

    def prefetch(self, size: int) -> None:
        """Have the processor load so many bytes into its cache, without waiting for them."""
        for offset in range(0, size, CACHE_LINE):
            for_reading, keep, as_data = INT32(0), INT32(3), INT32(1)
            _call(self.builder, "llvm.prefetch.p0", ir.VoidType(), self.at(offset).pointer, for_reading, keep, as_data)


class Carried:
    """Values that a loop or a branch changes. LLVM keeps them in registers."""

    def __init__(self, values: Sequence[Value]) -> None:
        self.builder = values[0].builder
        self.slots = [cgutils.alloca_once(self.builder, value.ir.type) for value in values]
        self.set(values)

    def get(self) -> list[Value]:
        return [Value(self.builder, self.builder.load(slot)) for slot in self.slots]

    def set(self, values: Sequence[Value]) -> None:
        for slot, value in zip(self.slots, values, strict=True):
            self.builder.store(value.ir, slot)


class Emitter:
    """Control flow and table look-ups, for vectors of `lanes` elements."""

    def __init__(self, builder: Any, element: str, lanes: int) -> None:
        self.builder, self.lanes = builder, lanes
        self.vector = ir.VectorType(ELEMENTS[element], lanes)
        self.bytes = ir.VectorType(BYTE, lanes)
        self.width = _width(ELEMENTS[element])
        self.size = lanes * self.width // 8
        self.zero = Value(builder, ir.Constant(self.vector, None))

    def array(self, address: Value, kind: Any = None) -> Array:
        return Array(self.builder, self.builder.inttoptr(address.ir, BYTE.as_pointer()), kind or self.vector)

    def range(self, start: Index, stop: Index) -> Iterator[Index]:
        """A loop: unrolled if both ends are known now, otherwise emitted around one run of the body."""
        if isinstance(start, int) and isinstance(stop, int):
            yield from range(start, stop)
        else:
            yield from self.loop(start, stop)

    def loop(self, start: Index, stop: Index) -> Iterator[Value]:
        """A loop that is emitted around one run of the body."""
        first, end = (value.ir if isinstance(value, Value) else INDEX(value) for value in (start, stop))
        with cgutils.for_range_slice(self.builder, first, end, INDEX(1)) as (index, _):
            yield Value(self.builder, index)

    def pipeline(self, count: Value, stages: Sequence[Stage]) -> None:
        """Pass each index below `count` through the stages.

        Each stage runs one index behind the one before. It then finds its inputs long since computed, and the
        processor need not look far ahead for work. `count` must be at least the number of stages less one.
        """
        handed: dict[int, Carried] = {}

        def run(step: Index, active: range) -> None:
            for stage in reversed(active):
                values = stages[stage](step - stage, handed[stage - 1].get() if stage else [])
                if stage in handed:
                    handed[stage].set(values)
                elif values:
                    handed[stage] = Carried(values)

        depth = len(stages)
        for filling in range(depth - 1):
            run(filling, range(filling + 1))
        for step in self.range(depth - 1, count):
            run(step, range(depth))
        for draining in range(depth - 1):
            run(count + draining, range(draining + 1, depth))

    def cases(self, selector: Value, options: Sequence[int]) -> Iterator[int]:
        """Emit the body once for each option; at run time the one that equals `selector` runs."""
        if len(options) == 1:
            yield options[0]
            return
        end = self.builder.append_basic_block()
        for option in options[:-1]:
            with self.builder.if_then(selector.test("==", option).ir):
                yield option
                self.builder.branch(end)
        yield options[-1]
        self.builder.branch(end)
        self.builder.position_at_end(end)

    def everywhere(self, number: Value) -> Value:
        """A whole number in every lane."""
        first = Value(self.builder, self.builder.insert_element(self.zero.ir, number.resize(self.width).ir, INT32(0)))
        return first.lanes(first, [0] * self.lanes)

    def look_up(self, table: Array, entries: int, indices: Value) -> Value:
        """table[index] in each lane. The table holds 4 or 8 `entries`, or 16 bytes, over and over for 32 bytes."""
        if not has_feature("avx2") or self.width not in (8, 32):
            return self._look_up_by_bits(table, entries, indices)
        count = 256 // self.width
        chunk = ir.VectorType(self.vector.element, count)
        name = "avx2.pshuf.b"
        if self.width == 32:
            name = "avx.vpermilvar.ps.256" if entries == 4 else "avx2.permps"
        wide, values = indices.resize(self.width), table.at(0, chunk)[0]
        parts = [
            _call(self.builder, f"llvm.x86.{name}", chunk, values.ir, wide.lanes(wide, range(first, first + count)).ir)
            for first in range(0, self.lanes, count)
        ]
        return parts[0] if len(parts) == 1 else parts[0].lanes(parts[1], range(self.lanes))

    def _look_up_by_bits(self, table: Array, entries: int, indices: Value) -> Value:
        options = []
        for entry in range(entries):
            single = table.at(0, ir.VectorType(self.vector.element, 1))[entry * self.width // 8]
            options.append(single.lanes(single, [0] * self.lanes))
        for bit in range(entries.bit_length() - 1):
            odd = (indices.resize(self.width) & (1 << bit)).test("!=", 0)
            options = [odd.choose(high, low) for low, high in zip(options[::2], options[1::2], strict=True)]
        return options[0]

    @contextmanager
    def without_denormals(self) -> Iterator[None]:
        """Treat denormal numbers as zero: many x86 processors take a hundred times longer on them."""
        if not self.builder.module.triple.startswith("x86_64"):
            yield
            return
        slot = cgutils.alloca_once(self.builder, INT32)
        address = self.builder.bitcast(slot, BYTE.as_pointer())
        _call(self.builder, "llvm.x86.sse.stmxcsr", ir.VoidType(), address)
        before = self.builder.load(slot)
        self.builder.store(self.builder.or_(before, INT32(FLUSH_DENORMALS)), slot)
        _call(self.builder, "llvm.x86.sse.ldmxcsr", ir.VoidType(), address)
        yield
        self.builder.store(before, slot)
        _call(self.builder, "llvm.x86.sse.ldmxcsr", ir.VoidType(), address)
