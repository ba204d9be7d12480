"""A frame's noise as independent sites, which is how an estimate draws it, changes it and weighs it.

A site is a cell, or on AWGN one bit, whose received values are cut into narrow bins. Only the chances of the bins are
ever reweighted. Within its bin a value follows the channel, so the decoder sees exact Gaussian noise.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from nbsc._channels.cells import Cells
from nbsc._channels.frames import Frames, Link
from nbsc._channels.words import written_codewords
from nbsc._jit import helper, kernel
from nbsc._random import random_word, uniform

REACH = 12.0  # deviations; AWGN noise beyond them, which has a probability of 1e-33, is left out
BIN_WIDTH = 1 / 8  # deviations
GUIDE_STEPS = 512
HELD_SITES = 1 << 22  # of all the frames that are drawn at once
_index = np.uint64


class States(NamedTuple):
    """The noise of some frames, as (frames, sites) arrays. `received` has no columns unless the channel is AWGN."""

    written: np.ndarray
    outcomes: np.ndarray
    received: np.ndarray

    @classmethod
    def joined(cls, parts: list["States"]) -> "States":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    @property
    def frames(self) -> int:
        return len(self.written)

    def take(self, chosen: np.ndarray | slice) -> "States":
        return States(*(array[chosen] for array in self))

    def copy(self) -> "States":
        return States(*(array.copy() for array in self))

    def put(self, chosen: np.ndarray, other: "States") -> None:
        for own, new in zip(self, other, strict=True):
            own[chosen] = new


class SiteLaw(NamedTuple):
    """The chances of a site's outcomes, as tables for drawing. Each is indexed [kind, written, ...].

    Attributes:
        order: The outcomes, from the least surprising on.
        sums: The running sums of their chances.
        guide: [step]: how many of the sums lie below step / GUIDE_STEPS.
        sigma: That of AWGN, or 0.
        keeps_written: Whether frames hold codewords, so that a site cannot be written anew by itself.
    """

    order: np.ndarray
    sums: np.ndarray
    guide: np.ndarray
    sigma: float
    keeps_written: bool


class Sites:
    """The sites of a link. Site u is of the kind u mod len(transition).

    Attributes:
        transition: [kind, written, outcome].
        surprise: The same for −log P(written | outcome): how far the outcome misleads.
        codewords: Whether frames hold real codewords. Otherwise they hold random words, which decode alike.
    """

    def __init__(self, link: Link) -> None:
        self.link, self.codewords, self.sigma = link, link.cosets_differ, link.noise.sigma
        self.cells = link.cells or _binned(self.sigma)
        self.count = -(-link.code.variables * link.noise.bits // self.cells.bits)
        self.transition = self.cells.transition
        posterior = self.transition / np.maximum(self.transition.sum(axis=1, keepdims=True), np.finfo(float).tiny)
        self.surprise = -np.log(np.where(self.transition > 0, posterior, 1))
        self._order = np.argsort(self.surprise, axis=2, kind="stable").astype(np.uint16)

    @property
    def batch(self) -> int:
        """The most frames to hold at once."""
        return max(HELD_SITES // self.count, 16)

    def law(self, chances: np.ndarray) -> SiteLaw:
        """From one or more stacked tables in the layout of `transition`. Each row may be scaled at will."""
        order = np.tile(self._order, (len(chances) // len(self._order), 1, 1))
        sums = np.cumsum(np.take_along_axis(chances, order, axis=2), axis=2)
        sums = np.divide(sums, sums[..., -1:], out=np.ones_like(sums), where=sums[..., -1:] > 0)
        return SiteLaw(order, sums, _guide(sums), self.sigma, self.codewords)

    def blank(self, frames: int) -> States:
        shape = frames, self.count
        return States(
            np.zeros(shape, np.uint8), np.zeros(shape, np.uint16), np.zeros(shape if self.sigma else (frames, 0))
        )

    def words(self, count: int, generator: np.random.Generator) -> np.ndarray:
        """What the sites hold for so many random codewords; or no row, if frames hold random words."""
        if not (self.codewords and count):
            return np.zeros((0, self.count), np.uint8)
        numbers = generator.integers(1 << 62, size=count)
        return written_codewords(self.link.code, self.cells.bits, self.link.noise.key, numbers)

    def frames(self, states: States) -> Frames:
        if not self.sigma:
            return self.link.stored(states.written, states.outcomes, np.zeros((0, 0, 0)))
        # A word's stream has each symbol's highest bit first, and a frame's soft values have its lowest first.
        shape = states.frames, self.link.code.variables, self.link.noise.bits
        symbols = np.packbits(states.written.reshape(shape)[..., ::-1], axis=2, bitorder="little")[..., 0]
        received = np.ascontiguousarray(states.received.reshape(shape)[..., ::-1])
        return self.link.stored(np.ascontiguousarray(symbols), states.outcomes, received)


def _binned(sigma: float) -> Cells:
    """One bit on AWGN. The bins lie evenly about 0, and the bit 0 is sent as +1."""
    half = int(np.ceil((1 / sigma + REACH) / BIN_WIDTH))
    edges = np.arange(-half, half + 1) * BIN_WIDTH - 1 / sigma
    near, far = np.sort(np.abs([edges[1:], edges[:-1]]), axis=0)
    holds_mean = (edges[:-1] < 0) & (edges[1:] > 0)
    chances = np.where(holds_mean, ndtr(far) - ndtr(-near), ndtr(-near) - ndtr(-far))
    return Cells(np.array([[chances, chances[::-1]]]), np.arange(2 * half)[None, None])


@kernel
def _guide(sums: np.ndarray) -> np.ndarray:
    guide = np.empty((sums.shape[0], sums.shape[1], GUIDE_STEPS), np.uint16)
    for kind, written in np.ndindex(sums.shape[:2]):
        rank = 0
        for step in range(GUIDE_STEPS):
            while sums[kind, written, rank] < step / GUIDE_STEPS:
                rank += 1
            guide[kind, written, step] = rank
    return guide


@helper
def set_site(law: SiteLaw, states: States, frame: int, site: int, outcome: int, state: np.ndarray) -> None:
    """Give a site, whose bits are written, an outcome. On AWGN, draw its value within that bin by rejection.

    Args:
        states, frame: The frames, and the place of this one.
        state: Of the random stream.
    """
    states.outcomes[_index(frame), _index(site)] = outcome
    if not law.sigma:
        return
    bins = law.sums.shape[2]
    own_bin = bins - 1 - outcome if states.written[_index(frame), _index(site)] else outcome
    edge = (own_bin - bins // 2) * BIN_WIDTH - 1 / law.sigma
    nearest = min(max(edge, 0.0), edge + BIN_WIDTH)
    while True:
        noise = edge + BIN_WIDTH * uniform(state)
        exponent, chance = (nearest * nearest - noise * noise) / 2, uniform(state)
        if chance < 1 + exponent or chance < np.exp(exponent):
            states.received[_index(frame), _index(site)] = 1 + law.sigma * noise
            return


@helper
def draw_outcome(law: SiteLaw, kind: int, written: int, state: np.ndarray) -> int:
    """By inversion, so that the same random number gives a more surprising outcome under a noisier law."""
    chance, row, column = uniform(state), _index(kind), _index(written)
    rank = _index(law.guide[row, column, _index(chance * GUIDE_STEPS)])
    while law.sums[row, column, rank] < chance:
        rank += _index(1)
    return law.order[row, column, rank]


@helper
def redraw_site(law: SiteLaw, states: States, frame: int, site: int, kind: int, state: np.ndarray) -> None:
    """Draw a site's noise anew, and its bits too unless the law keeps what is written.

    Args:
        kind: The site's, among the law's tables.
        state: Of the random stream.
    """
    if not law.keeps_written:
        states.written[_index(frame), _index(site)] = random_word(state) & _index(law.sums.shape[1] - 1)
    outcome = draw_outcome(law, kind, states.written[_index(frame), _index(site)], state)
    set_site(law, states, frame, site, outcome, state)


@helper
def redraw_frame(law: SiteLaw, states: States, frame: int, state: np.ndarray) -> None:
    kind = 0
    for site in range(states.outcomes.shape[1]):
        redraw_site(law, states, frame, site, kind, state)
        kind = kind + 1 if kind + 1 < len(law.sums) else 0


def new_key(generator: np.random.Generator) -> np.uint64:
    """The key of a fresh stream for a kernel."""
    return np.uint64(generator.integers(1 << 63))
