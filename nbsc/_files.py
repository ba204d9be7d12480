"""Reading files as people save them, and writing files atomically."""

import csv
import gzip
import io
import json
import os
import shutil
import uuid
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from nbsc._errors import InputError
from nbsc._interrupts import on_interrupt

PathLike = str | os.PathLike[str]
MAX_FILE_BYTES = 256 << 20
MAX_TABLE_BYTES = 16 << 20  # of results and curves
MAX_TYPED_BYTES = 4 << 20  # of a config, or of a table that describes a channel
MAX_DIGITS = 300  # of a number in JSON: any such number is also a float
FORMULA_STARTS = "-=+@\t"
ENCODINGS = ["utf-8", "cp1252", "latin-1"]  # a guess by statistics misreads tables of numbers in UTF-8
_TYPOGRAPHY = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u2212": "-", "\u200b": None, "\ufeff": None, "\x1a": None})


def read_bytes(path: PathLike, limit: int = MAX_FILE_BYTES) -> bytes:
    """A file's content, unpacked if it is gzip. It may have `limit` bytes."""
    try:
        if Path(path).stat().st_size > limit:
            raise InputError(f"{path}: larger than the limit of {limit >> 20} MiB")
        with Path(path).open("rb") as file:
            data = file.read(limit + 1)
        if data[:2] == b"\x1f\x8b":
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(limit + 1)
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"{path}: the gzip data is truncated or damaged ({error})") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    if len(data) > limit:
        raise InputError(f"{path}: larger than the limit of {limit >> 20} MiB")
    return data


def decode_text(data: bytes) -> str:
    """Text with plain line ends and spaces. A byte-order mark decides, or else the first of `ENCODINGS` that fits."""
    from bs4 import UnicodeDammit  # slow to import, and most jobs of a cluster read only JSON

    text = str(UnicodeDammit(data, user_encodings=ENCODINGS).unicode_markup)
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").translate(_TYPOGRAPHY)


def read_text(path: PathLike, limit: int = MAX_FILE_BYTES) -> str:
    return decode_text(read_bytes(path, limit))


def _bounded_integer(digits: str) -> int:
    if len(digits) > MAX_DIGITS:
        raise ValueError(f"a number has {len(digits):,} digits")
    return int(digits)


def read_json(path: PathLike) -> Any:
    """A JSON file that a program wrote."""
    data = read_bytes(path)
    try:
        return json.loads(data, parse_int=_bounded_integer)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: not valid JSON: {error.msg}") from None
    except RecursionError:
        raise InputError(f"{path}: the JSON is nested too deeply") from None
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """A file to write to, which then replaces `path` in one step. A kill or an error leaves the old content whole.

    A file that is replaced keeps its permissions.
    """
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{uuid.uuid4().hex}.part")
    try:
        if Path(path).exists() and not Path(path).is_file():  # a device or a pipe must not be replaced
            with Path(path).open("wb") as file:
                yield file
            return
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with on_interrupt(lambda: draft.unlink(missing_ok=True)), draft.open("wb") as file:
                if target.exists():
                    shutil.copymode(target, draft)
                yield file
                file.flush()
                os.fsync(file.fileno())
                draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def write_bytes(path: PathLike, data: bytes) -> None:
    with replacing(path) as file:
        file.write(data)


def read_pieces(path: PathLike, size: int) -> Iterator[bytes]:
    """A file of any length as it is, in pieces of this size. The last may be shorter."""
    try:
        with Path(path).open("rb") as file:
            while piece := file.read(size):
                yield piece
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def same_file(first: PathLike, second: PathLike) -> bool:
    """Whether two names lead to one file, through links too. It need not exist yet."""
    both_exist = Path(first).exists() and Path(second).exists()
    return Path(first).samefile(second) if both_exist else os.path.realpath(first) == os.path.realpath(second)


def check_outputs(outputs: Iterable[PathLike | None], inputs: Iterable[PathLike | None] = ()) -> None:
    """Refuse, before long work, outputs that cannot be written or that would replace an input or each other."""
    taken = [(path, "an input") for path in inputs if path]
    for path in filter(None, outputs):
        target = Path(path).absolute()
        if target.is_dir():
            raise InputError(f"{path}: cannot be written: it is a folder")
        if target.exists() and not target.is_file():
            continue
        folder = next(parent for parent in target.parents if parent.exists())
        if not folder.is_dir() or not os.access(folder, os.W_OK):
            raise InputError(f"{path}: cannot be written: no file can be made in {folder}")
        for other, role in taken:
            if same_file(path, other):
                raise InputError(f"{path} is also {role} of this command, which would be lost; name another file")
        taken.append((path, "another output"))


def write_text(path: PathLike, text: str) -> None:
    write_bytes(path, text.encode())


def write_json(path: PathLike, value: object) -> None:
    write_text(path, json.dumps(value, indent=1, allow_nan=False) + "\n")


def write_csv(path: PathLike, columns: Sequence[str], rows: Iterable[Mapping[str, object]]) -> None:
    """Write the named columns."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    for row in rows:
        writer.writerow(as_cell(row.get(column)) for column in columns)
    write_text(path, text.getvalue())


def as_cell(value: object) -> object:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    return f"'{value}" if isinstance(value, str) and value.startswith(tuple(FORMULA_STARTS)) else value
