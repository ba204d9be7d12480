"""From parameters to a labelled code."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from numpy.typing import ArrayLike

from nbsc._absorbing.selection import select_code
from nbsc._codes.code import Code
from nbsc._codes.field import field
from nbsc._codes.labelling import label
from nbsc._codes.rate_matching import match_rate
from nbsc._design.array_based import array_based_graph
from nbsc._design.cpo import optimise_powers
from nbsc._design.joint import search_jointly
from nbsc._design.kinds import LABELLING_SEED, Q
from nbsc._design.requirement import candidate_specs, check_matching, resolve_design

# By a method's `step`.
_STEPS: dict[str, Callable[..., Code]] = {
    "array_based": array_based_graph,
    "cpo": optimise_powers,
    "joint": search_jointly,
}


def design(
    method: str | None = None,
    *,
    kappa: int | None = None,
    length: int | None = None,
    gamma: int | None = None,
    p: int | None = None,
    memory: int | None = None,
    q: int = Q.default,
    polynomial: int | None = None,
    objective: str | Callable[[Code], float] = "cycles6",
    balance: float | None = None,
    effort: float = 1.0,
    seed: int = 0,
    jobs: int | None = None,
    data_bits: int | None = None,
    min_rate: float | None = None,
    components: Sequence[int] | None = None,
    column_weights: Mapping[int, int] | str | None = None,
    zero_circulants: Sequence[tuple[int, int]] | None = None,
    tail_biting: bool = False,
    overlap: Sequence[int] | None = None,
    partition: ArrayLike | None = None,
    candidates: int = 1,
    labelling_seed: int | None = None,
    rows: int | None = None,
    local_rows: int = 0,
    cut_rows: int = 0,
    circulant_weights: bool = False,
    puncture: Sequence[int] = (),
    shorten: int | None = None,
) -> Code:
    """Design a code without 4-cycles and give it random weights. `origin["design"]` reports on the search.

    It has N = Lκp symbols and a rate of at least 1 − γ(L + m) / (κL), or 1 − γ/κ if it is a block code or a ring.

    Args:
        method: uncoupled, cv, mo, best-ab, oo, oo-cpo, joint or block; docs/design.md describes them. By default
            oo-cpo, or joint or block where the other options need it.
        gamma, kappa, p: The table has γ×κ circulants of size p, which defaults to κ. γ is 3 by default.
        memory, length: The chain has L replicas, each spread over m + 1 layers of checks. m is 1 by default.
        objective: cycles6, cycles8 (at girth 8) or balanced, where a 6-cycle counts as `balance` chordless 8-cycles.
            Or your own function of a binary `Code`, which ranks the search's candidates: the lowest wins.
        data_bits, min_rate: In place of κ and p: choose those, with as little excess as can be.
        components: The only components to use, such as (0, 1, 4).
        column_weights: So many columns of each weight, such as {3: 10, 4: 9}. They set γ and κ.
        zero_circulants: Or the (row, column) of each zero circulant.
        tail_biting: Close the chain into a ring.
        overlap, partition: For oo and oo-cpo: your own vector t, or γ×κ table of components, in place of OO's.
        candidates: Design so many graphs, from `seed` on, and keep the one that `select_code` chooses.
        labelling_seed: The seed of the weights; by default `seed`.
        rows: The rows of circulants, apart from the column weights. The edges are spread evenly over those and over
            the components, and that protograph is lifted as by `lift`.
        local_rows: So many of those meet no other replica, so that each replica can be decoded alone.
        cut_rows: Leave out so many of the chain's last rows, which gives rate back.
        circulant_weights, puncture, shorten: As for `label` and `match_rate`.

    >>> design("cv", kappa=7, length=30).origin["design"]["cycles6"]
    3290
    """
    options: dict[str, Any] = dict(locals())
    field(q, polynomial)
    labelling_seed = LABELLING_SEED.check(labelling_seed)
    specs = candidate_specs(resolve_design(options), candidates)
    check_matching(specs[0], puncture, shorten)
    graphs = [_STEPS[spec.kind.step](**spec.as_dict() | {"objective": spec.objective}, jobs=jobs) for spec in specs]
    graph = select_code(graphs, q=q, jobs=jobs) if len(graphs) > 1 else graphs[0]
    weights_seed = seed if labelling_seed is None else labelling_seed
    code = label(graph, q=q, polynomial=polynomial, seed=weights_seed, circulant_weights=circulant_weights)
    return match_rate(code, puncture=puncture, shorten=shorten)
