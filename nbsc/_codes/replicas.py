"""One replica of a chain, as a code of its own."""

import numpy as np

from nbsc._codes.code import Code
from nbsc._errors import InputError


def symbols_of_replica(code: Code, replica: int | None) -> slice:
    """Its variables, or for None all."""
    if replica is None:
        return slice(0, code.variables)
    assert code.coupling is not None
    return slice(*code.coupling.replica_starts[replica : replica + 2].tolist())


def share_of_replica(code: Code, replica: int | None) -> float:
    symbols = symbols_of_replica(code, replica)
    return (symbols.stop - symbols.start) / code.variables


def own_checks(code: Code, replica: int, *, in_place: bool) -> Code:
    """The code of the checks that meet no other replica.

    Args:
        in_place: Keep the other replicas' variables, which then have no check, so that it takes the same frames.
    """
    symbols = symbols_of_replica(code, replica)
    is_outside = (code.columns < symbols.start) | (code.columns >= symbols.stop)
    edges = np.bincount(code.rows, is_outside, code.checks)[code.rows] == 0
    if not edges.any():
        raise InputError(f"every check of replica {replica} meets another replica too; design the code with local_rows")
    checks, rows = np.unique(code.rows[edges], return_inverse=True)
    kept = symbols_of_replica(code, None) if in_place else symbols
    shape, columns = (len(checks), kept.stop - kept.start), code.columns[edges] - kept.start
    punctured = np.flatnonzero(code.punctured[kept])
    return Code.from_edges(
        shape, rows, columns, code.weights[edges], q=code.q, polynomial=code.polynomial, punctured=punctured
    )
