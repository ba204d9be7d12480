"""How a word lies in independent cells, and what each read tells of a cell.

A word is a stream of bits, each symbol's highest first, and a cell holds the next few of them, the first as its
highest. By page, a cell holds one bit of the word, and its other bits belong to the noise. Where a symbol fills whole
cells, those count as one cell together, which is the quickest case to simulate.
"""

from functools import reduce
from typing import NamedTuple

import numpy as np

from nbsc._channels.channel import MAX_OUTPUTS, DiscreteChannel
from nbsc._channels.llr_tables import page_llrs
from nbsc._channels.outcomes import CellOutcomes, outcomes_of, pages_of
from nbsc._errors import InputError


class Cells(NamedTuple):
    """Cell u is of the kind u mod len(transition): by page, each page is a kind.

    Attributes:
        transition: [kind, written, outcome], where an outcome is all that the reads could ever tell of the cell.
        told: [read, kind, outcome]: what each read does tell, numbered from 0.
        word_lines: The `transition` of each kind of word line, if they differ.
        believed: For each read, the `transition` that the decoder goes by, if that is not the true one.
    """

    transition: np.ndarray
    told: np.ndarray
    word_lines: tuple[np.ndarray, ...] = ()
    believed: tuple[np.ndarray, ...] = ()

    @property
    def bits(self) -> int:
        return self.transition.shape[1].bit_length() - 1

    def seen(self, read: int, kind: int) -> np.ndarray:
        """[written, what the read tells]: the transition matrix of one read."""
        return merged(self.transition[kind], self.told[read, kind])

    def as_believed(self, read: int) -> "Cells":
        return Cells(self.believed[read], self.told) if self.believed else self


class _Kind(NamedTuple):
    """One kind of cell: its `matrices` [written, outcome] as `_matrices` lists them, and `told` as [read, outcome]."""

    matrices: list[np.ndarray]
    told: np.ndarray


def merged(matrix: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """The matrix with the columns of one label added up."""
    result = np.zeros((labels.max() + 1, len(matrix)))
    np.add.at(result, labels, matrix.T)
    return result.T


def cells_of(channel: DiscreteChannel, bits: int) -> Cells:
    """The cells that hold symbols of so many `bits`."""
    outcomes = outcomes_of(channel)
    if channel.mapping == "page":
        kinds = [_page(channel, outcomes, page) for page in pages_of(channel)]
    else:
        kinds = [_whole_cells(outcomes, *divmod(bits, channel.bits))]
    (transition, *others), told = _stacked(kinds)
    lines = len(outcomes.word_lines)
    return Cells(transition, told, tuple(others[:lines]), tuple(others[lines:]))


def _matrices(outcomes: CellOutcomes) -> list[np.ndarray]:
    return [outcomes.transition, *outcomes.word_lines, *outcomes.believed]


def _whole_cells(outcomes: CellOutcomes, count: int, rest: int) -> _Kind:
    """A symbol fills so many cells, and has a `rest` of bits beyond them."""
    size = outcomes.regions.shape[1]
    if rest or size**count > MAX_OUTPUTS:
        return _Kind(_matrices(outcomes), outcomes.regions)
    told = [reduce(lambda high, low: (high[:, None] * size + low).ravel(), [each] * count) for each in outcomes.regions]
    return _Kind([reduce(np.kron, [matrix] * count) for matrix in _matrices(outcomes)], np.array(told))


def matrix_of_page(matrix: np.ndarray, page: int) -> np.ndarray:
    """From a cell's [bits, outcome] to that of one page's bit among random others."""
    bit = np.arange(len(matrix)) >> page & 1
    return np.array([matrix[bit == value].mean(axis=0) for value in (0, 1)])


def _page(channel: DiscreteChannel, outcomes: CellOutcomes, page: int) -> _Kind:
    matrices = [matrix_of_page(each, page) for each in _matrices(outcomes)]
    if not outcomes.senses:
        return _Kind(matrices, outcomes.regions)
    told = np.array([_numbered(senses[page]) for senses in outcomes.senses])
    if channel.llr_table is not None:
        for beliefs, values in zip(outcomes.believed, told, strict=True):
            _check_told_apart(page_llrs(beliefs, page), values, page)
    distinct, labels = np.unique(told, axis=1, return_inverse=True)
    return _Kind([merged(matrix, labels.ravel()) for matrix in matrices], distinct)


def _numbered(senses: np.ndarray) -> np.ndarray:
    """[outcome]: a number for each pattern of bits. The lowest voltage has 0."""
    return np.unique(senses ^ senses[:, :1], axis=1, return_inverse=True)[1].ravel()


def _check_told_apart(llrs: np.ndarray, values: np.ndarray, page: int) -> None:
    if any(np.ptp(llrs[values == value]) > 1e-6 for value in np.unique(values)):
        raise InputError(
            f"llr_table tells regions apart that a read of page {page} cannot; "
            "give it a row for each read value of a bit"
        )


def _stacked(kinds: list[_Kind]) -> tuple[np.ndarray, np.ndarray]:
    """Number each kind's outcomes so that x is the usual one when x is written, and pad them to one count.

    Returns [matrix, kind, written, outcome] and [read, kind, outcome].
    """
    orders = [_usual_first(kind.matrices[0]) for kind in kinds]
    width = max(map(len, orders))
    stacked = np.zeros((len(kinds[0].matrices), len(kinds), len(kinds[0].matrices[0]), width))
    told = np.zeros((len(kinds[0].told), len(kinds), width), np.int64)
    for kind, ((matrices, labels), order) in enumerate(zip(kinds, orders, strict=True)):
        real = np.flatnonzero(order >= 0)
        stacked[:, kind][..., real] = np.array(matrices)[..., order[real]]
        for read, row in enumerate(labels):
            renamed = np.where(order >= 0, row[order], -1 - np.arange(len(order)))
            first_seen = {label: index for index, label in enumerate(dict.fromkeys(renamed.tolist()))}
            told[read, kind, : len(order)] = [first_seen[label] for label in renamed.tolist()]
    return stacked, told


def _usual_first(matrix: np.ndarray) -> np.ndarray:
    """The columns, with each row's commonest correct one first; −1 stands in for a row that is never the likeliest."""
    correct = np.where(matrix.argmax(axis=0) == np.arange(len(matrix))[:, None], matrix, 0)
    usual = np.where(correct.any(axis=1), correct.argmax(axis=1), -1)
    return np.r_[usual, np.setdiff1d(np.arange(matrix.shape[1]), usual)]


def is_symmetric(cells: Cells) -> bool:
    """Whether flipping any written bit only renames the outcomes, so that all words are equally hard to decode."""

    def columns(matrices: np.ndarray) -> np.ndarray:
        logs = np.log(np.maximum(np.vstack(list(matrices)), 1e-300)).round(4)
        return logs[:, np.lexsort(logs)]

    written = np.arange(cells.transition.shape[1])
    return all(
        np.array_equal(columns(matrices), columns(matrices[:, written ^ 1 << bit]))
        for matrices in np.stack([cells.transition, *cells.word_lines, *cells.believed], axis=1)
        for bit in range(cells.bits)
    )
