"""The threshold of belief propagation on a code's ensemble, by density evolution."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from nbsc._channels.cells import cells_of
from nbsc._channels.channel import AwgnChannel, Channel, check_known
from nbsc._channels.family import Family, FamilyLike
from nbsc._channels.readout import symbol_kinds, symbol_matrix
from nbsc._codes.circulants import smallest_lift
from nbsc._codes.code import Code
from nbsc._codes.field import check_order
from nbsc._codes.labelling import label
from nbsc._codes.protograph import Protograph
from nbsc._errors import InputError
from nbsc._estimation.densities import BLOCK, Population, evolve_erasures, evolve_population
from nbsc._estimation.ensemble import ensemble_of, growth
from nbsc._estimation.limits import References
from nbsc._options import EFFORT, SEED
from nbsc._parallel import parallel_map
from nbsc._progress import progress
from nbsc._random import new_state
from nbsc._results import Result

MESSAGE_VALUES = 3e6  # numbers in all populations together, at effort 1
LEAST_POPULATION, MOST_VALUES = 128, 2e8
PROBES, ROUNDS, ERASURE_ROUNDS = 2, 5, 9  # each round tries two points, and so narrows the interval three times
ITERATIONS, ERASURE_ITERATIONS = 1000, 100_000
POOL = 1 << 16  # samples of the channel
LEAST_ERRORS = 30  # among those, at a threshold that the populations can tell


@dataclass(frozen=True)
class Threshold(Result):
    """The highest `rber` at which belief propagation decodes codes of this structure, as their circulants grow.

    Attributes:
        point: The wear, age, scale or Eb/N0 there.
        design_rate: 1 − checks / variables, over the share that is sent. Eb/N0 and `capacity_rber` go by it.
        ensemble: "protograph", or "degrees" for a large matrix without circulants.
    """

    kind = "threshold"
    rber: float | None
    point: dict[str, Any]
    capacity_rber: float | None
    design_rate: float
    ensemble: str
    channel: dict[str, Any]

    def as_dict(self) -> dict[str, Any]:
        """As JSON, in which the entries of `point` also stand beside the others."""
        return super().as_dict() | self.point


def threshold(
    code: Code | Protograph,
    channel: FamilyLike = "nlm",
    *,
    q: int | None = None,
    effort: float = 1.0,
    seed: int = 0,
    jobs: int | None = None,
) -> Threshold:
    """Find the noise below which decoding succeeds on ever larger lifts of the code's protograph, with random weights.

    Binary erasures follow the exact recursion x = ε·∏y, y = 1 − ∏(1 − x). On any other channel, each edge's density
    is a population of sampled messages, and `effort` multiplies its size. The result never passes the bound of
    stability. A matrix without circulants goes by its degrees, and is refused where those do not decide.

    Args:
        code: A code, or a protograph as it is.
        channel: As for `tolerance`. With retry, the last read counts.
        q: The field's order. By default it is the code's own, and 2 for a protograph.

    >>> round(threshold(Protograph([[3, 3]]), "bec").rber, 4)
    0.4294
    """
    effort, seed = EFFORT.check(effort), SEED.check(seed)
    if isinstance(code, Protograph):
        code = smallest_lift(code)
    if q not in (None, code.q):
        code = label(code, q=check_order(q))
    sent = int((~code.punctured).sum())
    data = code.variables - len(np.unique(code.rows))
    if data <= 0:
        raise InputError("the matrix has no fewer checks than variables, so its ensemble has no rate")
    references = References(sent * code.field.bits, min(data, sent) * code.field.bits, channel)
    family = references.family
    check_known(family.at(family.span[1]))
    ensemble = ensemble_of(code, seed)
    graph, punctured, shortened, _ = ensemble
    exact = family.kind.name == "bec" and code.q == 2
    size = max(int(effort * MESSAGE_VALUES / ensemble.edges / code.q) // BLOCK * BLOCK, LEAST_POPULATION)
    if not exact and size * ensemble.edges * code.q > MOST_VALUES:
        raise InputError(
            f"the populations would hold {size * ensemble.edges * code.q:.0e} numbers; the limit is {MOST_VALUES:.0e}"
        )

    def decodes(rber: float) -> bool:
        if exact:
            return evolve_erasures(graph, np.where(punctured, 1, rber) * (1 - shortened), ERASURE_ITERATIONS)
        pool = prior_samples(family, family.at(rber), code.q, np.random.default_rng(seed))
        messages = np.ones((ensemble.edges, code.q, size + BLOCK), np.float32)
        population = Population(graph, punctured, shortened, code.field.product, pool, messages)
        return evolve_population(population, ITERATIONS, new_state("threshold", seed))

    capacity = references.capacity_rber()
    stable = family.root(lambda channel: growth(ensemble, _overlap(family, channel, code)) - 1)
    low = family.span[0]
    ceiling = high = min(capacity or family.span[1], stable or family.span[1])
    rounds = ERASURE_ROUNDS if exact else ROUNDS
    with progress("threshold", rounds) as bar:
        while high > 2 * low and not decodes(high / 2):
            high /= 2
        low = max(low, high / 2)
        for _ in range(rounds):
            points = np.linspace(low, high, PROBES + 2).tolist()
            decoded = [*parallel_map(decodes, points[1:-1], jobs), False]
            low, high = points[decoded.index(False)], points[decoded.index(False) + 1]
            bar.update()

    rber: float | None = (low + high) / 2
    if high == ceiling == stable:
        rber = stable
    elif low == family.span[0] or high == family.span[1]:
        rber = None
    elif not exact and high * POOL * code.field.bits < LEAST_ERRORS:
        raise InputError(f"the threshold lies near RBER {high:.0e} or below, where {POOL:,} samples cannot tell it")
    true_rber, true_capacity = family.true_rber(rber), family.true_rber(capacity)
    return Threshold(true_rber, family.point(rber), true_capacity, family.rate, ensemble.name, family.described())


def _overlap(family: Family, channel: Channel, code: Code) -> float:
    """The Bhattacharyya overlap Σ √(W(y|x)·W(y|x + e)) of a symbol, as a mean over all x and all e but 0."""
    q, bits = code.q, code.field.bits
    if isinstance(channel, AwgnChannel):
        of_bit = np.exp(-1 / (2 * family.sigma(channel) ** 2))
        return float(np.expm1(bits * np.log1p(of_bit)) / (q - 1))
    cells = cells_of(channel, bits)
    roots = [np.sqrt(symbol_matrix(cells, -1, bits, kind)) for kind in range(symbol_kinds(cells, bits))]
    return float(np.mean([(root @ root.T)[~np.eye(q, dtype=bool)].mean() for root in roots]))


def prior_samples(family: Family, channel: Channel, q: int, generator: np.random.Generator) -> np.ndarray:
    """(q, POOL + BLOCK): the likelihoods of x + e, for random symbols x, in the channel's exact proportions."""
    from scipy.special import ndtri

    bits, marks = q.bit_length() - 1, (np.arange(POOL) + 0.5) / POOL
    if isinstance(channel, AwgnChannel):
        sigma = family.sigma(channel)
        llrs = 2 * (1 + sigma * np.array([generator.permutation(ndtri(marks)) for _ in range(bits)])) / sigma**2
        pool = np.exp(-(np.arange(q)[:, None] >> np.arange(bits) & 1) @ llrs)
    else:
        cells = cells_of(channel, bits)
        joint = np.hstack([symbol_matrix(cells, -1, bits, kind) for kind in range(symbol_kinds(cells, bits))])
        drawn = generator.permutation(np.searchsorted(np.cumsum(joint.ravel()), marks * joint.sum()))
        sent, outputs = np.divmod(drawn, joint.shape[1])
        pool = joint[sent ^ np.arange(q)[:, None], outputs]
    pool = pool / pool.sum(axis=0)
    return np.hstack([pool, pool[:, :BLOCK]]).astype(np.float32)
