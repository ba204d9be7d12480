"""The error for bad input, and the checks that raise it."""

from collections.abc import Collection
from numbers import Integral, Real
from typing import Any

Message = str  # words for people: a change of them reruns nothing (see _syntax.py)


class InputError(ValueError):
    """Input that nbsc cannot use. The message names the cause; the command line exits with status 2."""


def whole_number(name: str, value: object, low: int, high: int | None = None) -> int:
    """Return `value` as an int if it is a whole number from `low` to `high`."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, Integral) and not isinstance(value, bool):
        number = int(value)
        if number >= low and (high is None or number <= high):
            return number
    span: Message = f"of at least {low}" if high is None else f"from {low} to {high:,}"
    raise InputError(f"{name} must be a whole number {span}, not {value!r:.40}")


def real_number(name: str, value: object, low: float, high: float) -> float:
    """Return `value` as a float if it lies from `low` to `high`."""
    number: Any = value
    if isinstance(value, Real) and not isinstance(value, bool) and low <= number <= high:
        return float(number)
    raise InputError(f"{name} must be a number from {low:g} to {high:g}, not {value!r:.40}")


def one_of(name: str, value: object, choices: Collection[str], also: str = "") -> str:
    """Return the choice that `value` spells, whatever its case and with `_` read as `-`."""
    spelled = str(value).strip().lower().replace("_", "-")
    if spelled not in choices:
        raise InputError(f"{name} must be one of {', '.join(filter(None, [*choices, also]))}, not {value!r:.40}")
    return spelled
