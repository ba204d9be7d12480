"""The vectorised decoder's lanes: loading a frame into one, iterating all, and the stopping check.

The decoder never sees the word sent. It gets the likelihoods relative to the hard decision and that decision's
syndrome, and looks for the error pattern. So a codeword and a random word with the same noise decode alike.

The stopping check follows changes of decision only: each one updates the lane's syndrome and its count of wrong
symbols.
"""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from nbsc._codes.code import Code, Graph
from nbsc._decoding.layout import ARRAYS, TABLE_BYTES, decision_planes, lay_out
from nbsc._decoding.settings import Decoder
from nbsc._decoding.sweep import call_sweep, compiled_sweep
from nbsc._decoding.windows import passes, sweeps
from nbsc._jit import helper

FRAME, PASSES, WRONG, UNSATISFIED, NEAR = range(5)
# In mixed precision, a frame is trapped after this many passes that leave only a few checks unsatisfied.
TRAPPED_PASSES = 4
TRAPPED = -1
_index = np.uint64  # Numba tests a signed index for wrapping around, at every use


class Lanes(NamedTuple):
    """One thread's memory. `status[lane]` is indexed by the constants above; FRAME is −1 in an idle lane.

    `errors[lane]` is what the lane's decision leaves of the error pattern, and `pending[lane]` is its syndrome.
    `decisions` has one bit for each variable, bit plane and lane, and `seen` is what it was a pass earlier.
    """

    graph: Graph
    weights: np.ndarray
    product: np.ndarray
    unscale: np.ndarray
    function: int
    addresses: np.ndarray
    rows: np.ndarray
    most_passes: int
    near: int
    window: bool
    neutral: float
    table: np.ndarray
    priors: np.ndarray
    outputs: np.ndarray
    syndromes: np.ndarray
    continuing: np.ndarray
    state: np.ndarray
    scratch: np.ndarray
    decisions: np.ndarray
    seen: np.ndarray
    planes: int
    errors: np.ndarray
    error_words: np.ndarray
    pending: np.ndarray
    status: np.ndarray


def _aligned(shape: tuple[int, ...], dtype: np.dtype | type) -> np.ndarray:
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    raw = np.zeros(size + 64, np.uint8)
    start = -raw.ctypes.data % 64
    return raw[start : start + size].view(dtype).reshape(shape)


