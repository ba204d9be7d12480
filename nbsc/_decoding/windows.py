"""The order in which a decoder visits the checks."""

from typing import NamedTuple

import numpy as np

from nbsc._codes.code import Code
from nbsc._decoding.kinds import WINDOW_ITERATIONS
from nbsc._decoding.settings import Decoder

FIRST_CHECK, END_CHECK, FIRST_VARIABLE, END_VARIABLE = range(4)
SELECTIVE = 8  # iterations; see `Sliding`


class Sliding(NamedTuple):
    """An adaptive window of `size` layers, or none if that is 0. The two arrays are those of `Coupling`.

    At position t the window holds layers t to t + size − 1, and its target is layers t to t + memory, which hold all
    checks of replica t; at the last position it is the whole window. A position gets one iteration, and more while
    the target has an unsatisfied check, up to `most_iterations`. The first SELECTIVE of them update only the layers
    that have one, and later ones the whole window. Then replica t is decided for good.
    """

    size: int
    memory: int
    layers: int
    replicas: int
    layer_starts: np.ndarray
    replica_starts: np.ndarray
    most_iterations: int


def sliding(code: Code, decoder: Decoder) -> Sliding:
    coupling = code.coupling
    if not (coupling and decoder.has_adaptive_window):
        return Sliding(0, 0, 0, 0, np.zeros(0, np.int64), np.zeros(0, np.int64), 0)
    size = min(decoder.window, coupling.layers)
    starts = coupling.layer_starts, coupling.replica_starts
    return Sliding(size, coupling.memory, coupling.layers, coupling.length, *starts, decoder.max_iterations)


def sweeps(code: Code, decoder: Decoder) -> np.ndarray:
    """Rows (first check, end check, first variable, end variable): update those checks, then decide those variables.

    Block decoding has one row, which it repeats until it finds a codeword. A fixed window runs its rows once: at
    position t it iterates on the check layers t to t + window − 1 and then decides replica t for good. An adaptive
    window goes by `Sliding`, and its rows only stand for the chain's layout in the store.
    """
    coupling = code.coupling
    if not (coupling and decoder.window):
        return np.array([[0, code.checks, 0, code.variables]])
    layers, replicas = coupling.layer_starts, coupling.replica_starts
    last = max(coupling.layers - decoder.window, 0)
    repeats = WINDOW_ITERATIONS.default if decoder.has_adaptive_window else decoder.window_iterations
    rows = []
    for position in range(last + 1):
        checks = [layers[position], layers[min(position + decoder.window, coupling.layers)]]
        rows += [[*checks, 0, 0]] * (repeats - 1)
        rows += [[*checks, replicas[position], replicas[-1 if position == last else position + 1]]]
    return np.array(rows)


def passes(decoder: Decoder) -> int:
    """How often the rows of `sweeps` may run. A decoder that does not iterate makes one pass."""
    return 1 if decoder.window else decoder.max_iterations or 1


def iterations_per_pass(rows: np.ndarray) -> int:
    """The most updates that one check gets in one run through the rows of `sweeps`."""
    first, end = rows[:, FIRST_CHECK], rows[:, END_CHECK]
    return max(int(((first <= check) & (check < end)).sum()) for check in np.unique(first))
