"""A file of reads: how many bytes a word has there, what they tell a decoder, and how a channel would give them."""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from nbsc._bytes.layout import as_byte_array, layout_of
from nbsc._bytes.packing import packed, unpacked
from nbsc._bytes.read_values import CellReads, reads_of_channel, reads_of_table
from nbsc._channels.channel import AwgnChannel, Channel, check_channel
from nbsc._channels.frames import Frames, Link
from nbsc._channels.readout import Readout, readout_for
from nbsc._codes.code import Code
from nbsc._errors import InputError, Message
from nbsc._jit import kernel
from nbsc._options import SEED

SMALL_BYTE, USED_SHARE = 16, 0.25  # see `_check_is_packed`
CELLS_AT_ONCE = 1 << 20
_index = np.uint64


class Reads(Protocol):
    """One word's reads take `size` bytes, and `meaning` says what those are."""

    size: int
    meaning: Message

    def frames(self, reads: np.ndarray) -> tuple[Frames, np.ndarray]:
        """From rows of reads to frames for a decoder, and each variable's hard decision."""

    def erased_bits(self, frames: Frames) -> np.ndarray:
        """For each of those frames: about how many bits its reads leave wholly open, the punctured ones too."""

    def drawn(self, words: np.ndarray, generator: np.random.Generator, heat: float = 1.0) -> np.ndarray:
        """From rows of words to rows of reads. More `heat` makes the channel noisier."""


def reads_for(code: Code, channel: Channel | None, llr_table: ArrayLike | None = None) -> Reads:
    if (channel is None) == (llr_table is None):
        raise InputError("give either a channel, which may have an llr_table of its own, or only an llr_table")
    if channel is None:
        return DiscreteReads(code, reads_of_table(llr_table))  # type: ignore[arg-type]
    channel = check_channel(channel)
    return (
        AwgnReads(code, channel) if isinstance(channel, AwgnChannel) else DiscreteReads(code, reads_of_channel(channel))
    )


class _Sent(NamedTuple):
    """For each symbol that is sent: its `variable`, its `kind` as in `Readout`, and its `first_cell`."""

    variable: np.ndarray
    kind: np.ndarray
    first_cell: np.ndarray


