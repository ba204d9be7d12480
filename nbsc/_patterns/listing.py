"""The list of error patterns on which an estimate forces errors."""

import io
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np

from nbsc._absorbing.codewords import light_codewords
from nbsc._codes.code import Code
from nbsc._codes.replicas import own_checks, symbols_of_replica
from nbsc._files import PathLike, write_bytes
from nbsc._hashing import digest
from nbsc._patterns.growth import DENSE, FORGIVING, LARGEST_SIZE, STRICT, Growth, heavy_variables
from nbsc._patterns.shifts import shifts_of
from nbsc._patterns.table import Patterns, links
from nbsc._sources import fingerprint

# For each second of the search: the patterns that are kept, and those with all their shifts, since every failure is
# weighed against all of these.
KEPT_PER_SECOND, SHIFTED_PER_SECOND = 1.2e4, 2e5
FEWEST_KEPT, MOST_KEPT, MOST_SHIFTED = 2000, 600_000, 1e7
DENSE_SHARE = 0.75  # of the seconds and the patterns, in a code with links
SIDE_SHARE = 0.12  # of the seconds and the patterns go on top, for each further ranking that a code needs
REPLICA_SHARE = 0.5  # of the seconds go on top, for a replica that is decoded alone
NEAR_CODEWORD = 3  # unsatisfied checks
CODEWORD_EFFORT = 1e-3  # for each second: that of the search for light codewords, which reaches any weight


def list_patterns(code: Code, overlaps: np.ndarray, seconds: float, jobs: int | None) -> Patterns:
    """The best patterns of each size that a search of about so many seconds finds, and the lightest codewords."""
    growth = Growth(code, overlaps)
    shifts = growth.shifts
    shifted = min(SHIFTED_PER_SECOND * seconds, MOST_SHIFTED) / (shifts.replicas * shifts.p)
    kept = np.clip(min(KEPT_PER_SECOND * seconds, shifted), FEWEST_KEPT, MOST_KEPT)
    orbits = np.arange(shifts.period // shifts.p)
    quota, grown = int(kept) // LARGEST_SIZE, []
    side_search = SIDE_SHARE * seconds, int(SIDE_SHARE * quota), jobs
    if heavy_variables(code).any():
        found = _near_codewords(Growth(code, overlaps, FORGIVING), *side_search)
        heavy_members = np.bincount(found.owners, heavy_variables(code)[found.members], len(found.sizes))
        grown.append(found.where(heavy_members > 0))
    main_share = 1.0
    if links(code).any():
        grown.append(_near_codewords(Growth(code, overlaps, STRICT), *side_search))
        grown += Growth(code, overlaps, DENSE).best(orbits, DENSE_SHARE * seconds, int(DENSE_SHARE * quota), jobs)
        main_share -= DENSE_SHARE
    grown += growth.best(orbits, main_share * seconds, int(main_share * quota), jobs)
    codewords = Patterns.of(code, light_codewords(code, CODEWORD_EFFORT * seconds, 0, jobs))
    return Patterns.joined([*grown, codewords])


def _near_codewords(growth: Growth, seconds: float, quota: int, jobs: int | None) -> Patterns:
    """The main search may have some of them too, which does no harm."""
    orbits = np.arange(growth.shifts.period // growth.shifts.p)
    found = Patterns.joined(growth.best(orbits, seconds, quota, jobs))
    return found.where(found.unsatisfied <= NEAR_CODEWORD)


def _codewords_of_replica(replica: int, code: Code, overlaps: np.ndarray, seconds: float, jobs: int | None) -> Patterns:
    """The light words that pass a replica's own checks. It accepts them, so the other checks never get their say.

    Args:
        overlaps, seconds, jobs: As for `Listing`.
    """
    found = list_patterns(own_checks(code, replica, in_place=False), overlaps, REPLICA_SHARE * seconds, jobs)
    codewords = found.where(found.unsatisfied == 0)
    start = symbols_of_replica(code, replica).start % code.chain.period
    return codewords._replace(members=codewords.members + start)


class Listing:
    """A list that is made when it is first needed. With a store, it is kept there until its `owner` discards it.

    Attributes:
        identity: What decides the list, beside the matrix, as JSON.
    """

    def __init__(
        self,
        code: Code,
        overlaps: np.ndarray,
        seconds: float,
        jobs: int | None,
        store: PathLike | None,
        owner: Any,
        replica: int | None = None,
    ) -> None:
        """Nothing is listed until it is asked for.

        Args:
            overlaps: The channel's Bhattacharyya overlap for each error value.
            seconds, jobs: The search's budget, and its threads.
            store, owner: The folder that keeps the list, or None, and as JSON the run that will discard it there.
            replica: One that is decoded alone first. Its own codewords are then listed too.
        """
        self._search, self._replica = (code, overlaps, seconds, jobs), replica
        self.identity = {
            "shifts": list(shifts_of(code)),
            "overlaps": [f"{each:.6e}" for each in overlaps],
            "seconds": seconds,
        }
        name = digest([code.digest, self.identity, replica, owner, fingerprint(__name__)])
        self._file = None if store is None else Path(store, f"patterns-{name}.npz")

    @cached_property
    def patterns(self) -> Patterns:
        if self._file:
            with suppress(FileNotFoundError, BadZipFile), np.load(self._file) as arrays:
                return Patterns(**arrays)
        patterns = list_patterns(*self._search)
        if self._replica is not None:
            patterns = Patterns.joined([patterns, _codewords_of_replica(self._replica, *self._search)])
        if self._file:
            content = io.BytesIO()
            np.savez(content, **patterns._asdict())
            write_bytes(self._file, content.getvalue())
        return patterns

    def discard(self) -> None:
        """It is large, and of no use once the repeats are stored."""
        if self._file:
            self._file.unlink(missing_ok=True)
