"""Random codes for the property-based tests."""

from dataclasses import replace
from itertools import product

import numpy as np
from hypothesis import strategies as st

import nbsc

seeds = st.integers(0, 2**32 - 1)


@st.composite
def couplings(draw, gammas=(2, 3, 4), kappa=5, p=8, length=4, memory=3, irregular=False):
    """An `irregular` one may have zero circulants, and may be a ring."""
    generator = np.random.default_rng(draw(seeds))
    shape, size = (draw(st.sampled_from(gammas)), draw(st.integers(2, kappa))), draw(st.integers(1, p))
    partition = generator.integers(0, draw(st.integers(0, memory)) + 1, shape)
    powers, replicas = generator.integers(0, size, shape), draw(st.integers(1, length))
    if irregular:
        partition[1:][generator.random(partition[1:].shape) < draw(st.sampled_from([0, 0.3]))] = -1
    ring = irregular and replicas > partition.max() and draw(st.booleans())
    return nbsc.Coupling(partition, powers, size, replicas, ring)


def random_structure(seed, q, *, double_edges, cut, ring, own_powers, punctured, shortened, circulant_weights):
    """A small code with circulants, which has the structures that are asked for."""
    generator = np.random.default_rng(seed)
    rows, kappa, p = generator.integers(1 if double_edges else 2, 4), generator.integers(3, 6), generator.integers(2, 8)
    depth, memory = 2 if double_edges else 1, generator.integers(1 if cut or ring else 0, 3)
    length = generator.integers(memory + 1 if ring else 1, 5)
    partition = generator.integers(0, memory + 1, (depth * rows, kappa))
    partition[1:][generator.random(partition[1:].shape) < 0.15 * depth] = -1
    partition[0, :2] = 0, memory
    powers = generator.integers(0, p, (depth * rows, kappa * (length if own_powers else 1)))
    powers[rows:] = (powers[: len(powers) - rows] + generator.integers(1, p, powers[rows:].shape)) % p
    cut_rows = generator.integers(1, memory * rows + 1) if cut and not ring else 0
    left_out = generator.choice(kappa * p, 2) if shortened else np.zeros(0, int)
    if generator.random() < 0.5:
        left_out = (left_out + kappa * p * np.arange(length)[:, None]).ravel()
    coupling = nbsc.Coupling(partition, powers, p, length, ring, rows=rows, cut_rows=cut_rows, shortened=left_out)
    code = nbsc.label(nbsc.Code.from_coupling(coupling), q=q, seed=seed, circulant_weights=circulant_weights)
    unsent = np.flatnonzero(coupling.is_kept) // p % kappa == kappa - 1
    return replace(code, punctured=unsent) if punctured and not unsent.all() else code


def structures(fields=(2, 4, 8), **fixed):
    names = ("double_edges", "cut", "ring", "own_powers", "punctured", "shortened", "circulant_weights")
    flags = {name: st.just(fixed[name]) if name in fixed else st.booleans() for name in names}
    return st.builds(random_structure, seeds, st.sampled_from(fields), **flags)


def plain(code):
    """The same matrix, without its structure."""
    return replace(code, coupling=None)


def tanner_code():
    """The (155, 64) code, whose powers are 5^i·2^j mod 31."""
    powers = np.outer(5 ** np.arange(3), 2 ** np.arange(5)) % 31
    return nbsc.Code.from_coupling(nbsc.Coupling(0 * powers, powers, 31, 1))


def random_code(seed, checks, variables, q, degrees):
    generator = np.random.default_rng(seed)
    matrix = np.zeros((checks, variables), int)
    for column in matrix.T:
        rows = generator.choice(checks, min(generator.choice(degrees), checks), replace=False)
        column[rows] = generator.integers(1, q, len(rows))
    matrix[0, 0] = matrix[0, 0] or 1
    return nbsc.Code.from_matrix(matrix, q=q)


def codes(fields=(2, 4, 8, 64, 256), checks=(1, 8), variables=(1, 12), degrees=(0, 1, 2, 3, 4)):
    return st.builds(
        random_code, seeds, st.integers(*checks), st.integers(*variables), st.sampled_from(fields), st.just(degrees)
    )


dense = codes(fields=(4, 8), checks=(6, 11), variables=(6, 10), degrees=(2, 3, 3, 3, 4, 5))
K33 = list(product(range(3), range(3, 6)))
