"""The design methods and objectives, and the options of a design. Imports nothing heavy."""

from dataclasses import dataclass

from nbsc._options import CANDIDATES, EFFORT, SEED, Option

MAX_KAPPA, MAX_P, MAX_DESIGN_MEMORY = 128, 4096, 24


@dataclass(frozen=True)
class DesignMethod:
    """A way to choose the partition and the powers.

    Attributes:
        builder: `module:name` of a function of (spec, jobs, overlap) that returns a `Design`.
        free_powers: It searches the powers. The others keep the array-based ones, i·j mod p.
        from_overlap: It starts from the optimal overlap, which an experiment solves as a stage of its own.
        lists_patterns: It goes through all (m + 1)^γ patterns of a column.
        searches: Its result depends on the seed and the effort.
        gamma, memory, length: The only value that it takes, if there is just one.
    """

    name: str
    builder: str
    summary: str
    free_powers: bool = False
    from_overlap: bool = False
    lists_patterns: bool = True
    searches: bool = True
    gamma: int | None = None
    memory: int | None = None
    length: int | None = None


@dataclass(frozen=True)
class Objective:
    """What a search of the powers lowers: so much for each 6-cycle and 8-cycle, at a `girth` of at least 6 or 8.

    A weight of None stands for the design's `balance`. With `chordless`, results are ranked by those 8-cycles alone.
    """

    name: str
    summary: str
    six: float | None
    eight: float
    girth: int = 6
    chordless: bool = False


_ARRAY_BASED, _SEARCHED = "nbsc._design.graphs:array_based", "nbsc._design.graphs:searched"
METHODS = {
    method.name: method
    for method in (
        DesignMethod("uncoupled", _ARRAY_BASED, "L copies of the array-based block code.", searches=False, memory=0),
        DesignMethod("cv", _ARRAY_BASED, "The best cutting vector.", searches=False, memory=1),
        DesignMethod("mo", _ARRAY_BASED, "The best partition of minimum overlap.", gamma=3, memory=1),
        DesignMethod("best-ab", _ARRAY_BASED, "The best partition under array-based powers."),
        DesignMethod("oo", _ARRAY_BASED, "A random partition of optimal overlap.", from_overlap=True),
        DesignMethod("oo-cpo", _SEARCHED, "The same, with optimised powers.", free_powers=True, from_overlap=True),
        DesignMethod("joint", _SEARCHED, "Partition and powers together.", free_powers=True, lists_patterns=False),
        DesignMethod(
            "block",
            "nbsc._design.graphs:block",
            "A block code, of girth 8 if the search reaches that.",
            free_powers=True,
            lists_patterns=False,
            memory=0,
            length=1,
        ),
    )
}
OBJECTIVES = {
    objective.name: objective
    for objective in (
        Objective("cycles6", "The 6-cycles.", six=1, eight=0),
        Objective("cycles8", "The 8-cycles, with no 6-cycle.", six=0, eight=1, girth=8),
        Objective("balanced", "`balance` times the 6-cycles, plus the chordless 8-cycles.", None, 1, chordless=True),
    )
}

METHOD = Option("method", str, "oo-cpo", "How to choose the partition and the powers.", choices=tuple(METHODS))
GAMMA = Option("gamma", int, 3, "The column weight γ: the rows of circulants.", (3, 8))
KAPPA = Option("kappa", int, None, "The row weight κ: the columns of circulants.", (2, MAX_KAPPA), shown="p")
P = Option("p", int, None, "The circulant size.", (1, MAX_P), shown="κ")
MEMORY = Option("memory", int, 1, "The memory m.", (0, MAX_DESIGN_MEMORY))
LENGTH = Option("length", int, None, "The coupling length L. A block code needs none.", (1, None))
OBJECTIVE = Option(
    "objective",
    str,
    "cycles6",
    "What a search of the powers lowers, or your own as module:name.",
    choices=tuple(OBJECTIVES),
    open=True,
)
BALANCE = Option("balance", float, 50.0, "balanced: a 6-cycle's cost in chordless 8-cycles.", (0, 1e4))
COMPONENTS = Option(
    "components", int, None, "Use only these components; the last is the memory.", (0, MAX_DESIGN_MEMORY), many=True
)
COLUMN_WEIGHTS = Option(
    "column_weights",
    str,
    None,
    "So many columns of each weight, with zero circulants. They set γ and κ.",
    many=True,
    metavar="WEIGHT:COLUMNS...",
    shape={
        "type": ["object", "array", "string"],
        "items": {"type": "string"},
        "additionalProperties": {"type": "integer"},
    },
)
ZERO_CIRCULANTS = Option(
    "zero_circulants",
    str,
    None,
    "The places of zero circulants, from 0.",
    many=True,
    metavar="ROW:COLUMN...",
    shape={"type": ["array", "string"], "items": {"type": ["string", "array"], "items": {"type": "integer"}}},
)
TAIL_BITING = Option("tail_biting", bool, False, "Close the chain into a ring, which loses no rate.")
DATA_BITS = Option("data_bits", int, None, "With min_rate, in place of κ and p: the least data to hold.", (1, 10**8))
MIN_RATE = Option("min_rate", float, None, "The lowest rate allowed.", (0.001, 0.999))
Q = Option("q", int, 4, "The field's order.", (2, 256))
POLYNOMIAL = Option("polynomial", int, None, "The field's polynomial, such as 19 for x^4 + x + 1.", (2, None))
LABELLING_SEED = Option("labelling_seed", int, None, "The seed of the random weights.", (0, None), shown="the seed")
GRAPH_OPTIONS = (METHOD, GAMMA, KAPPA, P, MEMORY, LENGTH, OBJECTIVE, BALANCE, EFFORT, SEED)
STRUCTURE_OPTIONS = (COMPONENTS, COLUMN_WEIGHTS, ZERO_CIRCULANTS, TAIL_BITING)
OPTIONS = (*GRAPH_OPTIONS, *STRUCTURE_OPTIONS, DATA_BITS, MIN_RATE, Q, POLYNOMIAL, CANDIDATES, LABELLING_SEED)
