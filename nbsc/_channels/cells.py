"""How a word lies in independent cells, and what each read tells of a cell.

A word is a stream of bits, each symbol's highest first, and a cell holds the next few of them, the first as its
highest. By page, a cell holds one bit of the word, and its other bits belong to the noise. Where a symbol fills whole
cells, those count as one cell together, which is the quickest case to simulate.
"""

from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from nbsc._channels.channel import MAX_OUTPUTS, DiscreteChannel
from nbsc._channels.thresholds import hard_thresholds


class Cells(NamedTuple):
    """Cell u is of the kind u mod len(transition): by page, each page is a kind.

    Attributes:
        transition: [kind, written, outcome], where an outcome is all that the reads could ever tell of the cell.
        told: [read, kind, outcome]: what each read does tell, numbered from 0.
    """

    transition: np.ndarray
    told: np.ndarray

    @property
    def bits(self) -> int:
        return self.transition.shape[1].bit_length() - 1

    def seen(self, read: int, kind: int) -> np.ndarray:
        """[written, what the read tells]: the transition matrix of one read."""
        return merged(self.transition[kind], self.told[read, kind])


def merged(matrix: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """The matrix with the columns of one label added up."""
    result = np.zeros((labels.max() + 1, len(matrix)))
    np.add.at(result, labels, matrix.T)
    return result.T


def cells_of(channel: DiscreteChannel, bits: int) -> Cells:
    """The cells that hold symbols of so many `bits`."""
    matrix, edges = channel.transition, None
    reads = [] if channel.thresholds is None else [channel.thresholds, *channel.retries]
    if channel.cell is not None:
        edges = np.r_[-np.inf, np.unique(np.concatenate(reads))]  # the lower end of each outcome's voltages
        matrix = channel.cell.transition(edges[1:]) if channel.retries else matrix
    if channel.mapping == "page":
        pages = range(channel.bits) if channel.page is None else [channel.page]
        return _stacked([_page(channel, page, matrix, edges, reads) for page in pages])
    outcomes = np.arange(matrix.shape[1])
    told: list[Any] = [outcomes] if edges is None else [np.searchsorted(each, edges, "right") for each in reads]
    count, rest = divmod(bits, channel.bits)
    if not rest and len(outcomes) ** count <= MAX_OUTPUTS:
        matrix = reduce(np.kron, [matrix] * count)
        told = [
            reduce(lambda high, low: (high[:, None] * len(outcomes) + low).ravel(), [each] * count) for each in told
        ]
    return _stacked([(matrix, np.array(told))])


def _page(
    channel: DiscreteChannel, page: int, matrix: np.ndarray, edges: np.ndarray | None, reads: list[np.ndarray]
) -> tuple[np.ndarray, np.ndarray]:
    """The transition matrix of one page's bit among random others, and what each read tells of its outcomes.

    Args:
        matrix: The transition matrix of the whole cell.
        edges, reads: The voltages that bound its outcomes, and each read's thresholds. Without voltages, `edges` is
            None.
    """
    bit = np.arange(len(matrix)) >> page & 1
    own = np.array([matrix[bit == value].mean(axis=0) for value in (0, 1)])
    if edges is None:
        return own, np.arange(own.shape[1])[None]
    told = np.array([_sensed(channel, page, edges, thresholds) for thresholds in reads])
    distinct, labels = np.unique(told, axis=1, return_inverse=True)
    return merged(own, labels.ravel()), distinct


def _sensed(channel: DiscreteChannel, page: int, edges: np.ndarray, thresholds: np.ndarray) -> np.ndarray:
    """What a page read with these thresholds gives for each outcome.

    A threshold belongs to the nearest boundary between two levels. A page is sensed with one threshold at each
    boundary where its bit changes, which gives one bit, and that is repeated until all their thresholds are used.
    """
    assert channel.cell is not None
    nearest = np.abs(thresholds[:, None] - hard_thresholds(channel.cell)).argmin(axis=1)
    changes = np.flatnonzero(np.diff(channel.cell.symbols >> page & 1))
    groups = [group for boundary in changes if len(group := thresholds[nearest == boundary])]
    senses = [
        np.searchsorted([group[min(turn, len(group) - 1)] for group in groups], edges, "right") % 2
        for turn in range(max(map(len, groups), default=1))
    ]
    return np.unique(senses, axis=1, return_inverse=True)[1].ravel()


def _stacked(kinds: list[tuple[np.ndarray, np.ndarray]]) -> Cells:
    """Number each kind's outcomes so that x is the usual one when x is written, and pad them to one count."""
    orders = [_usual_first(matrix) for matrix, _ in kinds]
    width = max(map(len, orders))
    transition = np.zeros((len(kinds), len(kinds[0][0]), width))
    told = np.zeros((len(kinds[0][1]), len(kinds), width), np.int64)
    for kind, ((matrix, labels), order) in enumerate(zip(kinds, orders, strict=True)):
        real = np.flatnonzero(order >= 0)
        transition[kind][:, real] = matrix[:, order[real]]
        for read, row in enumerate(labels):
            renamed = np.where(order >= 0, row[order], -1 - np.arange(len(order)))
            first_seen = {label: index for index, label in enumerate(dict.fromkeys(renamed.tolist()))}
            told[read, kind, : len(order)] = [first_seen[label] for label in renamed.tolist()]
    return Cells(transition, told)


def _usual_first(matrix: np.ndarray) -> np.ndarray:
    """The columns, with each row's commonest correct one first; −1 stands in for a row that is never the likeliest."""
    correct = np.where(matrix.argmax(axis=0) == np.arange(len(matrix))[:, None], matrix, 0)
    usual = np.where(correct.any(axis=1), correct.argmax(axis=1), -1)
    return np.r_[usual, np.setdiff1d(np.arange(matrix.shape[1]), usual)]


def is_symmetric(cells: Cells) -> bool:
    """Whether flipping any written bit only renames the outcomes, so that all words are equally hard to decode."""

    def columns(matrix: np.ndarray) -> np.ndarray:
        logs = np.log(np.maximum(matrix, 1e-300)).round(4)
        return logs[:, np.lexsort(logs)]

    written = np.arange(cells.transition.shape[1])
    return all(
        np.array_equal(columns(matrix), columns(matrix[written ^ 1 << bit]))
        for matrix in cells.transition
        for bit in range(cells.bits)
    )
