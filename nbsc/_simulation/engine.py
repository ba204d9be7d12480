"""Run numbered frames of a channel through a decoder."""

import threading
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nbsc._channels.noise import NO_PLANTS, Noise, draw_frame, frame_likelihoods
from nbsc._codes.code import Code
from nbsc._decoding.lanes import FRAME, TRAPPED, Lanes, VectorDecoder, begin, load_outputs, report, step
from nbsc._decoding.reference import ReferenceDecoder
from nbsc._decoding.settings import Decoder
from nbsc._decoding.windows import iterations_per_pass
from nbsc._jit import helper, kernel


class Outcomes(NamedTuple):
    """Per frame: the iterations, and the wrong symbols and unsatisfied checks at the end.

    trace[frame, k] is decision + word sent after pass k + 1, and its last row that of the end.
    """

    iterations: np.ndarray
    wrong: np.ndarray
    unsatisfied: np.ndarray
    trace: np.ndarray


class CancelledError(Exception):
    """The engine was told to stop before its frames were done."""


class Engine:
    """Threads may share one engine. A frame's outcome depends neither on its lane nor on the other frames."""

    def __init__(self, code: Code, noise: Noise, decoder: Decoder) -> None:
        self.code, self.noise, self.decoder = code, noise, decoder
        self._per_pass = iterations_per_pass(code, decoder)
        self._stop = np.zeros(1, np.bool_)
        self._local = threading.local()
        self._precise: Engine | None = None
        self._decoder: ReferenceDecoder | VectorDecoder
        if decoder.algorithm == "reference":
            self._decoder = ReferenceDecoder(code, decoder)
        else:
            self._decoder = VectorDecoder(code, decoder, None if noise.sigma else noise.ratios)
            if self._decoder.mixed:
                self._precise = Engine(code, noise, replace(decoder, precision="double"))
                self._precise._stop = self._stop

    def cancel(self) -> None:
        """Make the running calls, and all later ones, raise CancelledError."""
        self._stop[0] = True

    def run(self, frames: np.ndarray, plants: np.ndarray = NO_PLANTS, depth: int = 0) -> Outcomes:
        """Decode the frames with these numbers, each with its `plants` (see `draw_frame`), and trace `depth` rows."""
        results = np.zeros((len(frames), 3), np.int32)
        trace = np.zeros((len(frames), depth, self.code.variables), np.uint8)
        plants = np.ascontiguousarray(plants) if len(plants) else np.zeros((len(frames), 0, 3))
        if isinstance(self._decoder, ReferenceDecoder):
            self._run_reference(self._decoder, frames, plants, results, trace)
        else:
            if not hasattr(self._local, "lanes"):
                self._local.lanes = self._decoder.new_lanes()
            quantiser = (self.decoder._step, self._decoder.spec.largest)
            numbers = np.ascontiguousarray(frames, np.int64)
            _run_lanes(self._local.lanes, self.noise, quantiser, numbers, plants, results, trace, self._stop)
        if self._precise:
            again = np.flatnonzero(results[:, 0] == TRAPPED)
            *counts, trace[again] = self._precise.run(frames[again], plants[again], depth)
            results[again] = np.transpose(counts)
        if self._stop[0]:
            raise CancelledError
        return Outcomes(results[:, 0] * self._per_pass, results[:, 1], results[:, 2], trace)

    def _run_reference(
        self, decoder: ReferenceDecoder, frames: np.ndarray, plants: np.ndarray, results: np.ndarray, trace: np.ndarray
    ) -> None:
        for index, frame in enumerate(frames):
            if self._stop[0]:
                return
            sent, likelihoods = frame_likelihoods(self.noise, int(frame), plants[index])
            word, used, unsatisfied = decoder.decode(likelihoods, self.code.syndrome(sent), trace[index])
            results[index] = used, (word != sent).sum(), unsatisfied
            trace[index, max(min(used, trace.shape[1]) - 1, 0) :] = word
            trace[index] ^= sent


@helper
def _load_soft(lanes: Lanes, lane: int, soft: np.ndarray, quantiser: tuple[float, int], values: np.ndarray) -> None:
    """Load the priors of independent bits with these |LLR|s."""
    unit, largest = quantiser
    for variable in range(len(soft)):
        values[0] = lanes.neutral
        for bit in range(soft.shape[1]):
            flip = soft[variable, bit] if largest else np.exp(-min(soft[variable, bit], 700.0))
            for lower in range(1 << bit):
                value = values[(1 << bit) + lower] = values[lower] + flip if largest else values[lower] * flip
                prior = min(np.floor(0.5 + value / unit), largest) if largest else value
                lanes.priors[variable, (1 << bit) + lower - 1, lane] = prior


@kernel
def _run_lanes(
    lanes: Lanes,
    noise: Noise,
    quantiser: tuple[float, int],
    frames: np.ndarray,
    plants: np.ndarray,
    results: np.ndarray,
    trace: np.ndarray,
    stop: np.ndarray,
) -> None:
    """Refill each lane as soon as its frame ends."""
    outputs = np.zeros(lanes.errors.shape[1], np.uint8)
    soft, values = np.zeros((noise.variables if noise.sigma else 0, noise.bits)), np.zeros(noise.q)
    index = 0
    while not stop[0]:
        for lane in range(len(lanes.status)):
            while lanes.status[lane, FRAME] < 0 and index < len(frames):
                draw_frame(noise, frames[index], plants[index], outputs, lanes.errors[lane], soft)
                begin(lanes, lane, index)
                report(lanes, lane, results, trace)
                index += 1
                if lanes.status[lane, FRAME] >= 0:
                    if noise.sigma:
                        _load_soft(lanes, lane, soft, quantiser, values)
                    else:
                        load_outputs(lanes, lane, outputs)
        if not step(lanes, results, trace):
            return
