"""Weights for a coupled GF(4) code whose watch holds far more sets than it has weights.

No search gets near the best of the 3^(γκp) labellings then. With one weight for each circulant, all p shifts of a set
share their fate, so constraints and unknowns shrink alike: a search of that small problem gets much closer to its
optimum, and can afford to look at larger sets.
"""

from dataclasses import replace

import numpy as np

from nbsc._absorbing.census import list_orbits
from nbsc._absorbing.clauses import build_clauses, join
from nbsc._absorbing.harm import Harm
from nbsc._absorbing.spectrum import anneal, expand
from nbsc._absorbing.weight_search import WeightSearch
from nbsc._codes.code import Code
from nbsc._codes.coupling import Coupling
from nbsc._parallel import parallel_map
from nbsc._progress import progress

TERMS = 60_000
VISITS = 1e10  # of one chain, in terms looked at
CHAINS = 48  # at effort 1


def circulant_turns(
    code: Code, coupling: Coupling, limits: np.ndarray, harm: Harm, effort: float, seed: int, jobs: int | None
) -> np.ndarray:
    """Turns that give the code the GASTs of the best labelling found with one weight for each circulant."""
    gamma, count = coupling.gamma, coupling.gamma * coupling.kappa
    edges = np.arange(code.edges // coupling.length)
    circulant = edges // (gamma * coupling.p) * gamma + edges % gamma
    sets, plain = list_orbits(code, limits, jobs), replace(code, weights=np.ones_like(code.weights))
    deepest, groups = limits[sets.shape[:, 0]], np.array_split(np.arange(len(sets.b)), 8)
    clauses = join(parallel_map(lambda some: build_clauses(plain, sets, some, deepest, None, circulant), groups, jobs))
    harms = sets.copies[clauses.owner] * harm.of(sets.shape[clauses.owner], clauses.b)
    spectrum, exact = expand(clauses, harms, count, TERMS), WeightSearch(clauses, code.q, count, seed)
    chains = max(round(CHAINS * effort), 2)
    sweeps = int(VISITS * min(CHAINS * effort / chains, 1) / TERMS / count)

    def run(chain: int) -> tuple[float, list[int]]:
        turns = anneal(spectrum, sweeps, seed, chain)
        bar.update()
        return float(harms[exact.satisfied(turns)].sum()), turns.tolist()

    with progress("weights", chains) as bar:
        best = np.array(min(parallel_map(run, range(chains), jobs))[1])
    turns = (best[circulant] - code._field.log[code.weights[edges]]) % 3
    return fewest_turns(turns, code.columns[edges], code.rows[edges] % (gamma * coupling.p), seed)


def fewest_turns(turns: np.ndarray, columns: np.ndarray, rows: np.ndarray, seed: int) -> np.ndarray:
    """Scale whole columns and rows, which keeps every GAST as it is, so that as many turns as possible are zero."""
    generator = np.random.default_rng(seed)
    for _ in range(200):
        for lines in (columns, rows):
            zeros = np.bincount(3 * lines + turns, minlength=3 * (lines.max() + 1)).reshape(-1, 3)
            turns = (turns - (zeros + generator.random(zeros.shape)).argmax(axis=1)[lines]) % 3  # ties go by chance
    return turns
