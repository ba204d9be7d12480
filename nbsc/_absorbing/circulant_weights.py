"""Weights for a coupled GF(4) code that has far more target sets than weights.

No search gets near the best of the 3^(γκp) labellings then. With one weight for each circulant, all p shifts of a set
share their fate, so constraints and unknowns shrink alike: a search of that small problem gets much closer to its
optimum, and can afford to look at larger sets.
"""

from dataclasses import replace

import numpy as np

from nbsc._absorbing.census import list_orbits
from nbsc._absorbing.clauses import build_clauses, join
from nbsc._absorbing.harm import GastHarm
from nbsc._absorbing.spectrum import anneal, expand
from nbsc._absorbing.symmetry import Terminated
from nbsc._absorbing.weight_search import WeightSearch
from nbsc._codes.labelling import circulants_of_replica
from nbsc._parallel import parallel_map
from nbsc._progress import progress

TERMS = 60_000  # of the Fourier series that are annealed on
VISITS = 1e10  # of one chain, in terms looked at
CHAINS = 48  # at effort 1
PIECES = 8
SCALING_ROUNDS = 200


def exponents_by_circulant(
    symmetry: Terminated, limits: np.ndarray, harm: GastHarm, effort: float, seed: int, jobs: int | None
) -> np.ndarray:
    """Choose one weight for each circulant. `limits[a]` is the largest b that is looked at for sets of size a.

    Returns t, with an entry for each weight w of one replica: w·α^t is the best labelling found.

    Args:
        harm: What a GAST of each class costs.
        effort, seed, jobs: As for `remove_gasts`.
    """
    code = symmetry.code
    circulant = circulants_of_replica(code)
    count = int(circulant.max()) + 1
    sets = list_orbits(symmetry, limits, jobs)
    plain = replace(code, weights=np.ones_like(code.weights))
    deepest, groups = limits[sets.sizes], np.array_split(np.arange(len(sets.b)), PIECES)
    clauses = join(parallel_map(lambda some: build_clauses(plain, sets, some, deepest, None, circulant), groups, jobs))
    harms = sets.copies[clauses.owner] * harm.of(sets.shape[clauses.owner], clauses.b)
    spectrum = expand(clauses, harms, count, TERMS)
    exact = WeightSearch(clauses, code.q, count, seed)
    chains = max(round(CHAINS * effort), 2)
    sweeps = int(VISITS * min(CHAINS * effort / chains, 1) / TERMS / count)

    def run(chain: int) -> tuple[float, list[int]]:
        exponents = anneal(spectrum, sweeps, seed, chain)
        bar.update()
        return float(harms[exact.satisfied(exponents)].sum()), exponents.tolist()

    with progress("weights", chains) as bar:
        best = np.array(min(parallel_map(run, range(chains), jobs))[1])
    return (best[circulant] - code.field.log[code.weights[: len(circulant)]]) % 3


def fewest_changes(symmetry: Terminated, exponents: np.ndarray, seed: int) -> np.ndarray:
    """Scale whole columns and rows, which keeps every GAST as it is, so that as many exponents as possible are zero."""
    code, coupling, generator = symmetry.code, symmetry.coupling, np.random.default_rng(seed)
    rows, columns = code.rows[: code.free_weights], code.columns[: code.free_weights]
    if symmetry.chain.replicas > 1:
        rows = rows % (coupling.gamma * coupling.p)
    for _ in range(SCALING_ROUNDS):
        for lines in (columns, rows):
            zeros = np.bincount(3 * lines + exponents, minlength=3 * (lines.max() + 1)).reshape(-1, 3)
            commonest = (zeros + generator.random(zeros.shape)).argmax(axis=1)  # ties go by chance
            exponents = (exponents - commonest[lines]) % 3
    return exponents
