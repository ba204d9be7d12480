"""The law of one symbol's noise when a floor estimate pushes it towards the error value e.

Most of the time the symbol follows the geometric mean of the channel's laws for x and x + e, which is how the noise
looks when two words are confused; the rest of the time it follows the channel. A symbol is misleading when x + e is at
least as likely as the x that was sent.
"""

from functools import cache

import numpy as np
from scipy.special import ndtr

from nbsc._channels.noise import Noise

NATURAL = 0.15
TIE = 1 - 1e-9


class Tilt:
    """`overlap[e]` is the Bhattacharyya coefficient, and `misleading[e]` the chance of misleading under the law."""

    def __init__(self, noise: Noise) -> None:
        self.noise = noise
        self._law = cache(self._discrete_law)
        if noise.sigma:
            distance = np.sqrt(np.bitwise_count(np.arange(noise.q)).astype(float)) / noise.sigma
            self.overlap = np.exp(-(distance**2) / 2)
            self.misleading = NATURAL * ndtr(-distance) + (1 - NATURAL) / 2
        else:
            root, symbols = np.sqrt(noise.transition), np.arange(noise.q)
            self.overlap = (root @ root.T)[symbols, symbols ^ symbols[:, None]].mean(axis=1)
            self.misleading = np.array([law[wrong].sum() for law, wrong in map(self._discrete_law, range(noise.q))])

    def _discrete_law(self, error: int) -> tuple[np.ndarray, np.ndarray]:
        """The probability of each (symbol, output), and whether it misleads."""
        own = self.noise.transition / self.noise.q
        other = own[np.arange(self.noise.q) ^ error]
        pushed = np.sqrt(own * other) / self.overlap[error] if self.overlap[error] else own
        return (NATURAL * own + (1 - NATURAL) * pushed).ravel(), (other >= TIE * own).ravel()

    def _density(self, ratios: np.ndarray, errors: np.ndarray | int) -> np.ndarray:
        """The law's density over the channel's, where x + e is `ratios` times as likely as x."""
        overlap = self.overlap[errors]
        return np.where(overlap > 0, NATURAL + np.sqrt(ratios) * ((1 - NATURAL) / np.maximum(overlap, 1e-150)), 1)

    def draw(self, errors: np.ndarray, generator: np.random.Generator) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For a list of error values: the plants less their variable (see `draw_frame`), and what `weigh` gives."""
        noise = self.noise
        if noise.sigma:
            flipped = errors[:, None] >> np.arange(noise.bits) & 1
            pushed = generator.random((len(errors), 1)) >= NATURAL
            plants = generator.normal(1.0 - flipped * pushed, noise.sigma)
            ratios = np.exp(np.minimum(-2 * (plants * flipped).sum(axis=1) / noise.sigma**2, 300))
        else:
            plants = np.zeros((len(errors), 2), int)
            for error in np.unique(errors).tolist():
                law, chosen = self._law(error)[0], errors == error
                drawn = generator.choice(len(law), chosen.sum(), p=law)
                plants[chosen] = np.transpose(np.divmod(drawn, noise.transition.shape[1]))
            sent, outputs = plants.T
            ratios = noise.transition[sent ^ errors, outputs] / noise.transition[sent, outputs]
        return plants, self._density(ratios, errors), ratios >= TIE

    def weigh(self, sent: np.ndarray, likelihoods: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """[variable, e]: the law's density over the channel's in this frame, and whether the symbol misleads."""
        ratios = np.take_along_axis(likelihoods, sent[:, None] ^ np.arange(self.noise.q), axis=1)
        ratios /= np.maximum(ratios[:, :1], 1e-300)
        misleads = ratios >= TIE
        misleads[:, 0] = misleads[self.noise.punctured] = False
        return self._density(ratios, np.arange(self.noise.q)), misleads
