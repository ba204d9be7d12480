"""The density of the mixture (mixture.py) at a frame, from which a failure gets its weight.

It is a sum over only the patterns that the frame's misleading symbols touch, and an index finds those. They are still
many thousands on a noisy channel, so each symbol is weighed once, into a table.
"""

from typing import NamedTuple

import numpy as np

from nbsc._estimation.mixture import GREATEST_RATIO, Component, Listed, chance_of_placing, place_pattern
from nbsc._estimation.sites import States
from nbsc._estimation.tilt import STRENGTHS, Tilt, weigh_symbol
from nbsc._jit import helper, kernel
from nbsc._patterns.shifts import shifted

_index = np.uint64


class Densities(NamedTuple):
    """The forced part of the mixture's density over the channel's, at some frames.

    Attributes:
        by_group: [frame, group, strength].
        likeliest: [frame]: the pattern that adds most to it, or −1.
        steps: [frame]: the entries of the index that were read, and the symbols that were weighed.
    """

    by_group: np.ndarray
    likeliest: np.ndarray
    steps: np.ndarray


class _Symbols(NamedTuple):
    """The symbols of one frame, each as variable · q + error.

    Attributes:
        misleading: Those that mislead, at its start.
        misleads: [symbol].
        densities: [symbol, strength]: those of `weigh_symbol`.
    """

    misleading: np.ndarray
    misleads: np.ndarray
    densities: np.ndarray


@helper
def _weigh_symbols(tilt: Tilt, q: int, states: States, frame: int, symbols: _Symbols) -> int:
    """Fill in the `symbols`, and return how many mislead.

    Args:
        states, frame: The frames, and the place of this one.
    """
    count = 0
    for variable in range(len(symbols.misleads) // q):
        for error in range(1, q):
            symbol, misleads = variable * q + error, False
            for strength in range(STRENGTHS):
                symbols.densities[symbol, strength], misleads = weigh_symbol(
                    tilt, strength, variable, error, states, frame
                )
            symbols.misleads[symbol] = misleads
            symbols.misleading[count] = symbol
            count += misleads
    return count


@kernel
def misleading_errors(tilt: Tilt, q: int, variables: int, states: States) -> np.ndarray:
    """[frame, variable]: the greatest error value that misleads, or 0."""
    errors = np.zeros((len(states.outcomes), variables), np.uint8)
    for frame in range(len(errors)):
        for variable in range(variables):
            for error in range(1, q):
                if weigh_symbol(tilt, 0, variable, error, states, frame)[1]:
                    errors[frame, variable] = error
    return errors


@helper
def _ratios(listed: Listed, placed: Component, variables: np.ndarray, symbols: _Symbols) -> tuple[float, float]:
    """One component's density over the channel's, at both strengths. `variables` are those of `place_pattern`."""
    first, q, misleading = listed.starts[placed.pattern], len(listed.product), 0
    weaker = stronger = chance_of_placing(listed, placed)
    for place in range(listed.starts[placed.pattern + 1] - first):
        variable = variables[_index(place)]
        if variable >= 0:
            error = listed.product[_index(placed.multiple), listed.values[_index(first + place)]]
            symbol = _index(variable * q + error)
            weaker *= symbols.densities[symbol, 0]
            stronger *= symbols.densities[symbol, 1]
            misleading += symbols.misleads[symbol]
    if misleading < listed.needed[placed.pattern]:
        return 0.0, 0.0
    return min(weaker, GREATEST_RATIO), min(stronger, GREATEST_RATIO)


@helper
def _find_touched(
    listed: Listed, symbols: np.ndarray, stamp: int, hits: np.ndarray, touched: np.ndarray
) -> tuple[int, int]:
    """Fill `touched` with the patterns that hold enough of these `symbols`. Returns how many, and the entries read.

    `hits` counts on from `stamp`, which grows from call to call, so that it is never cleared.

    Args:
        symbols: Each is variable · q + error.
    """
    count = entries = 0
    for symbol in symbols:
        first, end = listed.index_starts[symbol], listed.index_starts[symbol + 1]
        entries += end - first
        for slot in range(_index(first), _index(end)):
            pattern = _index(listed.indexed[slot])
            hit = hits[pattern] = max(hits[pattern], stamp) + 1
            if hit == stamp + listed.needed[pattern]:
                touched[count] = pattern
                count += 1
    return count, entries


@kernel
def weigh_frames(
    tilt: Tilt, listed: Listed, chances: np.ndarray, groups: np.ndarray, states: States, found: Densities
) -> None:
    """Add up the densities at `states`, where pattern k belongs to `groups[k]` and `chances` are those of `Shares`.

    Args:
        found: It gets the densities.
    """
    q, shifts = len(listed.product), listed.shifts
    size = len(listed.places) * q
    symbols = _Symbols(np.zeros(size, np.int64), np.zeros(size, np.bool_), np.zeros((size, STRENGTHS)))
    moved, divided = np.zeros(size, np.int64), np.zeros(size, np.int64)
    variables = np.zeros(len(listed.variables), np.int64)
    hits, touched, stamp = np.zeros(len(groups), np.uint32), np.zeros(len(groups), np.int64), 0
    quotients = np.zeros((q, q), np.int64)  # [m, e]: e / m
    for multiple in range(1, q):
        quotients[multiple] = np.argsort(listed.product[multiple])
    for frame in range(len(states.outcomes)):
        count, greatest = _weigh_symbols(tilt, q, states, frame, symbols), 0.0
        for shift in range(shifts.replicas * shifts.p):
            replica, turn = divmod(shift, shifts.p)
            within = 0
            for symbol in symbols.misleading[:count]:
                variable = shifted(shifts, listed.places[symbol // q], -replica, -turn)
                if variable >= 0:
                    moved[within] = variable * q + symbol % q
                    within += 1
            for multiple in range(1, q):
                for place in range(within):
                    error = moved[place] & q - 1
                    divided[place] = moved[place] - error + quotients[multiple, error]
                if stamp > (1 << 32) - 2 * len(variables):
                    hits[:], stamp = 0, 0
                candidates, entries = _find_touched(listed, divided[:within], stamp, hits, touched)
                stamp += within
                found.steps[frame, 0] += entries
                for pattern in touched[:candidates]:
                    if replica >= listed.replicas[pattern]:
                        continue
                    placed = Component(pattern, replica, turn, multiple)
                    place_pattern(tilt, listed, placed, variables)
                    found.steps[frame, 1] += listed.starts[pattern + 1] - listed.starts[pattern]
                    ratios = _ratios(listed, placed, variables, symbols)
                    for strength in range(STRENGTHS):
                        part = chances[pattern, strength] * ratios[strength]
                        found.by_group[frame, groups[pattern], strength] += part
                        if part > greatest:
                            greatest, found.likeliest[frame] = part, pattern
