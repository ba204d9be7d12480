"""Random edge weights."""

from dataclasses import replace

import numpy as np

from nbsc._codes.code import Code, random_weights
from nbsc._codes.field import field


def label(code: Code, *, q: int, polynomial: int | None = None, seed: int = 0) -> Code:
    """The same graph with random non-zero weights from GF(q). A coupled code's weights repeat in every replica."""
    gf = field(q, polynomial)
    if code.coupling:
        weights = Code.from_coupling(code.coupling, q=q, polynomial=polynomial, seed=seed).weights
    else:
        weights = random_weights((code.edges,), gf.q, seed).astype(np.uint8)
    origin = {key: value for key, value in code.origin.items() if key != "removal"} | {"labelling_seed": seed}
    return replace(code, weights=weights, q=gf.q, polynomial=gf.polynomial, origin=origin)
