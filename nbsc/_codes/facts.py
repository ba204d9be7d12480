"""What an experiment's tables say of a code."""

from dataclasses import dataclass
from typing import Any

from nbsc._codes.code import Code
from nbsc._codes.summary import cycle_facts, size_and_rank
from nbsc._results import Result

_STRUCTURE = ("gamma", "kappa", "p", "memory", "length", "tail_biting")


@dataclass(frozen=True)
class CodeFacts(Result):
    """A code's `info`, and the parameters that it was made with. What is not known, or does not apply, is None."""

    kind = "facts"
    variables: int
    checks: int
    edges: int
    q: int
    rank: int | None
    rate: float | None
    girth: int | None
    cycles4: int | None
    cycles6: int | None
    cycles8: int | None
    cycles8_chordless: int | None
    bits: int
    data_bits: int | None
    gamma: int | None
    kappa: int | None
    p: int | None
    memory: int | None
    length: int | None
    tail_biting: bool | None
    design_method: str | None
    objective: str | None
    design_seed: int | None
    labelling_seed: int | None


def describe_code(code: Code, *, jobs: int | None = None) -> CodeFacts:
    """Count a code's cycles, find its rank, and gather its parameters."""
    counts, design = size_and_rank(code) | cycle_facts(code, True, jobs), code.origin.get("design", {})
    rank, symbol_bits = counts["rank"], code.field.bits
    structure: dict[str, Any] = {name: getattr(code.coupling, name, None) for name in _STRUCTURE}
    return CodeFacts(
        **counts,
        **structure,
        bits=int((~code.punctured).sum()) * symbol_bits,
        data_bits=None if rank is None else (code.variables - rank) * symbol_bits,
        design_method=design.get("method"),
        objective=design.get("objective"),
        design_seed=design.get("seed"),
        labelling_seed=code.origin.get("labelling_seed"),
    )
