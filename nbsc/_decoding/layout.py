"""How a code lies in memory for the vectorised decoders, and which kernel that needs."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nbsc._codes.code import Code
from nbsc._decoding.settings import Decoder
from nbsc._decoding.vector import has_feature
from nbsc._errors import InputError

# An edge's place among its variable's edges, in the order of the checks.
PLACES = 4
FIRST, MIDDLE, LAST, ONLY = range(PLACES)
# The arrays of a sweep, in the order in which their addresses are passed.
ARRAYS = (
    "place_start",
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
PREFETCH_DISTANCE = 2  # edges
LEAST_PREFETCHED = 8  # the smallest field that gains by prefetching
LARGE_FIELD = 16  # one message of it fills the registers
WIDEST_FIELD = 64  # beyond it, the messages of a check in vectors of AVX-512 pass the second cache
MOST_UNROLLED, OTHER_DEGREE = 4, 0  # see `KernelSpec.closed_degrees`
TRELLIS_SLOTS = 7  # beside its inputs; see `Trellis`
MAX_TRELLIS_DEGREE = 255  # an edge's place is a byte


class KernelSpec(NamedTuple):
    """Everything that is compiled into a sweep.

    Attributes:
        algorithm: sum-product, min-sum or min-max.
        symbols: The entries of a message. They are those of the last so many of the q symbols.
        element, lanes: The type of a message's entries, and how many frames a vector holds.
        degree, regular: The variables' largest degree, and whether all have it.
        closed_degrees: Those above 1 that have code of their own, and then OTHER_DEGREE if there are others.
        places: Which of FIRST, MIDDLE, LAST and ONLY occur.
        loops_by_place: Whether each has a loop of its own at a check, which saves branches and lengthens the code.
        pipelined: Whether the steps at a check overlap; see `Emitter.pipeline`.
        prefetched: Whether an edge's slots are asked for ahead of time.
        entries: The size of the look-up table of priors, or 0 if they are stored for each variable.
        largest, normalise, offset: The largest cost, which is 0 for sum-product, and its corrections.
        masked: Whether only the `continuing` lanes take new messages, as in an adaptive window.
        beliefs: Whether each variable's belief is kept beside its decision.
    """

    algorithm: str
    q: int
    symbols: int
    element: str
    lanes: int
    schedule: str
    window: bool
    degree: int
    regular: bool
    closed_degrees: tuple[int, ...]
    places: tuple[int, ...]
    loops_by_place: bool
    pipelined: bool
    prefetched: bool
    entries: int
    largest: int
    normalise: float
    offset: int
    masked: bool
    beliefs: bool


@dataclass(frozen=True, eq=False)
class Layout:
    """`edges` has one `edge_record` for each edge, check by check, and a few more for prefetching to run into.
    Those of a check are sorted by their place, and `place_start[PLACES · check + place]` is the first of a place.

    A slot holds one message. A variable's slots and decisions are kept multiplied by the weight of its last edge,
    which then needs no permutation; `unscale` undoes that. `permutations[w]` lists where x / w lies in an
    unscaled slot, for each symbol x of a message.
    """

    spec: KernelSpec
    edges: np.ndarray
    place_start: np.ndarray
    permutations: np.ndarray
    unscale: np.ndarray
    state_bytes: int
    scratch_bytes: int


def edge_record(symbols: int) -> np.dtype:
    """`order` has the offsets, in bytes, of the edge's own slot in its check's order of symbols. `back` leads from
    that slot to the variable's first. Messages of many symbols are prefetched, from `slot` and `second_slot`."""
    small = [("weight", "u1"), ("place", "u1"), ("degree", "u2")]
    ahead = [("slot", "i4"), ("second_slot", "i4")] if symbols >= LEAST_PREFETCHED - 1 else []
    return np.dtype([("order", "i4", (symbols,)), ("back", "i4"), ("variable", "i4"), *small, *ahead])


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
    if arithmetic != "min-sum":
        return {"single": "float32", "double": "float64", "min-max": "int8"}[arithmetic]
    reach = max(degree + 1, 2) * (2**decoder.bits - 1)
    if reach >= 1 << 15:
        raise InputError(f"bits = {decoder.bits} is too wide for variables of degree {degree}")
    return "int8" if reach < 1 << 7 else "int16"


def _table_entries(outputs: int, element: str) -> int:
    """Of the table in a register from which priors are looked up, or 0 if a channel's outputs fit none."""
    sizes = (4, 8, 16) if element == "int8" else (4, 8)
    return next((size for size in sizes if 0 < outputs <= size), 0)


def vector_bytes(q: int) -> int:
    return 64 if has_feature("avx512bw") and q <= WIDEST_FIELD else 32


def _places(code: Code) -> np.ndarray:
    """FIRST, MIDDLE, LAST or ONLY, for each edge."""
    degree, position = code.degrees[code.columns], _positions(code)
    return np.select([degree == 1, position == 0, position == degree - 1], [ONLY, FIRST, LAST], MIDDLE)


def _positions(code: Code) -> np.ndarray:
    """Each edge's number among those of its variable."""
    return np.arange(code.edges) - code.graph.variable_start[code.columns]


