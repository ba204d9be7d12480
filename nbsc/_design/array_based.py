"""The codes that keep the array-based powers i·j mod p: the paper's baselines, and OO without the CPO."""

from collections.abc import Sequence
from itertools import combinations_with_replacement
from math import comb
from typing import Any

import numpy as np

from nbsc._codes.code import Code
from nbsc._codes.coupling import Coupling, array_based_powers
from nbsc._codes.protograph import ZERO
from nbsc._codes.table_cycles import eight_cycles
from nbsc._design.graphs import Notes, graph_of
from nbsc._design.partition_proof import solve_partition
from nbsc._design.partitions import OverlapSolution, chosen_partition, spec_after
from nbsc._design.problem import Problem, copies, partition_problem
from nbsc._design.spec import DesignSpec
from nbsc._errors import InputError
from nbsc._jit import kernel

MAX_CUTTING_STEPS = 2e10


def array_based_graph(
    overlap: OverlapSolution | Sequence[int] | None = None, *, jobs: int | None = None, **options: Any
) -> Code:
    """The unlabelled code of the method uncoupled, cv, mo, best-ab or oo.

    Args:
        overlap: For oo, as in `optimise_powers`.
        options: Those of `design` that shape the graph.

    >>> array_based_graph(method="cv", kappa=7, length=30).origin["design"]["cutting_vector"]
    [1, 3, 5]
    """
    spec, solution = spec_after(overlap, options, "array_based")
    if spec.kind.from_overlap:
        partition, notes = chosen_partition(spec, solution, jobs)
    else:
        partition, notes = _best_partition(spec, jobs)
        if spec.zero_circulants or spec.tail_biting:  # they come afterwards, so nothing is proved of them
            notes = {}
    powers = array_based_powers(spec.gamma, spec.kappa, spec.p)
    coupling = Coupling(np.where(spec.present, partition, ZERO), powers, spec.p, spec.length, spec.tail_biting)
    return graph_of(spec, coupling, notes)


def _best_partition(spec: DesignSpec, jobs: int | None) -> tuple[np.ndarray, Notes]:
    """The partition of `uncoupled`, `cv`, `mo` or `best-ab`, and what the search learnt."""
    if spec.method == "uncoupled":
        return np.zeros((spec.gamma, spec.kappa), np.int64), {"proved_optimal": True}
    powers = array_based_powers(spec.gamma, spec.kappa, spec.p)
    rule = "minimum-overlap" if spec.method == "mo" else "any"
    problem = partition_problem(powers, spec.p, spec.memory, spec.length, rule)
    if spec.method == "cv":
        vector = _best_cutting_vector(spec, problem, powers)
        return _cut(vector, spec.kappa), {"proved_optimal": True, "cutting_vector": vector.tolist()}
    _, partition, proved = solve_partition(problem, spec.effort, spec.seed, jobs, exchangeable=False)
    return partition, {"proved_optimal": proved}


def _cut(vector: np.ndarray, kappa: int) -> np.ndarray:
    return (np.arange(kappa) >= vector[:, None]).astype(np.int64)


def _best_cutting_vector(spec: DesignSpec, problem: Problem, powers: np.ndarray) -> np.ndarray:
    """Try every ascending vector. Ties in 6-cycles go to the fewest chordless 8-cycles."""
    steps = comb(spec.kappa + spec.gamma, spec.gamma) * (len(problem.cycles) + 1000)
    if steps > MAX_CUTTING_STEPS:
        raise InputError(f"kappa {spec.kappa} and gamma {spec.gamma} give too many cutting vectors; use best-ab")
    vectors = np.array(list(combinations_with_replacement(range(spec.kappa + 1), spec.gamma)))[1:-1]
    costs = _cutting_costs(vectors, problem.cycles // spec.kappa, problem.cycles % spec.kappa, spec.length)
    tied = vectors[costs == costs.min()][:64]
    return min(
        tied, key=lambda vector: eight_cycles(Coupling(_cut(vector, spec.kappa), powers, spec.p, spec.length)).chordless
    )


@kernel
def _cutting_costs(vectors: np.ndarray, rows: np.ndarray, columns: np.ndarray, length: int) -> np.ndarray:
    costs, side = np.zeros(len(vectors), np.int64), np.zeros(6, np.int64)
    for index in range(len(vectors)):
        for cycle in range(len(rows)):
            for entry in range(6):
                side[entry] = columns[cycle, entry] >= vectors[index, rows[cycle, entry]]
            costs[index] += copies(side[0], side[1], side[2], side[3], side[4], side[5], length)
    return costs
