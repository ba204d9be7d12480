"""Plain, slow implementations of the definitions, which share no algorithm with the package."""

from collections import Counter
from itertools import combinations, product

import networkx
import numpy as np
from scipy import stats

import nbsc


def tanner_graph(code):
    return networkx.Graph(
        (("c", row), ("v", column)) for row, column in zip(code.rows.tolist(), code.columns.tolist(), strict=True)
    )


def cycle_counts(code):
    graph, lengths, chordless = tanner_graph(code), Counter(), 0
    for cycle in networkx.simple_cycles(graph, 8):
        lengths[len(cycle)] += 1
        ring = [node for node in cycle if node[0] == "v"]
        if len(ring) == 4:
            chordless += not any(set(graph[ring[index]]) & set(graph[ring[index + 2]]) for index in (0, 1))
    return lengths[4], lengths[6], lengths[8], chordless


def codewords(code):
    words = np.array(list(product(range(code.q), repeat=code.variables)))
    return words[~code.syndrome(words).any(axis=1)]


def brute_force_set(code, variables, matrix=None, ties=False):
    """Definitions 1 and 2, over all values: (a, d1, d2, d3) or None, and the smallest b or None.

    With `ties`, a variable may have as many unsatisfied checks as satisfied ones.
    """
    matrix = (code.to_sparse().toarray() if matrix is None else matrix)[:, list(variables)]
    matrix = matrix[matrix.any(axis=1)]
    joins = (matrix != 0).astype(int)
    degrees = joins.sum(axis=1)
    shape = (len(variables), int((degrees == 1).sum()), int((degrees == 2).sum()), int((degrees > 2).sum()))
    if shape[2] <= shape[3] or (joins[degrees > 1].sum(axis=0) + ties <= joins[degrees == 1].sum(axis=0)).any():
        return None, None
    values = np.array([(1, *rest) for rest in product(range(1, code.q), repeat=len(variables) - 1)])
    unsatisfied = np.bitwise_xor.reduce(code.field.product[matrix, values[:, None]], axis=2) != 0
    absorbing = (unsatisfied @ joins < ~unsatisfied @ joins + ties).all(axis=1) & ~unsatisfied[:, degrees > 2].any(
        axis=1
    )
    return shape, int(unsatisfied[absorbing].sum(axis=1).min()) if absorbing.any() else None


def brute_force_census(code, max_size, max_unsatisfied, ties=False):
    """With `ties`, the second result counts the oscillating sets that are no GASTs within the bound."""
    matrix, ugasts, gasts = code.to_sparse().toarray(), Counter(), Counter()
    neighbours = networkx.from_numpy_array((matrix != 0).T @ (matrix != 0))
    bound = np.inf if max_unsatisfied is None else max_unsatisfied
    for size in range(1, max_size + 1):
        for variables in combinations(range(code.variables), size):
            shape, b = brute_force_set(code, variables, matrix, ties)
            strict = brute_force_set(code, variables, matrix)[1] if ties and b is not None else None
            if shape and shape[1] <= bound and networkx.is_connected(neighbours.subgraph(variables)):
                ugasts[",".join(map(str, shape))] += 1
                if b is not None and b <= bound and (strict is None or strict > bound):
                    gasts[",".join(map(str, (size, b, *shape[1:])))] += 1
    return dict(ugasts), dict(gasts)


def flip(code, word, syndrome, plausible, sweeps):
    """Symbol flipping on one frame, as its module describes it. `plausible[v]` is a set of changes.

    Each of the `sweeps` is (rule, lenient, backwards). Returns the word, and the sweeps that it took.
    """
    multiply, inverse, changes = code.field.product, code.field.inverse, np.zeros_like(word)
    left = code.syndrome(word) ^ syndrome
    for done, (rule, lenient, backwards) in enumerate(sweeps):
        if not left.any():
            return word ^ changes, done
        for variable in range(code.variables)[:: -1 if backwards else 1]:
            edges = np.flatnonzero(code.columns == variable)
            asked, degree = multiply[inverse[code.weights[edges]], left[code.rows[edges]]].tolist(), len(edges)
            if degree < 2 or not any(asked):
                continue
            chosen = changes[variable] if rule == "retract" else 0
            for change in range(1, code.q if rule != "retract" else 1):
                votes = asked.count(change)
                allowed = lenient or (
                    change == changes[variable] if changes[variable] else change in plausible[variable]
                )
                enough = {
                    "unanimous": False,
                    "unopposed": all(asked) and votes >= max(degree / 2, 2),
                    "majority": votes > degree / 2,
                }
                if not chosen and (votes == degree or (allowed and enough[rule])):
                    chosen = change
            changes[variable] ^= chosen
            left[code.rows[edges]] ^= multiply[code.weights[edges], chosen]
    return word ^ changes, len(sweeps)


def bounded_distance(code, likelihoods):
    """A user's decoder for a repetition code of odd length: the majority of the hard decisions."""
    ones = likelihoods.argmax(axis=2).sum(axis=1, keepdims=True)
    return np.repeat(ones > code.variables // 2, code.variables, axis=1).astype(int)


def planted(code, weight, seed, least_degree=0):
    """The code with some columns rewired, so that ones in all of those are a codeword; and that word.

    They join in pairs at checks of their own choosing, as the edges of a random graph without a double edge.
    """
    generator, matrix = np.random.default_rng(seed), code.to_sparse().toarray()
    degrees = np.count_nonzero(matrix, axis=0)
    while True:
        members = generator.choice(np.flatnonzero(degrees >= least_degree), weight, replace=False)
        ends = generator.permutation(np.repeat(members, degrees[members]))
        ends = np.r_[ends, generator.choice(members, len(ends) % 2)]
        pairs = np.sort(ends.reshape(-1, 2), axis=1)
        if (pairs[:, 0] != pairs[:, 1]).all() and len(np.unique(pairs, axis=0)) == len(pairs):
            break
    matrix[:, members] = 0
    checks = generator.choice(code.checks, (len(pairs), 1), replace=False)
    matrix[checks, pairs] = generator.integers(1, code.q, checks.shape)
    word = np.isin(np.arange(code.variables), members).astype(np.uint8)
    return nbsc.Code.from_matrix(matrix, q=code.q, polynomial=code.polynomial), word


def pairwise_error(word, flip):
    """The chance that a BSC makes a word with these errors likelier than the word sent. A tie counts half."""
    bits = int(np.unpackbits(word).sum())
    return stats.binom.sf(bits // 2, bits, flip) + (bits % 2 == 0) * stats.binom.pmf(bits // 2, bits, flip) / 2