class DiscreteReads:
    def __init__(self, code: Code, cell: CellReads) -> None:
        self._code, self.cell = code, cell
        self.readout = readout_for(code, cell.as_believed(), 0)
        layout, bits = layout_of(code), code.field.bits
        numbers = np.arange(len(layout.sent))
        columns = layout.sent, numbers % len(self.readout.share), numbers * bits // cell.bits
        self._sent = _Sent(*(column.astype(np.uint32) for column in columns))
        self.cells = -(-len(numbers) * bits // cell.bits)
        self.size = layout.word_bytes if cell.is_hard else self.cells
        self.meaning: Message = f"a byte for each {'bit' if cell.bits == 1 else 'cell'}, from 0 to {cell.values - 1}"
        if cell.is_hard:
            self.meaning = Message("a hard read, with 8 bits in a byte")

    def frames(self, reads: np.ndarray) -> tuple[Frames, np.ndarray]:
        values = reads
        if self.cell.is_hard:
            _check_is_packed(reads)
            values = unpacked(reads, self.cell.bits, self.cells)
        elif reads.max(initial=0) >= self.cell.values:
            raise InputError(f"the reads hold the value {reads.max()}, but should have {self.meaning}")
        outputs = np.full((len(reads), self._code.variables), len(self.readout.hard) - 1, np.uint16)
        hard = np.empty(outputs.shape, np.uint8)
        _fill_outputs(values, self.readout, self._sent, outputs, hard)
        return Frames.of_outputs(self._code, self.readout, outputs), hard

    def erased_bits(self, frames: Frames) -> np.ndarray:
        of_output = np.log2(np.isclose(self.readout.ratios, 1).sum(axis=1))
        if not of_output.any():
            return np.zeros(len(frames))
        return np.array([of_output.take(outputs).sum() for outputs in frames.source.outcomes])

    def drawn(self, words: np.ndarray, generator: np.random.Generator, heat: float = 1.0) -> np.ndarray:
        chances = np.maximum(self.cell.true, np.finfo(float).tiny) ** (1 / heat)
        sums = np.cumsum(chances / chances.sum(axis=2, keepdims=True), axis=2)[..., :-1]
        written = unpacked(words, self.cell.bits, self.cells)
        marks, values = generator.random(written.shape), np.zeros(written.shape, np.uint8)
        kinds = np.arange(self.cells) % len(sums)
        for kind, bits in np.ndindex(sums.shape[:2]):
            chosen = (written == bits) & (kinds == kind)
            values[chosen] = np.searchsorted(sums[kind, bits], marks[chosen], side="right")
        return packed(values, np.arange(self.cells), self.cell.bits, self.size) if self.cell.is_hard else values


def _check_is_packed(reads: np.ndarray) -> None:
    """A byte for each bit would look like words of zeros with a little noise, and might be decoded as those."""
    if reads.size >= 256 and reads.max() < SMALL_BYTE and np.count_nonzero(reads) > USED_SHARE * reads.size:
        raise InputError(
            f"the reads hold no byte above {reads.max()}, so they seem to have a byte for each bit or cell; "
            "a hard read has 8 bits in a byte, and a soft one needs its `reads` or its llr_table"
        )


@kernel
def _fill_outputs(values: np.ndarray, readout: Readout, sent: _Sent, outputs: np.ndarray, hard: np.ndarray) -> None:
    """Put each sent symbol's output together from the read values of the cells that it touches.

    Args:
        values: [word, cell].
        outputs, hard: [word, variable]. They get the outputs, and the hard decisions of those.
    """
    share, hard_of, last = readout.share, readout.hard, values.shape[1] - 1
    variables, kinds, first_cells = sent
    is_cell_by_cell = share.shape[0] == share.shape[1] == 1
    for word in range(len(values)):
        own_values, own_outputs, own_hard = values[word], outputs[word], hard[word]
        if is_cell_by_cell:  # the usual case, in half the time
            of_value = share[0, 0]
            for symbol in range(_index(len(variables))):
                own_outputs[variables[symbol]] = of_value[own_values[first_cells[symbol]]]
        else:
            for symbol in range(_index(len(variables))):
                kind, cell, output = kinds[symbol], first_cells[symbol], 0
                for piece in range(share.shape[1]):
                    output += share[kind, piece, own_values[_index(min(cell + piece, last))]]
                own_outputs[variables[symbol]] = output
        for variable in range(_index(len(own_hard))):
            own_hard[variable] = hard_of[own_outputs[variable]]


class AwgnReads:
    def __init__(self, code: Code, channel: AwgnChannel) -> None:
        self._code, self._sent, self._link = code, layout_of(code).sent, Link(code, channel, 0)
        self.size = 4 * len(self._sent) * code.field.bits
        self.meaning: Message = "a little-endian 32-bit float for each bit"

    def frames(self, reads: np.ndarray) -> tuple[Frames, np.ndarray]:
        code, values = self._code, reads.view("<f4")
        if not np.isfinite(values).all():
            raise InputError(f"the reads should have {self.meaning}, and some of those are no numbers")
        received = np.zeros((len(reads), code.variables, code.field.bits))
        received[:, self._sent] = values.reshape(len(reads), -1, code.field.bits)[..., ::-1]
        hard = (received < 0) @ (1 << np.arange(code.field.bits, dtype=np.uint8))
        return self._link.stored(np.zeros_like(hard), np.zeros((0, 0), np.uint16), received), hard

    def erased_bits(self, frames: Frames) -> np.ndarray:
        return (frames.source.soft == 0).sum(axis=(1, 2))

    def drawn(self, words: np.ndarray, generator: np.random.Generator, heat: float = 1.0) -> np.ndarray:
        signals = 1.0 - 2 * unpacked(words, 1, self.size // 4)
        return generator.normal(signals, self._link.noise.sigma * heat**0.5).astype("<f4").view(np.uint8)


def read_back(code: Code, channel: Channel, words: bytes | ArrayLike, *, seed: int = 0) -> bytes:
    """Write the `words` of `encode_bytes` into a channel's cells, and give the reads that `decode_bytes` takes.

    >>> from nbsc import bec
    >>> list(read_back(Code.from_matrix([[1] * 9]), bec(0), [0xF0, 0]))  # a byte for each bit, since it may be erased
    [1, 1, 1, 1, 0, 0, 0, 0, 0]
    """
    reads, size = reads_for(code, channel), layout_of(code).word_bytes
    flat, generator = as_byte_array("words", words), np.random.default_rng(SEED.check(seed))
    if len(flat) % size:
        raise InputError(f"{len(flat):,} bytes are no whole number of this code's words, which have {size:,}")
    rows, batch = flat.reshape(-1, size).copy(), max(CELLS_AT_ONCE // (8 * size), 1)
    return b"".join(
        reads.drawn(rows[first : first + batch], generator).tobytes() for first in range(0, len(rows), batch)
    )
