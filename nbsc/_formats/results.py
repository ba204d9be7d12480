"""Results as JSON files."""

from collections.abc import Mapping
from typing import Any

from nbsc._errors import InputError
from nbsc._files import PathLike, read_json, write_json
from nbsc._plugins import load
from nbsc._results import RESULT_FORMAT, Result

# Each is imported when it is first read.
_CLASSES = {
    "overlap": "nbsc._design.partitions:OverlapSolution",
    "facts": "nbsc._codes.facts:CodeFacts",
    "census": "nbsc._absorbing.census:Census",
    "distance": "nbsc._absorbing.distance:Distance",
    "measurement": "nbsc._simulation.montecarlo:Measurement",
    "profile": "nbsc._simulation.profile:Profile",
    "estimate": "nbsc._estimation.estimate:Estimate",
    "screening": "nbsc._estimation.screening:Screening",
    "tolerance": "nbsc._estimation.tolerance:Tolerance",
    "threshold": "nbsc._estimation.threshold:Threshold",
    "ledger": "nbsc._search.candidates:Ledger",
    "search": "nbsc._search.outcome:SearchResult",
}
# Format 1 did not say its kind. These keys tell it.
_KIND_BY_KEY = {"bch_t": "tolerance", "shares": "estimate", "counts": "profile", "failed_frames": "measurement"}


def write_result(result: Result, path: PathLike) -> None:
    """Write a result as JSON, atomically."""
    write_json(path, result.as_dict())


def read_result(path: PathLike) -> Any:
    """Read what `write_result` wrote, or what a command printed with --json, as an object of its own class.

    A file with several points gives a list. A file of format 1 lacks some fields, so only `plot` and `read_profile`
    take it.

    >>> import tempfile
    >>> from nbsc import optimal_overlap
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_result(optimal_overlap(7, 30), f"{folder}/overlap.json")
    ...     read_result(f"{folder}/overlap.json").cycles
    1170
    """
    content = read_json(path)
    if isinstance(content, list):
        return [_result_of(item, path) for item in content]
    return _result_of(content, path)


def _result_of(content: Any, path: PathLike) -> Result:
    from pydantic import TypeAdapter, ValidationError

    kind = content.get("kind") if isinstance(content, dict) else None
    if not isinstance(kind, str) or kind not in _CLASSES:
        raise InputError(f"{path}: expected a result whose `kind` is one of {', '.join(_CLASSES)}")
    check_format(content, path)
    result_class: Any = load(_CLASSES[kind])
    try:
        return TypeAdapter(result_class).validate_python(content)
    except ValidationError as errors:
        error = errors.errors()[0]
        raise InputError(f"{path}: {'.'.join(map(str, error['loc']))}: {error['msg']}") from None


def check_format(content: Mapping[str, Any], path: PathLike) -> None:
    if content.get("format", 1) not in range(1, RESULT_FORMAT + 1):
        raise InputError(f"{path}: written by a newer nbsc; this one reads up to format {RESULT_FORMAT}")


def kind_of_result(content: Mapping[str, Any]) -> str | None:
    """The kind of a result of any format, or None for a plain row of a table."""
    if str(content.get("kind")) in _CLASSES:
        return content["kind"]
    return next((kind for key, kind in _KIND_BY_KEY.items() if key in content), None)
