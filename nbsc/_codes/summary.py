"""What `nbsc info` reports."""

from typing import Any

from nbsc._codes.code import Code
from nbsc._codes.cycles import CycleCounts, count_cycles, girth
from nbsc._codes.encoder import rank, rate
from nbsc._errors import InputError
from nbsc._progress import log


def info(code: Code, *, jobs: int | None = None) -> dict[str, Any]:
    """Size, rank, rate, girth and cycle counts. A figure past its limit of size is None, with a warning."""
    facts: dict[str, Any] = {"variables": code.variables, "checks": code.checks, "edges": code.edges, "q": code.q}
    try:
        facts |= {"rank": rank(code), "rate": rate(code)}
    except InputError as limit:
        log.warning("no rank or rate: %s", limit)
        facts |= {"rank": None, "rate": None}
    try:
        counts = count_cycles(code, jobs=jobs)
    except InputError as limit:
        log.warning("no cycle counts: %s", limit)
        return facts | {"girth": girth(code)} | dict.fromkeys(CycleCounts._fields)
    shortest = next((length for length, count in zip((4, 6, 8), counts, strict=False) if count), None)
    return facts | {"girth": shortest or girth(code)} | counts._asdict()
