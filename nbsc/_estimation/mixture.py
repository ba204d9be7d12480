"""A distribution of frames in each of which errors are forced on one listed pattern.

A draw picks a pattern and a strength, then one of the pattern's shifts and multiples. It tilts the noise of those
symbols (tilt.py) and leaves the rest to the channel. A draw in which too few of them mislead is given up, so that the
density at a frame (weighing.py) is a sum over few patterns.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import bdtrc

from nbsc._estimation.sites import SiteLaw, Sites, States, redraw_frame, set_site
from nbsc._estimation.tilt import (
    NATURAL,
    STRENGTHS,
    Tilt,
    draw_piece,
    first_site,
    last_site,
    misleading_chance,
    overlaps_of,
    weigh_symbol,
)
from nbsc._jit import helper, kernel
from nbsc._patterns.filled import Filled
from nbsc._patterns.shifts import Shifts, shifts_of
from nbsc._patterns.table import Patterns
from nbsc._random import below, pick, start_substream, uniform

SYMBOLS_PER_NEEDED, USUAL_NEEDED = 4, 3  # of every so many symbols of a pattern one must mislead, up to so many
CHANCE_TOUCH = 1e-3  # more must, if the channel alone would else touch a greater share of the patterns,
MOST_NEEDED = 0.7  # up to this share of those that mislead in a draw
SHORT_LIST = 50_000  # patterns, with their shifts and multiples; in a shorter list, one misleading symbol will do
GREATEST_RATIO = 1e300  # so that sums of them stay finite
_index = np.uint64


class Listed(NamedTuple):
    """The patterns as tables for kernels.

    Attributes:
        places, variables: As in `Filled`. Shifts, members and the index all go by places.
        starts, members, values: As in `Patterns`, but without punctured symbols, which have no noise.
        offsets: Each member's place within its circulant.
        replicas: In how many each can start.
        masses: Each one's overlap, summed over its multiples, which are drawn in proportion to theirs.
        needed: How many of its symbols must mislead.
        index_starts, indexed: The patterns with the value e at variable v are indexed[index_starts[v · q + e]] on.
    """

    shifts: Shifts
    places: np.ndarray
    variables: np.ndarray
    product: np.ndarray
    overlaps: np.ndarray
    starts: np.ndarray
    members: np.ndarray
    values: np.ndarray
    offsets: np.ndarray
    replicas: np.ndarray
    masses: np.ndarray
    needed: np.ndarray
    index_starts: np.ndarray
    indexed: np.ndarray


class Shares(NamedTuple):
    """How often each component is drawn.

    Attributes:
        chances: [pattern, strength]. The frames that they leave over follow the channel itself.
        sums: Their running sums.
        cutoffs: [pattern]. A frame whose weight is sure to be less is decoded only with the chance weight / cutoff.
    """

    chances: np.ndarray
    sums: np.ndarray
    cutoffs: np.ndarray


def _needed(sites: Sites, sizes: np.ndarray) -> np.ndarray:
    """How many symbols must mislead in patterns of these sizes. Fewer would cover more, but slow the weighing."""
    every = np.arange(sizes.max(initial=0) + 1)
    usual = np.clip(-(-every // SYMBOLS_PER_NEEDED), 1, USUAL_NEEDED)
    touched = bdtrc(every[None, :] - 1, every[:, None], misleading_chance(sites, 0))  # [size, least that mislead]
    against_chance = (touched > CHANCE_TOUCH).sum(axis=1)
    most = (MOST_NEEDED * (1 - NATURAL) * misleading_chance(sites, 0.5) * every).astype(int)
    return np.maximum(usual, np.minimum(against_chance, most))[sizes]


def listed_of(sites: Sites, filled: Filled, patterns: Patterns, masses: np.ndarray, is_drawn: np.ndarray) -> Listed:
    """The tables of some patterns of the filled code.

    Args:
        is_drawn: Only the patterns that are drawn add to a density, so only those are indexed.
    """
    code = filled.code
    shifts, is_sent = shifts_of(code), ~code.punctured[patterns.members]
    members, values, owners = patterns.members[is_sent], patterns.values[is_sent], patterns.owners[is_sent]
    sizes = np.bincount(owners, minlength=len(masses))
    needed = _needed(sites, sizes)
    if len(masses) * shifts.p * shifts.replicas * (code.q - 1) < SHORT_LIST:
        needed[:] = 1
    symbols, indexed = members.astype(np.int64) * code.q + values, is_drawn[owners]
    index_starts, index = _grouped(owners[indexed], symbols[indexed], code.variables * code.q)
    starts, replicas = np.r_[0, np.cumsum(sizes)], patterns.replicas(shifts)
    offsets = (members % shifts.p).astype(np.int32)
    tables = starts, members, values, offsets, replicas, masses, needed.astype(np.uint16), index_starts, index
    return Listed(shifts, filled.places, filled.variables, code.field.product, overlaps_of(sites), *tables)


@kernel
def _grouped(items: np.ndarray, keys: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """A counting sort: where each key's items start, and the items."""
    starts = np.zeros(count + 1, np.int64)
    starts[1:] = np.cumsum(np.bincount(keys, minlength=count))
    free, grouped = starts.copy(), np.empty_like(items)
    for place in range(len(items)):
        grouped[free[keys[place]]] = items[place]
        free[keys[place]] += 1
    return starts, grouped


class Component(NamedTuple):
    """One shift and multiple of a pattern."""

    pattern: int
    replica: int
    turn: int
    multiple: int


