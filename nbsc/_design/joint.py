"""Beyond the paper: the search of partition and powers together, and block codes."""

from dataclasses import replace
from typing import Any

from nbsc._codes.code import Code
from nbsc._codes.coupling import Coupling
from nbsc._codes.table_cycles import short_cycles
from nbsc._design.graphs import graph_of
from nbsc._design.lifting import lift_graph
from nbsc._design.power_search import NoCodeError, search_powers
from nbsc._design.requirement import spec_for_step
from nbsc._design.spec import DesignSpec
from nbsc._options import LEAST_EFFORT

BLOCK_SHARE = 0.5  # of the effort, for each of a block code's two searches
OTHER_SEED = 1 << 32  # added to the seed, for a second search that shares no stream with any candidate


def search_jointly(*, jobs: int | None = None, **options: Any) -> Code:
    """The unlabelled code of the method joint, the default here, or block.

    Args:
        options: Those of `design` that shape the graph.

    >>> search_jointly(kappa=5, length=4, effort=0.01).origin["design"]["cycles6"]
    0
    """
    spec = spec_for_step("joint", {"method": "joint", **options})
    if spec.rows:
        graph = lift_graph(spec.protograph, spec.p, effort=spec.effort, seed=spec.seed, jobs=jobs)
        return replace(graph, origin={"design": spec.as_dict() | graph.origin["design"] | {"method": spec.method}})
    if spec.method == "block" and spec.objective == "cycles6":
        return graph_of(spec, _block(spec, jobs), {})
    return graph_of(spec, search_powers(spec, None, jobs).coupling, {})


def _block(spec: DesignSpec, jobs: int | None) -> Coupling:
    """Lower the 6-cycles, and once there are none, the 8-cycles."""
    spec = replace(spec, effort=max(BLOCK_SHARE * spec.effort, LEAST_EFFORT))
    first = search_powers(spec, None, jobs).coupling
    try:
        if short_cycles(first).six == 0:
            return search_powers(replace(spec, objective="cycles8"), None, jobs, start=first).coupling
        second = search_powers(replace(spec, seed=spec.seed + OTHER_SEED), None, jobs).coupling
    except NoCodeError:
        return first
    return min(first, second, key=short_cycles)
