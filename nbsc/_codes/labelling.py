"""Random edge weights."""

from dataclasses import replace

import numpy as np

from nbsc._codes.circulants import CIRCULANT_SIZE, with_any_circulants
from nbsc._codes.code import Code, random_weights
from nbsc._codes.field import field
from nbsc._errors import InputError, whole_number
from nbsc._progress import log


def label(code: Code, *, q: int, polynomial: int | None = None, seed: int = 0, circulant_weights: bool = False) -> Code:
    """The same graph with random non-zero weights from GF(q), which repeat wherever the powers do.

    Args:
        q, polynomial: The field.
        circulant_weights: Give all edges of a circulant the same weight, as hardware stores them.

    >>> label(Code.from_matrix([[1, 1, 0], [0, 1, 1]]), q=16, seed=1)
    <Code 2×3 over GF(16), 4 edges>
    """
    gf, seed = field(q, polynomial), whole_number("seed", seed, 0)
    if code.coupling and CIRCULANT_SIZE not in code.origin:
        weights = Code.from_coupling(code.coupling, q=q, polynomial=polynomial, seed=seed).weights
    else:
        weights = random_weights((code.edges,), gf.q, seed)
    origin = {key: value for key, value in code.origin.items() if key != "removal"} | {"labelling_seed": seed}
    labelled = replace(code, weights=weights, q=gf.q, polynomial=gf.polynomial, origin=origin)
    return _first_weights_spread(labelled) if circulant_weights else labelled


def with_circulant_weights(code: Code) -> Code:
    """The code itself if it has one weight for each circulant, and else one that has, on the same graph."""
    changed = _first_weights_spread(code)
    if changed != code:
        log.info("each circulant gets the weight of its first edge, and `before` describes that code")
    return changed


def circulants_of_replica(code: Code) -> np.ndarray:
    """For each of the `free_weights`, the number of its circulant, from 0 on without a gap."""
    assert code.coupling is not None
    return np.unique(code.coupling.sorted_edges.circulant[: code.free_weights], return_inverse=True)[1]


def _first_weights_spread(code: Code) -> Code:
    code = with_any_circulants(code)
    if code.coupling is None:
        raise InputError("circulant_weights needs circulants, and this matrix has none")
    circulants = circulants_of_replica(code)
    first_edges = np.unique(circulants, return_index=True)[1]
    return replace(code, weights=code.weights[first_edges[circulants[code.repeated_edges]]])