class VectorDecoder:
    """A code laid out for one decoder. With the `ratios` of a discrete channel, frames are loaded as its outputs."""

    def __init__(self, code: Code, decoder: Decoder, ratios: np.ndarray | None = None) -> None:
        self.code, self.decoder = code, decoder
        self.rows = sweeps(code, decoder)
        self.layout = lay_out(code, decoder, None if ratios is None else len(ratios))
        self.spec = self.layout.spec
        self.mixed = (decoder.algorithm, decoder.precision) == ("sum-product", "mixed")
        self.function = compiled_sweep(self.spec)
        self.table = self.priors_of(np.ones((0, code.q)) if ratios is None else ratios)

    def priors_of(self, ratios: np.ndarray) -> np.ndarray:
        """Messages from likelihood ratios, whose last axis is the symbol."""
        if self.spec.largest:
            with np.errstate(divide="ignore"):
                ratios = np.minimum(np.floor(0.5 - np.log(ratios) / self.decoder._step), self.spec.largest)
        return np.ascontiguousarray(ratios[..., 1:], self.spec.element)

    def new_lanes(self) -> Lanes:
        code, layout, count, dtype = self.code, self.layout, self.spec.lanes, np.dtype(self.spec.element)
        size, entries = code.variables, self.spec.entries
        if entries:
            gf = code._field
            priors = _aligned((code.q, code.q - 1, TABLE_BYTES // dtype.itemsize), dtype)
            repeated = self.table[np.arange(priors.shape[2]) % entries % len(self.table)].T
            priors[1:] = repeated[gf.product[gf.inverse[1:], 1:] - 1]  # one table for each weight and symbol
        else:
            priors = _aligned((size, code.q - 1, count), dtype)
        own = {
            "priors": priors,
            "outputs": _aligned((size if entries else 0, count), np.uint8),
            "syndromes": _aligned((code.checks, count), np.uint8),
            "continuing": _aligned((count,), dtype),
            "state": _aligned((layout.state_bytes // dtype.itemsize,), dtype),
            "scratch": _aligned((layout.scratch_bytes,), np.uint8),
            "decisions": _aligned((-(-size * count * decision_planes(code.q) // 64),), np.uint64),
        }
        arrays = own | {
            "check_start": code._graph.check_start,
            "edges": layout.edges,
            "permutations": layout.permutations,
        }
        errors = np.zeros((count, -(-size // 8) * 8), np.uint8)
        return Lanes(
            graph=code._graph,
            weights=code.weights,
            product=code._field.product,
            unscale=layout.unscale,
            function=self.function.address,
            addresses=np.array([arrays[name].ctypes.data for name in ARRAYS], np.int64),
            rows=self.rows,
            most_passes=passes(self.decoder),
            near=int(np.clip(2 * self.spec.degree - 3, 3, 9)) if self.mixed else 0,
            window=self.spec.window,
            neutral=0.0 if self.spec.largest else 1.0,
            table=self.table,
            seen=np.zeros_like(own["decisions"]),
            planes=decision_planes(code.q),
            errors=errors,
            error_words=errors.view(np.uint64),
            pending=np.zeros((count, code.checks), np.uint8),
            status=np.full((count, 5), -1),
            **own,
        )


@helper
def _add_error(lanes: Lanes, lane: int, variable: int, error: int) -> None:
    start, pending, multiples = lanes.graph.variable_start, lanes.pending[lane], lanes.product[error]
    change = np.int64(0)
    for edge in range(_index(start[variable]), _index(start[variable + _index(1)])):
        check = _index(lanes.graph.edge_check[edge])
        before = pending[check]
        after = pending[check] = before ^ multiples[lanes.weights[edge]]
        change += np.int64(after != 0) - np.int64(before != 0)
    lanes.status[lane, UNSATISFIED] += change


@helper
def _take_byte(word: np.uint64) -> tuple[np.int64, np.uint64]:
    """The place of the lowest byte that is not zero, and the word without it."""
    shift = np.uint64(trailing_zeros(word)) & np.uint64(56)
    return np.int64(shift >> np.uint64(3)), word & ~(np.uint64(255) << shift)


@helper
def _spread(values: np.ndarray, table: np.ndarray, lane: int) -> None:
    column = _index(lane)
    for row in range(len(table)):
        table[_index(row), column] = values[_index(row)]


@helper
def begin(lanes: Lanes, lane: int, frame: int) -> None:
    """Start a frame whose pattern is in `errors[lane]`. Unless `report` retires it at once, load its priors next."""
    status, pending = lanes.status[lane], lanes.pending[lane]
    status[FRAME], status[PASSES], status[WRONG], status[UNSATISFIED], status[NEAR] = frame, 0, 0, 0, 0
    for check in range(len(pending)):
        pending[check] = 0
    words = lanes.error_words[lane]
    for word in range(len(words)):
        left = words[word]
        while left:
            offset, left = _take_byte(left)
            status[WRONG] += 1
            variable = _index(8 * word + offset)
            _add_error(lanes, _index(lane), variable, lanes.errors[lane, variable])
    if status[UNSATISFIED]:
        lanes.continuing[lane] = 0
        _spread(pending, lanes.syndromes, lane)


@helper
def load_outputs(lanes: Lanes, lane: int, outputs: np.ndarray) -> None:
    """Load a discrete channel's outputs."""
    if len(lanes.outputs):
        _spread(outputs, lanes.outputs, lane)
    else:
        for variable in range(len(lanes.priors)):
            for symbol in range(lanes.priors.shape[1]):
                lanes.priors[variable, symbol, lane] = lanes.table[outputs[variable], symbol]


@helper
def iterate(lanes: Lanes) -> None:
    """One pass of every lane."""
    if lanes.window:
        for index in range(len(lanes.state)):
            lanes.state[index] = lanes.neutral
    for row in range(len(lanes.rows)):
        call_sweep(lanes.function, np.int64(lanes.addresses.ctypes.data), np.int64(lanes.rows[row].ctypes.data))
    count = len(lanes.status)
    busy = continuing = np.uint64(0)
    for bit in range(64):
        lane = bit & count - 1
        busy |= np.uint64(lanes.status[lane, FRAME] >= 0) << np.uint64(bit)
        continuing |= np.uint64(lanes.continuing[lane] != 0) << np.uint64(bit)
    for lane in range(count):
        lanes.status[lane, PASSES] += 1
        lanes.continuing[lane] = -1
    decisions, seen = lanes.decisions, lanes.seen
    lane_bits, plane_bits = trailing_zeros(count), trailing_zeros(lanes.planes)
    for word in range(len(seen)):
        changed = (seen[word] & continuing ^ decisions[word]) & busy
        seen[word] = decisions[word]
        while changed:
            place = 64 * word + np.int64(trailing_zeros(changed))
            changed &= changed - np.uint64(1)
            owner, variable = _index(place & count - 1), _index(place >> lane_bits + plane_bits)
            error = lanes.product[lanes.unscale[variable], _index(1 << (place >> lane_bits & lanes.planes - 1))]
            before = lanes.errors[owner, variable]
            lanes.errors[owner, variable] = before ^ error
            lanes.status[owner, WRONG] += np.int64(before != error) - np.int64(before != 0)
            _add_error(lanes, owner, variable, error)


@helper
def report(lanes: Lanes, lane: int, results: np.ndarray, trace: np.ndarray) -> None:
    """Retire the lane's frame if it has finished, and put (passes, wrong, unsatisfied) into its row of `results`.

    A trapped frame is retired too, with TRAPPED for its passes.
    trace[frame, k] gets what is left of the error pattern after pass k + 1, and the last k what is left at the end.
    """
    status, depth = lanes.status[lane], trace.shape[1]
    frame, used = status[FRAME], status[PASSES]
    done = status[UNSATISFIED] == 0 or used == lanes.most_passes
    status[NEAR] += used > 0 and 0 < status[UNSATISFIED] <= lanes.near
    if status[NEAR] == TRAPPED_PASSES:
        results[frame, 0], status[FRAME] = TRAPPED, -1
        return
    if depth and (done or 0 < used < depth):
        left = trace[frame, depth - 1 if done else used - 1]
        for variable in range(len(left)):
            left[variable] = lanes.errors[lane, variable]
    if done:
        results[frame, 0], results[frame, 1], results[frame, 2] = used, status[WRONG], status[UNSATISFIED]
        status[FRAME] = -1


@helper
def step(lanes: Lanes, results: np.ndarray, trace: np.ndarray) -> bool:
    """Iterate and report every busy lane. False if there was none."""
    busy = False
    for lane in range(len(lanes.status)):
        busy |= lanes.status[lane, FRAME] >= 0
    if busy:
        iterate(lanes)
        for lane in range(len(lanes.status)):
            if lanes.status[lane, FRAME] >= 0:
                report(lanes, lane, results, trace)
    return busy
