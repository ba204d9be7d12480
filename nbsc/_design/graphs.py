"""From parameters to an unlabelled graph."""

from dataclasses import asdict, replace
from typing import Any

import numpy as np

from nbsc._codes.code import Code
from nbsc._codes.coupling import Coupling, array_based_powers
from nbsc._codes.protograph import short_cycles
from nbsc._design.partitions import OverlapSolution, array_based_partition, optimal_overlap
from nbsc._design.power_search import search_powers
from nbsc._design.spec import DesignSpec


def design_graph(spec: DesignSpec, jobs: int | None, overlap: OverlapSolution | None = None) -> Code:
    """The binary code of `spec`. The OO methods solve for the `overlap` unless it is given."""
    partition: np.ndarray | None = None
    notes: dict[str, Any] = {}
    if spec.method in ("oo", "oo-cpo"):
        overlap = overlap or optimal_overlap(
            spec.kappa, spec.length, gamma=spec.gamma, memory=spec.memory, effort=spec.effort, jobs=jobs
        )
        partition = overlap.choose(spec.seed)
        notes = {"overlap_proved_optimal": overlap.proved}
    elif spec.method != "joint":
        partition, notes = array_based_partition(spec, jobs)
    if partition is None or spec.method == "oo-cpo":
        coupling = search_powers(spec, partition, jobs)
    else:
        coupling = Coupling(partition, array_based_powers(spec.gamma, spec.kappa, spec.p), spec.p, spec.length)
    cycles6 = short_cycles(coupling)[1]
    report = {
        "cycles6": cycles6,
        "proved_optimal": cycles6 == 0 and spec.objective == "cycles6",
        "protograph_cycles6": short_cycles(Coupling(coupling.partition, 0 * coupling.powers, 1, spec.length))[1],
        "component_sizes": np.bincount(coupling.partition.ravel()).tolist(),
    }
    return replace(Code.from_coupling(coupling), origin={"design": asdict(spec) | report | notes})
