"""The options of a search. Imports nothing heavy."""

from dataclasses import replace

from nbsc._design.kinds import MAX_P
from nbsc._options import CIRCULANT_WEIGHTS, EFFORT, LEAST_EFFORT, UBER, Option

MOST_BITS, MOST_PARITY_BITS = 300_000, 40_000
FAMILIES = BLOCK, COUPLED, LOCAL = "block", "coupled", "local"
# The stages of a search, in rising cost.
THRESHOLD, WATERFALL, FLOOR, REMOVAL, CHECK = "threshold", "waterfall", "floor", "removal", "check"

DATA_BITS = Option("data_bits", int, None, help="The least data that a word must hold.", limits=(1, None), metavar="K")
MAX_BITS = Option(
    "max_bits", int, None, help="The most bits that a word may have, with its parity.", limits=(2, None), metavar="N"
)
FIELDS = Option(
    "q",
    int,
    None,
    help="The orders of the fields to try.",
    limits=(2, 256),
    many=True,
    metavar="Q...",
    shown="those up to 64 that suit the cell",
)
FAMILY = Option(
    "family",
    str,
    None,
    help="The kinds of code to try.",
    choices=FAMILIES,
    many=True,
    metavar="[block|coupled|local]...",
    shown="all",
)
P = Option("p", int, None, help="The circulant size.", limits=(1, MAX_P), shown="any")
MAX_MEMORY_BITS = Option(
    "max_memory_bits",
    int,
    None,
    help="The most memory that the decoder may take, as `info` counts it.",
    limits=(1, None),
)
ONE_WEIGHT = replace(CIRCULANT_WEIGHTS, help="One weight for each circulant, even where circulants are small.")
OPTIONS = (DATA_BITS, MAX_BITS, FIELDS, FAMILY, P, MAX_MEMORY_BITS, ONE_WEIGHT, UBER)
SEARCH_EFFORT = replace(
    EFFORT, help="More tries more candidates, and adds to a finished search.", limits=(LEAST_EFFORT, 100)
)
