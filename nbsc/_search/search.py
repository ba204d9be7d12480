"""The search in one process. The workflow has a rule for each of the same steps."""

from collections.abc import Iterable
from dataclasses import replace

from nbsc._channels.family import FamilyLike
from nbsc._decoding.settings import DecoderLike, as_decoder
from nbsc._estimation.tolerance import tolerance
from nbsc._files import PathLike
from nbsc._options import SECTOR_BITS, UBER
from nbsc._progress import log
from nbsc._search.candidates import Ledger
from nbsc._search.choosing import choose_candidates
from nbsc._search.kinds import SEARCH_EFFORT
from nbsc._search.outcome import SearchResult, search_result, winning_code
from nbsc._search.room import check_room
from nbsc._search.schedule import last_effort, steps_of
from nbsc._search.terms import SearchTerms
from nbsc._search.trials import try_candidates


def search(
    data_bits: int,
    max_bits: int,
    channel: FamilyLike = "nlm",
    decoder: DecoderLike = None,
    *,
    q: Iterable[int] | int | None = None,
    family: Iterable[str] | str | None = None,
    p: int | None = None,
    max_memory_bits: int | None = None,
    circulant_weights: bool = False,
    uber: float = UBER.default,
    sector_bits: int = SECTOR_BITS.default,
    effort: float = 1.0,
    seed: int = 0,
    jobs: int | None = None,
    resume: PathLike | None = None,
) -> SearchResult:
    """Find the code that meets an UBER at the highest RBER. docs/search.md explains how.

    Args:
        data_bits, max_bits: The code holds this data, rounded up to a whole symbol, in at most so many bits.
        channel, decoder, uber, sector_bits: As for `tolerance`.
        q: The orders of the fields to try. By default those up to 64 that suit the cell.
        family: Any of block, coupled and local; by default all.
        p: The only circulant size to take.
        max_memory_bits: The most that the decoder may take, as `info` counts it.
        circulant_weights: One weight for each circulant, even where circulants are small.
        effort: At 1 it takes most of a core-hour for 14,000 bits, and at 0.1 about five minutes.
        jobs: Threads; they never change the result.
        resume: A folder in which each measurement is kept, for a search that was stopped or gets more effort.
    """
    limits = {"q": q, "family": family, "p": p, "max_memory_bits": max_memory_bits}
    goal = {"uber": uber, "sector_bits": sector_bits, "circulant_weights": circulant_weights, "seed": seed}
    terms = SearchTerms(data_bits, max_bits, channel, as_decoder(decoder), **limits, **goal)  # type: ignore[arg-type]
    effort = SEARCH_EFFORT.check(effort)
    check_room(terms)

    ledgers: list[Ledger] = []
    steps = steps_of(effort)
    for number, step in enumerate(steps, 1):
        ledger = choose_candidates(terms, ledgers, step)
        log.info("step %d of %d: the %s of %d", number, len(steps), step.stage, len(ledger.chosen))
        ledgers = [ledger, try_candidates(terms, ledger, slice(None), jobs=jobs, resume=resume)]

    code = winning_code(terms, ledgers)
    last = tolerance(
        code,
        channel,
        decoder,
        uber=uber,
        sector_bits=sector_bits,
        effort=last_effort(effort),
        seed=seed,
        jobs=jobs,
        resume=resume,
    )
    return replace(search_result(terms, ledgers, last), code=code)
