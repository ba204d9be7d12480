"""Bounds on the minimum distance."""

from dataclasses import dataclass, replace

import numpy as np

from nbsc._absorbing.census import MAX_CHECK_DEGREE, cost_of, make_limits, take_census
from nbsc._absorbing.codewords import Codeword, light_codewords
from nbsc._absorbing.symmetry import symmetry_of
from nbsc._codes.code import Code
from nbsc._codes.encoder import rank
from nbsc._codes.puncturing import checks_on_sent_symbols, code_of_checks
from nbsc._errors import InputError
from nbsc._options import EFFORT, MAX_SET_SIZE, SEED
from nbsc._results import Result

PROOF_SECONDS = 60.0  # at effort 1, in the census's model of its cost


@dataclass(frozen=True)
class Distance(Result):
    """The minimum distance, in symbols, lies from `lower` to `upper`.

    Attributes:
        lower: Proved: no non-zero codeword is lighter.
        upper: The weight of the lightest codeword found, or None if the code is too large to search.
        count: The codewords found at that weight, multiples included. It is `complete` if the proof reached them.
        variables, values: The symbols that one of them sends.
    """

    kind = "distance"
    lower: int
    upper: int | None
    count: int
    complete: bool
    variables: list[int]
    values: list[int]


def distance(code: Code, *, effort: float = 1.0, seed: int = 0, jobs: int | None = None) -> Distance:
    """Bound the least number of non-zero symbols in a non-zero codeword. Punctured symbols do not count.

    A lightest codeword lies on a connected set in which no check meets just one variable. All such sets are tested,
    size by size, as far as `effort` reaches. If none holds a codeword, a randomised search looks for light ones.

    >>> hamming = Code.from_matrix([[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]])
    >>> found = distance(hamming)
    >>> found.lower, found.upper, found.count
    (3, 3, 7)
    """
    effort, seed = EFFORT.check(effort), SEED.check(seed)
    if code.punctured.any():
        return _as_sent(code, effort, seed, jobs)
    if len(unchecked := np.flatnonzero(code.degrees == 0)):
        return Distance(1, 1, len(unchecked) * (code.q - 1), True, unchecked[:1].tolist(), [1])
    if code.checks >= code.variables and rank(code) == code.variables:
        raise InputError("the matrix has full column rank, so the code has no non-zero codeword")
    lower = 2
    if np.diff(code.graph.check_start).max() <= MAX_CHECK_DEGREE:
        symmetry = symmetry_of(code, automorphisms=True)
        symmetry.any_shape = True
        while lower <= MAX_SET_SIZE and cost_of(symmetry, make_limits(lower, 0)).seconds <= PROOF_SECONDS * effort:
            found = take_census(symmetry, make_limits(lower, 0), "nothing", jobs, np.inf)
            if found.gasts:  # a lightest codeword is the only one on its support, up to a factor
                variables, values = next(iter(found.examples.values()))
                return Distance(lower, lower, sum(found.gasts.values()) * (code.q - 1), True, variables, values)
            lower += 1
    words = light_codewords(code, effort, seed, jobs)
    first = words[0] if words else Codeword((), ())
    return Distance(lower, len(first.values) or None, len(words) * (code.q - 1), False, *map(list, first))


def _as_sent(code: Code, effort: float, seed: int, jobs: int | None) -> Distance:
    checks, sent = checks_on_sent_symbols(code), np.flatnonzero(~code.punctured)
    if checks is None:
        raise InputError("a codeword lies on the punctured symbols alone, so the code as it is sent has distance 0")
    if not checks:
        return Distance(1, 1, len(sent) * (code.q - 1), True, sent[:1].tolist(), [1])
    found = distance(code_of_checks(code, checks), effort=effort, seed=seed, jobs=jobs)
    return replace(found, variables=sent[found.variables].tolist())
