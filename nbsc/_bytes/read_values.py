"""The values that a read gives for a cell, and what each says of the bits that were written there."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from nbsc._channels.cells import Cells, matrix_of_page, merged
from nbsc._channels.channel import DiscreteChannel
from nbsc._channels.llr_tables import checked_llr_table
from nbsc._channels.outcomes import outcomes_of, pages_of, read_values
from nbsc._errors import InputError

MOST_VALUES = 256  # a read value is a byte


class CellReads(NamedTuple):
    """A cell holds some bits of a word. Cell u is of the kind u mod len(true): by page, each page is a kind.

    Attributes:
        true, believed: [kind, written, read value]: its chance, and what the decoder takes that to be.
        is_hard: Whether a read value is just the bits as they were read.
    """

    true: np.ndarray
    believed: np.ndarray
    is_hard: bool

    @property
    def bits(self) -> int:
        return self.true.shape[1].bit_length() - 1

    @property
    def values(self) -> int:
        return self.true.shape[2]

    def as_believed(self) -> Cells:
        told = np.broadcast_to(np.arange(self.values), (1, len(self.believed), self.values))
        return Cells(self.believed, told)


def reads_of_channel(channel: DiscreteChannel) -> CellReads:
    if channel.retries:
        raise InputError(
            "retry does not apply, since given reads and test vectors hold one read of each word; "
            "to get the read of --retry N, give --reads N in its place"
        )
    if channel.word_lines:
        raise InputError("word_lines does not apply to given reads; set the point that the decoder is to expect")
    outcomes = outcomes_of(channel)
    matrices = outcomes.transition, (outcomes.believed or [outcomes.transition])[0]
    (values,) = read_values(channel.expected or channel, outcomes.regions, outcomes.senses)

    if channel.mapping == "page" or channel.bits == 1:
        of_pages = values.of_pages if outcomes.senses else [values.of_cell] * channel.bits
        count = values.page_values if outcomes.senses else values.cell_values
        pages = [(page, of_pages[page]) for page in pages_of(channel)]
        true, believed = (
            [_by_value(matrix_of_page(each, page), own, count) for page, own in pages] for each in matrices
        )
        is_hard = count == 2 and (bool(outcomes.senses) or _reads_as_written(true[0]))
        return CellReads(np.array(true), np.array(believed), is_hard)

    numbers, is_hard = values.of_cell, values.cell_values == len(channel.transition)
    if is_hard and channel.cell is not None:
        numbers = channel.cell.symbols[numbers]
    true, believed = ([_by_value(each, numbers, values.cell_values)] for each in matrices)
    return CellReads(np.array(true), np.array(believed), is_hard and (bool(channel.cell) or _reads_as_written(true[0])))


def reads_of_table(llr_table: ArrayLike) -> CellReads:
    """Those of single bits, whose table has a row for each read value. No other truth is known."""
    table = checked_llr_table(llr_table)
    if table.shape[1] > 1:
        raise InputError(
            f"llr_table has {table.shape[1]} columns, which may be pages or symbols; name the cell too, as by levels, "
            "reads and mapping"
        )
    if len(table) > MOST_VALUES:
        raise InputError(f"llr_table has {len(table)} rows, and a read value is one byte")
    if table[0, 0] <= 0:
        raise InputError("llr_table must start with the surest 0, whose LLR, ln P(0)/P(1), is positive")
    believed = np.array([[expit(table[:, 0]), expit(-table[:, 0])]])
    return CellReads(believed, believed, is_hard=len(table) == 2)


def _by_value(matrix: np.ndarray, values: np.ndarray, count: int) -> np.ndarray:
    found = merged(matrix, values)
    return np.pad(found, [(0, 0), (0, count - found.shape[1])])


def _reads_as_written(matrix: np.ndarray) -> bool:
    return bool((matrix.diagonal() >= matrix.max(axis=0)).all())
