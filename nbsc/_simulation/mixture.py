"""The sampling distribution of a floor estimate.

A component is a listed set with one of its error patterns, in one replica. It tilts the noise of its members, given
that at least `needed` of them mislead, and leaves the rest of the frame alone. So it has no density on a frame with
fewer, and the whole mixture's likelihood ratio needs only the components that the frame's misleading symbols touch.
Components are grouped in strata, and stratum 0 is the channel itself.
"""

from typing import NamedTuple

import numpy as np

from nbsc._codes.code import Code
from nbsc._jit import kernel
from nbsc._simulation.tilt import Tilt

RAREST_DRAW = 0.01  # a component that meets its condition less often than this is left out


class Components(NamedTuple):
    """Patterns whose lowest variable is in the first replica. `values` is 0 in the padding."""

    members: np.ndarray
    values: np.ndarray
    copies: np.ndarray
    stratum: np.ndarray


class Mixture:
    def __init__(self, code: Code, tilt: Tilt, listed: Components) -> None:
        self.tilt, self.replicas, self.period = tilt, code._replicas, code.variables // code._replicas
        values = np.where(code.punctured[listed.members], 0, listed.values).astype(np.uint8)
        needed = np.clip((np.count_nonzero(values, axis=1) + 1) // 2, 1, 3)
        fewer = np.zeros((3, len(values)))  # the chances of exactly 0, 1 and 2 misleading members
        fewer[0] = 1
        for column in values.T:
            chance = np.where(column, tilt.misleading[column], 0)
            fewer[1:] = fewer[1:] * (1 - chance) + fewer[:-1] * chance
            fewer[0] *= 1 - chance
        allowed = 1 - (fewer * (np.arange(3)[:, None] < needed)).sum(axis=0)
        mass = np.where(values, tilt.overlap[values], 1).prod(axis=1) * listed.copies
        keep = (allowed > RAREST_DRAW) & (mass > 0)
        self.listed = Components(listed.members[keep], values[keep], listed.copies[keep], listed.stratum[keep])
        self.needed, stratum = needed[keep], self.listed.stratum
        self.within = mass[keep] / np.bincount(stratum, mass[keep])[stratum]
        self.strata = np.unique(np.r_[0, stratum])
        self._scale = self.within / self.listed.copies / allowed[keep]

        owners, columns = np.nonzero(self.listed.values)
        keys = self.listed.members[owners, columns].astype(np.int64) * code.q + self.listed.values[owners, columns]
        self._start = np.r_[0, np.cumsum(np.bincount(keys, minlength=code.variables * code.q))]
        self._owners = owners[np.argsort(keys)].astype(np.int32)

    def draw(self, shares: np.ndarray, count: int, generator: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
        """The plants of `count` frames, given each stratum's probability, and a bound on each frame's weight."""
        listed = self.listed
        odds = np.r_[shares[listed.stratum] * self.within, shares[0]]
        chosen = generator.choice(len(odds), count, p=odds / odds.sum())
        plants = np.full((count, listed.members.shape[1], 1 + max(self.tilt.noise.bits, 2)), -1.0)
        waiting = np.flatnonzero(chosen < len(odds) - 1)
        picked = chosen[waiting]
        moved = listed.members[picked] + self.period * generator.integers(listed.copies[picked])[:, None]
        plants[waiting, :, 0] = np.where(listed.values[picked], moved, -1)
        ratio = np.r_[shares[listed.stratum] * self._scale, shares[0]][chosen]  # of the chosen component alone
        densities = np.ones(plants.shape[:2])
        while len(waiting):
            values = listed.values[chosen[waiting]]
            rows, columns = np.nonzero(values)
            drawn, densities[waiting[rows], columns], misleads = self.tilt.draw(values[rows, columns], generator)
            plants[waiting[rows], columns, 1 : 1 + drawn.shape[1]] = drawn
            waiting = waiting[np.bincount(rows, misleads, len(waiting)) < self.needed[chosen[waiting]]]
        return plants, 1 / (ratio * densities.prod(axis=1))

    def add_ratios(self, density: np.ndarray, misleads: np.ndarray, ratios: np.ndarray) -> None:
        """Add each stratum's density over the channel's, on a frame that `Tilt.weigh` describes."""
        index = (self._start, self._owners, np.flatnonzero(misleads), self.period, self.replicas)
        _add_ratios(self.listed, self.needed, self._scale, index, density, ratios)


@kernel
def _add_ratios(
    listed: Components,
    needed: np.ndarray,
    scale: np.ndarray,
    index: tuple[np.ndarray, np.ndarray, np.ndarray, int, int],
    density: np.ndarray,
    ratios: np.ndarray,
) -> None:
    start, owners, misleading, period, replicas = index
    hits = np.zeros(len(scale), np.uint8)
    for replica in range(replicas):
        offset = replica * period
        for counting in (True, False):
            for symbol in misleading:
                key = symbol - offset * density.shape[1]
                if key < 0:
                    continue
                for slot in range(start[key], start[key + 1]):
                    owner = np.uint64(owners[np.uint64(slot)])
                    hits[owner] = hits[owner] + 1 if counting else 0
                    if (
                        hits[owner]
                        and hits[owner] <= 3
                        and hits[owner] == needed[owner]
                        and replica < listed.copies[owner]
                    ):
                        ratio = scale[owner]
                        for column in range(listed.values.shape[1]):
                            if listed.values[owner, column]:
                                ratio *= density[listed.members[owner, column] + offset, listed.values[owner, column]]
                        ratios[listed.stratum[owner]] += ratio