@helper
def place_pattern(tilt: Tilt, listed: Listed, placed: Component, variables: np.ndarray) -> None:
    """Fill in a pattern's `variables`. One that is shortened, or shares a site with an earlier one, is −1."""
    first, shifts = listed.starts[placed.pattern], listed.shifts
    may_share = tilt.symbol_bits % tilt.site_bits != 0
    step, places = placed.replica * shifts.period + placed.turn, len(listed.variables)
    for place in range(listed.starts[placed.pattern + 1] - first):
        member = listed.members[_index(first + place)] + step  # as `shifted` does it, but without a division
        member -= shifts.p * (listed.offsets[_index(first + place)] + placed.turn >= shifts.p)
        member -= places * (member >= places)
        variable = variables[_index(place)] = listed.variables[_index(member)]
        if variable < 0 or not may_share:
            continue
        for earlier in variables[:place]:
            low, high = min(variable, earlier), max(variable, earlier)
            if earlier >= 0 and last_site(tilt, low) >= first_site(tilt, high):
                variables[place] = -1


@helper
def chance_of_placing(listed: Listed, placed: Component) -> float:
    overlap = 1.0
    for place in range(_index(listed.starts[placed.pattern]), _index(listed.starts[placed.pattern + 1])):
        overlap *= listed.overlaps[listed.product[_index(placed.multiple), listed.values[place]]]
    return overlap / listed.masses[placed.pattern] / (listed.replicas[placed.pattern] * listed.shifts.p)


@helper
def _ratio(
    tilt: Tilt, listed: Listed, placed: Component, strength: int, variables: np.ndarray, states: States, frame: int
) -> float:
    """One component's density over the channel's, at a frame. `variables` are those of `place_pattern`.

    Args:
        placed, strength: The component: a shift and a multiple of a pattern, and how hard it is forced.
        states, frame: The frames, and the place of this one.
    """
    first, ratio, misleading = listed.starts[placed.pattern], chance_of_placing(listed, placed), 0
    for place in range(listed.starts[placed.pattern + 1] - first):
        if variables[place] >= 0:
            error = listed.product[placed.multiple, listed.values[first + place]]
            density, misleads = weigh_symbol(tilt, strength, variables[place], error, states, frame)
            ratio *= density
            misleading += misleads
    if misleading < listed.needed[placed.pattern]:
        return 0.0
    return min(ratio, GREATEST_RATIO)


@helper
def _draw_placing(listed: Listed, pattern: int, by_multiple: np.ndarray, state: np.ndarray) -> Component:
    for multiple in range(1, len(listed.product)):
        by_multiple[multiple - 1] = chance_of_placing(listed, Component(pattern, 0, 0, multiple))
    multiple = 1 + pick(state, by_multiple, len(by_multiple))
    return Component(pattern, below(state, listed.replicas[pattern]), below(state, listed.shifts.p), multiple)


@kernel
def draw_frames(
    tilt: Tilt,
    listed: Listed,
    shares: Shares,
    law: SiteLaw,
    words: np.ndarray,
    key: np.uint64,
    draws: int,
    states: States,
    chances: np.ndarray,
) -> tuple[int, int]:
    """Make up to so many `draws`, until `states` is full. Returns the draws made, and the frames that they gave.

    Args:
        law: The channel's own.
        words: Codewords to pick from, if frames hold codewords.
        chances: Gets the chance that each frame had of being kept.
    """
    state, kept = np.zeros(1, np.uint64), 0
    variables = np.zeros(len(listed.variables), np.int64)
    forced_sites = np.zeros(len(variables) * tilt.pieces.shape[1], np.int64)
    by_multiple, by_outcome = np.zeros(len(listed.product) - 1), np.zeros(tilt.transition.shape[2])
    sites = states.outcomes.shape[1]
    forced = States(np.zeros((1, sites), np.uint8), np.zeros((1, sites), np.uint16), np.zeros((1, 0)))
    for draw in range(draws):
        if kept == len(chances):
            return draw, kept
        start_substream(state, key, draw)
        word = below(state, len(words))
        pattern, strength = divmod(np.searchsorted(shares.sums, uniform(state)), STRENGTHS)
        chance, count = 1.0, 0
        if pattern < len(listed.masses):
            placed, first = _draw_placing(listed, pattern, by_multiple, state), listed.starts[pattern]
            place_pattern(tilt, listed, placed, variables)
            for member, variable in enumerate(variables[: listed.starts[pattern + 1] - first]):
                if variable < 0:
                    continue
                error = listed.product[placed.multiple, listed.values[first + member]] * (uniform(state) >= NATURAL)
                for place, site in enumerate(range(first_site(tilt, variable), last_site(tilt, variable) + 1)):
                    given = words[word, site] if len(words) else -1
                    written, outcome = draw_piece(tilt, strength, variable, place, error, given, by_outcome, state)
                    forced.written[0, site], forced.outcomes[0, site] = written, outcome
                    forced_sites[count] = site
                    count += 1
            density = shares.chances[pattern, strength] * _ratio(tilt, listed, placed, strength, variables, forced, 0)
            if density == 0:
                continue
            chance = 1 / max(density * shares.cutoffs[pattern], 1.0)
        if uniform(state) >= chance:
            continue
        if len(words):
            states.written[kept] = words[word]
        redraw_frame(law, states, kept, state)
        for site in forced_sites[:count]:
            states.written[kept, site] = forced.written[0, site]
            set_site(law, states, kept, site, forced.outcomes[0, site], state)
        chances[kept] = chance
        kept += 1
    return draws, kept
