"""Sending users' own words."""

from functools import reduce

import numpy as np
from numpy.typing import ArrayLike

from nbsc._channels.channel import MAX_OUTPUTS, Channel, DiscreteChannel
from nbsc._channels.frames import Link
from nbsc._channels.words import into_cells
from nbsc._codes.code import Code, symbol_array


def transmit(code: Code, channel: Channel, words: ArrayLike, *, seed: int = 0) -> np.ndarray:
    """Send words through a channel, and read them once.

    Args:
        words: One word of shape (N,), or many of shape (frames, N).

    Returns:
        The likelihoods that `decode` takes, of shape (N, q) or (frames, N, q): P(what was read | the symbol is x),
        as the decoder is told it.

    >>> from nbsc import bec
    >>> transmit(Code.from_matrix([[1, 1]]), bec(0), [1, 1]).tolist()
    [[0.0, 1.0], [0.0, 1.0]]
    """
    symbols = symbol_array("words", words, code.variables, code.q)
    link, generator = Link(code, channel, 0), np.random.default_rng(seed)
    if not isinstance(channel, DiscreteChannel):
        signals = 1.0 - 2 * (np.arange(code.q)[:, None] >> np.arange(code.field.bits) & 1)
        scores = generator.normal(signals[symbols], link.noise.sigma) @ signals.T / link.noise.sigma**2
        likelihoods = np.exp(scores - scores.max(axis=-1, keepdims=True))
    elif (matrix := _whole_cells(channel, code.field.bits)) is not None:
        likelihoods = matrix.T[_read(matrix, symbols, generator)]
    else:
        likelihoods = _through_cells(link, np.atleast_2d(symbols), generator).reshape(*symbols.shape, code.q)
    likelihoods[..., code.punctured, :] = 1
    return likelihoods


def _whole_cells(channel: DiscreteChannel, bits: int) -> np.ndarray | None:
    """The transition matrix of a symbol that fills whole cells, unless it is too large or not known."""
    count, rest = divmod(bits, channel.bits)
    fits = (
        channel.is_known
        and channel.mapping == "cell"
        and not rest
        and channel.transition.shape[1] ** count <= MAX_OUTPUTS
    )
    return reduce(np.kron, [channel.transition] * count) if fits else None


def _read(matrix: np.ndarray, written: np.ndarray, generator: np.random.Generator) -> np.ndarray:
    outcomes = np.zeros(written.shape, np.uint16)
    for value, row in enumerate(matrix):
        chosen = written == value
        outcomes[chosen] = generator.choice(len(row), chosen.sum(), p=row)
    return outcomes


def _through_cells(link: Link, words: np.ndarray, generator: np.random.Generator) -> np.ndarray:
    assert link.cells is not None
    noise, kinds = link.noise, len(link.cells.transition)
    filled = np.hstack([words, generator.integers(0, link.code.q, (len(words), 8), np.uint8)])
    written = into_cells(filled, noise.bits, noise.cell_bits)[:, : noise.cells].copy()
    outcomes = np.zeros(written.shape, np.uint16)
    lines = np.zeros(len(words), int)
    if link.cells.word_lines:
        lines = np.searchsorted(noise.line_sums, generator.random(len(words)))
    for line, transition in enumerate(link.cells.word_lines or [link.cells.transition]):
        for kind, matrix in enumerate(transition):
            outcomes[lines == line, kind::kinds] = _read(matrix, written[lines == line, kind::kinds], generator)
    frames = link.stored(written, outcomes, np.zeros((0, 0, 0)))
    return np.array([frames.received(index).likelihoods for index in range(len(frames))])
