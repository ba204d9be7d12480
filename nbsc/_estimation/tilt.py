"""The law of one symbol's noise when an estimate forces it towards the error value e.

At strength s the symbol follows W(y | x)^(1 − s) · W(y | x + e)^s. At s = ½ that lies halfway between right and wrong,
which is how the noise looks when two codewords are confused. A pattern with unsatisfied checks needs more than half of
its symbols wrong, so there is a second, greater strength. Now and then a symbol follows the channel itself.

A symbol misleads when x + e is at least as likely as the x that was sent. With retry, all this goes by the last read.
"""

from typing import NamedTuple

import numpy as np

from nbsc._channels.readout import Piece, piece_matrix, pieces_of, symbol_kinds
from nbsc._estimation.sites import Sites, States
from nbsc._jit import helper
from nbsc._random import pick

NATURAL = 0.08  # the share of a pattern's symbols that follow the channel, which bounds their factors in a weight
STRONG_MISLEADING = 0.8  # the chance that a symbol misleads at the greater strength
STRENGTHS = 2
TIE = 1 - 1e-9
TINY = 1e-300


class Tilt(NamedTuple):
    """Tables for kernels. Symbol v is of the kind v mod len(pieces), by the way that it lies in sites.

    Attributes:
        pieces: [kind, piece]: the fields of a `Piece`. A piece of width 0 is padding.
        powers: [strength, kind, piece, its bits, outcome]: their likelihood, to the power s.
        totals: [strength, kind, piece, its error, written]: the sum over the outcomes of the tilted chances.
        normalisers: The same, but where frames hold random words, its mean over all that can be written.
    """

    transition: np.ndarray
    symbol_bits: int
    site_bits: int
    pieces: np.ndarray
    powers: np.ndarray
    totals: np.ndarray
    normalisers: np.ndarray


def _layouts(sites: Sites) -> list[list[Piece]]:
    bits = sites.link.noise.bits
    return [pieces_of(sites.cells, bits, kind) for kind in range(symbol_kinds(sites.cells, bits))]


def _likelihoods(sites: Sites, piece: Piece) -> np.ndarray:
    """[the piece's bits, outcome]: as the last read tells them, over the greatest for that outcome."""
    matrix = piece_matrix(sites.cells, -1, piece)[:, sites.cells.told[-1, piece.kind]]
    return matrix / np.maximum(matrix.max(axis=0), TINY)


def _own_bits(sites: Sites, piece: Piece) -> np.ndarray:
    """[written]: the piece's bits."""
    return np.arange(1 << sites.cells.bits) >> piece.below & (1 << piece.width) - 1


def _totals(sites: Sites, piece: Piece, powers: np.ndarray) -> np.ndarray:
    own, errors = _own_bits(sites, piece), np.arange(1 << piece.width)
    towards = sites.transition[piece.kind] / np.maximum(powers[own], TINY) @ powers.T
    return towards[np.arange(len(own)), own ^ errors[:, None]]


def overlaps_of(sites: Sites) -> np.ndarray:
    """[e]: the Bhattacharyya overlap Σ √(W(y | x) · W(y | x + e)) of a symbol, as a mean over x and over its kinds."""
    layouts, errors = _layouts(sites), np.arange(sites.link.code.q)
    overlaps = np.ones((len(layouts), len(errors)))
    for kind, layout in enumerate(layouts):
        for piece in layout:
            of_piece = _totals(sites, piece, np.sqrt(_likelihoods(sites, piece))).mean(axis=1)
            overlaps[kind] *= of_piece[errors >> piece.lower & (1 << piece.width) - 1]
    return overlaps.mean(axis=0)


def misleading_chance(sites: Sites, strength: float) -> float:
    """The chance that the likeliest error of a piece misleads. At strength 0 that is on the channel itself."""
    piece = _layouts(sites)[0][0]
    likelihoods, own = _likelihoods(sites, piece), _own_bits(sites, piece)
    error = 1 + int(_totals(sites, piece, np.sqrt(likelihoods))[1:].sum(axis=1).argmax())
    ratios = likelihoods[own ^ error] / np.maximum(likelihoods[own], TINY)
    tilted = sites.transition[piece.kind] * ratios**strength
    return float(tilted[ratios >= TIE].sum() / max(tilted.sum(), TINY))


