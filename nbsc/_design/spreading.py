"""A protograph from the weights of its columns, with the edges spread evenly. Imports nothing heavy."""

from functools import lru_cache

import numpy as np

SAFE_WEIGHT = 3  # a cut takes an edge from a column that would keep fewer only if there is no other place for it


@lru_cache(maxsize=256)
def spread_edges(
    weights: tuple[int, ...], rows: int, components: tuple[int, ...], local_rows: int, cut_rows: int
) -> np.ndarray:
    """[component, row, column]: the numbers of edges. Each edge in turn takes the place where it crowds least.

    Args:
        weights: That of each column.
        components: Those that may be used.
        local_rows: So many first rows lie wholly in component 0. A column has an edge in as many of them as it can,
            but keeps one for the other rows.
        cut_rows: As in `Protograph`.
    """
    counts = np.zeros((max(components) + 1, rows, len(weights)), np.int64)
    component, row = np.divmod(np.arange(counts[..., 0].size), rows)
    is_local = (row < local_rows) & (component == 0)
    is_shared = (row >= local_rows) & np.isin(component, components)
    is_cut = np.arange(len(row)) >= len(row) - cut_rows
    places = counts.reshape(len(row), -1)

    for column, weight in enumerate(weights):
        own = counts[..., column]
        for edge in range(weight):
            is_allowed = is_local if edge < min(local_rows, weight - 1) else is_shared
            weakens = is_cut & (weight - places[is_cut, column].sum() <= SAFE_WEIGHT)
            shared_with_own = places @ (places.T @ own.ravel())  # columns that have this place and one of its own
            crowding = (  # the first that differs decides
                own.ravel(),
                weakens,
                own.sum(axis=0)[row],
                shared_with_own * (weight == 2),  # three of those on two rows would close a cycle at any powers
                counts.sum(axis=(0, 2))[row],
                own[:, local_rows:].sum(axis=1)[component] // 2,
                places.sum(axis=1),
                shared_with_own,
            )
            best = np.lexsort((*crowding[::-1], ~is_allowed))[0]
            places[best, column] += 1
    counts.flags.writeable = False
    return counts
