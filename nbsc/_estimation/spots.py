"""The parts of a word that splitting heats. A chain fails where one stretch is noisy, and a block code as a whole.

A chain is known by its matrix alone: its checks join symbols that lie near one another. So it may come from an alist.
"""

from typing import NamedTuple

import numpy as np

from nbsc._codes.code import Code

SEGMENTS_PER_REACH, FEWEST_SEGMENTS, MOST_SEGMENTS = 5, 3, 48
LEAST_MEAN_SITES = 100  # of a segment. In a shorter word, noise gathers in one place often enough by itself.
NARROWEST = 4  # segments from the middle of a spot to its edge. Each further width is twice the last.
SHADES = 4  # a spot's heat falls to 0 in so many steps, and the next spot's middle is one such step away


class Spots(NamedTuple):
    """The first spot is the whole word, evenly. A block code has no other.

    Attributes:
        segment_of_site: The sites of one segment are heated alike.
        shades: [spot, segment]: the share of the spot's heat that the segment gets, from 0 to SHADES.
        chances: Those of the spots. Each width has the same in all.
    """

    segment_of_site: np.ndarray
    shades: np.ndarray
    chances: np.ndarray


def even_spot(sites: int) -> Spots:
    """Only the whole word."""
    return Spots(np.zeros(sites, np.int64), np.full((1, 1), SHADES), np.ones(1))


def spots_of(code: Code, sites: int) -> Spots:
    """For a word of so many `sites`, which follow the order of its symbols."""
    places, reach = _places_and_reach(code)
    extent = float(np.ptp(places))
    segments = min(round(SEGMENTS_PER_REACH * extent / reach), sites // LEAST_MEAN_SITES, MOST_SEGMENTS)
    if segments < FEWEST_SEGMENTS:
        return even_spot(sites)

    segment_of_symbol = np.minimum((places - places.min()) / extent * segments, segments - 1).astype(np.int64)
    segment_of_site = segment_of_symbol[np.arange(sites) * code.variables // sites]
    is_used = np.bincount(segment_of_site, minlength=segments) > 0
    by_width = [np.full((1, segments), SHADES)]
    width = NARROWEST
    while width < 2 * segments:
        shades = _spots_of_width(width, segments)
        by_width.append(shades[shades[:, is_used].any(axis=1)])
        width *= 2
    chances = np.concatenate([np.full(len(shades), 1 / len(shades)) for shades in by_width])
    return Spots(segment_of_site, np.concatenate(by_width), chances / len(by_width))


def _places_and_reach(code: Code) -> tuple[np.ndarray, float]:
    """Each symbol's place, which is the mean of its checks' middles; and how many symbols a check spans on average."""
    degrees = np.bincount(code.rows, minlength=code.checks)
    middles = np.bincount(code.rows, code.columns, code.checks) / np.maximum(degrees, 1)
    sums = np.bincount(code.columns, middles[code.rows], code.variables)
    places = np.where(code.degrees > 0, sums / np.maximum(code.degrees, 1), code.variables / 2)
    # Symbols that are spread evenly over a span lie a quarter of it from its middle, on average.
    distances = np.abs(code.columns - middles[code.rows])
    return places, max(4 * float(distances.sum()) / max(code.edges, 1), 1.0)


def _spots_of_width(width: int, segments: int) -> np.ndarray:
    """Triangles with their middles all along the chain, from end to end."""
    count = -(-(segments - 1) * SHADES // width) + 1
    middles = np.linspace(0, segments - 1, count)
    heights = 1 - np.abs(np.arange(segments) - middles[:, None]) / width
    return np.rint(SHADES * np.maximum(heights, 0)).astype(np.int64)
