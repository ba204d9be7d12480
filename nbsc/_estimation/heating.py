"""A family of noisier channels.

At heat θ, a site written w has the outcome y with a probability in proportion to P(y | w) / P(w | y)^θ. Heat 0 is the
channel itself, and more heat favours the outcomes that mislead most. The decoder is always set for the true channel.
"""

from functools import lru_cache

import numpy as np
from scipy.special import entr, logsumexp

from nbsc._estimation.sites import SiteLaw, Sites, States, new_key, redraw_frame
from nbsc._jit import kernel
from nbsc._random import start_substream

KEPT_LAWS = 8
_index = np.uint64


class Heating:
    """Where a method takes several heats, its table gets a first axis for them."""

    def __init__(self, sites: Sites) -> None:
        self.sites = sites
        with np.errstate(divide="ignore"):
            self._log_transition = np.log(sites.transition)
        self._law = lru_cache(KEPT_LAWS)(lambda heat: sites.law(self.chances(heat)))

    def log_normaliser(self, heat: float | np.ndarray) -> np.ndarray:
        return logsumexp(self._log_transition + np.multiply.outer(heat, self.sites.surprise), axis=-1, keepdims=True)

    def chances(self, heat: float | np.ndarray) -> np.ndarray:
        """In the layout of the sites' `transition`."""
        return np.exp(self._log_transition + np.multiply.outer(heat, self.sites.surprise) - self.log_normaliser(heat))

    def relative_entropy(self, heat: float) -> float:
        """Of one site at this heat, from the channel. No term is negative, so none cancels on a quiet channel."""
        log_ratios = heat * self.sites.surprise - self.log_normaliser(heat)
        terms = self.chances(heat) * log_ratios - self.sites.transition * np.expm1(log_ratios)
        return float(terms.sum(axis=2).mean())

    def moments(self, heat: float) -> tuple[float, float]:
        """The mean and the deviation of a frame's total surprise. A small step in heat is one over that deviation."""
        chances, surprise = self.chances(heat), self.sites.surprise
        mean = (chances * surprise).sum(axis=2, keepdims=True)
        variance = (chances * (surprise - mean.mean(axis=1, keepdims=True)) ** 2).sum(axis=2)
        return self.sites.count * float(mean.mean()), float(np.sqrt(self.sites.count * variance.mean()))

    def equivocation(self, heat: float) -> float:
        """The entropy of what a frame holds, given its outcomes at this heat, in nats."""
        chances = self.chances(heat)
        by_outcome = entr(chances).sum(axis=1) - entr(chances.sum(axis=1))
        return self.sites.count * float(by_outcome.sum(axis=1).mean()) / chances.shape[1]

    def cumulant(self, heat: float) -> float:
        """log E[exp(heat · S)] for the total surprise S of a frame of the channel itself."""
        by_written = self.log_normaliser(heat)
        return self.sites.count * float(logsumexp(by_written, axis=1).mean() - np.log(by_written.shape[1]))

    def surprises(self, states: States) -> np.ndarray:
        """Each frame's total."""
        return _totals(self.sites.surprise, states)

    def fresh(self, count: int, heat: float, generator: np.random.Generator) -> States:
        """Independent frames at this heat. With the same generator, more heat never makes a site less surprising."""
        states = self.sites.blank(count)
        if self.sites.codewords:
            states.written[:] = self.sites.words(count, generator)
        _draw(self._law(heat), states, new_key(generator))
        return states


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
