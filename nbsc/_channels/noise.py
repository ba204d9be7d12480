"""The kernel that hands a decoder one frame: drawn from its number, or taken from arrays.

A decoder works relative to the hard decision. It gets each symbol's `outputs` or `soft` values, and the syndrome of
`errors`, the hard decision plus the word sent. It looks for that error pattern.
"""

from typing import NamedTuple

import numpy as np

from nbsc._channels.normal import normal
from nbsc._channels.readout import Readout
from nbsc._jit import helper, kernel
from nbsc._random import fill_random, random_word, start_substream, uniform

DRAWN, STORED, GIVEN = range(3)
_index = np.uint64  # Numba tests a signed index for wrapping around, at every use


class Noise(NamedTuple):
    """A channel as tables for drawing. `sigma` is 0 for a discrete channel; on AWGN a cell is a symbol.

    Any outcome but a cell's usual one is drawn only at a share `rare_rate` of the cells, from the running sums
    `rare[word line, kind, written]`. So a quiet channel costs little more than its random word. `line_sums` are the
    running sums of the word lines' shares, without the last.

    `codewords` are the tables of `codeword_tables`, or empty if frames are to hold random words.
    """

    key: np.uint64
    variables: int
    bits: int
    cells: int
    cell_bits: int
    sigma: float
    ziggurat: np.ndarray
    rare_rate: float
    rare: np.ndarray
    line_sums: np.ndarray
    codewords: np.ndarray


class Source(NamedTuple):
    """Frames, as kernels see them. The last four arrays have a row for each frame, or none where they play no part.

    - DRAWN frames depend only on `noise.key` and their `numbers`. They write a random word or codeword.
    - STORED frames have each cell's `written` bits, and its `outcomes` or on AWGN what it received, in `soft`.
    - GIVEN frames have the word sent in `written`, their outputs in `outcomes`, and in `soft` the likelihoods
      relative to the hard decision, unless the readout has those of each output.

    A received value is signed so that the value sent is +1. Setting `stop[0]` makes decoders give up.
    """

    mode: int
    noise: Noise
    readout: Readout
    stop: np.ndarray
    numbers: np.ndarray
    written: np.ndarray
    outcomes: np.ndarray
    soft: np.ndarray


class Frame(NamedTuple):
    """Room for one frame. `soft` has each bit's |LLR| on AWGN. Arrays of bytes are padded to whole 8-byte words."""

    state: np.ndarray
    written: np.ndarray
    written_words: np.ndarray
    packed: np.ndarray
    outcomes: np.ndarray
    outputs: np.ndarray
    soft: np.ndarray


