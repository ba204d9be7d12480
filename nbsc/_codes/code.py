"""A code: a sparse parity-check matrix over GF(q), with its coupled structure where it has one."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from dataclasses import field as dataclass_field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nbsc._codes.coupling import Coupling, check_entries, check_size, integer_table
from nbsc._codes.field import Field, field
from nbsc._errors import InputError, whole_number


class Graph(NamedTuple):
    """The Tanner graph for kernels. Variable v has the edges variable_start[v] to variable_start[v + 1]."""

    variable_start: np.ndarray
    edge_check: np.ndarray
    edge_variable: np.ndarray
    check_start: np.ndarray
    check_edges: np.ndarray
    check_variables: np.ndarray


@dataclass(frozen=True, eq=False, repr=False)
class Code:
    """A parity-check matrix. Make one with `from_matrix`, `from_edges`, `from_coupling`, `design` or `read_code`.

    `rows`, `columns` and `weights` list the non-zero entries, sorted by column and then by row. `punctured` marks the
    symbols that are not sent, and `origin` says how the code was made.
    """

    checks: int
    variables: int
    rows: np.ndarray
    columns: np.ndarray
    weights: np.ndarray
    q: int
    polynomial: int
    punctured: np.ndarray
    coupling: Coupling | None = None
    origin: Mapping[str, Any] = dataclass_field(default_factory=dict)

    @classmethod
    def from_edges(
        cls,
        shape: tuple[int, int],
        rows: ArrayLike,
        columns: ArrayLike,
        weights: ArrayLike | None = None,
        *,
        q: int = 2,
        polynomial: int | None = None,
        punctured: ArrayLike = (),
    ) -> "Code":
        """A code of `shape` (checks, variables) from its 0-based entries. `punctured` lists columns."""
        gf = field(q, polynomial)
        checks, variables = map(int, shape)
        check_size(variables, checks, np.size(rows))
        if np.size(rows) == 0:
            raise InputError("the matrix has no non-zero entry")
        row, column = integer_table("rows", rows, 1), integer_table("columns", columns, 1)
        weight = np.ones_like(row) if weights is None else integer_table("weights", weights, 1)
        if not len(row) == len(column) == len(weight):
            raise InputError(f"{len(row)} rows, {len(column)} columns and {len(weight)} weights do not pair up")
        check_entries("rows", row, 0, checks - 1)
        check_entries("columns", column, 0, variables - 1)
        check_entries("weights", weight, 1, gf.q - 1)
        order = np.argsort(column * checks + row)
        row, column = row[order].astype(np.int32), column[order].astype(np.int32)
        repeated = np.flatnonzero((np.diff(row) == 0) & (np.diff(column) == 0))
        if len(repeated):
            raise InputError(f"the edge in row {row[repeated[0]]} and column {column[repeated[0]]} is repeated")
        unsent = np.zeros(variables, bool)
        if np.size(punctured):
            listed = integer_table("punctured", punctured, 1)
            check_entries("punctured", listed, 0, variables - 1)
            unsent[listed] = True
        if unsent.all():
            raise InputError("every symbol is punctured")
        return cls(checks, variables, row, column, weight[order].astype(np.uint8), gf.q, gf.polynomial, unsent)

    @classmethod
    def from_matrix(cls, matrix: Any, *, q: int | None = None, polynomial: int | None = None) -> "Code":
        """A code from a NumPy array, a SciPy sparse matrix or a galois array, which brings its own field.

        >>> Code.from_matrix([[1, 2, 0], [0, 3, 1]], q=4)
        <Code 2×3 over GF(4), 4 edges>
        """
        from scipy import sparse

        if hasattr(type(matrix), "irreducible_poly"):
            q, polynomial = type(matrix).order, int(type(matrix).irreducible_poly)
        if not sparse.issparse(matrix):
            dense = np.asarray(matrix)
            matrix = integer_table("the matrix", dense.astype(np.uint8) if dense.dtype == bool else dense, 2)
        entries = sparse.coo_array(matrix, copy=True)
        entries.eliminate_zeros()
        if q is None and (entries.data != 1).any():
            raise InputError("the matrix has entries other than 0 and 1: give q")
        return cls.from_edges(
            entries.shape, entries.row, entries.col, entries.data * 1, q=q or 2, polynomial=polynomial
        )

    @classmethod
    def from_coupling(
        cls,
        coupling: Coupling,
        *,
        q: int = 2,
        polynomial: int | None = None,
        weights: ArrayLike | None = None,
        seed: int = 0,
    ) -> "Code":
        """Label the block matrix and couple it. `weights[i][j][x]` defaults to random ones, drawn from `seed`."""
        gf = field(q, polynomial)
        shape = (coupling.gamma, coupling.kappa, coupling.p)
        block = random_weights(shape, gf.q, seed) if weights is None else integer_table("weights", weights, 3)
        if block.shape != shape:
            raise InputError(f"weights must have the shape γ×κ×p = {shape}, not {block.shape}")
        check_entries("weights", block, 1, gf.q - 1)
        rows, columns = coupling.edges()
        labels = np.broadcast_to(block, rows.shape)
        size = (coupling.checks, coupling.variables)
        code = cls.from_edges(size, rows.ravel(), columns.ravel(), labels.ravel(), q=gf.q, polynomial=gf.polynomial)
        return replace(code, coupling=coupling)

    def __repr__(self) -> str:
        return f"<Code {self.checks}×{self.variables} over GF({self.q}), {self.edges} edges>"

    def __eq__(self, other: object) -> bool:
        """Codes are equal when their matrices, fields and puncturing are."""
        return isinstance(other, Code) and self.digest == other.digest

    def __hash__(self) -> int:
        return hash(self.digest)

    @property
    def edges(self) -> int:
        return len(self.rows)

    @cached_property
    def digest(self) -> str:
        """A hash of the matrix, the field and the puncturing."""
        arrays = (self.rows.astype("<i4"), self.columns.astype("<i4"), self.weights, self.punctured)
        header = f"{self.checks} {self.variables} {self.q} {self.polynomial}".encode()
        return hashlib.sha256(header + b"".join(array.tobytes() for array in arrays)).hexdigest()[:20]

    def to_sparse(self) -> Any:
        """The matrix as a `scipy.sparse.csr_array` of field elements."""
        from scipy import sparse

        return sparse.csr_array((self.weights, (self.rows, self.columns)), shape=(self.checks, self.variables))

    def to_galois(self) -> Any:
        """The dense matrix as a galois array over the code's own polynomial."""
        return galois_field(self.q, self.polynomial)(self.to_sparse().toarray())

    def syndrome(self, words: ArrayLike) -> np.ndarray:
        """H·word for one word or for each row of `words`."""
        symbols = symbol_array("words", words, self.variables, self.q)
        result = np.zeros((self.checks, *symbols.shape[:-1]), np.uint8)
        np.bitwise_xor.at(result, self.rows, self._field.product[self.weights, symbols[..., self.columns]].T)
        return result.T

    @property
    def _field(self) -> Field:
        return field(self.q, self.polynomial)

    @property
    def _replicas(self) -> int:
        """Variables, edges and weights repeat this many times, each in equal consecutive blocks."""
        return self.coupling.length if self.coupling else 1

    @cached_property
    def _graph(self) -> Graph:
        by_check = np.argsort(self.rows, kind="stable").astype(np.int32)
        variable_start = np.searchsorted(self.columns, np.arange(self.variables + 1)).astype(np.int32)
        check_start = np.searchsorted(self.rows[by_check], np.arange(self.checks + 1)).astype(np.int32)
        return Graph(variable_start, self.rows, self.columns, check_start, by_check, self.columns[by_check])


