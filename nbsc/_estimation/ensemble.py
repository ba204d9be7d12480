"""The small graph whose random lifts stand for a code in density evolution, and its bound of stability."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from nbsc._codes.circulants import circulant_sizes, circulants_of
from nbsc._codes.code import Code, Graph, graph_of_edges
from nbsc._errors import InputError, Message

DEGREE_NODES = 200  # variables of the graph that stands for a plain matrix's degrees
BAND = 0.6  # a matrix is a band if its columns span less than this share of the rows that random ones would
GROWTH_STEPS = 2000


class Ensemble(NamedTuple):
    """A `graph`, which may have double edges, and whether it is a "protograph" or has only the code's "degrees".

    Attributes:
        punctured: A flag for each variable.
        shortened: The share of each variable's copies that the decoder knows.
    """

    graph: Graph
    punctured: np.ndarray
    shortened: np.ndarray
    name: str

    @property
    def edges(self) -> int:
        return len(self.graph.edge_check)


def ensemble_of(code: Code, seed: int) -> Ensemble:
    if found := _of_coupling(code) or _of_circulants(code):
        return found
    if code.variables <= DEGREE_NODES:
        return Ensemble(code.graph, code.punctured, np.zeros(code.variables), "protograph")
    if cause := _why_degrees_fall_short(code):
        raise InputError(
            f"the matrix has {cause}, so its degrees do not decide its threshold, and it has no circulants that would; "
            "give it as a table of shifts or a code file"
        )
    small = _by_degrees(code, seed)
    return Ensemble(small.graph, small.punctured, np.zeros(small.variables), "degrees")


def _of_coupling(code: Code) -> Ensemble | None:
    """None unless it is punctured by whole circulants. If the replicas are alike and apart, one will do."""
    coupling = code.coupling
    if coupling is None:
        return None
    kept = coupling.is_kept.reshape(-1, coupling.p).sum(axis=1)
    unsent = np.bincount(np.flatnonzero(coupling.is_kept) // coupling.p, code.punctured, len(kept))
    if ((unsent > 0) & (unsent < kept)).any():
        return None
    edges, shape = coupling.circulants, (coupling.protograph.checks, len(kept))
    if code.repeating and not coupling.memory:
        shape = coupling.gamma, coupling.kappa
    inside, variables = edges.variable < shape[1], slice(shape[1])
    graph = graph_of_edges(shape, edges.check[inside], edges.variable[inside])
    return Ensemble(graph, unsent[variables] > 0, 1 - kept[variables] / coupling.p, "protograph")


def _of_circulants(code: Code) -> Ensemble | None:
    """The protograph of a plain matrix whose blocks are sums of circulants."""
    for size in circulant_sizes(code)[:-1]:
        found, unsent = circulants_of(code, size), code.punctured.reshape(-1, size)
        if found and (unsent == unsent[:, :1]).all():
            graph = graph_of_edges((code.checks // size, len(unsent)), found.row, found.column)
            return Ensemble(graph, unsent[:, 0].copy(), np.zeros(len(unsent)), "protograph")
    return None


def _why_degrees_fall_short(code: Code) -> Message | None:
    if code.punctured.any():
        return "punctured columns"
    degrees, start = code.degrees, code.graph.variable_start
    if degrees.min() < 2:
        return "columns of weight 1 or 0"
    spans = code.rows[start[1:] - 1] - code.rows[start[:-1]]
    random_spans = code.checks * (degrees - 1) / (degrees + 1)
    if spans.sum() < BAND * random_spans.sum():
        return "the band of a coupled chain"
    return None


def _by_degrees(code: Code, seed: int) -> Code:
    """A small graph with about the code's shares of degrees. Densities on it are those of its random lifts."""
    generator = np.random.default_rng(seed)
    checks = max(round(DEGREE_NODES * code.checks / code.variables), 4 * int(code.degrees.max()))
    count = round(checks * code.variables / code.checks)
    degrees = _quantiles(code.degrees, count)
    room = _quantiles(np.bincount(code.rows), checks).astype(float)
    rows, columns = [], []
    for column in generator.permutation(count).tolist():  # each variable joins the checks that have the most room left
        chosen = np.argsort(-room - generator.random(checks))[: degrees[column]]
        room[chosen] -= 1
        rows += chosen.tolist()
        columns += [column] * len(chosen)
    return Code.from_edges((checks, count), rows, columns)


def _quantiles(values: np.ndarray, count: int) -> np.ndarray:
    return np.sort(values)[((np.arange(count) + 0.5) * len(values) / count).astype(int)]


def growth(ensemble: Ensemble, overlap: float) -> float:
    """The factor by which a small doubt grows in an iteration. Decoding can succeed only if it is below 1.

    A check adds up its inputs' doubts, and a variable of degree 2 passes one on, times the channel's Bhattacharyya
    `overlap`, or whole if it is punctured. Heavier variables multiply doubts, so they play no part. This is the
    stability condition (Richardson and Urbanke, "Modern Coding Theory", Section 4.6), as a spectral radius.
    """
    checks, variables = ensemble.graph.edge_check, ensemble.graph.edge_variable
    degrees = np.diff(ensemble.graph.variable_start)
    never_certain = np.isin(checks, checks[(degrees[variables] == 1) & (ensemble.shortened[variables] < 1)])
    usable = (degrees == 2) & (np.bincount(variables, never_certain, len(degrees)) == 0)
    edges = np.flatnonzero(usable[variables])
    if not len(edges):
        return 0.0
    places = np.arange(len(edges))
    at_check = sparse.csr_array((np.ones(len(edges)), (checks[edges], places)))
    factors = (np.where(ensemble.punctured, 1, overlap) * (1 - ensemble.shortened))[variables[edges]]

    doubts, rate = np.ones(len(edges)), 0.0
    for _ in range(GROWTH_STEPS):
        from_checks = np.maximum(at_check.T @ (at_check @ doubts) - doubts, 0)
        passed_on = factors * from_checks[places ^ 1]  # a variable's two edges are neighbours
        rate = passed_on.sum() / doubts.sum()
        if not rate:
            break
        doubts = (doubts + passed_on / rate) / 2  # the mean keeps a periodic graph from oscillating
    return float(rate)
