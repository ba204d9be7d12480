"""A code's size, rank and cycles. A figure past its limit of size is None, with a warning."""

from typing import Any

from nbsc._codes.code import Code
from nbsc._codes.cycles import CycleCounts, count_cycles, girth
from nbsc._codes.encoder import rank, rate
from nbsc._errors import InputError
from nbsc._progress import log


def size_and_rank(code: Code) -> dict[str, Any]:
    facts: dict[str, Any] = {"variables": code.variables, "checks": code.checks, "edges": code.edges, "q": code.q}
    try:
        facts |= {"rank": rank(code), "rate": rate(code)}
    except InputError as limit:
        log.warning("no rank or rate: %s", limit)
        facts |= {"rank": None, "rate": None}
    return facts


def cycle_facts(code: Code, counted: bool, jobs: int | None) -> dict[str, Any]:
    """The girth, and the cycle counts if they are to be `counted`."""
    counts: dict[str, Any] = dict.fromkeys(CycleCounts._fields)
    try:
        counts |= count_cycles(code, jobs=jobs)._asdict() if counted else {}
    except InputError as limit:
        log.warning("no cycle counts: %s", limit)
    shortest = next((length for length in (4, 6, 8) if counts[f"cycles{length}"]), None)
    return {"girth": shortest or girth(code)} | counts
