"""A table of error patterns of any sizes."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nbsc._codes.code import Code
from nbsc._jit import kernel
from nbsc._patterns.shifts import Shifts

LINK_DISCOUNT = 2.0  # nats off a pattern's harm for each link; half as much if only one check is unsatisfied


def links(code: Code) -> np.ndarray:
    """A flag for each variable with at most two checks. It lengthens a pattern without more unsatisfied checks."""
    return code.degrees <= 2


class Patterns(NamedTuple):
    """A pattern is some symbols, each with a non-zero error value. It stands for all its multiples and shifts.

    In a chain with two ends, each pattern starts in the first replica.

    Attributes:
        sizes: The number of symbols, a, of each pattern.
        unsatisfied: The number of checks, b, that it leaves unsatisfied. A codeword has none.
        members, values: The symbols and their values, pattern after pattern.
    """

    sizes: np.ndarray
    unsatisfied: np.ndarray
    members: np.ndarray
    values: np.ndarray

    @classmethod
    def joined(cls, parts: Iterable["Patterns"]) -> "Patterns":
        return cls(*map(np.concatenate, zip(NO_PATTERNS, *parts, strict=True)))

    @classmethod
    def of(cls, code: Code, pairs: Iterable[Sequence[Sequence[int]]]) -> "Patterns":
        """From the symbols and the values of each pattern, wherever in the code it lies."""
        parts = []
        for symbols, values in pairs:
            word = np.zeros(code.variables, np.uint8)
            word[list(symbols)] = values
            size, unsatisfied = np.array([[len(symbols)], [np.count_nonzero(code.syndrome(word))]], np.int32)
            members = code.chain.at_start(np.array(symbols, np.int32))
            parts.append(cls(size, unsatisfied, members, np.array(values, np.uint8)))
        return cls.joined(parts)

    @property
    def starts(self) -> np.ndarray:
        """Pattern k has the places starts[k] to starts[k + 1] of `members` and `values`."""
        return np.r_[0, np.cumsum(self.sizes)]

    @property
    def owners(self) -> np.ndarray:
        """The pattern of each place."""
        return np.repeat(np.arange(len(self.sizes), dtype=np.int32), self.sizes)

    def pairs(self) -> list[tuple[list[int], list[int]]]:
        """The symbols and the values of each pattern."""
        members, values = self.members.tolist(), self.values.tolist()
        return [(members[start:end], values[start:end]) for start, end in pairwise(self.starts)]

    def where(self, kept: np.ndarray) -> "Patterns":
        """Those for which `kept` is true."""
        places = np.repeat(kept, self.sizes)
        return Patterns(self.sizes[kept], self.unsatisfied[kept], self.members[places], self.values[places])

    def replicas(self, shifts: Shifts) -> np.ndarray:
        """In how many replicas each pattern can start."""
        if shifts.circular or not len(self.sizes):
            return np.full(len(self.sizes), shifts.replicas, np.int64)
        last = np.maximum.reduceat(self.members, self.starts[:-1]) // shifts.period
        return shifts.replicas - last.astype(np.int64)

    def masses(self, code: Code, overlaps: np.ndarray) -> np.ndarray:
        """Each pattern's Bhattacharyya overlap, summed over its multiples: for a codeword, a bound on its error rate.

        `overlaps[e]` is that of one symbol with the error e.
        """
        return _masses(self, overlaps[code.field.product[:, 1:]], code.punctured)

    def discounts(self, code: Code) -> np.ndarray:
        """The factors by which `links` make patterns less harmful than others of their size, checks and mass."""
        counts = np.bincount(self.owners, links(code)[self.members], len(self.sizes))
        return np.exp(-LINK_DISCOUNT * counts * np.minimum(self.unsatisfied / 2, 1))


NO_PATTERNS = Patterns(np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0, np.int32), np.zeros(0, np.uint8))


@kernel
def _masses(patterns: Patterns, by_multiple: np.ndarray, punctured: np.ndarray) -> np.ndarray:
    masses = np.zeros(len(patterns.sizes))
    products = np.ones(by_multiple.shape[1])
    place = 0
    for pattern in range(len(masses)):
        products[:] = 1
        for _ in range(patterns.sizes[pattern]):
            if not punctured[patterns.members[place]]:
                for multiple in range(len(products)):
                    products[multiple] *= by_multiple[patterns.values[place], multiple]
            place += 1
        masses[pattern] = products.sum()
    return masses
