"""What all results share: each says its kind and its format. _formats/results.py reads them back."""

from dataclasses import asdict, dataclass, fields, is_dataclass
from typing import Any, ClassVar

RESULT_FORMAT = 2


def stamped(kind: str, content: dict[str, Any]) -> dict[str, Any]:
    return {"kind": kind, "format": RESULT_FORMAT, **content}


@dataclass(frozen=True, eq=False)
class Result:
    """What a stage found. `write_result` stores it, and `read_result` gives it back."""

    kind: ClassVar[str]

    def as_dict(self) -> dict[str, Any]:
        """As JSON, with its `kind` and `format`."""
        stored = [each.name for each in fields(self) if each.metadata.get("stored", True)]
        return stamped(self.kind, {name: _as_json(getattr(self, name)) for name in stored})


def _as_json(value: Any) -> Any:
    if isinstance(value, Result):
        return value.as_dict()
    if is_dataclass(value) and not isinstance(value, type):
        return _as_json(asdict(value))
    if isinstance(value, dict):
        return {name: _as_json(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [_as_json(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


class Unchecked:
    """In `Annotated`: a field of a result that `read_result` passes on as it finds it."""

    @classmethod
    def __get_pydantic_core_schema__(cls, *_: object) -> dict[str, str]:
        return {"type": "any"}
