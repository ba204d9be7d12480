"""Bit-sliced symbol flipping.

A sweep visits the symbols in order, and each check asks its neighbours for the change that would satisfy it. A symbol
makes a change under one of three rules:

- unanimous: all of its checks ask for it;
- unopposed: at least half of them do, and at least two, and none is satisfied;
- majority: more than half of them do.

The last two allow only a plausible change, one that the channel often makes necessary, or the undoing of an earlier
one. That is how flipping uses a Flash channel's asymmetry. A lenient sweep allows any change.

Flipping mostly sticks because a right symbol between two wrong ones came first in the sweep, and flipped. So a fourth
kind of sweep retracts every change that has an unsatisfied check, and the following ones run the other way.
"""

import threading
from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from nbsc._channels.frames import Frames
from nbsc._channels.noise import GIVEN, Frame, Source, fetch, new_frame
from nbsc._codes.code import Code
from nbsc._decoding.contract import COUNTS_ONLY, Details, Outcomes
from nbsc._decoding.emitted import call_emitted, compiled
from nbsc._decoding.flip_sweep import (
    ARRAYS,
    FRAMES,
    LOAD,
    MAJORITY,
    RETRACT,
    UNANIMOUS,
    UNOPPOSED,
    VECTOR,
    FlipSpec,
    emit_flip_sweep,
    emit_transpose,
)
from nbsc._decoding.layout import aligned
from nbsc._decoding.settings import Decoder
from nbsc._errors import InputError
from nbsc._jit import helper, kernel

LENIENT, BACKWARDS = 8, 16  # added to a rule
OPENING = (UNANIMOUS, UNANIMOUS, UNOPPOSED, MAJORITY, UNOPPOSED + LENIENT, MAJORITY)
_MENDING = (UNOPPOSED, MAJORITY, UNOPPOSED + LENIENT, MAJORITY + LENIENT)
CYCLE = (RETRACT, *(rule + BACKWARDS for rule in _MENDING), RETRACT, *_MENDING)
PLAUSIBLE_SHARE = 0.9  # of all errors: the likeliest kinds of error that make up this share are plausible
DEGREES = range(2, 33)  # one check alone is no evidence, and the emitted code grows with the square of the degree
WORDS, GROUP = FRAMES // 64, 16
CHUNK = 512  # words of a plane that stay in the first cache
FEW_OUTPUTS = 8  # up to here, an output's number is sliced as it is
KIND_BITS = 8  # a kind of output is a byte
_index = np.uint64
_EVERY_BYTE = np.uint64(0x0101010101010101)


def rules(sweeps: int) -> np.ndarray:
    return np.array((OPENING + CYCLE * sweeps)[:sweeps])


def plausible_errors(ratios: np.ndarray, chances: np.ndarray) -> np.ndarray:
    """[output]: a mask with bit e − 1 set for each plausible error e. The arguments are those of a `Readout`."""
    odds = ratios[:, 1:]
    order = np.argsort(-odds, axis=None, kind="stable")
    mass = np.cumsum((odds * chances[:, None]).ravel()[order])
    least = odds.ravel()[order[np.searchsorted(mass, PLAUSIBLE_SHARE * mass[-1])]]
    return (odds >= least * (1 - 1e-9)) @ (1 << np.arange(odds.shape[1]))


