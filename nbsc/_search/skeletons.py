"""The sizes of protograph and circulant that fit a requirement, whatever the columns' weights are."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from nbsc._codes.protograph import count_checks
from nbsc._decoding.settings import ChainShape
from nbsc._design.kinds import MAX_P
from nbsc._search.kinds import BLOCK, COUPLED, LOCAL
from nbsc._search.terms import SearchTerms

# Of each range, the search takes the number that leaves the least parity unused.
BLOCK_ROWS = range(4, 7), range(7, 10), range(10, 14)
CHAIN_ROWS, CHAIN_LENGTHS = range(3, 7), (range(3, 6), range(6, 11), range(11, 21))
WINDOWED_LENGTHS = range(21, 41)  # only a window's small memory makes up for so many ends
RING_ROWS = range(4, 6), range(8, 10)
FEWEST_ROWS, MOST_ROWS = 2, 64  # for a given p
LOCAL_SHARE, FEWEST_SECTORS, MOST_SECTORS = 0.75, 2, 16
LEAST_FIT = 0.75  # of the parity that the requirement allows
MOST_COLUMNS = 4000  # of a whole protograph


@dataclass(frozen=True)
class Skeleton:
    """A protograph of `rows` by `columns` in each of `length` replicas, with circulants of size `p`, over GF(`q`).

    A coupled code is a chain of memory 1. A local code is a ring of sectors, whose other rows meet all of them.

    Attributes:
        cut_rows, local_rows: As for `design`.
    """

    family: str
    q: int
    rows: int
    columns: int
    length: int
    cut_rows: int
    local_rows: int
    p: int

    @property
    def symbol_bits(self) -> int:
        return self.q.bit_length() - 1

    @property
    def chain(self) -> ChainShape:
        return _chain_of(self.family, self.length)

    @property
    def checks(self) -> int:
        return self.p * _rows_in_all(self.family, self.rows, self.length, self.cut_rows)

    def variables(self, terms: SearchTerms) -> int:
        """Those that are left after shortening, if no check depends on others."""
        return data_symbols(terms, self.q) + self.checks

    def shortened(self, terms: SearchTerms) -> int:
        return self.length * self.columns * self.p - self.variables(terms)

    def fit(self, terms: SearchTerms) -> float:
        """The share of the parity bits allowed that it uses."""
        return self.checks * self.symbol_bits / (terms.max_bits - terms.data_bits)


def data_symbols(terms: SearchTerms, q: int) -> int:
    return -(-terms.data_bits // (q.bit_length() - 1))


def _chain_of(family: str, length: int) -> ChainShape:
    if family == COUPLED:
        return ChainShape(1, length, tail_biting=False)
    return ChainShape(length - 1, length, tail_biting=family == LOCAL)


def _rows_in_all(family: str, rows: int, length: int, cut_rows: int) -> int:
    chain = _chain_of(family, length)
    return count_checks(rows, chain.memory, length, cut_rows, tail_biting=chain.tail_biting)


def skeletons_of(terms: SearchTerms) -> list[Skeleton]:
    """A few for each field and family."""
    found = []
    for q, family in product(terms.fields, terms.families):
        for group in _groups(terms, family):
            fitting = list(filter(None, (_skeleton(terms, family, q, *structure) for structure in group)))
            if fitting:
                found.append(max(fitting, key=lambda each: (each.checks, -each.shortened(terms))))
    return found


def _groups(terms: SearchTerms, family: str) -> Iterator[list[tuple[int, int, int]]]:
    """Groups of like structures, each of which is its rows, its length and its cut rows."""
    if family == BLOCK:
        for some in _row_ranges(terms, BLOCK_ROWS, 1):
            yield [(rows, 1, 0) for rows in some]
    elif family == LOCAL:
        sectors = min(max(round(terms.data_bits / terms.sector_bits), FEWEST_SECTORS), MOST_SECTORS)
        for some in _row_ranges(terms, RING_ROWS, sectors):
            yield [(rows, sectors, 0) for rows in some]
    else:
        for lengths in (*CHAIN_LENGTHS, WINDOWED_LENGTHS) if terms.decoder.window else CHAIN_LENGTHS:
            sizes = list(product(*_row_ranges(terms, [CHAIN_ROWS], lengths[0]), lengths))
            yield [(rows, length, 0) for rows, length in sizes]
            yield [(rows, length, cut) for rows, length in sizes for cut in range(1, rows // 2 + 1)]


def _row_ranges(terms: SearchTerms, usual: Sequence[range], length: int) -> Sequence[range]:
    """With a given p, any number of rows may be the one that fits."""
    if not terms.p:
        return usual
    most = (terms.max_bits - terms.data_bits) // (terms.p * length)
    return [range(FEWEST_ROWS, min(most, MOST_ROWS) + 1)]


def _skeleton(terms: SearchTerms, family: str, q: int, rows: int, length: int, cut_rows: int) -> Skeleton | None:
    """The one with the most checks that the requirement allows, if it is of use.

    Args:
        rows, length, cut_rows: As in `Skeleton`.
    """
    data, rows_in_all = data_symbols(terms, q), _rows_in_all(family, rows, length, cut_rows)
    parity = terms.max_bits // (q.bit_length() - 1) - data
    p = terms.p or min(parity // rows_in_all, MAX_P)
    if p < 1 or not LEAST_FIT * parity <= rows_in_all * p <= parity:
        return None
    columns = -(-(data + rows_in_all * p) // (length * p))
    if length * columns > MOST_COLUMNS:
        return None
    local_rows = int(LOCAL_SHARE * rows) if family == LOCAL else 0
    return Skeleton(family, q, rows, columns, length, cut_rows, local_rows, p)