def _closed_degrees(code: Code) -> tuple[int, ...]:
    degrees = np.unique(code.degrees[code.degrees > 1]).tolist()
    if len(degrees) == 1 and degrees[0] <= 2 * MOST_UNROLLED:
        return tuple(degrees)
    light = [degree for degree in degrees if degree <= MOST_UNROLLED]
    return tuple(light) if light and light == degrees else (*light, OTHER_DEGREE)


def _spec_of(code: Code, decoder: Decoder, arithmetic: str, outputs: int, beliefs: bool) -> KernelSpec:
    """What has to be compiled.

    Args:
        arithmetic, outputs, beliefs: As for `lay_out`.
    """
    q, degree, check_degrees = code.q, int(code.degrees.max()), np.diff(code.graph.check_start)
    if degree >= 1 << 10:
        raise InputError(f"the decoders take variables of degree below 1,024, not {degree:,}")
    if arithmetic == "min-max" and check_degrees.max() > MAX_TRELLIS_DEGREE:
        raise InputError(f"min-max takes checks of degree up to {MAX_TRELLIS_DEGREE}, not {check_degrees.max():,}")
    element = _element(decoder, arithmetic, degree)
    quantised = arithmetic not in ("single", "double")
    return KernelSpec(
        algorithm=arithmetic if quantised else "sum-product",
        q=q,
        symbols=q if arithmetic == "min-max" else q - 1,
        element=element,
        lanes=max(vector_bytes(q) // np.dtype(element).itemsize, 8),
        schedule=decoder.schedule,
        window=bool(decoder.window),
        degree=degree,
        regular=bool(code.degrees[code.columns].min() == degree),
        closed_degrees=_closed_degrees(code),
        places=tuple(np.unique(_places(code)).tolist()),
        loops_by_place=q < LARGE_FIELD and decoder.schedule == "layered" and not decoder.window,
        pipelined=q <= 4 and element == "float32" and 1 not in check_degrees,
        prefetched=q >= LEAST_PREFETCHED,
        entries=_table_entries(outputs, element),
        largest=2**decoder.bits - 1 if quantised else 0,
        normalise=decoder.scaling if quantised else 1.0,
        offset=decoder.units_taken_off if quantised else 0,
        masked=decoder.has_adaptive_window,
        beliefs=beliefs,
    )


def _slots_of_variables(code: Code, spec: KernelSpec) -> np.ndarray:
    layered, degrees = spec.schedule == "layered", code.degrees.astype(np.int64)
    if spec.window:
        return np.full(code.variables, spec.degree if layered else 2 * spec.degree)
    return np.maximum(degrees - 1, 0) if layered else degrees


def lay_out(code: Code, decoder: Decoder, arithmetic: str, outputs: int, beliefs: bool) -> Layout:
    """The kernel of a decoder, and its tables.

    Args:
        arithmetic: single or double for sum-product, or else min-sum or min-max.
        outputs: The number of a discrete channel's outputs, or 0.
        beliefs: Whether the kernel is to keep the final beliefs.
    """
    spec = _spec_of(code, decoder, arithmetic, outputs, beliefs)
    vector = spec.lanes * np.dtype(spec.element).itemsize
    slot = spec.symbols * vector
    first_slot = np.r_[0, np.cumsum(_slots_of_variables(code, spec))] * slot
    needed = int(first_slot[-1]) + code.variables * slot
    if needed >= MAX_STATE_BYTES:
        raise InputError(f"decoding would take {needed / 2**30:.1f} GiB a core; the limit is {MAX_STATE_BYTES >> 30}")
    place, position, base = _places(code), _positions(code), first_slot[code.columns]
    if spec.schedule == "layered" and not spec.window:
        position[place == LAST] = 0  # the last edge has no slot of its own

    gf, left_out = code.field, code.q - spec.symbols
    permutations = (gf.product[gf.inverse, left_out:].astype(np.int32) - left_out) * vector
    unscale = np.ones(code.variables, np.uint8)
    if not spec.window:
        unscale[code.columns[place >= LAST]] = gf.inverse[code.weights[place >= LAST]]
    edges = np.zeros(code.edges, edge_record(spec.symbols))
    edges["order"] = (base + position * slot)[:, None] + permutations[gf.product[code.weights, unscale[code.columns]]]
    edges["back"] = -position * slot
    edges["variable"] = code.columns
    edges["weight"] = code.weights
    edges["place"], edges["degree"] = place, code.degrees[code.columns]
    if spec.prefetched:
        edges["slot"] = base + position * slot
        edges["second_slot"] = base + slot * (place == LAST)
    by_check = np.concatenate([edges[np.lexsort((place, code.rows))], np.zeros(PREFETCH_DISTANCE, edges.dtype)])
    scratch = (2 * int(np.diff(code.graph.check_start).max()) + spec.degree + TRELLIS_SLOTS) * slot
    of_places = np.bincount(PLACES * code.rows.astype(np.int64) + place, minlength=PLACES * code.checks)
    place_start = np.r_[0, np.cumsum(of_places)].astype(np.int32)
    return Layout(
        spec, by_check, place_start, np.ascontiguousarray(permutations), unscale, int(first_slot[-1]), scratch
    )
