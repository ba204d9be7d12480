"""Random streams for kernels: SplitMix64, whose whole state is one word that the caller holds."""

import numpy as np

from nbsc._hashing import digest
from nbsc._jit import helper, kernel

_STEP = np.uint64(0x9E3779B97F4A7C15)


def stream_key(*labels: object) -> np.uint64:
    """The key of the stream that the JSON values `labels` name."""
    return np.uint64(int(digest(labels)[:16], 16))


def new_state(*labels: object) -> np.ndarray:
    """A generator's state at the start of the stream that `labels` name."""
    return np.array([stream_key(*labels)], np.uint64)


@helper
def mix(word: np.uint64) -> np.uint64:
    word = (word ^ (word >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    word = (word ^ (word >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return word ^ (word >> np.uint64(31))


@helper
def start_substream(state: np.ndarray, key: np.uint64, index: int) -> None:
    """Move to substream `index` of `key`: a frame's noise depends on nothing else."""
    state[0] = mix(key ^ mix(np.uint64(index + 1) * _STEP))


@helper
def random_word(state: np.ndarray) -> np.uint64:
    state[0] += _STEP
    return mix(state[0])


@helper
def fill_random(state: np.ndarray, words: np.ndarray, mask: np.uint64) -> None:
    """Set each of `words` to the next `random_word`, under the mask."""
    counter = state[0]
    for index in range(len(words)):
        counter += _STEP
        words[np.uint64(index)] = mix(counter) & mask
    state[0] = counter


@kernel
def random_symbols(key: np.uint64, numbers: np.ndarray, count: int) -> np.ndarray:
    """(len(numbers), count) random bytes; a row comes from the substream of its number."""
    state = np.zeros(1, np.uint64)
    words = np.zeros((len(numbers), (count + 7) // 8), np.uint64)
    for row in range(len(numbers)):
        start_substream(state, key, numbers[row])
        fill_random(state, words[row], ~np.uint64(0))
    return words.view(np.uint8)[:, :count]


@helper
def uniform(state: np.ndarray) -> float:
    """A number in the open interval (0, 1)."""
    return (np.int64(random_word(state) >> np.uint64(12)) + 0.5) * 2.0**-52


@helper
def below(state: np.ndarray, limit: int) -> int:
    return int(uniform(state) * limit)


@helper
def pick(state: np.ndarray, weights: np.ndarray, count: int) -> int:
    """An index below `count`, drawn in proportion to `weights`."""
    total = 0.0
    for index in range(count):
        total += weights[index]
    left = uniform(state) * total
    chosen = 0
    for index in range(count):
        if weights[index] > 0:
            chosen = index
            left -= weights[index]
            if left < 0:
                break
    return chosen
