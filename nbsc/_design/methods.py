"""From parameters to a labelled code."""

from nbsc._codes.code import Code
from nbsc._codes.field import field
from nbsc._codes.labelling import label
from nbsc._design.graphs import design_graph
from nbsc._design.spec import DesignSpec


def design(
    method: str = "oo-cpo",
    *,
    kappa: int,
    length: int,
    gamma: int = 3,
    p: int | None = None,
    memory: int = 1,
    q: int = 4,
    polynomial: int | None = None,
    objective: str = "cycles6",
    balance: float = DesignSpec.balance,
    effort: float = 1.0,
    seed: int = 0,
    jobs: int | None = None,
) -> Code:
    """Design a coupled code without 4-cycles and give it random weights. `origin["design"]` reports on the search.

    `method` is uncoupled, cv, mo, best-ab, oo, oo-cpo or joint, and p defaults to κ. The last two methods take an
    `objective`: cycles6, cycles8 (at girth 8), or balanced, where a 6-cycle counts as `balance` chordless 8-cycles.

    >>> design("cv", kappa=7, length=30).origin["design"]["cycles6"]
    3290
    """
    field(q, polynomial)
    spec = DesignSpec(method, gamma, kappa, kappa if p is None else p, memory, length, objective, balance, effort, seed)
    return label(design_graph(spec, jobs), q=q, polynomial=polynomial, seed=seed)
