"""The small graph whose random lifts stand for a code in density evolution, and its bound of stability."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from nbsc._codes.circulants import circulant_sizes
from nbsc._codes.code import Code
from nbsc._codes.coupling import Coupling
from nbsc._errors import InputError, Message

DEGREE_NODES = 200  # variables of the graph that stands for a plain matrix's degrees
BAND = 0.6  # a matrix is a band if its columns span less than this share of the rows that random ones would
GROWTH_STEPS = 2000


class Ensemble(NamedTuple):
    """A binary `graph`, and whether it is a "protograph" or has only the code's "degrees"."""

    graph: Code
    name: str


def ensemble_of(code: Code, seed: int) -> Ensemble:
    if graph := _of_coupling(code) or _of_circulants(code):
        return Ensemble(graph, "protograph")
    if code.variables <= DEGREE_NODES:
        return Ensemble(code, "protograph")
    if cause := _why_degrees_fall_short(code):
        raise InputError(
            f"the matrix has {cause}, so its degrees do not decide its threshold, and it has no circulants that would; "
            "give it as a table of shifts or a code file"
        )
    return Ensemble(_by_degrees(code, seed), "degrees")


def _of_coupling(code: Code) -> Code | None:
    """The code with circulants of size 1, if it is punctured by whole ones. Without memory, one replica will do."""
    own = code.coupling
    if own is None:
        return None
    unsent = code.punctured.reshape(own.length, own.kappa, own.p)
    if not (unsent == unsent[:1, :, :1]).all():
        return None
    length = own.length if own.memory else 1
    graph = Code.from_coupling(Coupling(own.partition, np.minimum(own.powers, 0), 1, length, own.tail_biting))
    punctured = np.flatnonzero(code.punctured[:: own.p][: graph.variables])
    return Code.from_edges((graph.checks, graph.variables), graph.rows, graph.columns, punctured=punctured)


def _of_circulants(code: Code) -> Code | None:
    """The protograph of a matrix whose blocks are sums of circulants, lifted just enough to part its double edges."""
    rows, columns = code.rows.astype(np.int64), code.columns.astype(np.int64)
    for size in circulant_sizes(code)[:-1]:
        unsent = code.punctured.reshape(-1, size)
        circulants = np.column_stack([rows // size, columns // size, (columns - rows) % size])
        circulants = np.unique(circulants, axis=0)
        if len(circulants) * size != code.edges or not (unsent == unsent[:, :1]).all():
            continue
        blocks, counts = np.unique(circulants[:, :2], axis=0, return_counts=True)
        lift = int(counts.max())
        edges = [
            (row * lift + place, column * lift + (place + shift) % lift)
            for (row, column), count in zip(blocks.tolist(), counts.tolist(), strict=True)
            for shift in range(count)
            for place in range(lift)
        ]
        shape = code.checks // size * lift, code.variables // size * lift
        return Code.from_edges(shape, *np.transpose(edges), punctured=np.flatnonzero(np.repeat(unsent[:, 0], lift)))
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


def growth(graph: Code, overlap: float) -> float:
    """The factor by which a small doubt grows in an iteration. Decoding can succeed only if it is below 1.

    A check adds up its inputs' doubts, and a variable of degree 2 passes one on, times the channel's Bhattacharyya
    `overlap`, or whole if it is punctured. Heavier variables multiply doubts, so they play no part. This is the
    stability condition (Richardson and Urbanke, "Modern Coding Theory", Section 4.6), as a spectral radius.
    """
    degrees = graph.degrees
    never_certain = np.isin(graph.rows, graph.rows[degrees[graph.columns] == 1])
    usable = (degrees == 2) & (np.bincount(graph.columns, never_certain, graph.variables) == 0)
    edges = np.flatnonzero(usable[graph.columns])
    if not len(edges):
        return 0.0
    places = np.arange(len(edges))
    at_check = sparse.csr_array((np.ones(len(edges)), (graph.rows[edges], places)))
    factors = np.where(graph.punctured[graph.columns[edges]], 1, overlap)

    doubts, rate = np.ones(len(edges)), 0.0
    for _ in range(GROWTH_STEPS):
        from_checks = np.maximum(at_check.T @ (at_check @ doubts) - doubts, 0)
        passed_on = factors * from_checks[places ^ 1]  # a variable's two edges are neighbours
        rate = passed_on.sum() / doubts.sum()
        if not rate:
            break
        doubts = (doubts + passed_on / rate) / 2  # the mean keeps a periodic graph from oscillating
    return float(rate)
