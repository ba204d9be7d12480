"""The names of the formats, and the options that say what a file does not. Imports nothing heavy."""

import os
from pathlib import Path

from nbsc._options import PUNCTURE, SHORTEN, Option

WRITTEN = ("json", "alist", "kn", "ubs", "qc", "mtx", "mat", "shifts", "npz", "qdistrnd")
READ = (*(name for name in WRITTEN if name != "qdistrnd"), "dense", "rows", "edges", "npy", "pchk", "protograph")
FORMAT = Option("format", str, None, help="The file's format.", choices=READ, shown="by its content", flag="--from")
HINTS = (
    Option("values", str, None, help="What the file's weights are.", choices=("integer", "exponent")),
    Option("q", int, None, help="The field's order, where the file does not say.", limits=(2, 256)),
    Option("polynomial", int, None, help="The field's polynomial, such as 19 for x^4 + x + 1.", limits=(2, None)),
    Option("z", int, None, help="The size of the circulants in a table of shifts.", limits=(1, 2_000_000)),
    Option("set", int, None, help="Which of several sets of shifts to take, from 0.", limits=(0, None)),
    Option(
        "first",
        int,
        None,
        help="What the file's indices, shifts or components count from.",
        limits=(0, 1),
        shown="as it shows",
    ),
    Option(
        "transpose",
        bool,
        None,
        help="Whether the file gives the matrix's transpose. One with more rows than columns must say.",
        flag="--transpose/--no-transpose",
    ),
    Option("wrap", bool, False, help="A shift s of Z or more means s mod Z, as in 5G."),
    Option(
        "scale_from",
        int,
        None,
        help="A shift s means ⌊s·Z/Z0⌋, as in WiMAX, whose Z0 is 96.",
        limits=(1, 2_000_000),
        metavar="Z0",
    ),
)
FILE_OPTIONS = (FORMAT, *HINTS, PUNCTURE, SHORTEN)


def ending_of(path: str | os.PathLike[str]) -> str:
    return Path(Path(path).name.lower().removesuffix(".gz")).suffix[1:]
