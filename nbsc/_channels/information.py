"""How much a cell tells of what was written to it, for uniformly random data."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from nbsc._channels.cells import Cells, cells_of
from nbsc._channels.channel import DiscreteChannel, word_lines_of

QUADRATURE_POINTS = 120


class Information(NamedTuple):
    """The `mean` and the `variance` of the information density, in bits, of a cell that holds so many `bits`."""

    mean: float
    variance: float
    bits: int


def _moments(chances: np.ndarray, densities: np.ndarray) -> tuple[float, float]:
    mean = float((chances * densities).sum())
    return mean, float((chances * (densities - mean) ** 2).sum())


def cell_information(cells: Cells, read: int) -> Information:
    """log2 P(y | x) / P(y) for one of the reads, averaged over the kinds of cell."""
    moments = []
    for kind in range(len(cells.transition)):
        matrix = cells.seen(read, kind)
        ratios = np.where(matrix > 0, matrix / np.maximum(matrix.mean(axis=0), 1e-300), 1)
        moments.append(_moments(matrix / len(matrix), np.log2(ratios)))
    mean, variance = np.mean(moments, axis=0)
    return Information(float(mean), float(variance), cells.bits)


def awgn_information(sigma: float) -> Information:
    """1 − log2(1 + exp(−2y/σ²)) for one BPSK bit."""
    noise, weights = np.polynomial.hermite_e.hermegauss(QUADRATURE_POINTS)
    densities = 1 - np.logaddexp(0, -2 * (1 + sigma * noise) / sigma**2) / np.log(2)
    return Information(*_moments(weights / weights.sum(), densities), 1)


def channel_info(channel: DiscreteChannel) -> dict[str, Any]:
    """A cell's error rates, and the mutual information I(X; Y) of its first read, for each stored bit.

    Returns:
        `rber`, `page_rbers`, `wear`, `thresholds` and `transition`; `information_by_cell`, for a decoder that is told
        whole cells; and `information_by_page`, the mean of `page_information`, for one that reads single pages.
        All are those of a word line with the factor 1, except for `mean_rber`, which is over all word lines.

    >>> from nbsc import nlm
    >>> facts = channel_info(nlm(wear=9.5))
    >>> round(facts["information_by_cell"], 3), round(facts["information_by_page"], 3)
    (0.903, 0.875)
    """
    cells_of(channel, channel.bits)  # refuses a table of LLRs that does not fit
    mean_rber = sum(line.share * line.channel.rber for line in word_lines_of(channel))
    plain = replace(channel, llr_table=None, word_lines=())
    by_cell = cell_information(cells_of(replace(plain, mapping="cell", page=None), channel.bits), 0)
    pages = [cell_information(cells_of(replace(plain, page=page), 1), 0).mean for page in range(channel.bits)]
    return {
        **channel.point,
        "rber": channel.rber,
        "mean_rber": mean_rber,
        "wear": channel.wear,
        "thresholds": [] if channel.thresholds is None else channel.thresholds.tolist(),
        "transition": channel.transition.tolist(),
        "page_rbers": channel.hard_read().page_rbers(),
        "information_by_cell": by_cell.mean / by_cell.bits,
        "information_by_page": float(np.mean(pages)),
        "page_information": pages,
    }
