"""Step 2, the circulant power optimiser (CPO): the powers for a partition of optimal overlap."""

from collections.abc import Sequence
from typing import Any

from nbsc._codes.code import Code
from nbsc._design.graphs import graph_of
from nbsc._design.partitions import OverlapSolution, chosen_partition, spec_after
from nbsc._design.power_search import search_powers


def optimise_powers(
    overlap: OverlapSolution | Sequence[int] | None = None, *, jobs: int | None = None, **options: Any
) -> Code:
    """Choose the circulant powers that leave the fewest 6-cycles, and no 4-cycle. The code is binary: `label` it next.

    Its `origin["design"]` has the `overlap` vector, the `active_cycles` [Fs, Fd] that span one and two replicas, and
    the `progress`: pairs of the steps taken and the 6-cycles of the best design by then, from the array-based start on.

    Args:
        overlap: The result of `optimal_overlap`, or your own vector t with `kappa`. The `seed` picks one of its
            partitions. Leave it out to give a `partition`, or to have it solved.
        options: Those of `design` that shape the graph, such as `length`, `p`, `effort` and `seed`.

    >>> report = optimise_powers([3, 4, 3, 0, 1, 2, 0], kappa=7, length=30, effort=0.01).origin["design"]
    >>> report["cycles6"], report["active_cycles"]
    (203, [0, 1])
    """
    spec, solution = spec_after(overlap, {"method": "oo-cpo", **options}, "cpo")
    partition, notes = chosen_partition(spec, solution, jobs)
    coupling, progress = search_powers(spec, partition, jobs)
    return graph_of(spec, coupling, notes | {"progress": progress})
