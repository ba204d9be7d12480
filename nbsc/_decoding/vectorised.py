"""The vectorised decoders: their memory, and the loop that feeds frames into their lanes."""

import threading
from typing import NamedTuple

import numpy as np

from nbsc._channels.frames import Frames
from nbsc._channels.noise import GIVEN, Frame, Source, fetch, new_frame, padded
from nbsc._codes.code import Code
from nbsc._decoding.contract import COUNTS_ONLY, Details, Outcomes, Prepared
from nbsc._decoding.emitted import compiled
from nbsc._decoding.lanes import IDLE, Lanes, Status, begin, iterate, report, spread
from nbsc._decoding.layout import ARRAYS, TABLE_BYTES, Layout, aligned, decision_planes, lay_out
from nbsc._decoding.settings import Decoder
from nbsc._decoding.sweep import emit_sweep
from nbsc._decoding.windows import iterations_per_pass, passes, sliding, sweeps
from nbsc._decoding.wrappers import MixedPrecision
from nbsc._jit import helper, kernel

LARGEST_LLR = 700.0  # exp of more than this is no double
_index = np.uint64


class Quantiser(NamedTuple):
    """Costs in fixed point are multiples of `step` nats, up to `largest` of them. That is 0 for sum-product."""

    step: float
    largest: int


def costs_of(ratios: np.ndarray, quantiser: Quantiser) -> np.ndarray:
    """The priors in fixed point, from likelihoods over that of the hard decision."""
    with np.errstate(divide="ignore"):
        return np.minimum(np.floor(0.5 - np.log(ratios) / quantiser.step), quantiser.largest)


def prepare_sum_product(code: Code, decoder: Decoder) -> Prepared:
    if decoder.precision != "mixed":
        return Vectorised(code, decoder, decoder.precision)
    # The GASTs on which single precision sticks leave about 2γ − 3 checks unsatisfied, or fewer.
    close = int(np.clip(2 * code.degrees.max() - 3, 3, 9))
    close *= 3 if decoder.window else 1  # a window moves on, and the stuck symbols then spoil some neighbours
    return MixedPrecision(Vectorised(code, decoder, "single", close), Vectorised(code, decoder, "double"))


def prepare_min_sum(code: Code, decoder: Decoder) -> Prepared:
    return Vectorised(code, decoder, "min-sum")


def prepare_min_max(code: Code, decoder: Decoder) -> Prepared:
    return Vectorised(code, decoder, "min-max")


