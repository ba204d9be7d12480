"""The images of patterns under a graph's automorphisms.

A code that is built by algebra, such as that of IEEE 802.3an, may have no circulants and yet much symmetry. Its
trapping sets are dense, and a beam meets only some of them, but nearly always one of each orbit.
"""

import numpy as np
import pandas as pd

from nbsc._absorbing.symmetry import automorphism_generators
from nbsc._codes.code import Code
from nbsc._patterns.shifts import Shifts


def generators_of(code: Code, shifts: Shifts) -> np.ndarray:
    """[generator, variable]: permutations that keep the code. There are none if the shifts do that job."""
    has_shifts = shifts.p * shifts.replicas > 1
    if has_shifts or code.q > 2 or code.punctured.any():
        return np.zeros((0, code.variables), np.int32)
    return automorphism_generators(code).astype(np.int32)


def with_images(members: np.ndarray, generators: np.ndarray, most: int) -> tuple[np.ndarray, np.ndarray]:
    """The orbits of the rows of `members`, from the first row's on, as far as they fit into `most` rows.

    Returns the members of each image, and the row that it is an image of.
    """
    labels = np.random.default_rng(0).integers(1 << 62, size=(generators.shape[1],))  # a set's key is their sum
    sources = np.arange(len(members))
    is_new = np.ones(len(members), bool)
    while len(generators) and is_new.any():
        images = generators[:, members[is_new]].reshape(-1, members.shape[1])
        known = len(members)
        members = np.concatenate([members, images])
        sources = np.concatenate([sources, np.tile(sources[is_new], len(generators))])
        by_source = np.argsort(sources, kind="stable")
        kept = by_source[~pd.Index(labels[members[by_source]].sum(axis=1)).duplicated()][:most]
        members, sources, is_new = members[kept], sources[kept], kept >= known
    return members, sources
