"""The WCM framework for one set, written plainly, with galois for the null spaces."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import combinations, product
from math import comb
from typing import Any

import numpy as np

from nbsc._codes.code import Code, galois_field, symbol_array
from nbsc._errors import InputError, Message, whole_number

MAX_SET_SIZE = 32
Change = tuple[int, int, int]


class AbsorbingSet:
    """The subgraph that some `variables` of a code induce: its `checks`, and its labelled `matrix`.

    `variables`, and with them the columns of `matrix` and of each WCM, are sorted. Values that you pass go with the
    variables in the order in which you gave those.

    >>> ring = AbsorbingSet(Code.from_matrix([[1, 2, 0], [0, 1, 3], [1, 0, 1]], q=4), [0, 1, 2])
    >>> ring.shape, ring.b
    ((3, 0, 3, 0), 0)
    """

    def __init__(self, code: Code, variables: Sequence[int]) -> None:
        given = dict.fromkeys(
            whole_number(Message("a variable"), variable, 0, code.variables - 1) for variable in variables
        )
        self.variables, self._order = sorted(given), np.argsort(list(given))
        whole_number(Message("the size of a set"), len(self.variables), 1, MAX_SET_SIZE)
        start = code.graph.variable_start
        edges = np.concatenate([np.arange(start[variable], start[variable + 1]) for variable in self.variables])
        self.checks, rows = np.unique(code.rows[edges], return_inverse=True)
        self.matrix = np.zeros((len(self.checks), len(self.variables)), np.uint8)
        self.matrix[rows, np.searchsorted(self.variables, code.columns[edges])] = code.weights[edges]
        self.code = code
        self._joins = (self.matrix != 0).astype(int)
        self._degrees = self._joins.sum(axis=1)
        self._tolerance = (self._joins.sum(axis=0) - 1) // 2
        self._lonely = self._joins[self._degrees == 1].sum(axis=0)

    @property
    def shape(self) -> tuple[int, int, int, int]:
        """(a, d1, d2, d3)."""
        degrees = self._degrees
        return len(self.variables), int((degrees == 1).sum()), int((degrees == 2).sum()), int((degrees > 2).sum())

    @property
    def is_ugast(self) -> bool:
        """Definition 2."""
        return self.shape[2] > self.shape[3] and bool((self._lonely <= self._tolerance).all())

    def unsatisfied_with(self, values: Sequence[int] | np.ndarray, *, ties: bool = False) -> int | None:
        """b if these non-zero values of the variables make the set a GAST by Definition 1, otherwise None.

        With `ties`, a variable may have as many unsatisfied checks as satisfied ones, as in an oscillating set.
        """
        ordered = symbol_array("values", values, len(self.variables), self.code.q)[self._order]
        unsatisfied = np.bitwise_xor.reduce(self.code.field.product[self.matrix, ordered], axis=1) != 0
        tolerance = self._joins.sum(axis=0) // 2 if ties else self._tolerance
        within = (self._joins[unsatisfied].sum(axis=0) <= tolerance).all() and (self._degrees[unsatisfied] <= 2).all()
        return int(unsatisfied.sum()) if self.shape[2] > self.shape[3] and within and ordered.all() else None

    def _admissible(self, chosen: tuple[int, ...] = ()) -> Iterator[tuple[tuple[int, ...], bool]]:
        """The sets of degree-2 checks that may be unsatisfied together, and whether each is maximal."""
        full = self._lonely + self._joins[list(chosen)].sum(axis=0) >= self._tolerance
        further = set(np.flatnonzero((self._degrees == 2) & ~self._joins[:, full].any(axis=1)).tolist()) - set(chosen)
        yield chosen, not further
        for row in sorted(further):
            if row > max(chosen, default=-1):
                yield from self._admissible((*chosen, row))

    def _without(self, rows: tuple[int, ...]) -> np.ndarray:
        return self.matrix[np.setdiff1d(np.flatnonzero(self._degrees > 1), rows)]

    def wcms(self) -> list[np.ndarray]:
        """The weight consistency matrices: `matrix` without the degree-1 rows and one maximal admissible set."""
        return [self._without(rows) for rows, maximal in self._admissible() if maximal] if self.is_ugast else []

    def full_null_vector(self, wcm: np.ndarray) -> np.ndarray | None:
        """The null-space test: a null vector without a zero entry, in the order of `variables`; or None."""
        field = galois_field(self.code.q, self.code.polynomial)
        basis = field(np.vstack([wcm, np.zeros((1, wcm.shape[1]), np.uint8)])).null_space()
        return _without_zero(np.array(basis), np.zeros(wcm.shape[1], np.uint8), self.code.field.product)

    @property
    def is_gast(self) -> bool:
        """Whether some WCM passes the null-space test."""
        return any(self.full_null_vector(wcm) is not None for wcm in self.wcms())

    @cached_property
    def _fewest_unsatisfied(self) -> list[tuple[int, ...]]:
        found: list[tuple[int, ...]] = []
        if not self.is_gast:
            return found
        for rows in sorted((rows for rows, _ in self._admissible()), key=len):
            if found and len(rows) > len(found[0]):
                break
            if self.full_null_vector(self._without(rows)) is not None:
                found.append(rows)
        return found

    @property
    def b(self) -> int | None:
        """The smallest number of unsatisfied checks with which the set is a GAST, or None."""
        return self.shape[1] + len(self._fewest_unsatisfied[0]) if self._fewest_unsatisfied else None

    @property
    def e_mu(self) -> int:
        """E_mu = g − d1,vm + 1, the topological bound on the weight changes that remove the set."""
        return int((self._tolerance - self._lonely).min()) + 1

    @property
    def e_gast_min(self) -> int:
        """E_GAST,min = g − b_vm + 1, where b_vm is the most unsatisfied checks on one variable at the smallest b."""
        if not self._fewest_unsatisfied:
            raise InputError("the set is no GAST, so there is nothing to remove")
        room = self._tolerance - self._lonely
        return min(int((room - self._joins[list(rows)].sum(axis=0)).min()) + 1 for rows in self._fewest_unsatisfied)

    @property
    def _weakest(self) -> np.ndarray:
        return np.flatnonzero(self._tolerance - self._lonely + 1 == self.e_mu)

    def candidate_count(self) -> int:
        """S_mu by Theorem 2, which assumes a regular code without 4-cycles and a GAST with b = d1."""
        weakest, q, gamma = self._weakest, self.code.q, int(self._joins[:, 0].sum())
        if not self.is_ugast or (self._joins.sum(axis=0) != gamma).any():
            raise InputError("Theorem 2 needs a UGAST whose variables have one degree")
        if self._joins[self._degrees > 2][:, weakest].any():
            raise InputError("Theorem 2 needs the variables with the most degree-1 checks to have none above degree 2")
        if self.e_mu > 1:
            return len(weakest) * comb(gamma - int(self._lonely.max()), self.e_mu) * (2 * (q - 2)) ** self.e_mu
        shared = int((self._joins[:, weakest].sum(axis=1) == 2).sum())
        return (len(weakest) * ((gamma + 2) // 2) - shared) * 2 * (q - 2)

    def candidates(self) -> Iterator[tuple[Change, ...]]:
        """Each set of E_mu weight changes that Theorem 2 counts, as (check, variable, new weight) triples."""
        groups: Counter[Any] = Counter()
        for column in self._weakest:
            groups.update(combinations(np.flatnonzero((self._degrees == 2) & (self._joins[:, column] == 1)), self.e_mu))
        for rows in groups:
            yield from product(*map(self._changes_of, rows))

    def _changes_of(self, row: int) -> list[Change]:
        return [
            (int(self.checks[row]), self.variables[column], weight)
            for column in np.flatnonzero(self.matrix[row])
            for weight in range(1, self.code.q)
            if weight != self.matrix[row, column]
        ]


def _without_zero(basis: np.ndarray, vector: np.ndarray, multiply: np.ndarray) -> np.ndarray | None:
    """Add multiples of the basis vectors, giving up as soon as an entry is zero for good."""
    if ((vector == 0) & ~basis.any(axis=0)).any():
        return None
    if not len(basis):
        return vector
    factors = range(1, len(multiply)) if vector.any() else [1]  # the first only scales the whole vector
    for factor in factors:  # an echelon basis needs every factor non-zero
        found = _without_zero(basis[1:], vector ^ multiply[factor, basis[0]], multiply)
        if found is not None:
            return found
    return None
