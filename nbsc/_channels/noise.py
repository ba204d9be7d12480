"""Noisy frames for the simulator. A frame depends only on the seed, the channel and its own number.

Each frame is a uniformly random word, never the all-zero one. What the decoders get is relative to the hard decision
(the likeliest symbol): `ratios[output, e]` is the likelihood of hard + e over that of hard.
"""

from functools import cache
from math import exp, log, sqrt
from typing import NamedTuple

import numpy as np

from nbsc._channels.channel import AwgnChannel, Channel
from nbsc._channels.spec import MAX_OUTPUTS
from nbsc._codes.code import Code
from nbsc._errors import InputError, whole_number
from nbsc._jit import helper, kernel
from nbsc._random import random_word, start_substream, stream_key, uniform

NO_PLANTS = np.zeros((0, 0, 3))
_ZIGGURAT_TAIL, _ZIGGURAT_AREA = 3.6541528853610088, 0.00492867323399


class Noise(NamedTuple):
    """A channel as tables. `sigma` is 0 for a discrete channel.

    Outputs are numbered so that x is the usual output of symbol x. Any other is drawn only at a share `rare_rate` of
    the positions, from the running sums `rare[x]`. The last output is the erasure of punctured symbols, if any.
    """

    key: np.uint64
    variables: int
    q: int
    bits: int
    punctured: np.ndarray
    sigma: float
    ziggurat: np.ndarray
    transition: np.ndarray
    hard: np.ndarray
    ratios: np.ndarray
    rare_rate: float
    rare: np.ndarray


def noise_for(code: Code, channel: Channel, seed: int, purpose: str = "simulation") -> Noise:
    """Frames of different purposes are independent, so a code is never measured on the frames that shaped it."""
    q = code.q
    key = stream_key(purpose, whole_number("seed", seed, 0), dict(channel.settings))
    if isinstance(channel, AwgnChannel):
        sigma, matrix = channel.sigma(code), np.eye(q)
    else:
        sigma, matrix = 0.0, _usual_outputs_first(channel._transition_for(q))
    likelihoods = np.where(matrix.any(axis=0), matrix, 1).T
    if code.punctured.any() and not sigma:
        likelihoods = np.vstack([likelihoods, np.ones(q)])
    if len(likelihoods) > MAX_OUTPUTS:
        raise InputError(f"the channel needs {len(likelihoods)} outputs for this code; the limit is {MAX_OUTPUTS}")
    hard = np.r_[np.arange(q), likelihoods[q:].argmax(axis=1)]
    ratios = np.take_along_axis(likelihoods, hard[:, None] ^ np.arange(q), axis=1)
    rare = np.cumsum(matrix * (1 - np.eye(*matrix.shape)), axis=1)
    rare_rate = max(float(rare.max()), 1e-300)
    rare_rate = 1.0 if rare_rate > 0.3 else rare_rate
    return Noise(
        key,
        code.variables,
        q,
        code._field.bits,
        np.flatnonzero(code.punctured),
        sigma,
        _ziggurat(),
        np.ascontiguousarray(matrix),
        hard.astype(np.uint8),
        np.ascontiguousarray(ratios / ratios[:, :1]),
        rare_rate,
        np.ascontiguousarray(rare / rare_rate),
    )


def _usual_outputs_first(matrix: np.ndarray) -> np.ndarray:
    """Put each symbol's commonest correct output in its column. A symbol that never wins gets a column of zeros."""
    q, outputs = matrix.shape
    correct = np.where(matrix.argmax(axis=0) == np.arange(q)[:, None], matrix, 0)
    usual = np.where(correct.any(axis=1), correct.argmax(axis=1), outputs)
    return np.c_[matrix, np.zeros(q)][:, np.r_[usual, np.setdiff1d(np.arange(outputs), usual)]]


@cache
def _ziggurat() -> np.ndarray:
    """The edges of the 256 layers of Marsaglia and Tsang's ziggurat, and the density at each."""
    edges = [_ZIGGURAT_AREA / exp(-(_ZIGGURAT_TAIL**2) / 2), _ZIGGURAT_TAIL]
    while len(edges) < 256:
        edges.append(sqrt(-2 * log(_ZIGGURAT_AREA / edges[-1] + exp(-(edges[-1] ** 2) / 2))))
    edges.append(0.0)
    return np.array([edges, [exp(-(edge**2) / 2) for edge in edges]])


