"""Channels as the simulator sees them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce
from math import erfc, sqrt
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from nbsc._channels.levels import Cell
from nbsc._channels.spec import MAX_OUTPUTS, cells_per_symbol
from nbsc._codes.code import Code, symbol_array
from nbsc._codes.encoder import rate
from nbsc._errors import InputError, real_number


@dataclass(frozen=True, eq=False)
class DiscreteChannel:
    """A cell with finitely many outputs: `transition[symbol, output]`. Made by `nlm`, `gaussian_flash` or `discrete`.

    `rber` is the exact bit error rate of a hard read, and `settings` are what it was made from. Flash channels also
    have the `thresholds` of their reads.
    """

    transition: np.ndarray
    rber: float
    settings: Mapping[str, Any]
    thresholds: np.ndarray | None = None
    wear: float | None = None
    _cell: Cell | None = None

    def _transition_for(self, q: int) -> np.ndarray:
        """The matrix for whole symbols, whose highest bits go into their first cell."""
        cells = cells_per_symbol(q, len(self.transition))
        outputs = self.transition.shape[1] ** cells
        if outputs > MAX_OUTPUTS:
            raise InputError(
                f"a GF({q}) symbol would have {outputs} outputs, past the limit of {MAX_OUTPUTS}: read less"
            )
        return reduce(np.kron, [self.transition] * cells)


@dataclass(frozen=True)
class AwgnChannel:
    """BPSK on each bit over AWGN. Made by `awgn`. The noise depends on the rate of the code."""

    ebn0: float

    @property
    def settings(self) -> Mapping[str, Any]:
        return {"kind": "awgn", "ebn0": self.ebn0}

    def sigma(self, code: Code) -> float:
        """The noise's standard deviation, for signals ±1 and the code's true rate."""
        if rate(code) == 0:
            raise InputError("the matrix has full column rank: the code has rate 0, and Eb/N0 has no meaning")
        return sqrt(1 / (2 * rate(code) * 10 ** (self.ebn0 / 10)))


Channel = DiscreteChannel | AwgnChannel


def awgn(ebn0: float) -> AwgnChannel:
    """BPSK over AWGN at `ebn0` decibels."""
    return AwgnChannel(real_number("ebn0", ebn0, -20, 60) + 0.0)


def discrete(transition: ArrayLike) -> DiscreteChannel:
    """Your own channel: row x holds the probabilities of the outputs when symbol x is sent.

    A hard read is the likeliest symbol.

    >>> round(discrete([[0.99, 0.01], [0.03, 0.97]]).rber, 6)
    0.02
    """
    try:
        matrix = np.array(transition, float)
    except (TypeError, ValueError):
        raise InputError("the transition matrix must be a table of numbers, with rows of one length") from None
    if matrix.ndim != 2 or len(matrix) not in [2**bits for bits in range(1, 9)]:
        raise InputError(
            f"the transition matrix needs one row per symbol, 2, 4, ... or 256; its shape is {matrix.shape}"
        )
    if not (matrix >= 0).all():
        raise InputError("the transition matrix holds an entry that is no probability")
    sums = matrix.sum(axis=1)
    worst = np.abs(sums - 1).argmax()
    if not abs(sums[worst] - 1) <= 1e-3:
        raise InputError(f"row {worst + 1} of the transition matrix sums to {sums[worst]:.6g}, not 1")
    settings = {"kind": "matrix", "transition": matrix.tolist()}
    matrix /= sums[:, None]
    return DiscreteChannel(matrix, bit_error_rate(matrix, np.arange(len(matrix)), matrix.argmax(axis=0)), settings)


def bit_error_rate(matrix: np.ndarray, sent: np.ndarray, read: np.ndarray) -> float:
    """For equally likely rows, whose symbols are `sent`, and columns that are `read` as these symbols."""
    bits = len(matrix).bit_length() - 1
    return float((matrix * np.bitwise_count(sent[:, None] ^ read)).sum() / len(matrix) / bits)


def raw_bit_error_rate(channel: Channel, code: Code) -> float:
    return channel.rber if isinstance(channel, DiscreteChannel) else erfc(1 / channel.sigma(code) / sqrt(2)) / 2


def transmit(code: Code, channel: Channel, words: ArrayLike, *, seed: int = 0) -> np.ndarray:
    """Send one word or the rows of `words`, and return the likelihoods that `decode` takes."""
    symbols = symbol_array("words", words, code.variables, code.q)
    generator = np.random.default_rng(seed)
    if isinstance(channel, DiscreteChannel):
        matrix = channel._transition_for(code.q)
        outputs = np.zeros(symbols.shape, int)
        for symbol, row in enumerate(matrix):
            chosen = symbols == symbol
            outputs[chosen] = generator.choice(len(row), chosen.sum(), p=row)
        likelihoods = matrix.T[outputs]
    else:
        signals = 1.0 - 2 * (np.arange(code.q)[:, None] >> np.arange(code._field.bits) & 1)
        sigma = channel.sigma(code)
        scores = generator.normal(signals[symbols], sigma) @ signals.T / sigma**2
        likelihoods = np.exp(scores - scores.max(axis=-1, keepdims=True))
    likelihoods[..., code.punctured, :] = 1
    return likelihoods
