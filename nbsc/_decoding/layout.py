"""How a code lies in memory for the vectorised decoders, and which kernel that needs."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nbsc._codes.code import Code
from nbsc._decoding.settings import Decoder
from nbsc._decoding.vector import has_feature
from nbsc._errors import InputError

# An edge's place among its variable's edges, in the order of the checks.
FIRST, MIDDLE, LAST, ONLY = range(4)
# The arrays of a sweep, in the order in which their addresses are passed.
ARRAYS = (
    "check_start",
    "edges",
    "permutations",
    "priors",
    "outputs",
    "syndromes",
    "continuing",
    "state",
    "scratch",
    "decisions",
    "beliefs",
)
TABLE_BYTES = 64
MAX_STATE_BYTES = 2 << 30


class KernelSpec(NamedTuple):
    """Everything that is compiled into a sweep.

    Attributes:
        element, lanes: The type of a message's entries, and how many frames a vector holds.
        degree, regular: The variables' largest degree, and whether all have it.
        places: Which of FIRST, MIDDLE, LAST and ONLY occur.
        pipelined: Whether the steps at a check overlap; see `Emitter.pipeline`.
        entries: The size of the look-up table of priors, or 0 if they are stored for each variable.
        largest, normalise, offset: Min-sum's largest cost, which is 0 for sum-product, and its corrections.
        masked: Whether only the `continuing` lanes take new messages, as in an adaptive window.
        beliefs: Whether each variable's belief is kept beside its decision.
    """

    q: int
    element: str
    lanes: int
    schedule: str
    window: bool
    degree: int
    regular: bool
    places: tuple[int, ...]
    pipelined: bool
    entries: int
    largest: int
    normalise: float
    offset: int
    masked: bool
    beliefs: bool


@dataclass(frozen=True, eq=False)
class Layout:
    """`edges` has one `edge_record` for each edge, check by check.

    A slot holds one message. A variable's slots and decisions are kept multiplied by the weight of its last edge,
    which then needs no permutation; `unscale` undoes that. `permutations[w]` lists where the symbols 1/w, 2/w, ...
    lie in an unscaled slot.
    """

    spec: KernelSpec
    edges: np.ndarray
    permutations: np.ndarray
    unscale: np.ndarray
    state_bytes: int
    scratch_bytes: int


def edge_record(q: int) -> np.dtype:
    """`order` has the offsets, in bytes, of the edge's own slot in its check's order of symbols. `back` leads from
    that slot to the variable's first."""
    small = [("weight", "u1"), ("place", "u1"), ("degree", "u2")]
    return np.dtype([("order", "i4", q - 1), ("back", "i4"), ("variable", "i4"), *small])


def aligned(shape: tuple[int, ...], dtype: np.dtype | type) -> np.ndarray:
    """Zeros that start on a cache line."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    raw = np.zeros(size + 64, np.uint8)
    start = -raw.ctypes.data % 64
    return raw[start : start + size].view(dtype).reshape(shape)


def decision_planes(q: int) -> int:
    """The bits of a symbol, rounded up to a power of two."""
    return 1 << (q.bit_length() - 2).bit_length()


def _element(decoder: Decoder, arithmetic: str, degree: int) -> str:
    if arithmetic != "fixed":
        return "float64" if arithmetic == "double" else "float32"
    reach = max(degree + 1, 2) * (2**decoder.bits - 1)
    if reach >= 1 << 15:
        raise InputError(f"bits = {decoder.bits} is too wide for variables of degree {degree}")
    return "int8" if reach < 1 << 7 else "int16"


def _table_entries(outputs: int) -> int:
    """Of the table in a register from which priors are looked up, or 0 if a channel's outputs fit none."""
    if not 0 < outputs <= 8:
        return 0
    return 4 if outputs <= 4 else 8


def lay_out(code: Code, decoder: Decoder, arithmetic: str, outputs: int, beliefs: bool) -> Layout:
    """`arithmetic` is single, double or fixed, and `outputs` the number of a discrete channel's outputs, or 0.

    Args:
        beliefs: Whether the kernel is to keep the final beliefs.
    """
    graph, q = code.graph, code.q
    degrees = np.diff(graph.variable_start).astype(np.int64)
    largest_degree = int(degrees.max())
    if largest_degree >= 1 << 10:
        raise InputError(f"the decoders take variables of degree below 1,024, not {largest_degree:,}")
    element = _element(decoder, arithmetic, largest_degree)
    itemsize = np.dtype(element).itemsize
    lanes = max((64 if has_feature("avx512bw") and q <= 16 else 32) // itemsize, 8)
    vector = lanes * itemsize
    slot = (q - 1) * vector

    layered = decoder.schedule == "layered"
    if decoder.window:
        slots = np.full(code.variables, largest_degree if layered else 2 * largest_degree)
    else:
        slots = np.maximum(degrees - 1, 0) if layered else degrees
    first_slot = np.r_[0, np.cumsum(slots)] * slot
    needed = int(first_slot[-1]) + code.variables * slot
    if needed >= MAX_STATE_BYTES:
        raise InputError(f"decoding would take {needed / 2**30:.1f} GiB a core; the limit is {MAX_STATE_BYTES >> 30}")
    degree, base = degrees[code.columns], first_slot[code.columns]
    position = np.arange(code.edges) - graph.variable_start[code.columns]
    place = np.select([degree == 1, position == 0, position == degree - 1], [ONLY, FIRST, LAST], MIDDLE)
    if layered and not decoder.window:
        position[place == LAST] = 0  # the last edge has no slot of its own

    gf = code.field
    permutations = (gf.product[gf.inverse, 1:].astype(np.int32) - 1) * vector
    unscale = np.ones(code.variables, np.uint8)
    if not decoder.window:
        unscale[code.columns[place >= LAST]] = gf.inverse[code.weights[place >= LAST]]
    edges = np.zeros(code.edges, edge_record(q))
    edges["order"] = (base + position * slot)[:, None] + permutations[gf.product[code.weights, unscale[code.columns]]]
    edges["back"] = -position * slot
    edges["variable"] = code.columns
    edges["weight"] = code.weights
    edges["place"], edges["degree"] = place, degree
    check_degrees = np.diff(graph.check_start)
    quantised = arithmetic == "fixed"
    spec = KernelSpec(
        q=q,
        element=element,
        lanes=lanes,
        schedule=decoder.schedule,
        window=bool(decoder.window),
        degree=largest_degree,
        regular=bool(degree.min() == largest_degree),
        places=tuple(np.unique(place).tolist()),
        pipelined=q <= 4 and element == "float32" and 1 not in check_degrees,
        entries=_table_entries(outputs),
        largest=2**decoder.bits - 1 if quantised else 0,
        normalise=decoder.scaling if quantised else 1.0,
        offset=decoder.units_taken_off if quantised else 0,
        masked=decoder.has_adaptive_window,
        beliefs=beliefs,
    )
    scratch = (2 * int(check_degrees.max()) + largest_degree) * slot
    return Layout(spec, edges[np.lexsort((place, code.rows))], permutations, unscale, int(first_slot[-1]), scratch)
