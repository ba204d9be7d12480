"""The order in which a decoder visits the checks."""

import numpy as np

from nbsc._codes.code import Code
from nbsc._decoding.settings import Decoder


def sweeps(code: Code, decoder: Decoder) -> np.ndarray:
    """Rows (first check, end check, first variable, end variable): update those checks, then decide those variables.

    Block decoding has one row, which it repeats until it finds a codeword. A sliding window runs its rows once: at
    position t it iterates on the check layers t to t + window − 1 and then decides replica t for good.
    """
    coupling = code.coupling
    decoder._check_code(code.q, coupling.memory if coupling else None)
    if not (coupling and decoder.window):
        return np.array([[0, code.checks, 0, code.variables]])
    layer, replica = coupling.gamma * coupling.p, coupling.kappa * coupling.p
    last = max(coupling.length + coupling.memory - decoder.window, 0)
    rows = []
    for position in range(last + 1):
        checks = [position * layer, min((position + decoder.window) * layer, code.checks)]
        rows += [[*checks, 0, 0]] * (decoder.window_iterations - 1)
        rows += [[*checks, position * replica, code.variables if position == last else (position + 1) * replica]]
    return np.array(rows)


def passes(decoder: Decoder) -> int:
    """How often the rows of `sweeps` may run."""
    return 1 if decoder.window else decoder.max_iterations


def iterations_per_pass(code: Code, decoder: Decoder) -> int:
    """The most updates that one check gets in one run through the rows of `sweeps`."""
    rows = sweeps(code, decoder)
    return max(int(((rows[:, 0] <= first) & (first < rows[:, 1])).sum()) for first in np.unique(rows[:, 0]))
