"""All that a drive's reads could ever tell of one cell, and what its decoder makes of that."""

from typing import NamedTuple

import numpy as np

from nbsc._channels.channel import DiscreteChannel
from nbsc._channels.llr_tables import ReadValues, beliefs_by_table, check_signs
from nbsc._channels.thresholds import hard_thresholds


class CellOutcomes(NamedTuple):
    """An outcome is an interval between the thresholds of all reads together, or an output of a matrix.

    Attributes:
        transition: [symbol, outcome].
        word_lines: The same for each kind of word line, if they differ.
        believed: The same for each read, as the decoder takes it, if that is not the truth.
        regions: [read, outcome]: what a read of the whole cell tells.
        senses: For each read, [page, turn, outcome]: the bit that a page's sense gives. Empty without voltages.
    """

    transition: np.ndarray
    word_lines: list[np.ndarray]
    believed: list[np.ndarray]
    regions: np.ndarray
    senses: list[np.ndarray]


def outcomes_of(channel: DiscreteChannel) -> CellOutcomes:
    expected = channel.expected or channel
    edges, regions, senses = np.zeros(0), np.arange(channel.transition.shape[1])[None], []
    if expected.thresholds is not None and expected.cell is not None:
        reads = [expected.thresholds, *expected.retries]
        edges = np.r_[-np.inf, np.unique(np.concatenate(reads))]  # the lower end of each outcome's voltages
        regions = np.array([np.searchsorted(thresholds, edges, "right") for thresholds in reads])
        senses = [_senses(expected, edges, thresholds) for thresholds in reads]

    def transition_of(each: DiscreteChannel) -> np.ndarray:
        if each.cell is None or not each.retries:
            return each.transition
        return each.cell.transition(edges[1:] + each.read_offset)

    believed = []
    if channel.llr_table is not None:
        believed = beliefs_by_table(channel.llr_table, read_values(expected, regions, senses))
        as_expected = transition_of(expected)
        for page in pages_of(channel):
            for beliefs in believed:
                check_signs(beliefs, as_expected, page)
    elif not channel.is_known:
        believed = [transition_of(expected)] * len(regions)
    word_lines = [transition_of(line.channel) for line in channel.word_lines]
    return CellOutcomes(transition_of(channel), word_lines, believed, regions, senses)


def pages_of(channel: DiscreteChannel) -> list[int]:
    """Those that hold a word."""
    return list(range(channel.bits)) if channel.page is None else [channel.page]


def _senses(channel: DiscreteChannel, edges: np.ndarray, thresholds: np.ndarray) -> np.ndarray:
    """[page, turn, outcome]: the bits that page reads with these thresholds give.

    A threshold belongs to the nearest boundary between two levels. A page is sensed with one threshold at each
    boundary where its bit changes, which gives one bit, and that is repeated until all thresholds are used.
    """
    assert channel.cell is not None
    nearest = np.abs(thresholds[:, None] - hard_thresholds(channel.cell)).argmin(axis=1)
    senses = np.zeros((channel.bits, np.bincount(nearest).max(), len(edges)), np.int64)
    for page in range(channel.bits):
        bits = channel.cell.symbols >> page & 1
        groups = [thresholds[nearest == boundary] for boundary in np.flatnonzero(np.diff(bits))]
        for turn in range(senses.shape[1]):
            used = [group[min(turn, len(group) - 1)] for group in groups if len(group)]
            senses[page, turn] = (bits[0] + np.searchsorted(used, edges, "right")) % 2
    return senses


def read_values(channel: DiscreteChannel, regions: np.ndarray, senses: list[np.ndarray]) -> list[ReadValues]:
    if senses:
        return [
            ReadValues(of_cell, int(of_cell.max()) + 1, sensed.sum(axis=1), sensed.shape[1] + 1)
            for of_cell, sensed in zip(regions, senses, strict=True)
        ]
    outputs = regions.shape[1]
    if channel.bits == 1:
        return [ReadValues(regions[0], outputs, regions, outputs)]
    bits_read = channel.transition.argmax(axis=0) >> np.arange(channel.bits)[:, None] & 1
    return [ReadValues(regions[0], outputs, bits_read, 2)]
