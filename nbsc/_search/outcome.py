"""The end of a search: its winner, and the account of all candidates."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Annotated, Any

from nbsc._codes.code import Code
from nbsc._errors import InputError
from nbsc._estimation.tolerance import Tolerance
from nbsc._progress import log
from nbsc._results import Result, Unchecked
from nbsc._search.candidates import Candidate, Ledger, latest
from nbsc._search.terms import SearchTerms
from nbsc._search.trials import code_of

BLIND_SPOT = 0.97  # a last tolerance below this share of the screening has met failures that the screening missed


@dataclass(frozen=True)
class SearchResult(Result):
    """The best `code` that a search found, and the `rber` that it tolerates by fresh samples.

    Attributes:
        code: It is None in a result that was read from a file.
        rber, rber_low, rber_high, limited_by, bits, data_bits: Those of `tolerance`, which is the last one whole.
        screened_rber: What the search had expected. Being the best of many, that is no figure to quote.
        warning: Why `rber` is not to be trusted, or None.
        candidates: A row for each, the winner first. docs/search.md has the columns.
        terms: The arguments of the search, but for its channel, its decoder and its effort.
    """

    kind = "search"
    rber: float | None
    rber_low: float | None
    rber_high: float | None
    limited_by: str | None
    screened_rber: float
    warning: str | None
    bits: int
    data_bits: int
    terms: dict[str, Any]
    candidates: list[dict[str, Any]]
    tolerance: Tolerance
    code: Annotated[Code | None, Unchecked] = field(default=None, metadata={"stored": False})


def _in_order(terms: SearchTerms, ledgers: Iterable[Ledger]) -> list[Candidate]:
    """The winner first, and then by how far each came."""

    def merit(candidate: Candidate) -> tuple[int, float]:
        if candidate.floors:
            return 2, candidate.assured(terms.target)
        if candidate.waterfall:
            return 1, candidate.waterfall
        return 0, candidate.threshold or 0

    candidates = sorted(latest(ledgers), key=merit, reverse=True)
    if not candidates[0].floors:
        cause = next(candidate.refusal for candidate in candidates if candidate.refusal)
        raise InputError(f"no candidate gave a code ({cause}); allow more bits, or raise the effort")
    return candidates


def winning_code(terms: SearchTerms, ledgers: Iterable[Ledger]) -> Code:
    """The code of the best candidate that a search's ledgers know."""
    winner = _in_order(terms, ledgers)[0]
    code = code_of(winner)
    record = terms.options() | {"column_weights": _weights_text(winner), "won": winner.shape.skeleton.family}
    return replace(code, origin={**code.origin, "search": record})


def search_result(terms: SearchTerms, ledgers: Iterable[Ledger], last: Tolerance) -> SearchResult:
    """The result of a search, from its ledgers and the `last` tolerance of its winner."""
    rows = [_row(terms, candidate) for candidate in _in_order(terms, ledgers)]
    rows[0] |= {"fell_at": None}
    screened = rows[0]["screened_rber"]
    if (last.rber or 0) < BLIND_SPOT * screened:
        log.warning(
            "the winner tolerates less than the %.3g of its screening, so another candidate may be better; "
            "raise the effort",
            screened,
        )
    repeated = ("rber", "rber_low", "rber_high", "limited_by", "warning", "bits", "data_bits")
    figures = {name: getattr(last, name) for name in repeated}
    return SearchResult(**figures, screened_rber=screened, terms=terms.options(), candidates=rows, tolerance=last)


def _weights_text(candidate: Candidate) -> str:
    return " ".join(f"{weight}:{columns}" for weight, columns in candidate.shape.column_weights)


def _row(terms: SearchTerms, candidate: Candidate) -> dict[str, Any]:
    skeleton, true_rber = candidate.shape.skeleton, terms.channels.true_rber
    floors = [float(f"{floor.at(candidate.waterfall or 0):.3g}") for floor in candidate.floors]
    screened = terms.channels.rounded(candidate.screened(terms.target)) if floors else None
    return {
        "family": skeleton.family,
        "q": skeleton.q,
        "rows": skeleton.rows,
        "column_weights": _weights_text(candidate),
        "p": skeleton.p,
        "length": skeleton.length,
        "cut_rows": skeleton.cut_rows,
        "local_rows": skeleton.local_rows,
        "threshold_rber": candidate.threshold,
        "waterfall_rber": true_rber(candidate.waterfall),
        "floor_fer": floors[0] if floors else None,
        "floor_fer_after": floors[-1] if candidate.removals else None,
        "screened_rber": true_rber(screened),
        "fell_at": candidate.stage,
        "refusal": candidate.refusal,
    }
