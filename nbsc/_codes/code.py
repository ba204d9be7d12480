"""A code: a sparse parity-check matrix over GF(q), with its coupled structure where it has one."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, fields
from dataclasses import field as dataclass_field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nbsc._codes.coupling import Chain, Coupling
from nbsc._codes.field import Field, field
from nbsc._codes.tables import check_entries, check_size, frozen, integer_table
from nbsc._errors import InputError, Message, whole_number


class Graph(NamedTuple):
    """The Tanner graph for kernels. Edges are numbered by variable, and then by check.

    Variable v has the edges variable_start[v] to variable_start[v + 1]. Check c has the places check_start[c] to
    check_start[c + 1] of `check_edges` and `check_variables`. In an absorbing set, a variable may have up to
    `tolerance[v]` unsatisfied checks.
    """

    variable_start: np.ndarray
    edge_check: np.ndarray
    edge_variable: np.ndarray
    check_start: np.ndarray
    check_edges: np.ndarray
    check_variables: np.ndarray
    tolerance: np.ndarray


@dataclass(frozen=True, eq=False, repr=False)
class Code:
    """A parity-check matrix. Make one with `from_matrix`, `from_edges`, `from_coupling`, `design` or `read_code`.

    `rows`, `columns` and `weights` list the non-zero entries, sorted by column and then by row. `punctured` marks the
    symbols that are not sent, and `origin` says how the code was made. The arrays are read-only: change a code with
    `dataclasses.replace`.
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

    def __post_init__(self) -> None:
        weights = np.asarray(self.weights)
        if not weights.shape == np.shape(self.rows) == np.shape(self.columns):
            raise InputError(f"the code has {np.size(self.rows):,} edges, and weights has the shape {weights.shape}")
        if np.shape(self.punctured) != (self.variables,):
            raise InputError(f"punctured must hold a flag for each of the {self.variables:,} variables")
        check_entries("weights", weights, 1, self.q - 1)
        for name, kind in (("rows", np.int32), ("columns", np.int32), ("weights", np.uint8), ("punctured", bool)):
            object.__setattr__(self, name, frozen(np.array(getattr(self, name), kind)))
        if self.coupling and not all(map(np.array_equal, self.coupling.sorted_edges[:2], (self.rows, self.columns))):
            object.__setattr__(self, "coupling", None)  # it describes another graph

    def __reduce__(self) -> tuple[Any, ...]:
        return Code, tuple(getattr(self, each.name) for each in fields(self))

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
        """A code of `shape` (checks, variables) from its 0-based entries. `punctured` lists columns.

        Args:
            rows, columns, weights: One of each for every entry. The weights are 1 by default.
            q, polynomial: The field.
        """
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
            matrix = integer_table(Message("the matrix"), dense.astype(np.uint8) if dense.dtype == bool else dense, 2)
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
        """Label the block matrix and couple it. `weights[i][j][x]` defaults to random ones, drawn from `seed`.

        Args:
            q, polynomial: The field.
            weights: With Lκ columns, each replica has its own. Without the last index, there is one for each circulant.
        """
        gf = field(q, polynomial)
        if weights is None:
            weights = random_weights((*coupling.powers.shape, coupling.p), gf.q, seed)
        table = _weight_table(coupling, weights)
        places = coupling.places(table.shape[1])
        is_used = np.zeros(table.shape, bool)
        is_used.ravel()[places] = True
        check_entries("weights", np.where(is_used, table, 1), 1, gf.q - 1)
        rows, columns, _ = coupling.sorted_edges
        labels, sent = table.ravel()[places], np.zeros(coupling.variables, bool)
        return cls(coupling.checks, coupling.variables, rows, columns, labels, gf.q, gf.polynomial, sent, coupling)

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
        """H·word: of shape (M,) for one word, or (frames, M) for `words` of shape (frames, N)."""
        symbols, graph = symbol_array("words", words, self.variables, self.q), self.graph
        terms = self.field.product[self.weights[graph.check_edges], symbols[..., graph.check_variables]]
        used = np.flatnonzero(np.diff(graph.check_start))
        result = np.zeros((*symbols.shape[:-1], self.checks), np.uint8)
        result[..., used] = np.bitwise_xor.reduceat(terms, graph.check_start[used], axis=-1)
        return result

    @property
    def field(self) -> Field:
        return field(self.q, self.polynomial)

    @cached_property
    def repeating(self) -> Coupling | None:
        """The coupling, if graph, weights and puncturing are the same in every replica."""
        coupling = self.coupling
        if coupling is None or not coupling.repeats:
            return None
        unsent = self.punctured.reshape(coupling.length, -1)
        has_one_table = block_weights(self, coupling).shape[1] == coupling.kappa
        return coupling if has_one_table and (unsent == unsent[0]).all() else None

    @property
    def chain(self) -> Chain:
        return self.repeating.chain if self.repeating else Chain(self.variables, 1, False)

    @property
    def free_weights(self) -> int:
        """The weights of one replica, which the others repeat."""
        return self.edges // self.chain.replicas

    @cached_property
    def repeated_edges(self) -> np.ndarray:
        """For each edge, the edge of the first replica whose weight it repeats."""
        if self.repeating is None:
            return np.arange(self.edges)
        places = self.repeating.places(self.repeating.kappa)
        first = np.zeros(places.max() + 1, np.int64)
        first[places[: self.free_weights]] = np.arange(self.free_weights)
        return first[places]

    @cached_property
    def has_circulant_weights(self) -> bool:
        """Whether it is made of circulants, each of which has one weight on all its edges."""
        if self.coupling is None or self.coupling.p == 1:
            return False
        circulants = self.coupling.sorted_edges.circulant
        weights = np.zeros(circulants.max() + 1, np.uint8)
        weights[circulants] = self.weights
        return bool((weights[circulants] == self.weights).all())

    @property
    def degrees(self) -> np.ndarray:
        """The number of checks of each variable."""
        return np.diff(self.graph.variable_start)

    @staticmethod
    def tolerance_of(degrees: np.ndarray) -> np.ndarray:
        """A variable of a GAST has more satisfied checks than unsatisfied ones."""
        return (degrees - 1) // 2

    @cached_property
    def graph(self) -> Graph:
        graph = graph_of_edges((self.checks, self.variables), self.rows, self.columns)
        return graph._replace(tolerance=frozen(self.tolerance_of(np.diff(graph.variable_start))))


