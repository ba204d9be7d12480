"""The list of GASTs that a floor estimate starts from."""

import io
from functools import lru_cache

import numpy as np

from nbsc._absorbing.census import Sets, take_census, widen
from nbsc._codes.code import Code
from nbsc._codes.coupling import Coupling
from nbsc._files import PathLike, write_bytes

CENSUS_SECONDS, CENSUS_SETS = 40.0, 4e6  # less at an effort below one half


def list_sets(code: Code, effort: float, jobs: int | None) -> Sets:
    """The GASTs of the largest affordable census, widened from the most harmful classes on."""
    return _list_sets(code, code.coupling, effort, jobs)


@lru_cache(maxsize=1)
def _list_sets(code: Code, coupling: Coupling | None, effort: float, jobs: int | None) -> Sets:
    """Equal codes may differ in their coupling, and so in their lists: it is part of the cache's key."""
    wishes = [(total - b, b) for total in range(2, 17) for b in range(total * 2 // 3 + 1) if total - b <= 14]
    scale = float(np.clip(2 * effort, 0.05, 1))
    limits = widen(code, np.array([-1, 0]), wishes, CENSUS_SECONDS * scale, CENSUS_SETS * scale)
    return take_census(code, limits, "gasts", jobs)._sets


def save_sets(sets: Sets, path: PathLike) -> None:
    file = io.BytesIO()
    np.savez_compressed(file, **sets._asdict())
    write_bytes(path, file.getvalue())


def load_sets(path: PathLike) -> Sets:
    with np.load(path) as arrays:
        return Sets(**arrays)