def _greater_strength(sites: Sites) -> float:
    """The least strength at which an error misleads often enough."""
    strengths = np.linspace(0.5, 1, 51).tolist()
    return next((each for each in strengths if misleading_chance(sites, each) >= STRONG_MISLEADING), 1.0)


def tilt_of(sites: Sites) -> Tilt:
    layouts = _layouts(sites)
    _, written, outcomes = sites.transition.shape
    shape = STRENGTHS, len(layouts), max(map(len, layouts)), 1 << min(sites.cells.bits, sites.link.noise.bits)
    pieces = np.zeros((*shape[1:3], len(Piece._fields)), np.int64)
    powers, totals = np.ones((*shape, outcomes)), np.ones((*shape, written))
    for index, strength in enumerate((0.5, _greater_strength(sites))):
        for kind, layout in enumerate(layouts):
            for place, piece in enumerate(layout):
                pieces[kind, place] = piece
                own_powers = powers[index, kind, place, : 1 << piece.width] = _likelihoods(sites, piece) ** strength
                totals[index, kind, place, : 1 << piece.width] = _totals(sites, piece, own_powers)
    normalisers = totals if sites.codewords else np.repeat(totals.mean(axis=-1, keepdims=True), written, axis=-1)
    return Tilt(sites.transition, sites.link.noise.bits, sites.cells.bits, pieces, powers, totals, normalisers)


@helper
def first_site(tilt: Tilt, variable: int) -> int:
    return variable * tilt.symbol_bits // tilt.site_bits


@helper
def last_site(tilt: Tilt, variable: int) -> int:
    return ((variable + 1) * tilt.symbol_bits - 1) // tilt.site_bits


@helper
def weigh_symbol(
    tilt: Tilt, strength: int, variable: int, error: int, states: States, frame: int
) -> tuple[float, bool]:
    """The tilted law's density over the channel's at this symbol's noise, and whether the symbol misleads.

    Args:
        strength, variable, error: How hard this variable is forced towards this error.
        states, frame: The frames, and the place of this one.
    """
    kind, first = variable % len(tilt.pieces), first_site(tilt, variable)
    ratio = density = 1.0
    for place in range(last_site(tilt, variable) + 1 - first):
        written, outcome = states.written[frame, first + place], states.outcomes[frame, first + place]
        mask = (1 << tilt.pieces[kind, place, 1]) - 1
        own, flip = written >> tilt.pieces[kind, place, 2] & mask, error >> tilt.pieces[kind, place, 3] & mask
        factor = tilt.powers[strength, kind, place, own ^ flip, outcome]
        factor /= max(tilt.powers[strength, kind, place, own, outcome], TINY)
        ratio *= factor
        normaliser = tilt.normalisers[strength, kind, place, flip, written]
        if normaliser > 0:  # an error that cannot happen leaves the site to the channel
            density *= factor / normaliser
    return NATURAL + (1 - NATURAL) * density, ratio >= TIE


@helper
def draw_piece(
    tilt: Tilt, strength: int, variable: int, place: int, error: int, written: int, room: np.ndarray, state: np.ndarray
) -> tuple[int, int]:
    """What one site of a symbol holds, and its outcome, under the tilted law. The error 0 gives the channel's law.

    Args:
        place: Of the site, among those of the symbol.
        written: What the site holds, or −1 if that is to be drawn too.
        room: Scratch, with a place for each outcome.
    """
    kind = variable % len(tilt.pieces)
    site_kind, width, below, lower = tilt.pieces[kind, place]
    mask = (1 << width) - 1
    flip = error >> lower & mask
    if tilt.normalisers[strength, kind, place, flip, max(written, 0)] == 0:
        flip = 0
    if written < 0:
        written = pick(state, tilt.totals[strength, kind, place, flip], tilt.transition.shape[1])
    own, powers = written >> below & mask, tilt.powers[strength, kind, place]
    for outcome in range(len(room)):
        ratio = powers[own ^ flip, outcome] / max(powers[own, outcome], TINY)
        room[outcome] = tilt.transition[site_kind, written, outcome] * ratio
    return written, pick(state, room, len(room))