def random_weights(shape: tuple[int, ...], q: int, seed: int) -> np.ndarray:
    """Code files may hold only a seed, so this uses the raw stream, which is the same in every NumPy release."""
    raw = np.random.PCG64(whole_number("seed", seed, 0)).random_raw(shape)
    return (raw % np.uint64(q - 1)).astype(np.int64) + 1


def block_weights(code: Code, coupling: Coupling) -> np.ndarray:
    """The γ×κ×p weights that every replica repeats."""
    rows, columns = (index[0] for index in coupling.edges())
    keys = code.columns.astype(np.int64) * code.checks + code.rows
    return code.weights[np.searchsorted(keys, columns * code.checks + rows)]


def symbol_array(name: str, values: ArrayLike, width: int, q: int) -> np.ndarray:
    """One word or a table of words, as bytes."""
    symbols = np.asarray(values)
    if symbols.ndim not in (1, 2) or symbols.shape[-1] != width:
        raise InputError(f"{name} must have the shape ({width},) or (frames, {width}), not {symbols.shape}")
    if symbols.size and (symbols.dtype.kind not in "iub" or symbols.min() < 0 or symbols.max() >= q):
        raise InputError(f"{name} must hold integers from 0 to {q - 1}")
    return np.array(symbols, np.uint8, order="C")


def galois_field(q: int, polynomial: int) -> Any:
    """The galois class of a field. Importing galois takes seconds, so nothing on a hot path calls this."""
    import galois

    return galois.GF(2) if q == 2 else galois.GF(q, irreducible_poly=polynomial)
