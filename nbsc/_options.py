"""One declaration for each option. Its check, its flag, its place in the config's schema and its docs come from it."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

from nbsc._errors import InputError, Message, one_of, real_number, whole_number
from nbsc._plugins import is_reference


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
        shape: The type of a value in a config, if that is no number, word or flat list. Its owner checks the rest.
    """

    name: str
    type: type
    default: Any
    _: KW_ONLY
    help: str
    limits: tuple[float, float | None] | None = None
    choices: tuple[str, ...] = ()
    open: bool = False
    many: bool = False
    shown: str = ""
    flag: str = ""
    metavar: str = ""
    shape: Any = None

    @property
    def switch(self) -> str:
        return self.flag or f"--{self.name.replace('_', '-')}"

    def check(self, value: Any) -> Any:
        """The value in its plain form, or an InputError that names the option."""
        if self.shape or (value is None and self.default is None):
            return value
        if self.many:
            return tuple(map(self.check_one, value if isinstance(value, Iterable) else [value]))
        return self.check_one(value)

    def check_one(self, value: Any) -> Any:
        if self.open and (callable(value) or is_reference(value)):
            return value if callable(value) else value.strip()
        if self.choices:
            return one_of(
                self.name, value, self.choices, also=Message("or your own as module:name") if self.open else ""
            )
        low, high = self.limits or (-1e9, 1e9)
        if self.type is int:
            return whole_number(self.name, value, int(low), None if high is None else int(high))
        if self.type is float:
            return real_number(self.name, value, low, high or 0) + 0.0
        if self.type is bool and value not in (True, False):
            raise InputError(f"{self.name} must be true or false, not {value!r:.40}")
        return self.type(value)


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
SEED = Option("seed", int, 0, help="The same seed gives the same numbers.", limits=(0, None))
LEAST_EFFORT, MOST_EFFORT = 1e-6, 1e4
EFFORT = Option(
    "effort", float, 1.0, help="Multiplies the work. More is slower, and better.", limits=(LEAST_EFFORT, MOST_EFFORT)
)
BUDGET = Option("budget", float, 1.0, help="Multiplies every effort and number of frames.", limits=(1e-6, 1e6))
WATERFALL = Option("waterfall", bool, False, help="Give only the quick waterfall, which ignores the floor.")
SECTOR_BITS = Option(
    "sector_bits",
    int,
    4096,
    help="UBER is the FER over so many bits, or over a shorter word's data.",
    limits=(1, 10**12),
)
UBER = Option("uber", float, 1e-15, help="The UBER to meet.", limits=(1e-40, 1))
USUAL_FRAMES, USUAL_ERRORS = 100_000, 100
FRAME_BUDGET = Option(
    "max_frames",
    int,
    None,
    help="Stop a point after this many frames.",
    limits=(1, MAX_FRAMES),
    shown=f"{USUAL_FRAMES:,}",
)
ERROR_BUDGET = Option(
    "max_errors",
    int,
    None,
    help="Stop a point at this many errors.",
    limits=(1, 10**18),
    shown=f"{USUAL_ERRORS}, or no bound if the frames are given",
)
REUSE_STALE = Option("reuse_stale", bool, False, help="Also use counts from another version of the simulator.")
MAX_SIZE = Option("max_size", int, 6, help="The largest a: the most variables of a set.", limits=(1, MAX_SET_SIZE))
MAX_UNSATISFIED = Option(
    "max_unsatisfied", int, None, help="The largest b: the most unsatisfied checks.", limits=(0, None)
)
OSCILLATING = Option("oscillating", bool, False, help="Take in oscillating sets, which need variables of even degree.")
STRICT = Option("strict", bool, False, help="Never create a GAST of a target class, even to remove worse ones.")
CANDIDATES = Option(
    "candidates", int, 1, help="Design this many, and keep the best by census (a ≤ 8, b ≤ 2).", limits=(1, 1000)
)
PUNCTURE = Option(
    "puncture",
    int,
    None,
    help="The columns of circulants that are not sent, from 0, in every replica.",
    limits=(0, None),
    many=True,
    metavar="J...",
)
SHORTEN = Option(
    "shorten", int, None, help="So many data symbols are fixed at zero, and not sent.", limits=(0, None), metavar="N"
)
CIRCULANT_WEIGHTS = Option(
    "circulant_weights", bool, False, help="One weight for each circulant, as hardware stores them."
)
VECTORS = Option("vectors", int, 8, help="Test vectors. The last quarter of them fail.", limits=(0, 1000), metavar="N")
METRIC = Option("metric", str, "uber", help="What the figure of error rates shows.", choices=("uber", "fer", "ber"))

ErrorBudget = int | Literal["auto"] | None


def budget_of(max_frames: int | None = None, max_errors: ErrorBudget = "auto") -> tuple[int, int | None]:
    """The frames and the errors at which a point stops. Whoever asks only for a number of frames gets that number."""
    if max_errors == "auto":
        max_errors = USUAL_ERRORS if max_frames is None else None
    return USUAL_FRAMES if max_frames is None else FRAME_BUDGET.check(max_frames), ERROR_BUDGET.check(max_errors)
