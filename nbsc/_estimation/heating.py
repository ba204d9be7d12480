"""A family of noisier channels, and the ways to change a frame's noise within it.

At heat θ, a site written w has the outcome y with a probability in proportion to P(y | w) / P(w | y)^θ. Heat 0 is the
channel itself, and more heat favours the outcomes that mislead most. The decoder is always set for the true channel.
"""

from functools import lru_cache

import numpy as np
from scipy.special import entr, logsumexp

from nbsc._estimation.sites import SiteLaw, Sites, States, draw_outcome, new_key, redraw_frame, redraw_site, set_site
from nbsc._jit import helper, kernel
from nbsc._random import below, start_substream, uniform

# The moves: redraw scattered sites, redraw a stretch of sites, swap pairs of sites, or write another codeword.
SCATTER, STRETCH, SWAP, NEW_WORD = range(4)
KEPT_LAWS = 8
_index = np.uint64


class Heating:
    def __init__(self, sites: Sites) -> None:
        self.sites = sites
        with np.errstate(divide="ignore"):
            self._log_transition = np.log(sites.transition)
        self._law = lru_cache(KEPT_LAWS)(lambda heat: sites.law(self._chances(heat)))
        self._coupling = lru_cache(KEPT_LAWS)(self._maximal_coupling)

    def _log_normaliser(self, heat: float) -> np.ndarray:
        return logsumexp(self._log_transition + heat * self.sites.surprise, axis=2, keepdims=True)

    def _chances(self, heat: float) -> np.ndarray:
        return np.exp(self._log_transition + heat * self.sites.surprise - self._log_normaliser(heat))

    def moments(self, heat: float) -> tuple[float, float]:
        """The mean and the deviation of a frame's total surprise. A small step in heat is one over that deviation."""
        chances, surprise = self._chances(heat), self.sites.surprise
        mean = (chances * surprise).sum(axis=2, keepdims=True)
        variance = (chances * (surprise - mean.mean(axis=1, keepdims=True)) ** 2).sum(axis=2)
        return self.sites.count * float(mean.mean()), float(np.sqrt(self.sites.count * variance.mean()))

    def equivocation(self, heat: float) -> float:
        """The entropy of what a frame holds, given its outcomes at this heat, in nats."""
        chances = self._chances(heat)
        by_outcome = entr(chances).sum(axis=1) - entr(chances.sum(axis=1))
        return self.sites.count * float(by_outcome.sum(axis=1).mean()) / chances.shape[1]

    def cumulant(self, heat: float) -> float:
        """log E[exp(heat · S)] for the total surprise S of a frame of the channel itself."""
        by_written = self._log_normaliser(heat)
        return self.sites.count * float(logsumexp(by_written, axis=1).mean() - np.log(by_written.shape[1]))

    def surprises(self, states: States) -> np.ndarray:
        """Each frame's total."""
        return _totals(self.sites.surprise, states)

    def log_ratios(self, states: States, heat: float, new_heat: float) -> np.ndarray:
        """For each frame, the logarithm of its probability at `new_heat` over that at `heat`."""
        table = (new_heat - heat) * self.sites.surprise - self._log_normaliser(new_heat) + self._log_normaliser(heat)
        return _totals(table, states)

    def fresh(self, count: int, heat: float, generator: np.random.Generator) -> States:
        """Independent frames at this heat. With the same generator, more heat never makes a site less surprising."""
        states = self.sites.blank(count)
        if self.sites.codewords:
            states.written[:] = self.sites.words(count, generator)
        _draw(self._law(heat), states, new_key(generator))
        return states

    def moved(self, states: States, heat: float, move: int, size: float, generator: np.random.Generator) -> States:
        """Copies of the frames with about a share `size` of their sites changed. The law at this heat is kept.

        Args:
            move: SCATTER, SWAP, STRETCH or NEW_WORD.
        """
        words = self.sites.words(states.frames if move == NEW_WORD else 0, generator)
        copies = states.copy()
        _move(self._law(heat), copies, move, size, words, new_key(generator))
        return copies

    def carried(self, states: States, heat: float, new_heat: float, generator: np.random.Generator) -> States:
        """Copies of frames at `heat` as frames at `new_heat`, with the fewest sites changed that will do.

        Carrying them back is the exact reverse: the pair has the same joint law from whichever side it is drawn.
        """
        copies = states.copy()
        _carry(*self._coupling(heat, new_heat), copies, new_key(generator))
        return copies

    def _maximal_coupling(self, heat: float, new_heat: float) -> tuple[np.ndarray, SiteLaw]:
        """The chance that each outcome is replaced, and the law of its replacement."""
        old, new = self._chances(heat), self._chances(new_heat)
        replaced = np.divide(np.maximum(old - new, 0), old, out=np.zeros_like(old), where=old > 0)
        # The usual outcome gains what the others lose, which rounding would hide on a very quiet channel.
        gained = np.maximum(new - old, 0)
        gained = np.where(gained.any(axis=2, keepdims=True), gained, new)
        return replaced, self.sites.law(gained)


