"""What a protograph needs before it can be lifted. Imports nothing heavy: the Snakefile uses it."""

import numpy as np

from nbsc._codes.protograph import Protograph
from nbsc._codes.tables import check_size
from nbsc._errors import InputError, Message

MAX_ROWS, MAX_COLUMNS, MAX_EDGES = 1024, 4096, 100_000  # of one replica, and of the whole protograph


def check_protograph(protograph: Protograph) -> None:
    """Refuse one that no size of circulant makes a code of."""
    if protograph.rows > MAX_ROWS or protograph.columns > MAX_COLUMNS:
        size: Message = f"{protograph.rows:,} by {protograph.columns:,}"
        raise InputError(f"a table of {size} is past the limit for lifting, {MAX_ROWS:,} by {MAX_COLUMNS:,}")
    edges = protograph.edges()
    if len(edges.check) > MAX_EDGES:
        raise InputError(f"a protograph of {len(edges.check):,} edges is past the limit for lifting, {MAX_EDGES:,}")
    for line, sums in (
        ("row", protograph.components.sum(axis=(0, 2))),
        ("column", protograph.components.sum(axis=(0, 1))),
    ):
        if not sums.all():
            raise InputError(
                f"{line} {sums.argmin()} of the protograph, from 0, is empty; give it an edge or leave it out"
            )
    if len(np.unique(edges.variable)) < protograph.variables:
        raise InputError(f"cut_rows {protograph.cut_rows} leaves a column without any edge; cut fewer")
    checks, punctured = len(np.unique(edges.check)), protograph.length * len(protograph.punctured)
    if checks >= protograph.variables:
        raise InputError(
            f"the protograph has {checks} checks on {protograph.variables} variables, which leaves no room for data; "
            "it needs more columns than rows"
        )
    if punctured >= checks:
        most = (checks - 1) // protograph.length
        raise InputError(
            f"{punctured} punctured columns leave {checks} checks nothing to correct; puncture at most {most}"
        )


def least_p(protograph: Protograph) -> int:
    """No smaller circulants avoid 4-cycles: the paths of two edges between two nodes must differ in their powers."""
    short = protograph.changed(length=min(protograph.length, 2 * protograph.memory + 1))
    table = short.table.astype(np.float32)
    least = 1
    for lines in (table, table.T):
        paths = lines @ lines.T
        np.fill_diagonal(paths, paths.diagonal() - lines.sum(axis=1) + 1)  # no path back may have the power 0
        least = max(least, int(paths.max()))
    return least


def check_least_p(protograph: Protograph, p: int) -> None:
    if p < (least := least_p(protograph)):
        raise InputError(f"p ({p}) is too small for these rows and columns without 4-cycles: it needs at least {least}")


def check_lifted_size(protograph: Protograph, p: int) -> None:
    check_size(protograph.variables * p, protograph.checks * p, len(protograph.edges().check) * p)
