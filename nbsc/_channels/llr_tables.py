"""What a fixed table of log-likelihood ratios tells a decoder. docs/channels.md has its two layouts."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import softmax

from nbsc._codes.tables import frozen
from nbsc._errors import InputError, Message

LARGEST_LLR = 700  # exp of more than this is no double
MAX_ROWS = 512


class ReadValues(NamedTuple):
    """What one read gives for each outcome of a cell, numbered from 0.

    Attributes:
        of_cell, cell_values: The region between two thresholds, or the output of a matrix; and how many there are.
        of_pages, page_values: [page, outcome]: how many of the page's senses gave 1; and how many values that has.
    """

    of_cell: np.ndarray
    cell_values: int
    of_pages: np.ndarray
    page_values: int


def checked_llr_table(table: ArrayLike) -> np.ndarray:
    """With a row for each read value. A flat list is one column."""
    try:
        rows = np.array(table, float)
    except (TypeError, ValueError):
        raise InputError("llr_table must be a table of numbers; read a file with nbsc.read_llr_table") from None
    if rows.ndim not in (1, 2) or not rows.size or not 2 <= len(rows) <= MAX_ROWS:
        raise InputError(f"llr_table needs a row for each read value, from 2 to {MAX_ROWS} of them")
    if not (np.abs(rows) <= LARGEST_LLR).all():
        raise InputError(f"the entries of llr_table are in nats, and must be from -{LARGEST_LLR} to {LARGEST_LLR}")
    return frozen(rows.reshape(len(rows), -1) + 0.0)


def beliefs_by_table(table: np.ndarray, reads: list[ReadValues]) -> list[np.ndarray]:
    """For each read, [symbol, outcome]: the probability that the table gives the symbol. The reads' rows follow on."""
    bits, width = len(reads[0].of_pages), table.shape[1]
    if bits == 1 and width == 2:
        table, width = table[:, :1] - table[:, 1:], 1
    page_rows, cell_rows = [read.page_values for read in reads], [read.cell_values for read in reads]
    is_one = np.arange(1 << bits)[:, None] >> np.arange(bits) & 1

    logarithms = []
    if len(table) == sum(page_rows) and width in (1, bits):
        for rows, read in zip(np.split(table, np.cumsum(page_rows)[:-1]), reads, strict=True):
            by_page = np.broadcast_to(rows.T, (bits, len(rows)))
            logarithms.append(-is_one @ np.take_along_axis(by_page, read.of_pages, axis=1))
    elif len(table) == sum(cell_rows) and width in (bits, 1 << bits):
        for rows, read in zip(np.split(table, np.cumsum(cell_rows)[:-1]), reads, strict=True):
            by_outcome = rows[read.of_cell].T
            logarithms.append(-is_one @ by_outcome if width == bits else by_outcome)
    else:
        raise InputError(f"llr_table has {len(table)} rows of {width}, but {_shapes(page_rows, cell_rows, bits)}")
    return [softmax(each, axis=0) for each in logarithms]


def _shapes(page_rows: list[int], cell_rows: list[int], bits: int) -> Message:
    by_page, by_cell = (" + ".join(map(str, rows)) for rows in (page_rows, cell_rows))
    if bits == 1:
        return f"this channel has {by_page} read values, and each needs a row with its LLR"
    return (
        f"this channel needs {by_page} rows of 1 or {bits} for the read values of a bit, "
        f"or {by_cell} rows of {bits} or {1 << bits} for those of a cell"
    )


def page_llrs(beliefs: np.ndarray, page: int) -> np.ndarray:
    """[outcome]: ln P(0) / P(1) of one page's bit."""
    bit = np.arange(len(beliefs)) >> page & 1
    zero, one = (np.maximum(beliefs[bit == value].sum(axis=0), np.finfo(float).tiny) for value in (0, 1))
    return np.log(zero) - np.log(one)


def check_signs(beliefs: np.ndarray, transition: np.ndarray, page: int) -> None:
    """Refuse a table that gets a page's bit wrong more often than right, since it follows another convention."""
    written_sign = 1 - 2 * (np.arange(len(transition)) >> page & 1)
    agreement = written_sign @ transition @ np.sign(page_llrs(beliefs, page).round(9)) / len(transition)
    if agreement < -1e-9:
        raise InputError(
            f"llr_table gets most bits of page {page} wrong. An LLR is ln P(0)/P(1), page k is bit k of a label, and "
            "the rows go from the surest 0 to the surest 1, or for a cell of several bits from the lowest voltage up"
        )