@kernel
def _totals(table: np.ndarray, states: States) -> np.ndarray:
    totals = np.zeros(len(states.outcomes))
    for frame in range(len(totals)):
        written, outcomes, kind, total = states.written[frame], states.outcomes[frame], 0, 0.0
        for site in range(len(outcomes)):
            total += table[_index(kind), written[site], outcomes[site]]
            kind = kind + 1 if kind + 1 < len(table) else 0
        totals[frame] = total
    return totals


@kernel
def _draw(law: SiteLaw, states: States, key: np.uint64) -> None:
    state = np.zeros(1, np.uint64)
    for frame in range(len(states.outcomes)):
        start_substream(state, key, frame)
        redraw_frame(law, states, frame, state)


@kernel
def _carry(replaced: np.ndarray, law: SiteLaw, states: States, key: np.uint64) -> None:
    state = np.zeros(1, np.uint64)
    for frame in range(len(states.outcomes)):
        start_substream(state, key, frame)
        written, outcomes, kind = states.written[frame], states.outcomes[frame], 0
        for site in range(len(outcomes)):
            chance = replaced[_index(kind), written[site], outcomes[site]]
            if chance and uniform(state) < chance:
                set_site(law, states, frame, site, draw_outcome(law, kind, written[site], state), state)
            kind = kind + 1 if kind + 1 < len(replaced) else 0


@helper
def _swap(law: SiteLaw, states: States, frame: int, one: int, other: int) -> None:
    """Exchange the noise of two sites of a frame, if they are of one kind and may be.

    Args:
        one, other: The sites.
    """
    written, outcomes, received = states.written[frame], states.outcomes[frame], states.received[frame]
    if one % len(law.sums) != other % len(law.sums):
        return
    if law.keeps_written and written[one] != written[other]:
        return
    written[one], written[other] = written[other], written[one]
    outcomes[one], outcomes[other] = outcomes[other], outcomes[one]
    if law.sigma:
        received[one], received[other] = received[other], received[one]


@helper
def _rewrite(law: SiteLaw, states: States, frame: int, word: np.ndarray, state: np.ndarray) -> None:
    """Write another `word` into a frame, with new noise where it differs.

    Args:
        state: Of the random stream.
    """
    for site in range(len(word)):
        if states.written[frame, site] != word[site]:
            states.written[frame, site] = word[site]
            redraw_site(law, states, frame, site, site % len(law.sums), state)


@kernel
def _move(law: SiteLaw, states: States, move: int, size: float, words: np.ndarray, key: np.uint64) -> None:
    """Change every frame in place.

    Args:
        move, size: The kind of move, and the share of the sites that it changes.
        words: For NEW_WORD, one for each frame.
        key: Of the random streams.
    """
    sites, state = states.outcomes.shape[1], np.zeros(1, np.uint64)
    count = min(max(round(size * sites), 1), sites)
    for frame in range(len(states.outcomes)):
        start_substream(state, key, frame)
        if move == NEW_WORD:
            _rewrite(law, states, frame, words[frame], state)
            continue
        first = below(state, sites)
        for step in range(count):
            site = (first + step) % sites if move == STRETCH else below(state, sites)
            if move == SWAP:
                _swap(law, states, frame, site, below(state, sites))
            else:
                redraw_site(law, states, frame, site, site % len(law.sums), state)
