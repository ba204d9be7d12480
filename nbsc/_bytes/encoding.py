"""From bytes to words."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nbsc._bytes.layout import as_byte_array, layout_of
from nbsc._bytes.sliced import BATCH, encode_batch, sliced_encoder
from nbsc._codes.code import Code
from nbsc._files import PathLike, check_outputs, read_pieces, replacing
from nbsc._parallel import parallel_stream

MOST_BATCH_BYTES = 16 << 20


class EncodedFile(NamedTuple):
    """So many `words` were written, each with `data_bytes` of data in `word_bytes`. The data had this `size`."""

    words: int
    data_bytes: int
    word_bytes: int
    size: int


def encode_bytes(code: Code, data: bytes | ArrayLike, *, jobs: int | None = None) -> bytes:
    """Encode data of any length to systematic words. Zeros fill up the last. docs/bytes.md has the layout.

    >>> encode_bytes(Code.from_matrix([[1, 1, 1]], q=256), b"hi!").hex(" ")
    '68 69 01 21 00 21'
    """
    flat, size = as_byte_array("data", data), _batch_bytes(code)
    pieces = (flat[start : start + size].tobytes() for start in range(0, len(flat), size))
    return b"".join(_encoded(code, pieces, jobs))


def encode_file(code: Code, data: PathLike, output: PathLike, *, jobs: int | None = None) -> EncodedFile:
    """The same from one file to another, in a stream."""
    check_outputs([output], [data])
    layout, size = layout_of(code), 0

    def pieces() -> Iterator[bytes]:
        nonlocal size
        for piece in read_pieces(data, _batch_bytes(code)):
            size += len(piece)
            yield piece

    with replacing(output) as file:
        for words in _encoded(code, pieces(), jobs):
            file.write(words)
    return EncodedFile(-(-size // layout.data_bytes), layout.data_bytes, layout.word_bytes, size)


def _batch_bytes(code: Code) -> int:
    layout = layout_of(code)
    return layout.data_bytes * min(BATCH, max(MOST_BATCH_BYTES // layout.word_bytes, 64))


def _encoded(code: Code, pieces: Iterable[bytes], jobs: int | None) -> Iterator[bytes]:
    layout = layout_of(code)
    encoder = sliced_encoder(code, layout)

    def encode(piece: bytes) -> bytes:
        whole = piece + bytes(-len(piece) % layout.data_bytes)
        return encode_batch(encoder, np.frombuffer(whole, np.uint8).reshape(-1, layout.data_bytes)).tobytes()

    return parallel_stream(encode, pieces, jobs)
