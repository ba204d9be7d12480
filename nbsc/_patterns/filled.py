"""A shortened code with its circulants filled up again, which gives it back their symmetry.

Every error pattern of the shortened code is one of the filled code. So patterns are listed there, where each stands for
p others, and a symbol that the shortened code lacks is passed over when errors are forced.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nbsc._codes.code import Code


class Filled(NamedTuple):
    """The filled `code`, and the `places` that the variables of the shortened one have in it."""

    code: Code
    places: np.ndarray

    @property
    def variables(self) -> np.ndarray:
        """The other way round: for each place, the variable of the shortened code, or −1."""
        variables = np.full(self.code.variables, -1)
        variables[self.places] = np.arange(len(self.places))
        return variables

    def weights_of_shortened(self, code: Code) -> np.ndarray:
        """Those of a code with the filled graph, on the edges that the shortened one has."""
        return code.weights[self.variables[code.columns] >= 0]


def filled(code: Code) -> Filled:
    """The code itself, unless it is shortened and has one weight for each circulant. Empty columns stay out."""
    own = code.coupling
    if own is None or not len(own.shortened) or not code.has_circulant_weights:
        return Filled(code, np.arange(code.variables))
    is_present = np.repeat(own.is_kept.reshape(-1, own.p).any(axis=1), own.p)
    coupling = own.changed(shortened=np.flatnonzero(~is_present))
    places = np.flatnonzero(own.is_kept[is_present])

    by_circulant = np.zeros(len(own.circulants.check), np.uint8)
    by_circulant[own.sorted_edges.circulant] = code.weights
    punctured = np.zeros(coupling.variables, bool)
    punctured[places] = code.punctured
    rows, columns, circulants = coupling.sorted_edges
    edges = {"rows": rows, "columns": columns, "weights": by_circulant[circulants]}
    return Filled(replace(code, variables=coupling.variables, punctured=punctured, coupling=coupling, **edges), places)
