"""A design's unlabelled code, with the report that its `origin` keeps."""

from dataclasses import replace
from typing import Any

import numpy as np

from nbsc._codes.code import Code
from nbsc._codes.coupling import Coupling
from nbsc._codes.cycles import cycles_for_report
from nbsc._codes.table_cycles import short_cycles
from nbsc._design.spec import DesignSpec

Notes = dict[str, Any]  # what a method adds to the report


def graph_of(spec: DesignSpec, coupling: Coupling, notes: Notes) -> Code:
    """`coupling` is the whole chain, whose last rows are cut here."""
    if spec.cut_rows:  # what was counted or proved of the whole chain holds no longer
        code = Code.from_coupling(coupling.changed(cut_rows=spec.cut_rows))
        return replace(code, origin={"design": spec.as_dict() | cycles_for_report(code, None)})
    cycles6 = short_cycles(coupling).six
    protograph = Coupling(coupling.partition, np.zeros_like(coupling.powers), 1, spec.length, spec.tail_biting)
    report: Notes = {
        "cycles6": cycles6,
        "proved_optimal": cycles6 == 0 and spec.objective == "cycles6",
        "protograph_cycles6": short_cycles(protograph).six,
        "component_sizes": np.bincount(coupling.partition[coupling.present]).tolist(),
    }
    if (coupling.gamma, coupling.memory) == (3, 1) and coupling.present.all():
        report["overlap"] = overlap_vector(coupling.partition)
    if not coupling.tail_biting:
        report["active_cycles"] = active_cycles(coupling)
    return replace(Code.from_coupling(coupling), origin={"design": spec.as_dict() | report | notes})


def overlap_vector(partition: np.ndarray) -> list[int]:
    """t = (t0, t1, t2, t01, t02, t12, t012): in how many columns these rows all lie in H0."""
    rows = ([0], [1], [2], [0, 1], [0, 2], [1, 2], [0, 1, 2])
    return [int((partition[each] == 0).all(axis=0).sum()) for each in rows]


def active_cycles(coupling: Coupling) -> list[int]:
    """The protograph's 6-cycles whose powers cancel, by the number of replicas that they span.

    For m = 1 these are Fs and Fd of the paper's (14): the code has (L·Fs + (L − 1)·Fd)·p 6-cycles.
    """
    lengths = range(1, min(coupling.memory + 1, coupling.length) + 1)
    chains = (Coupling(coupling.partition, coupling.powers, coupling.p, length) for length in lengths)
    per_lift = [short_cycles(chain).six // coupling.p for chain in chains]
    return np.diff([0, 0, *per_lift], 2).tolist()