class Vectorised:
    """A decoder in an `arithmetic` that `lay_out` takes. It gives up on trapped frames if `close` is positive."""

    def __init__(self, code: Code, decoder: Decoder, arithmetic: str, close: int = 0) -> None:
        self.code = code
        self.decoder = decoder
        self.arithmetic = arithmetic
        self.close = close
        self.quantiser = Quantiser(1.0, 0)
        if arithmetic not in ("single", "double"):
            self.quantiser = Quantiser(decoder.nats_per_unit, 2**decoder.bits - 1)
        self._layouts: dict[tuple[int, bool], Layout] = {}
        self._threads = threading.local()

    def decode(self, frames: Frames, details: Details = COUNTS_ONLY) -> Outcomes:
        outcomes = self.decode_to_costs(frames, details)
        if details.beliefs:
            self._finish_beliefs(frames, outcomes)
        return outcomes

    def decode_to_costs(self, frames: Frames, details: Details) -> Outcomes:
        """The same, but with the beliefs as the lanes hold them: in fixed point, as costs."""
        ratios, own = frames.source.readout.ratios, vars(self._threads)
        key = f"{details.beliefs} {hash(ratios.tobytes())}"
        if key not in own:
            own[key] = self._new_lanes(ratios, details.beliefs)
        own[key].status.frame[:] = IDLE  # a call that was stopped leaves frames behind
        outcomes = Outcomes.blank(self.code, len(frames), details)
        _run(own[key], frames.source, new_frame(frames.source.noise), self.quantiser, outcomes)
        return outcomes

    def _finish_beliefs(self, frames: Frames, outcomes: Outcomes) -> None:
        """From the lanes' messages to probabilities. A frame that needed no pass has only its likelihoods."""
        beliefs = outcomes.beliefs
        if self.quantiser.largest:
            beliefs[:] = np.exp((beliefs.min(axis=-1, keepdims=True) - beliefs) * self.quantiser.step)
        else:
            beliefs[..., 0] = 1
        for index in np.flatnonzero(outcomes.passes == 0).tolist():
            likelihoods = frames.received(index).likelihoods
            beliefs[index] = np.take_along_axis(likelihoods, likelihoods.argmax(1)[:, None] ^ np.arange(self.code.q), 1)
        beliefs /= beliefs.sum(axis=-1, keepdims=True)

    def _new_lanes(self, ratios: np.ndarray, beliefs: bool) -> Lanes:
        """`ratios` are those of a discrete channel's outputs, or empty."""
        code = self.code
        decoder = self.decoder
        gf = self.code.field
        size = self.code.variables
        key = len(ratios), beliefs  # the lanes keep only addresses, so a layout must never be replaced
        layout = self._layouts.get(key) or self._layouts.setdefault(key, lay_out(code, decoder, self.arithmetic, *key))
        spec, count, dtype = layout.spec, layout.spec.lanes, np.dtype(layout.spec.element)
        if spec.largest:
            ratios = costs_of(ratios, self.quantiser)
        left_out = code.q - spec.symbols
        table = np.ascontiguousarray(ratios[:, left_out:], dtype)
        if spec.entries:
            priors = aligned((code.q, spec.symbols, TABLE_BYTES // dtype.itemsize), dtype)
            repeated = table[np.arange(priors.shape[2]) % spec.entries % len(table)].T
            priors[1:] = repeated[gf.product[gf.inverse[1:], left_out:] - left_out]  # for each weight and symbol
        else:
            priors = aligned((size, spec.symbols, count), dtype)
        own = {
            "priors": priors,
            "outputs": aligned((size if spec.entries else 0, count), np.uint8),
            "syndromes": aligned((code.checks, count), np.uint8),
            "continuing": aligned((count,), dtype),
            "state": aligned((layout.state_bytes // dtype.itemsize,), dtype),
            "scratch": aligned((layout.scratch_bytes,), np.uint8),
            "decisions": aligned((-(-size * count * decision_planes(code.q) // 64),), np.uint64),
            "beliefs": aligned((size if beliefs else 0, spec.symbols, count), dtype),
        }
        shared = {"place_start": layout.place_start, "edges": layout.edges, "permutations": layout.permutations}
        errors = np.zeros((count, padded(size)), np.uint8)
        rows = sweeps(code, decoder)
        window = sliding(code, decoder)
        return Lanes(
            graph=code.graph,
            weights=code.weights,
            product=gf.product,
            unscale=layout.unscale,
            function=compiled(emit_sweep, spec).address,
            addresses=np.array([(own | shared)[name].ctypes.data for name in ARRAYS], np.int64),
            rows=rows,
            most_passes=passes(decoder),
            iterations_per_pass=iterations_per_pass(rows),
            close=self.close,
            window=spec.window,
            sliding=window,
            neutral=0.0 if spec.largest else 1.0,
            table=table,
            seen=np.zeros_like(own["decisions"]),
            planes=decision_planes(code.q),
            errors=errors,
            error_words=errors.view(np.uint64),
            pending=np.zeros((count, code.checks), np.uint8),
            updates=np.zeros((count, window.layers), np.int64),
            status=Status(*np.zeros((len(Status._fields), count), np.int64)),
            **own,
        )


@helper
def _load_outputs(lanes: Lanes, lane: int, outputs: np.ndarray) -> None:
    """Load a discrete channel's outputs: as they are if the sweep looks them up, or else as their priors."""
    if len(lanes.outputs):
        spread(outputs, lanes.outputs, lane)
        return
    for variable in range(len(lanes.priors)):
        for symbol in range(lanes.priors.shape[1]):
            prior = lanes.table[outputs[_index(variable)], _index(symbol)]
            lanes.priors[_index(variable), _index(symbol), _index(lane)] = prior


@helper
def _load_bits(lanes: Lanes, lane: int, llrs: np.ndarray, quantiser: Quantiser, values: np.ndarray) -> None:
    """Load the priors of independent bits with these |LLR|s.

    Args:
        quantiser: The nats of a unit of cost and the highest cost, which is 0 in floating point.
        values: Scratch for one symbol's priors.
    """
    step, largest = quantiser
    left_out = len(lanes.product) - lanes.priors.shape[1]
    for variable in range(len(llrs)):
        values[0] = lanes.neutral
        for bit in range(llrs.shape[1]):
            flip = llrs[variable, bit] if largest else np.exp(-min(llrs[variable, bit], LARGEST_LLR))
            for lower in range(1 << bit):
                value = values[(1 << bit) + lower] = values[lower] + flip if largest else values[lower] * flip
                prior = min(np.floor(0.5 + value / step), largest) if largest else value
                lanes.priors[variable, (1 << bit) + lower - left_out, lane] = prior


@helper
def _load_ratios(lanes: Lanes, lane: int, ratios: np.ndarray, quantiser: Quantiser) -> None:
    step, largest = quantiser
    left_out = len(lanes.product) - lanes.priors.shape[1]
    for variable in range(len(ratios)):
        for error in range(1, ratios.shape[1]):
            ratio = ratios[variable, error]
            prior = min(np.floor(0.5 - np.log(ratio) / step), largest) if largest else ratio
            lanes.priors[variable, error - left_out, lane] = prior


@kernel
def _run(lanes: Lanes, source: Source, frame: Frame, quantiser: Quantiser, outcomes: Outcomes) -> None:
    """Decode all frames, and refill each lane as soon as its frame ends.

    Args:
        frame: Scratch for one frame.
        quantiser: As for `_load_bits`.
    """
    values, owners, index = np.zeros(len(lanes.product)), lanes.status.frame, 0
    while not source.stop[0]:
        for lane in range(len(owners)):
            while owners[lane] == IDLE and index < len(source.numbers) and not source.stop[0]:
                fetch(source, index, frame, lanes.errors[lane])
                begin(lanes, lane, index)
                if lanes.status.unsatisfied[lane] == 0:
                    report(lanes, lane, outcomes)
                elif source.mode == GIVEN and not len(source.readout.ratios):
                    _load_ratios(lanes, lane, source.soft[index], quantiser)
                elif source.noise.sigma:
                    _load_bits(lanes, lane, frame.soft, quantiser, values)
                else:
                    _load_outputs(lanes, lane, frame.outputs)
                index += 1
        if not iterate(lanes, outcomes.trace.shape[1] > 1):
            return
        for lane in range(len(owners)):
            if owners[lane] != IDLE:
                report(lanes, lane, outcomes)
