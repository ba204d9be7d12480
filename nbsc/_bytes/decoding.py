"""From reads back to bytes."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nbsc._bytes.layout import as_byte_array, layout_of
from nbsc._bytes.packing import differing_bits, packed
from nbsc._bytes.reads import Reads, reads_for
from nbsc._channels.channel import Channel
from nbsc._codes.code import Code
from nbsc._decoding.build import prepare
from nbsc._decoding.contract import Details
from nbsc._decoding.settings import DecoderLike, as_decoder
from nbsc._errors import InputError, whole_number
from nbsc._files import PathLike, check_outputs, read_pieces, replacing
from nbsc._parallel import parallel_stream
from nbsc._progress import log, progress

BATCH_SYMBOLS, LEAST_BATCH = 1 << 22, 64  # lanes wait at the end of each batch of words, so it is not small


class DecodedWords(NamedTuple):
    """For each word: whether it was `decoded` to a codeword, the bits that this corrected, and the iterations."""

    decoded: np.ndarray
    corrected_bits: np.ndarray
    iterations: np.ndarray


class DecodedBytes(NamedTuple):
    """The `data` of all words, and the rest as in `DecodedWords`. A word that is not `decoded` has its data as read."""

    data: bytes
    decoded: np.ndarray
    corrected_bits: np.ndarray
    iterations: np.ndarray


def decode_bytes(
    code: Code,
    reads: bytes | ArrayLike,
    channel: Channel | None = None,
    decoder: DecoderLike = None,
    *,
    llr_table: ArrayLike | None = None,
    size: int | None = None,
    jobs: int | None = None,
) -> DecodedBytes:
    """Decode the reads of words that `encode_bytes` made. Check `decoded` before you use the data.

    Args:
        reads: Hard or soft ones, as docs/bytes.md lays them out. For AWGN, an array of floats will do.
        channel: It tells the decoder what each read value means.
        llr_table: In place of a channel: ln P(0)/P(1) for each read value of a bit.
        size: The bytes of the data, which drops the zeros that filled its last word.

    >>> from nbsc import bsc, design, encode_bytes
    >>> code = design("cv", kappa=7, length=3)
    >>> reads = bytearray(encode_bytes(code, b"Flash"))
    >>> reads[1] ^= 0b100
    >>> found = decode_bytes(code, reads, bsc(0.01), size=5)
    >>> found.data, found.decoded.tolist(), found.corrected_bits.tolist()
    (b'Flash', [True], [1])
    """
    stream = _Stream(code, reads_for(code, channel, llr_table), decoder, size)
    if isinstance(reads, np.ndarray) and reads.dtype.kind == "f" and channel and channel.settings["kind"] == "awgn":
        reads = reads.astype("<f4").tobytes()
    flat = as_byte_array("reads", reads)
    stream.check_length(len(flat))
    pieces = (flat[start : start + stream.piece_size].tobytes() for start in range(0, len(flat), stream.piece_size))
    parts: list[bytes] = []
    words = stream.run(pieces, parts.append, len(flat), jobs)
    return DecodedBytes(b"".join(parts), *words)


def decode_file(
    code: Code,
    reads: PathLike,
    output: PathLike,
    channel: Channel | None = None,
    decoder: DecoderLike = None,
    *,
    llr_table: ArrayLike | None = None,
    size: int | None = None,
    jobs: int | None = None,
) -> DecodedWords:
    """The same from one file to another, in a stream. Nothing is written if the reads do not fit.

    Args:
        channel, decoder, llr_table, size, jobs: As for `decode_bytes`.
    """
    check_outputs([output], [reads])
    stream, length = _Stream(code, reads_for(code, channel, llr_table), decoder, size), 0
    if Path(reads).is_file():  # a pipe tells its length only at its end
        length = Path(reads).stat().st_size
        stream.check_length(length)
    with replacing(output) as file:
        return stream.run(read_pieces(reads, stream.piece_size), file.write, length, jobs)


class _Stream:
    def __init__(self, code: Code, reads: Reads, decoder: DecoderLike, size: int | None) -> None:
        settings = as_decoder(decoder)
        if settings.read_replica is not None:
            raise InputError("read_replica is for error rates; whole words are decoded here")
        self._code, self._layout, self._reads = code, layout_of(code), reads
        self._size = None if size is None else whole_number("size", size, 0)
        self._decoder = prepare(code, settings)
        self.piece_size = reads.size * max(BATCH_SYMBOLS // max(code.variables, reads.size), LEAST_BATCH)

    def check_length(self, length: int) -> None:
        words, rest = divmod(length, self._reads.size)
        if rest:
            raise InputError(
                f"the reads have {length:,} bytes, which is {words:,} words and {rest:,} bytes more; "
                f"a word takes {self._reads.size:,} as {self._reads.meaning}"
            )
        most = words * self._layout.data_bytes
        if self._size is not None and not most - self._layout.data_bytes < self._size <= most:
            needed = -(-self._size // self._layout.data_bytes)
            raise InputError(f"size {self._size:,} takes {needed:,} words, but the reads have {words:,}")

    def run(
        self, pieces: Iterable[bytes], write: Callable[[bytes], object], length: int, jobs: int | None
    ) -> DecodedWords:
        """Decode the pieces of reads of this `length`, which is 0 if it is not known, and `write` their data."""
        parts = [DecodedWords(np.zeros(0, bool), np.zeros(0, np.int32), np.zeros(0, np.int32))]
        read = written = 0
        with progress("decode", length) as bar:
            for piece_length, data, words in parallel_stream(self._decoded, pieces, jobs):
                write(data if self._size is None else data[: max(self._size - written, 0)])
                read, written = read + piece_length, written + len(data)
                parts.append(words)
                bar.update(piece_length)
        self.check_length(read)
        found = DecodedWords(*map(np.concatenate, zip(*parts, strict=True)))
        if failed := np.count_nonzero(~found.decoded):
            log.warning("%d of %d words were not decoded; their data stands as it was read", failed, len(found.decoded))
        return found

    def _decoded(self, piece: bytes) -> tuple[int, bytes, DecodedWords]:
        code, layout, size = self._code, self._layout, self._reads.size
        reads = np.frombuffer(piece, np.uint8, len(piece) // size * size).reshape(-1, size).copy()
        frames, hard = self._reads.frames(reads)
        outcomes = self._decoder.decode(frames, Details(trace=1))
        # With more erasures than parity, several codewords fit the reads equally well.
        parity_bits = (code.variables - len(layout.data)) * code.field.bits
        decoded = (outcomes.unsatisfied == 0) & (self._reads.erased_bits(frames) <= parity_bits)
        words = np.ascontiguousarray(outcomes.trace[:, 0])
        words[~decoded] = hard[~decoded]
        corrected_bits = differing_bits(words, hard, ~code.punctured)
        data = packed(words, layout.data, code.field.bits, layout.data_bytes).tobytes()
        return len(piece), data, DecodedWords(decoded, corrected_bits, outcomes.iterations.copy())
