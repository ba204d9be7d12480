"""What `nbsc wcms` says of one set."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import Any

from nbsc._absorbing.census import census
from nbsc._absorbing.sets import class_name
from nbsc._absorbing.wcm import AbsorbingSet, Change
from nbsc._codes.code import Code
from nbsc._errors import InputError
from nbsc._progress import log
from nbsc._results import stamped

MOST_CANDIDATES = 1000  # that are listed and tested


def first_gast(code: Code, name: str) -> list[int]:
    """The variables of one GAST of the class "a,b,d1,d2,d3"."""
    numbers = [int(number) for number in re.findall(r"\d{1,3}", name)]
    if len(numbers) != 5:
        raise InputError(f"a class of GASTs has five numbers, such as 4,2,2,5,0, not {name!r:.40}")
    examples = census(code, max_size=numbers[0], max_unsatisfied=numbers[1]).examples
    if class_name(numbers) not in examples:
        raise InputError(f"the code has no ({class_name(numbers)}) GAST; `nbsc gasts` lists those that it has")
    return examples[class_name(numbers)][0]


def wcm_report(code: Code, variables: Sequence[int]) -> dict[str, Any]:
    """A set's class, its WCMs with their null vectors, and Theorem 2's candidates with whether each removes it."""
    found = AbsorbingSet(code, variables)
    a, *degrees = found.shape
    wcms = []
    for wcm in found.wcms():
        vector = found.full_null_vector(wcm)
        wcms.append({"matrix": wcm.tolist(), "null_vector": None if vector is None else vector.tolist()})
    report: dict[str, Any] = {
        "variables": found.variables,
        "ugast": class_name([a, *degrees]) if found.is_ugast else None,
        "wcms": wcms,
        **dict.fromkeys(["gast", "e_gast_min", "e_mu", "candidate_count"]),
        "candidates": [],
    }
    if found.b is not None:
        report |= {"gast": class_name([a, found.b, *degrees]), "e_gast_min": found.e_gast_min, "e_mu": found.e_mu}
        report |= _candidates(found)
    return stamped("wcms", report)


def _candidates(gast: AbsorbingSet) -> dict[str, Any]:
    try:
        if gast.b != gast.shape[1]:
            raise InputError("Theorem 2 needs a GAST whose unsatisfied checks all have degree 1")
        count = gast.candidate_count()
    except InputError as cause:
        log.warning("no candidates: %s", cause)
        return {}
    if count > MOST_CANDIDATES:
        log.info("only the first %d candidates are listed", MOST_CANDIDATES)
    listed = islice(gast.candidates(), MOST_CANDIDATES)
    candidates = [{"changes": list(map(list, changes)), "removes": _removes(gast, changes)} for changes in listed]
    return {"candidate_count": count, "candidates": candidates}


def _removes(gast: AbsorbingSet, changes: Sequence[Change]) -> bool:
    """Whether no WCM passes the null-space test after these changes."""
    matrix = gast.matrix.copy()
    for check, variable, weight in changes:
        matrix[gast.checks.tolist().index(check), gast.variables.index(variable)] = weight
    subgraph = Code.from_matrix(matrix, q=gast.code.q, polynomial=gast.code.polynomial)
    return not AbsorbingSet(subgraph, range(len(gast.variables))).is_gast