@helper
def _normal(state: np.ndarray, ziggurat: np.ndarray) -> float:
    while True:
        word = np.int64(random_word(state))
        layer = word & 255
        x = ((word >> 11) + 0.5) * 2.0**-52 * ziggurat[0, layer]
        if abs(x) < ziggurat[0, layer + 1]:
            return x
        if layer == 0:
            while True:
                beyond = -np.log(uniform(state)) / _ZIGGURAT_TAIL
                if -2 * np.log(uniform(state)) > beyond * beyond:
                    return np.copysign(_ZIGGURAT_TAIL + beyond, x)
        if ziggurat[1, layer] + uniform(state) * (ziggurat[1, layer + 1] - ziggurat[1, layer]) < np.exp(-x * x / 2):
            return x


@helper
def _discrete_errors(noise: Noise, state: np.ndarray, outputs: np.ndarray, errors: np.ndarray) -> None:
    scale = 1 / np.log1p(-noise.rare_rate)
    variable = -1
    while True:
        variable += 1 + (int(min(np.log(uniform(state)) * scale, 1e9)) if noise.rare_rate < 1 else 0)
        if variable >= noise.variables:
            return
        sent, chance = outputs[variable], uniform(state)
        if chance < noise.rare[sent, -1]:
            output = 0
            for bound in noise.rare[sent]:
                output += bound <= chance
            outputs[variable], errors[variable] = output, noise.hard[output] ^ sent


@kernel
def draw_frame(
    noise: Noise, frame: int, plants: np.ndarray, outputs: np.ndarray, errors: np.ndarray, soft: np.ndarray
) -> None:
    """Fill in a frame's `outputs`, its `errors` (hard decision + word sent) and, for AWGN, each bit's |LLR|.

    `outputs` and `errors` are padded to whole 8-byte words. Each row of `plants` overrides one variable, or none if it
    starts with −1. It is (variable, symbol sent, output), or for AWGN the variable and each bit's received value,
    signed so that the value sent is +1.
    """
    state = np.empty(1, np.uint64)
    start_substream(state, noise.key, frame)
    words, error_words = outputs.view(np.uint64), errors.view(np.uint64)
    mask = np.uint64(0x0101010101010101) * np.uint64(noise.q - 1)
    for index in range(len(words)):
        words[index], error_words[index] = random_word(state) & mask, 0
    if noise.sigma == 0:
        _discrete_errors(noise, state, outputs, errors)
        for plant in range(len(plants)):
            variable, sent, output = int(plants[plant, 0]), int(plants[plant, 1]), int(plants[plant, 2])
            if variable >= 0:
                outputs[variable], errors[variable] = output, noise.hard[output] ^ sent
        for variable in noise.punctured:
            errors[variable] ^= noise.hard[outputs[variable]]
            outputs[variable] = len(noise.hard) - 1
        return
    for variable in range(noise.variables):
        for bit in range(noise.bits):
            soft[variable, bit] = 1 + noise.sigma * _normal(state, noise.ziggurat)
    for plant in range(len(plants)):
        if plants[plant, 0] >= 0:
            for bit in range(noise.bits):
                soft[int(plants[plant, 0]), bit] = plants[plant, 1 + bit]
    scale = 2 / noise.sigma**2
    for variable in range(noise.variables):
        error = 0
        for bit in range(noise.bits):
            error |= int(soft[variable, bit] < 0) << bit
            soft[variable, bit] = abs(soft[variable, bit]) * scale
        errors[variable] = error
        outputs[variable] ^= error
    for variable in noise.punctured:
        errors[variable] ^= outputs[variable]
        outputs[variable] = 0
        for bit in range(noise.bits):
            soft[variable, bit] = 0


def frame_likelihoods(noise: Noise, frame: int, plants: np.ndarray | None = None) -> tuple[np.ndarray, np.ndarray]:
    """The word that a frame sent, and the likelihoods [variable, symbol] that came out."""
    size = noise.variables
    outputs, errors = np.zeros((2, -(-size // 8) * 8), np.uint8)
    soft = np.zeros((size, noise.bits))
    draw_frame(noise, frame, np.zeros((0, 3)) if plants is None else plants, outputs, errors, soft)
    hard, symbols = noise.hard[outputs[:size]], np.arange(noise.q)
    if noise.sigma:
        ratios = np.exp(-soft @ (symbols >> np.arange(noise.bits)[:, None] & 1))
        return hard ^ errors[:size], np.take_along_axis(ratios, hard[:, None] ^ symbols, axis=1)
    table = np.take_along_axis(noise.ratios, noise.hard[:, None] ^ symbols, axis=1)
    return hard ^ errors[:size], table.take(outputs[:size], axis=0)
