"""The noisier channels of splitting. Each frame picks one of the word's spots (spots.py), and is heated there.

At the heat θ, the even spot has that heat everywhere (heating.py). A narrower one is hotter, by so much that its frames
are as unlike those of the channel itself: the relative entropy is the same. The spots then compete on equal terms, and
failures come from those that suit the code. A frame's probability is that under the whole mixture of spots.
"""

from functools import cached_property, lru_cache

import numpy as np
from scipy.special import logsumexp

from nbsc._estimation import moves
from nbsc._estimation.heating import KEPT_LAWS, Heating
from nbsc._estimation.sites import SiteLaw, Sites, States, new_key
from nbsc._estimation.spots import SHADES, Spots

LOG_HEATS = np.linspace(np.log(1e-5), np.log(200), 600)  # those at which the heat of each spot is worked out
NUDGE = 1e-5  # in the heat, for a derivative


class SpotHeating:
    """A *level* is one shade of one spot. Tables are stacked by level, and within it by kind of site.

    Attributes:
        even: The same channel, heated evenly.
        is_even: Whether that is its only spot.
    """

    def __init__(self, sites: Sites, spots: Spots) -> None:
        self.sites, self.spots, self.even = sites, spots, Heating(sites)
        self.is_even = len(spots.chances) == 1
        kinds, shades = len(sites.transition), self.spots.shades
        spot_numbers = np.arange(len(shades))[:, None]
        # All unheated segments share one level.
        levels, level_of = np.unique(np.where(shades, spot_numbers * (SHADES + 1) + shades, 0), return_inverse=True)
        self._spot_of_level, self._shade_of_level = np.divmod(levels, SHADES + 1)
        self._level_of = level_of.reshape(shades.shape)
        self._groups = self.spots.segment_of_site * kinds + np.arange(sites.count) % kinds
        self._rows = (self._level_of[..., None] * kinds + np.arange(kinds)).reshape(len(shades), -1)
        self._heats = lru_cache(KEPT_LAWS)(self._heats_of_levels)
        self._law = lru_cache(KEPT_LAWS)(lambda heat: sites.law(self._chances(heat)))
        self._coupling = lru_cache(KEPT_LAWS)(self._maximal_coupling)
        self._log_normalisers = lru_cache(KEPT_LAWS)(self._log_normalisers_of_rows)

    @cached_property
    def _log_factors(self) -> np.ndarray:
        """[spot, place in LOG_HEATS]: by how much the middle of a spot is hotter than the even one."""
        factors = np.zeros((len(self.spots.shades), len(LOG_HEATS)))
        if self.is_even:
            return factors
        by_site = np.maximum.accumulate([self.even.relative_entropy(heat) for heat in np.exp(LOG_HEATS)])
        log_by_site = np.log(np.maximum(by_site, np.finfo(float).tiny))
        by_shade = np.exp(
            [np.interp(LOG_HEATS + np.log(shade / SHADES), LOG_HEATS, log_by_site) for shade in range(1, SHADES + 1)]
        )
        sites_of_segments = np.bincount(self.spots.segment_of_site, minlength=self.spots.shades.shape[1])
        for spot in range(1, len(factors)):
            shares = np.bincount(self.spots.shades[spot], sites_of_segments, SHADES + 1)[1:] / self.sites.count
            log_of_spot = np.log((shares[:, None] * by_shade).sum(axis=0))
            factors[spot] = np.interp(log_by_site, log_of_spot, LOG_HEATS) - LOG_HEATS
        return factors

    def _heats_of_levels(self, heat: float) -> np.ndarray:
        log_heat = np.log(max(heat, np.finfo(float).tiny))
        factors = np.exp([np.interp(log_heat, LOG_HEATS, of_spot) for of_spot in self._log_factors])
        return heat * factors[self._spot_of_level] * self._shade_of_level / SHADES

    def _chances(self, heat: float) -> np.ndarray:
        return np.concatenate(self.even.chances(self._heats(heat)))

    def _log_normalisers_of_rows(self, heat: float) -> np.ndarray:
        return np.concatenate(self.even.log_normaliser(self._heats(heat)))[..., 0]

    def _tallies(self, states: States) -> tuple[np.ndarray, np.ndarray]:
        """All of a frame that its probability depends on: the surprise of each segment, and what each group holds."""
        kinds, groups = len(self.sites.transition), self._rows.shape[1]
        surprises, counts = moves.tally(self.sites.surprise, states, self._groups, groups)
        return surprises.reshape(states.frames, groups // kinds, kinds).sum(axis=2), counts

    def _log_weights(self, tallies: tuple[np.ndarray, np.ndarray], heat: float) -> np.ndarray:
        """[frame, spot]: the logarithm of the chance of that spot and frame, over that of the frame on the channel."""
        surprises, counts = tallies
        gains = np.einsum("fs,ps->fp", surprises, self._heats(heat)[self._level_of])
        losses = np.einsum("fgw,pgw->fp", counts, self._log_normalisers(heat)[self._rows])
        return np.log(self.spots.chances) + gains - losses

    def log_ratios(self, states: States, heat: float, new_heat: float) -> np.ndarray:
        """For each frame, the logarithm of its probability at `new_heat` over that at `heat`."""
        tallies = self._tallies(states)
        old, new = self._log_weights(tallies, heat), self._log_weights(tallies, new_heat)
        return logsumexp(new, axis=1) - logsumexp(old, axis=1)

    def slopes(self, states: States, heat: float) -> np.ndarray:
        """How fast each frame's log probability grows with the heat. On a block code, its surprise beyond the mean."""
        return self.log_ratios(states, heat, heat + NUDGE) / NUDGE

    def _placement(self, states: States, heat: float, generator: np.random.Generator) -> moves.Placement:
        """Each frame gets a spot with the chance that it came from there, so that a change under it keeps the law."""
        spots = np.zeros(states.frames, np.int64)
        if not self.is_even:
            log_weights = self._log_weights(self._tallies(states), heat)
            spots = np.argmax(log_weights + generator.gumbel(size=log_weights.shape), axis=1)
        return moves.Placement(self._rows[spots], self._groups)

    def fresh(self, count: int, heat: float, generator: np.random.Generator) -> States:
        """Independent frames at this heat."""
        states = self.sites.blank(count)
        if self.sites.codewords:
            states.written[:] = self.sites.words(count, generator)
        spots = generator.choice(len(self.spots.chances), count, p=self.spots.chances)
        moves.draw(self._law(heat), moves.Placement(self._rows[spots], self._groups), states, new_key(generator))
        return states

    def moved(self, states: States, heat: float, move: int, size: float, generator: np.random.Generator) -> States:
        """Copies of the frames with about a share `size` of their sites changed. The law at this heat is kept.

        Args:
            move: SCATTER, SWAP, STRETCH or NEW_WORD.
        """
        words = self.sites.words(states.frames if move == moves.NEW_WORD else 0, generator)
        copies, placement = states.copy(), self._placement(states, heat, generator)
        moves.change(self._law(heat), placement, copies, move, size, words, new_key(generator))
        return copies

    def carried(self, states: States, heat: float, new_heat: float, generator: np.random.Generator) -> States:
        """Copies of frames at `heat` as frames at `new_heat`, with the fewest sites changed that will do.

        Carrying them back is the exact reverse: the pair has the same joint law from whichever side it is drawn.
        """
        copies, placement = states.copy(), self._placement(states, heat, generator)
        replaced, law = self._coupling(heat, new_heat)
        moves.carry(law, placement, copies, replaced, new_key(generator))
        return copies

    def _maximal_coupling(self, heat: float, new_heat: float) -> tuple[np.ndarray, SiteLaw]:
        """The chance that each outcome is replaced, and the law of its replacement."""
        old, new = self._chances(heat), self._chances(new_heat)
        replaced = np.divide(np.maximum(old - new, 0), old, out=np.zeros_like(old), where=old > 0)
        # The usual outcome gains what the others lose, which rounding would hide on a very quiet channel.
        gained = np.maximum(new - old, 0)
        gained = np.where(gained.any(axis=2, keepdims=True), gained, new)
        return replaced, self.sites.law(gained)
