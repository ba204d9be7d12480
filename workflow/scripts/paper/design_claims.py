"""The paper's claims on design that need no simulation: the examples, the OO choices, and the speed of the methods."""

import time
from itertools import combinations, product
from typing import Any

import numpy as np

from nbsc import AbsorbingSet, Code, array_based_graph, design, optimal_overlap, optimise_powers
from paper.claims import EXAMPLE_1

KAPPA, LENGTH = 19, 20  # Section VI's codes
TIMED = (7, 11, 13, 17)
EFFORTS = [0.001 * 2**step for step in range(11)]


def graph_code(pairs: list[tuple[int, int]], gamma: int, q: int) -> Code:
    """A code whose degree-2 checks join these pairs, filled up to degree γ with degree-1 checks. All weights are 1."""
    degrees = np.bincount(np.ravel(pairs))
    checks = [*pairs, *((variable,) for variable, degree in enumerate(degrees) for _ in range(gamma - degree))]
    rows = [row for row, check in enumerate(checks) for _ in check]
    return Code.from_edges((len(checks), len(degrees)), rows, [variable for check in checks for variable in check], q=q)


def example_2(q: int) -> dict[str, AbsorbingSet]:
    """Graphs with the properties that Example 2 states, since its figure is missing.

    In the first, variables 0 to 2 have two degree-1 checks each, and one check joins two of them. The second is K4,4.
    """
    first = [(0, 1), (0, 3), (0, 4), (1, 5), (1, 6), (2, 3), (2, 4), (2, 5)]
    first += [pair for pair in combinations(range(3, 7), 2) if pair != (4, 5)]
    graphs = {"7,9,13,0": graph_code(first, 5, q), "8,0,16,0": graph_code(list(product(range(4), range(4, 8))), 4, q)}
    return {name: AbsorbingSet(code, range(code.variables)) for name, code in graphs.items()}


def _cycles(method: str, kappa: int, length: int, **options: Any) -> int:
    return design(method, kappa=kappa, length=length, **options).origin["design"]["cycles6"]


def _least_time(method: str, p: int, goal: int, seed: int, jobs: int) -> float | None:
    """The seconds of the least effort that reaches `goal` 6-cycles."""
    for effort in EFFORTS:
        began = time.perf_counter()
        try:
            reached = _cycles(method, p, 30, effort=effort, seed=seed, jobs=jobs) <= goal
        except ValueError:  # too little effort to be rid of 4-cycles
            continue
        if reached:
            return time.perf_counter() - began
    return None


def study(choices: int, optimised_choices: int, effort: float, seed: int, jobs: int) -> dict[str, Any]:
    solution = optimal_overlap(KAPPA, LENGTH)
    graphs = (array_based_graph(solution, method="oo", length=LENGTH, seed=seed + index) for index in range(choices))
    before = [graph.origin["design"]["cycles6"] for graph in graphs]
    search: dict[str, Any] = {"length": LENGTH, "effort": effort, "jobs": jobs}
    graphs = (optimise_powers(solution, seed=seed + index, **search) for index in range(optimised_choices))
    after = [graph.origin["design"]["cycles6"] for graph in graphs]
    timings = []
    for p in TIMED:
        goal = _cycles("mo", p, 30, seed=seed, jobs=jobs)
        timings.append(
            {"p": p, "goal": goal} | {method: _least_time(method, p, goal, seed, jobs) for method in ("mo", "oo-cpo")}
        )
    first = optimal_overlap(7, 30)
    second = [
        {
            "class": name,
            "q": q,
            "e_mu": found.e_mu,
            "formula": found.candidate_count(),
            "listed": sum(1 for _ in found.candidates()),
        }
        for q in (4, 8)
        for name, found in example_2(q).items()
    ]
    optimised = optimise_powers(EXAMPLE_1["vector"], kappa=7, length=30, effort=effort, seed=seed, jobs=jobs)
    example_1 = {
        "cycles6": optimised.origin["design"]["cycles6"],
        "cycles": first.cycles,
        "vectors": first.vectors,
        "choices": first.choices,
    }
    return {
        "choices": solution.choices,
        "before": before,
        "after": after,
        "timings": timings,
        "example_1": example_1,
        "example_2": second,
    }
