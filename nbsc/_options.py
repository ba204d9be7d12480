"""One declaration for each option. Its check, its flag, its place in the config's schema and its docs come from it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from nbsc._errors import InputError, one_of, real_number, whole_number
from nbsc._plugins import is_reference

_JSON_TYPES = {int: "integer", float: "number", str: "string", bool: "boolean"}


@dataclass(frozen=True)
class Option:
    """An option of a decoder, a channel, a design or a stage.

    Args:
        name: Its name in Python and in configs. The flag is the same with dashes, unless `flag` says otherwise.
        type: int, float, str or bool. With `many`, the option takes a list of them.
        default: None where it may be left out; `shown` then says in words what that means.
        help: One sentence for `--help` and the docs.
        limits: The lowest and highest number allowed. The highest may be None for a whole number.
        choices: The words allowed. With `open`, `module:name` or a function is allowed too.
        shape: The JSON schema of a value that is no number, word or flat list.
    """

    name: str
    type: type
    default: Any
    help: str
    limits: tuple[float, float | None] | None = None
    choices: tuple[str, ...] = ()
    open: bool = False
    many: bool = False
    shown: str = ""
    flag: str = ""
    metavar: str = ""
    shape: dict[str, Any] | None = None

    @property
    def switch(self) -> str:
        return self.flag or f"--{self.name.replace('_', '-')}"

    def check(self, value: Any) -> Any:
        """The value in its plain form, or an InputError that names the option."""
        if self.shape or (value is None and self.default is None):
            return value
        if self.many:
            return tuple(map(self._check_one, value if isinstance(value, Iterable) else [value]))
        return self._check_one(value)

    def _check_one(self, value: Any) -> Any:
        if self.open and (callable(value) or is_reference(value)):
            return value if callable(value) else value.strip()
        if self.choices:
            return one_of(self.name, value, self.choices, also="or your own as module:name" if self.open else "")
        low, high = self.limits or (-1e9, 1e9)
        if self.type is int:
            return whole_number(self.name, value, int(low), None if high is None else int(high))
        if self.type is float:
            return real_number(self.name, value, low, high or 0) + 0.0
        if self.type is bool and value not in (True, False):
            raise InputError(f"{self.name} must be true or false, not {value!r:.40}")
        return self.type(value)

    def schema(self, *, sweep: bool = False) -> dict[str, Any]:
        """Its JSON schema. A `sweep` takes a list of values as well."""
        if self.shape:
            return self.shape | {"description": self.help}
        one: dict[str, Any] = {"type": _JSON_TYPES[self.type]}
        if self.choices and not self.open:
            one["enum"] = list(self.choices)
        if sweep or self.many:
            return {"type": [one["type"], "array"], "minItems": 1, "items": one, "description": self.help}
        return one | {"description": self.help}


def defaults(options: Iterable[Option]) -> dict[str, Any]:
    """The defaults of those options that have one."""
    return {option.name: option.default for option in options if option.default is not None}


def distinct(groups: Iterable[Iterable[Option]]) -> tuple[Option, ...]:
    """The options of several owners, each name once."""
    found: dict[str, Option] = {}
    for option in (option for group in groups for option in group):
        found.setdefault(option.name, option)
    return tuple(found.values())


MAX_FRAMES, MAX_SET_SIZE = 10**12, 16
SEED = Option("seed", int, 0, "The same seed gives the same numbers.", (0, None))
LEAST_EFFORT = 1e-6
EFFORT = Option("effort", float, 1.0, "Multiplies the work. More is slower, and better.", (LEAST_EFFORT, 1e4))
WATERFALL = Option("waterfall", bool, False, "Give only the quick waterfall, which ignores the floor.")
SECTOR_BITS = Option(
    "sector_bits", int, 4096, "UBER is the FER over so many bits, or over a shorter word's data.", (1, 10**12)
)
UBER = Option("uber", float, 1e-15, "The UBER to meet.", (1e-40, 1))
USUAL_FRAMES, USUAL_ERRORS = 100_000, 100
FRAME_BUDGET = Option(
    "max_frames", int, None, "Stop a point after this many frames.", (1, MAX_FRAMES), shown=f"{USUAL_FRAMES:,}"
)
ERROR_BUDGET = Option(
    "max_errors",
    int,
    None,
    "Stop a point at this many errors.",
    (1, 10**18),
    shown=f"{USUAL_ERRORS}, or no bound if the frames are given",
)
REUSE_STALE = Option("reuse_stale", bool, False, "Also use counts from another version of the simulator.")
MAX_SIZE = Option("max_size", int, 6, "The largest a: the most variables of a set.", (1, MAX_SET_SIZE))
MAX_UNSATISFIED = Option("max_unsatisfied", int, None, "The largest b: the most unsatisfied checks.", (0, None))
OSCILLATING = Option("oscillating", bool, False, "Take in oscillating sets, which need variables of even degree.")
STRICT = Option("strict", bool, False, "Never create a GAST under watch, even to remove worse ones.")
CANDIDATES = Option("candidates", int, 1, "Design this many, and keep the best by census (a ≤ 8, b ≤ 2).", (1, 1000))
METRIC = Option("metric", str, "uber", "What the figure of error rates shows.", choices=("uber", "fer", "ber"))

ErrorBudget = int | Literal["auto"] | None


def budget_of(max_frames: int | None = None, max_errors: ErrorBudget = "auto") -> tuple[int, int | None]:
    """The frames and the errors at which a point stops. Whoever asks only for a number of frames gets that number."""
    if max_errors == "auto":
        max_errors = USUAL_ERRORS if max_frames is None else None
    return USUAL_FRAMES if max_frames is None else FRAME_BUDGET.check(max_frames), ERROR_BUDGET.check(max_errors)