def _kinds_of_output(masks: np.ndarray, chances: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct masks, and each output's place among them. If there are too many, the rarest become empty."""
    distinct, kind_of = np.unique(masks, return_inverse=True)
    if len(distinct) <= 1 << KIND_BITS:
        return distinct, kind_of
    commonest = np.argsort(-np.bincount(kind_of, chances), kind="stable")[: (1 << KIND_BITS) - 1]
    return np.unique(np.where(np.isin(kind_of, commonest), masks, 0), return_inverse=True)


class Slices(NamedTuple):
    """One thread's memory. The last axis of the arrays of words holds one bit for each of 256 frames.

    Attributes:
        arguments: The three of the emitted sweep, and then the three of the emitted transposition.
        picks, updates: For each edge, the byte offsets that the emitted sweep reads and writes.
        planes: [check, m − 1]: the parity of syndrome & m.
        kinds: [bit, variable]: the kind of each symbol's output. It comes from one frame's `own_kinds`, by way of
            `eights` and `gathered`, which hold 8 and 16 frames to an element.
        plausible: [e − 1, variable].
        flips, errors: [variable, bit]: the changes made, and the errors of the hard decision.
    """

    function: int
    transpose: int
    addresses: np.ndarray
    arguments: np.ndarray
    rules: np.ndarray
    picks: np.ndarray
    updates: np.ndarray
    planes: np.ndarray
    own_kinds: np.ndarray
    eights: np.ndarray
    gathered: np.ndarray
    kinds: np.ndarray
    plausible: np.ndarray
    flips: np.ndarray
    errors: np.ndarray
    scratch: np.ndarray


class Flipping:
    def __init__(self, code: Code, decoder: Decoder) -> None:
        self.code = code
        self.rules = rules(decoder.flip_sweeps)
        self._threads = threading.local()

    def decode(self, frames: Frames, details: Details = COUNTS_ONLY) -> Outcomes:
        if frames.source.mode == GIVEN and not len(frames.source.readout.ratios):
            frames = frames.tabulated()
        source, readout = frames.source, frames.source.readout
        if not len(readout.ratios):
            raise InputError("the flip decoder needs a channel with few outputs, and this one's are continuous")
        masks = plausible_errors(readout.ratios, readout.chances)
        kind_of: np.ndarray = np.zeros(0, np.uint16)
        if len(masks) > FEW_OUTPUTS:
            masks, kind_of = _kinds_of_output(masks, readout.chances)
        if not hasattr(self._threads, "slices"):
            self._threads.slices = self._new_slices()
        traced = details._replace(trace=max(details.trace, details.beliefs))
        outcomes = Outcomes.blank(self.code, len(frames), traced)
        _run(self._threads.slices, source, new_frame(source.noise), masks, kind_of.astype(np.uint16), outcomes)
        if details.beliefs:
            for index in range(len(frames)):
                sent, likelihoods = frames.received(index)
                outcomes.believe(index, outcomes.trace[index, -1] ^ sent ^ likelihoods.argmax(axis=1))
        return outcomes._replace(trace=outcomes.trace[:, : details.trace])

    def _new_slices(self) -> Slices:
        code, gf, q, size = self.code, self.code.field, self.code.q, self.code.variables
        rounded = -(-size // GROUP) * GROUP
        masks, units = np.arange(1, q), 1 << np.arange(gf.bits)
        # The parity of m & w·x is that of through[w, m − 1] & x.
        through = (np.bitwise_count(masks[:, None] & gf.product[:, None, units]) % 2 * units).sum(axis=-1)
        checks = code.rows[:, None] * (q - 1) * VECTOR
        kind_bits = int(np.clip(q - 1, 3, KIND_BITS))
        arrays = {
            "picks": (checks + (through[gf.inverse[code.weights]][:, units - 1] - 1) * VECTOR).astype(
                np.int32, order="C"
            ),
            "updates": np.hstack([checks, through[code.weights] * VECTOR]).astype(np.int32, order="C"),
            "planes": aligned((code.checks, q - 1, WORDS), np.uint64),
            "plausible": aligned((q - 1, size, WORDS), np.uint64),
            "flips": aligned((size, gf.bits, WORDS), np.uint64),
            "errors": aligned((size, gf.bits, WORDS), np.uint64),
            "scratch": aligned((q, WORDS), np.uint64),
        }
        every = arrays | {"variable_start": code.graph.variable_start}
        spec = FlipSpec(q, tuple(degree for degree in np.unique(code.degrees).tolist() if degree in DEGREES))
        return Slices(
            function=compiled(emit_flip_sweep, spec).address,
            transpose=compiled(emit_transpose, GROUP).address,
            addresses=np.array([every[name].ctypes.data for name in ARRAYS], np.int64),
            arguments=np.array([0, size, 0, 0, 0, 0], np.int64),
            rules=self.rules,
            own_kinds=aligned((rounded,), np.uint8),
            eights=aligned((kind_bits, 2, rounded), np.uint8),
            gathered=aligned((kind_bits, FRAMES // GROUP, rounded), np.uint16),
            kinds=aligned((kind_bits, rounded, FRAMES // GROUP), np.uint16),
            **arrays,
        )


@helper
def _add_kinds(
    slices: Slices, own: np.ndarray, eights: np.ndarray, lane: int, outputs: np.ndarray, kind_bits: int, last: bool
) -> None:
    """Put a frame's kinds of output into bit `lane`: into bytes of 8 frames, and each two of those into `gathered`.

    `own` and `eights` are the memory of `slices.own_kinds` and `slices.eights`, as words.

    Args:
        outputs, kind_bits: The kind of each symbol's output, and the bits of a kind.
        last: Whether no frame follows in this batch.
    """
    for variable in range(len(outputs)):
        slices.own_kinds[_index(variable)] = outputs[_index(variable)]
    half, place = lane % GROUP // 8, np.uint64(lane % 8)
    keep = ~np.uint64(0) if lane % 8 else np.uint64(0)
    for bit in range(kind_bits):
        row, shift = eights[bit, half], np.uint64(bit)
        for word in range(len(row)):
            row[_index(word)] = row[_index(word)] & keep | (own[_index(word)] >> shift & _EVERY_BYTE) << place
        if last or lane % GROUP == GROUP - 1:
            low, high, both = slices.eights[bit, 0], slices.eights[bit, 1], slices.gathered[bit, lane // GROUP]
            for variable in range(len(both)):
                both[_index(variable)] = np.uint16(low[_index(variable)]) | np.uint16(high[_index(variable)]) << 8


@helper
def _add_errors(slices: Slices, lane: int, errors: np.ndarray, words: np.ndarray) -> None:
    """Put a frame's errors into bit `lane`. `words` is their memory, in rows of 64 symbols."""
    word, own = _index(lane // 64), np.uint64(1) << np.uint64(lane % 64)
    for row in range(len(words)):
        wrong = np.uint64(0)  # one bit for each symbol, so that a row without errors costs no branches
        for index in range(8):
            eight = words[_index(row), index]
            pairs = eight | eight >> np.uint64(2)
            wrong |= ((pairs | pairs >> np.uint64(1)) & _EVERY_BYTE) << np.uint64(index)
        while wrong:
            place = np.uint64(trailing_zeros(wrong))
            wrong &= wrong - np.uint64(1)
            variable = _index(64 * row) + (place & _index(7)) * _index(8) + (place >> _index(3))
            for bit in range(slices.errors.shape[1]):
                slices.errors[variable, _index(bit), word] |= own * np.uint64(errors[variable] >> bit & 1)


@kernel
def _mark_plausible(slices: Slices, masks: np.ndarray, kind_bits: int) -> None:
    """Fill in `plausible` from the kinds of output that have been `gathered`."""
    request, address = slices.arguments, np.int64(slices.arguments.ctypes.data)
    request[3] = slices.gathered.shape[2]
    for bit in range(kind_bits):
        request[4], request[5] = slices.gathered[bit].ctypes.data, slices.kinds[bit].ctypes.data
        call_emitted(slices.transpose, address + 8 * 4, address + 8 * 3)
    kinds = slices.kinds.reshape(len(slices.kinds), -1).view(np.uint64)
    plausible, matching = slices.plausible.reshape(len(slices.plausible), -1), np.empty(CHUNK, np.uint64)
    for first in range(0, plausible.shape[1], CHUNK):
        _mark_chunk(kinds[:kind_bits], masks, plausible, first, matching[: plausible.shape[1] - first])


@helper
def _mark_chunk(kinds: np.ndarray, masks: np.ndarray, plausible: np.ndarray, first: int, matching: np.ndarray) -> None:
    """Mark the errors that are plausible in the words from `first` on, as many as `matching` has room for.

    Args:
        kinds: The bit planes of the outputs' kinds.
        masks: For each kind, a bit for each plausible error.
        plausible: For each error, the plane to fill.
    """
    count, ones, start = _index(len(matching)), ~np.uint64(0), _index(first)
    for error in range(len(plausible)):
        target = plausible[error]
        for index in range(count):
            target[start + index] = 0
    for kind in range(len(masks)):
        if not masks[kind]:
            continue
        for index in range(count):
            matching[index] = ones
        for bit in range(len(kinds)):
            plane, inverted = kinds[bit], np.uint64(0) if kind >> bit & 1 else ones
            for index in range(count):
                matching[index] &= plane[start + index] ^ inverted
        for error in range(len(plausible)):
            if masks[kind] >> error & 1:
                target = plausible[error]
                for index in range(count):
                    target[start + index] |= matching[index]


@helper
def _count_bits(word: np.uint64, counts: np.ndarray, first: int) -> None:
    while word:
        counts[first + np.int64(trailing_zeros(word))] += 1
        word &= word - np.uint64(1)


@helper
def _sweep(slices: Slices, rule: int) -> None:
    slices.arguments[0], slices.arguments[2] = rule % LENIENT, rule & BACKWARDS
    for word in range(WORDS):
        slices.scratch[0, word] = ~np.uint64(0) if rule & LENIENT else np.uint64(0)
    call_emitted(slices.function, np.int64(slices.addresses.ctypes.data), np.int64(slices.arguments.ctypes.data))


@kernel
def _sweep_until_done(slices: Slices, sweeps: np.ndarray) -> None:
    """Run the rules in turn, and count for each frame the sweeps that it began with an unsatisfied check."""
    planes = slices.planes.reshape(-1, WORDS)
    _sweep(slices, LOAD)
    for rule in slices.rules:
        first = second = third = fourth = np.uint64(0)
        for row in range(len(planes)):
            own = planes[_index(row)]
            first = first | own[0]
            second = second | own[1]
            third = third | own[2]
            fourth = fourth | own[3]
        if not first | second | third | fourth:
            return
        for word, frames in enumerate((first, second, third, fourth)):
            _count_bits(frames, sweeps, 64 * word)
        _sweep(slices, rule)


@helper
def _report(slices: Slices, first: int, outcomes: Outcomes) -> None:
    """Count what is left in the frames from `first` on."""
    for check in range(len(slices.planes)):
        for word in range(WORDS):
            unsatisfied = np.uint64(0)
            for plane in range(slices.planes.shape[1]):
                unsatisfied |= slices.planes[_index(check), _index(plane), word]
            _count_bits(unsatisfied, outcomes.unsatisfied, first + 64 * word)
    for variable in range(len(slices.flips)):
        anywhere = np.uint64(0)
        for bit in range(slices.flips.shape[1]):
            flips, errors = slices.flips[_index(variable), _index(bit)], slices.errors[_index(variable), _index(bit)]
            for word in range(WORDS):
                anywhere |= flips[word] ^ errors[word]
        if not anywhere:
            continue
        for word in range(WORDS):
            wrong = np.uint64(0)
            for bit in range(slices.flips.shape[1]):
                left = (
                    slices.flips[_index(variable), _index(bit), word]
                    ^ slices.errors[_index(variable), _index(bit), word]
                )
                wrong |= left
                while left:
                    frame = first + 64 * word + np.int64(trailing_zeros(left))
                    left &= left - np.uint64(1)
                    outcomes.wrong_bits[frame] += 1
                    if outcomes.trace.shape[1]:
                        outcomes.trace[frame, -1, variable] |= 1 << bit
            _count_bits(wrong, outcomes.wrong_symbols, first + 64 * word)


@kernel
def _run(
    slices: Slices, source: Source, frame: Frame, masks: np.ndarray, kind_of: np.ndarray, outcomes: Outcomes
) -> None:
    """Decode all frames, 256 at a time. Output o is of the kind `kind_of[o]`, or o itself if that is empty.

    Args:
        frame: Scratch for one frame.
        masks: For each kind, a bit for each plausible error.
    """
    errors, kind_bits = np.zeros(-(-len(frame.outputs) // 64) * 64, np.uint8), 0
    error_words = errors.view(np.uint64).reshape(-1, 8)
    own_kinds, eights = slices.own_kinds.view(np.uint64), slices.eights.view(np.uint64)
    while 1 << kind_bits < len(masks):
        kind_bits += 1
    for first in range(0, len(source.numbers), FRAMES):
        if source.stop[0]:
            return
        slices.planes.reshape(-1)[:] = 0
        slices.flips.reshape(-1)[:] = 0
        slices.errors.reshape(-1)[:] = 0
        count = min(FRAMES, len(source.numbers) - first)
        for lane in range(count):
            fetch(source, first + lane, frame, errors)
            if len(kind_of):
                for variable in range(source.noise.variables):
                    frame.outputs[_index(variable)] = kind_of[frame.outputs[_index(variable)]]
            _add_kinds(slices, own_kinds, eights, lane, frame.outputs, kind_bits, lane == count - 1)
            _add_errors(slices, lane, errors, error_words)
        _mark_plausible(slices, masks, kind_bits)
        _sweep_until_done(slices, outcomes.iterations[first:])
        _report(slices, first, outcomes)
