"""The design methods and objectives, and the options of a design. Imports nothing heavy."""

from dataclasses import dataclass, replace
from typing import Literal

from nbsc._options import CANDIDATES, CIRCULANT_WEIGHTS, EFFORT, PUNCTURE, SEED, SHORTEN, Option

MAX_KAPPA, MAX_P, MAX_DESIGN_MEMORY = 128, 4096, 24


@dataclass(frozen=True)
class DesignMethod:
    """A way to choose the partition and the powers.

    Attributes:
        step: The module that builds it, whose name is also that of its rule in the workflow.
        free_powers: It searches the powers. The others keep the array-based ones, i·j mod p.
        from_overlap: It starts from the optimal overlap, which an experiment solves as a stage of its own.
        lists_patterns: It goes through all (m + 1)^γ patterns of a column.
        searches: Its result depends on the seed and the effort.
        gamma, memory, length: The only value that it takes, if there is just one.
    """

    name: str
    step: Literal["array_based", "cpo", "joint"]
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


METHODS = {
    method.name: method
    for method in (
        DesignMethod(
            "uncoupled", "array_based", summary="L copies of the array-based block code.", searches=False, memory=0
        ),
        DesignMethod("cv", "array_based", summary="The best cutting vector.", searches=False, memory=1),
        DesignMethod("mo", "array_based", summary="The best partition of minimum overlap.", gamma=3, memory=1),
        DesignMethod("best-ab", "array_based", summary="The best partition under array-based powers."),
        DesignMethod("oo", "array_based", summary="A random partition of optimal overlap.", from_overlap=True),
        DesignMethod("oo-cpo", "cpo", summary="The same, with optimised powers.", free_powers=True, from_overlap=True),
        DesignMethod(
            "joint", "joint", summary="Partition and powers together.", free_powers=True, lists_patterns=False
        ),
        DesignMethod(
            "block",
            "joint",
            summary="A block code, of girth 8 if the search reaches that.",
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
        Objective("cycles6", summary="The 6-cycles.", six=1, eight=0),
        Objective("cycles8", summary="The 8-cycles, with no 6-cycle.", six=0, eight=1, girth=8),
        Objective(
            "balanced",
            summary="`balance` times the 6-cycles, plus the chordless 8-cycles.",
            six=None,
            eight=1,
            chordless=True,
        ),
    )
}

METHOD = Option("method", str, "oo-cpo", help="How to choose the partition and the powers.", choices=tuple(METHODS))
GAMMA = Option("gamma", int, 3, help="The column weight γ: the rows of circulants.", limits=(3, 8))
WEIGHT = replace(
    GAMMA, help="The column weight γ. Without `rows`, it is 3 to 8, and the rows of circulants.", limits=(2, 16)
)
KAPPA = Option(
    "kappa", int, None, help="The row weight κ: the columns of circulants.", limits=(2, MAX_KAPPA), shown="p"
)
P = Option("p", int, None, help="The circulant size.", limits=(1, MAX_P), shown="κ")
MEMORY = Option("memory", int, 1, help="The memory m.", limits=(0, MAX_DESIGN_MEMORY))
LENGTH = Option("length", int, None, help="The coupling length L. A block code needs none.", limits=(1, None))
OBJECTIVE = Option(
    "objective",
    str,
    "cycles6",
    help="What a search of the powers lowers, or your own as module:name.",
    choices=tuple(OBJECTIVES),
    open=True,
)
BALANCE = Option("balance", float, 50.0, help="balanced: a 6-cycle's cost in chordless 8-cycles.", limits=(0, 1e4))
COMPONENTS = Option(
    "components",
    int,
    None,
    help="Use only these components; the last is the memory.",
    limits=(0, MAX_DESIGN_MEMORY),
    many=True,
)
COLUMN_WEIGHTS = Option(
    "column_weights",
    str,
    None,
    help="So many columns of each weight, with zero circulants. They set γ and κ.",
    many=True,
    metavar="WEIGHT:COLUMNS...",
    shape=str | list[str] | dict[int, int],
)
ZERO_CIRCULANTS = Option(
    "zero_circulants",
    str,
    None,
    help="The places of zero circulants, from 0.",
    many=True,
    metavar="ROW:COLUMN...",
    shape=str | list[str | list[int]],
)
TAIL_BITING = Option("tail_biting", bool, False, help="Close the chain into a ring, which loses no rate.")
ROWS = Option(
    "rows",
    int,
    None,
    help="joint, block: the rows of circulants, over which the columns' edges are spread evenly.",
    limits=(1, 64),
    shown="γ",
    metavar="M",
)
LOCAL_ROWS = Option(
    "local_rows",
    int,
    0,
    help="joint: so many of a replica's rows meet no other, so that it can be decoded alone.",
    limits=(0, 63),
    metavar="N",
)
CUT_ROWS = Option(
    "cut_rows",
    int,
    0,
    help="Leave out so many of a chain's last rows, which gives rate back.",
    limits=(0, None),
    metavar="N",
)
OVERLAP = Option(
    "overlap",
    int,
    None,
    help="oo, oo-cpo: your own overlap vector t0 t1 t2 t01 t02 t12 t012, in place of an optimal one.",
    limits=(0, MAX_KAPPA),
    many=True,
    metavar="T...",
)
PARTITION = Option(
    "partition",
    str,
    None,
    help="oo, oo-cpo: your own γ×κ table of components, from 0. A code file or the JSON of `overlap` will do.",
    metavar="FILE",
    shape=str | list[list[int]],
)
PROTOGRAPH = Option(
    "protograph",
    str,
    None,
    help="A table that counts the edges between each check and variable, or its file.",
    shape=str | list[list[int]],
)
DATA_BITS = Option(
    "data_bits", int, None, help="With min_rate, in place of κ and p: the least data to hold.", limits=(1, 10**8)
)
MIN_RATE = Option("min_rate", float, None, help="The lowest rate allowed.", limits=(0.001, 0.999))
Q = Option("q", int, 4, help="The field's order.", limits=(2, 256))
POLYNOMIAL = Option(
    "polynomial", int, None, help="The field's polynomial, such as 19 for x^4 + x + 1.", limits=(2, None)
)
LABELLING_SEED = Option(
    "labelling_seed", int, None, help="The seed of the random weights.", limits=(0, None), shown="the seed"
)
GRAPH_OPTIONS = (METHOD, WEIGHT, KAPPA, P, MEMORY, LENGTH, OBJECTIVE, BALANCE, EFFORT, SEED)
ROW_OPTIONS = (ROWS, LOCAL_ROWS, CUT_ROWS)
STRUCTURE_OPTIONS = (COMPONENTS, COLUMN_WEIGHTS, ZERO_CIRCULANTS, *ROW_OPTIONS, TAIL_BITING, OVERLAP, PARTITION)
CODE_OPTIONS = (Q, POLYNOMIAL, CIRCULANT_WEIGHTS, LABELLING_SEED, PUNCTURE, SHORTEN)  # they make a code of a graph
OPTIONS = (*GRAPH_OPTIONS, *STRUCTURE_OPTIONS, DATA_BITS, MIN_RATE, CANDIDATES, *CODE_OPTIONS)
LIFT_OPTIONS = (P, EFFORT, SEED, *CODE_OPTIONS)