def padded(size: int) -> int:
    return -(-size // 8) * 8


def new_frame(noise: Noise) -> Frame:
    spare = 64  # the last symbol may look past the last cell, and a codeword is unpacked in whole words
    written = np.zeros(padded(noise.cells) + spare, np.uint8)
    packed = np.zeros(noise.codewords.shape[2], np.uint64)
    outcomes = np.zeros(len(written), np.uint16)
    outputs = np.zeros(padded(noise.variables), np.uint16)
    soft = np.zeros((noise.variables if noise.sigma else 0, noise.bits))
    return Frame(np.zeros(1, np.uint64), written, written.view(np.uint64), packed, outcomes, outputs, soft)


@helper
def _draw_word(noise: Noise, frame: Frame) -> None:
    """Write random bits, or the sum of one random row from each table of codewords."""
    mask = np.uint64(0x0101010101010101) * np.uint64((1 << noise.cell_bits) - 1)
    tables, packed, words = noise.codewords, frame.packed, frame.written_words
    if not len(tables):
        fill_random(frame.state, words[: (noise.cells + 7) // 8], mask)
        return
    choices = random_word(frame.state)
    for place in range(len(packed)):
        packed[_index(place)] = 0
    for table in range(len(tables)):
        row = tables[table, choices % np.uint64(tables.shape[1])]
        choices //= np.uint64(tables.shape[1])
        for place in range(len(packed)):
            packed[_index(place)] ^= row[_index(place)]
    for part in range(8 // noise.cell_bits):
        shift, first = np.uint64(part * noise.cell_bits), part * len(packed)
        for place in range(len(packed)):
            words[_index(first + place)] = packed[_index(place)] >> shift & mask


@helper
def _set_cell(readout: Readout, frame: Frame, errors: np.ndarray, cell: int, outcome: int) -> None:
    """Give a cell its outcome. Where a cell is one symbol, that symbol's output and error follow at once.

    Args:
        errors: The hard decision plus the word sent, for each symbol.
    """
    if len(readout.offsets):
        output = frame.outputs[cell] = readout.share[cell % len(readout.share), 0, outcome]
        errors[cell] = readout.hard[output] ^ frame.written[cell]
    else:
        frame.outcomes[cell] = outcome


@helper
def _draw_word_line(noise: Noise, frame: Frame) -> int:
    line = 0
    if len(noise.line_sums):
        chance = uniform(frame.state)
        for bound in noise.line_sums:
            line += bound <= chance
    return line


@helper
def _draw_cells(noise: Noise, readout: Readout, frame: Frame, errors: np.ndarray) -> None:
    """Give every cell its usual outcome, then jump from one that may have another to the next."""
    offsets = readout.offsets
    written = frame.written
    outputs = frame.outputs
    outcomes = frame.outcomes
    for cell in range(len(offsets)):
        outputs[_index(cell)] = offsets[_index(cell)] + written[_index(cell)]
        errors[_index(cell)] = 0
    if not len(offsets):
        for cell in range(noise.cells):
            outcomes[_index(cell)] = written[_index(cell)]
    rare = noise.rare[_draw_word_line(noise, frame)]
    scale, cell = 1 / np.log1p(-noise.rare_rate), -1
    while True:
        cell += 1 + (int(min(np.log(uniform(frame.state)) * scale, 1e9)) if noise.rare_rate < 1 else 0)
        if cell >= noise.cells:
            break
        sums = rare[cell % len(rare) if len(rare) > 1 else 0, written[cell]]
        chance = uniform(frame.state)
        if chance < sums[-1]:
            outcome = 0
            for bound in sums:
                outcome += bound <= chance
            _set_cell(readout, frame, errors, cell, outcome)


@helper
def _assemble(noise: Noise, readout: Readout, frame: Frame, errors: np.ndarray) -> None:
    """Put each symbol's output, and the symbol sent, together from the cells that it touches."""
    share, pieces, mask = readout.share, readout.share.shape[1], (1 << noise.bits) - 1
    kind = cell = used = 0  # `used` bits of `cell` belong to earlier symbols
    for variable in range(noise.variables):
        output = stream = 0
        for piece in range(pieces):
            output += share[_index(kind), _index(piece), frame.outcomes[_index(cell + piece)]]
            stream = stream << noise.cell_bits | frame.written[_index(cell + piece)]
        sent = stream >> (pieces * noise.cell_bits - used - noise.bits) & mask
        frame.outputs[_index(variable)] = output
        errors[_index(variable)] = readout.hard[_index(output)] ^ sent
        kind = kind + 1 if kind + 1 < len(share) else 0
        used += noise.bits
        while used >= noise.cell_bits:
            cell, used = cell + 1, used - noise.cell_bits


@helper
def _draw_received(noise: Noise, frame: Frame) -> None:
    for variable in range(noise.variables):
        for bit in range(noise.bits):
            frame.soft[variable, bit] = 1 + noise.sigma * normal(frame.state, noise.ziggurat)


@helper
def _demodulate(noise: Noise, received: np.ndarray, frame: Frame, errors: np.ndarray) -> None:
    scale = 2 / noise.sigma**2
    for variable in range(noise.variables):
        error = 0
        for bit in range(noise.bits):
            error |= int(received[variable, bit] < 0) << bit
            frame.soft[variable, bit] = abs(received[variable, bit]) * scale
        frame.outputs[variable], errors[variable] = frame.written[variable] ^ error, error


@kernel
def fetch(source: Source, index: int, frame: Frame, errors: np.ndarray) -> None:
    """Fill in the `outputs` or `soft` values of frame `index`, and its `errors`."""
    noise, readout, drawn = source.noise, source.readout, source.mode == DRAWN
    if source.mode == GIVEN:
        given, written, outputs, hard = source.outcomes[index], source.written[index], frame.outputs, readout.hard
        for variable in range(_index(noise.variables)):
            output = outputs[variable] = given[variable]
            errors[variable] = hard[output] ^ written[variable]
        return
    if drawn:
        start_substream(frame.state, noise.key, source.numbers[index])
        _draw_word(noise, frame)
    else:
        for cell in range(noise.cells):
            frame.written[_index(cell)] = source.written[index, _index(cell)]
    if noise.sigma:
        if drawn:
            _draw_received(noise, frame)
        _demodulate(noise, frame.soft if drawn else source.soft[index], frame, errors)
    else:
        if drawn:
            _draw_cells(noise, readout, frame, errors)
        else:
            for cell in range(noise.cells):
                frame.outcomes[_index(cell)] = source.outcomes[index, _index(cell)]
        if not (drawn and len(readout.offsets)):
            _assemble(noise, readout, frame, errors)
    for variable in readout.punctured:
        errors[variable] ^= readout.hard[frame.outputs[variable]]
        frame.outputs[variable] = 0 if noise.sigma else len(readout.hard) - 1
        if noise.sigma:
            for bit in range(noise.bits):
                frame.soft[variable, bit] = 0