def graph_of_edges(shape: tuple[int, int], rows: np.ndarray, columns: np.ndarray) -> Graph:
    """That of so many checks and variables, with no tolerance. The edges are in their order, and may be double."""
    rows, columns = np.asarray(rows, np.int32), np.asarray(columns, np.int32)
    by_check = np.argsort(rows, kind="stable").astype(np.int32)
    variable_start = np.searchsorted(columns, np.arange(shape[1] + 1)).astype(np.int32)
    check_start = np.searchsorted(rows[by_check], np.arange(shape[0] + 1)).astype(np.int32)
    arrays = (variable_start, rows, columns, check_start, by_check, columns[by_check], np.zeros(shape[1], np.int32))
    return Graph(*map(frozen, arrays))


def random_weights(shape: tuple[int, ...], q: int, seed: int) -> np.ndarray:
    """Code files may hold only a seed, so this uses the raw stream, which is the same in every NumPy release."""
    raw = np.random.PCG64(whole_number("seed", seed, 0)).random_raw(shape)
    return (raw % np.uint64(q - 1)).astype(np.int64) + 1


def _weight_table(coupling: Coupling, weights: ArrayLike) -> np.ndarray:
    """[i, j, x], from that or from one weight for each circulant."""
    table = integer_table("weights", weights, 2, 3)
    if table.ndim == 2:
        table = np.repeat(table[..., None], coupling.p, axis=2)
    shape = (*coupling.partition.shape, coupling.p)
    if table.shape not in (shape, (shape[0], coupling.protograph.variables, coupling.p)):
        raise InputError(f"weights must have the shape γ×κ×p = {shape}, not {np.shape(weights)}")
    return table


def block_weights(code: Code, coupling: Coupling) -> np.ndarray:
    """The γ×κ×p weights that every replica repeats, or else those of all Lκ columns. They are 0 where no edge is."""
    for columns in (coupling.kappa, coupling.protograph.variables):
        table, places = np.zeros((len(coupling.partition), columns, coupling.p), np.uint8), coupling.places(columns)
        table.ravel()[places] = code.weights
        if (table.ravel()[places] == code.weights).all():
            break
    return table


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
