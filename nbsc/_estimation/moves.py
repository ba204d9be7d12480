"""The kernels that draw and change the noise of splitting's frames, in place. Each `key` is that of a random stream."""

from typing import NamedTuple

import numpy as np

from nbsc._estimation.sites import SiteLaw, States, draw_outcome, redraw_site, set_site
from nbsc._jit import helper, kernel
from nbsc._random import below, start_substream, uniform

# The moves: redraw scattered sites, redraw a stretch of sites, swap pairs of sites, or write another codeword.
SCATTER, STRETCH, SWAP, NEW_WORD = range(4)
_index = np.uint64


class Placement(NamedTuple):
    """Which row of a law's tables each site of each frame follows: `rows[frame, groups[site]]`.

    A group is the sites of one kind in one segment. Its number is segment · kinds + kind.
    """

    rows: np.ndarray
    groups: np.ndarray


@helper
def _row(placement: Placement, frame: int, site: int) -> int:
    return placement.rows[_index(frame), _index(placement.groups[_index(site)])]


@kernel
def tally(surprise: np.ndarray, states: States, groups: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """For each frame and each of `count` groups: the total surprise, and how often each value is written."""
    frames, kinds = len(states.outcomes), len(surprise)
    totals, written_counts = np.zeros((frames, count)), np.zeros((frames, count, surprise.shape[1]))
    for frame in range(frames):
        written, outcomes, kind = states.written[frame], states.outcomes[frame], 0
        for site in range(len(outcomes)):
            group = _index(groups[site])
            totals[frame, group] += surprise[_index(kind), written[site], outcomes[site]]
            written_counts[frame, group, written[site]] += 1
            kind = kind + 1 if kind + 1 < kinds else 0
    return totals, written_counts


@kernel
def draw(law: SiteLaw, placement: Placement, states: States, key: np.uint64) -> None:
    state = np.zeros(1, np.uint64)
    for frame in range(len(states.outcomes)):
        start_substream(state, key, frame)
        for site in range(states.outcomes.shape[1]):
            redraw_site(law, states, frame, site, _row(placement, frame, site), state)


@kernel
def carry(law: SiteLaw, placement: Placement, states: States, replaced: np.ndarray, key: np.uint64) -> None:
    """Draw some outcomes anew from the `law`.

    Args:
        replaced: The chance of that, in the layout of the law's tables.
    """
    state = np.zeros(1, np.uint64)
    for frame in range(len(states.outcomes)):
        start_substream(state, key, frame)
        written, outcomes = states.written[frame], states.outcomes[frame]
        for site in range(len(outcomes)):
            row = _row(placement, frame, site)
            chance = replaced[_index(row), written[site], outcomes[site]]
            if chance and uniform(state) < chance:
                set_site(law, states, frame, site, draw_outcome(law, row, written[site], state), state)


@helper
def _swap(law: SiteLaw, states: States, frame: int, one: int, other: int) -> None:
    """Exchange the noise of two sites of a frame, unless that would spoil its codeword.

    Args:
        one, other: The sites, which follow the same law.
    """
    written, outcomes, received = states.written[frame], states.outcomes[frame], states.received[frame]
    if law.keeps_written and written[one] != written[other]:
        return
    written[one], written[other] = written[other], written[one]
    outcomes[one], outcomes[other] = outcomes[other], outcomes[one]
    if law.sigma:
        received[one], received[other] = received[other], received[one]


@kernel
def change(
    law: SiteLaw, placement: Placement, states: States, move: int, size: float, words: np.ndarray, key: np.uint64
) -> None:
    """Make one move in every frame.

    Args:
        move, size: The kind of move, and the share of the sites that it changes.
        words: For NEW_WORD, one for each frame. Sites at which it differs get new noise.
    """
    sites, state = states.outcomes.shape[1], np.zeros(1, np.uint64)
    count = min(max(round(size * sites), 1), sites)
    for frame in range(len(states.outcomes)):
        start_substream(state, key, frame)
        if move == NEW_WORD:
            for site in range(sites):
                if states.written[frame, site] != words[frame, site]:
                    states.written[frame, site] = words[frame, site]
                    redraw_site(law, states, frame, site, _row(placement, frame, site), state)
            continue
        first = below(state, sites)
        for step in range(count):
            site = (first + step) % sites if move == STRETCH else below(state, sites)
            row = _row(placement, frame, site)
            if move == SWAP:
                other = below(state, sites)
                if _row(placement, frame, other) == row:
                    _swap(law, states, frame, site, other)
            else:
                redraw_site(law, states, frame, site, row, state)
