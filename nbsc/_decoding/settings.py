"""A decoder's settings. Imports nothing heavy: the Snakefile uses it."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, NamedTuple

from nbsc._decoding.kinds import KINDS, MOST_MIN_MAX_BITS, READ_REPLICA, STAGE_OPTIONS, DecoderKind, usual_normalise
from nbsc._errors import InputError, Message, whole_number
from nbsc._options import Option
from nbsc._plugins import Plugin, name_of

MAX_STAGES = 8
_STAGE = Option("decoder", str, "", help="", choices=tuple(KINDS), open=True)
NORMALISE_STEPS = 256


class ChainShape(NamedTuple):
    """What a decoder has to know of a code's replicas."""

    memory: int
    length: int
    tail_biting: bool


@dataclass(frozen=True)
class Decoder:
    """Which decoder to run, and how. docs/commands.md lists the options.

    An option that would have no effect is refused. One that is left out gets its default if it has an effect, and
    otherwise stays None.

    Args:
        algorithm: A decoder's name; your own, as `module:name` or as a function `decoder(code, likelihoods) -> words`;
            or a chain of those, as a list or joined by commas. A stage gets the frames on which the earlier ones
            found no codeword. An option applies to every stage that takes it.

    >>> Decoder("flip, min-sum", bits=4).algorithm
    'flip,min-sum'
    """

    algorithm: Any = "sum-product"
    _: KW_ONLY
    schedule: Any = None
    max_iterations: Any = None
    precision: Any = None
    bits: Any = None
    step: float | None = None
    normalise: float | None = None
    offset: int | None = None
    window: Any = None
    window_schedule: Any = None
    window_iterations: Any = None
    flip_sweeps: Any = None
    rescue_tries: Any = None
    read_replica: int | None = None

    def __post_init__(self) -> None:
        stages = self.stages
        whole_number(Message("the number of stages"), len(stages), 1, MAX_STAGES)
        if all(isinstance(stage, str) for stage in stages):
            object.__setattr__(self, "algorithm", ",".join(map(str, stages)))
        else:
            object.__setattr__(self, "algorithm", tuple(stages))

        object.__setattr__(self, "read_replica", READ_REPLICA.check(self.read_replica))
        given = [option for option in STAGE_OPTIONS if getattr(self, option.name) is not None]
        for option in given:
            object.__setattr__(self, option.name, option.check(getattr(self, option.name)))
        for option in STAGE_OPTIONS:
            why_idle = self._why_idle(option)
            if option in given and why_idle:
                raise InputError(f"{option.name} would have no effect: {why_idle}")
            if option not in given and not why_idle:
                object.__setattr__(self, option.name, option.default)

        if "min-max" in stages and self.bits > MOST_MIN_MAX_BITS:
            raise InputError(f"min-max works in bytes, so bits must be at most {MOST_MIN_MAX_BITS}, not {self.bits}")
        if self.offset is not None:
            whole_number("offset", self.offset, 0, 2**self.bits - 2)
        if self.has_adaptive_window and self.schedule != "layered":
            raise InputError("an adaptive window needs the layered schedule; for flooding, give window_schedule fixed")

    def _why_idle(self, option: Option) -> Message | None:
        """Why an option has no effect on this decoder, or None if it has one."""
        if not any(option in kind.options for kind in self.kinds):
            owners = [name for name, kind in KINDS.items() if option in kind.options]
            return f"it belongs to {' or '.join(owners)}, not to {self.name}"
        fixed_window = self.window_schedule == "fixed"
        if option.name in ("window_schedule", "window_iterations") and not self.window:
            return "it needs a window"
        if option.name == "window_iterations" and not fixed_window:
            return "an adaptive window goes by max_iterations; give that, or window_schedule fixed"
        if option.name == "max_iterations" and self.window and fixed_window:
            return "a fixed window goes by window_iterations"
        return None

    @property
    def stages(self) -> list[Plugin]:
        parts = self.algorithm
        if isinstance(parts, str):
            parts = parts.split(",")
        elif not isinstance(parts, Sequence):
            parts = [parts]
        return [_STAGE.check(part) for part in parts]

    @property
    def kinds(self) -> list[DecoderKind]:
        """The kinds of the built-in stages."""
        return [KINDS[stage] for stage in self.stages if isinstance(stage, str) and stage in KINDS]

    @property
    def users_stages(self) -> list[Plugin]:
        """The stages that are the user's own."""
        return [stage for stage in self.stages if not (isinstance(stage, str) and stage in KINDS)]

    @property
    def name(self) -> str:
        return ",".join(map(name_of, self.stages))

    @property
    def nats_per_unit(self) -> float:
        return self.step or 16 / 2**self.bits

    @property
    def goes_by_code(self) -> bool:
        """Whether its scaling is left to `for_code`."""
        return bool(self.bits) and self.normalise is None and self.offset is None

    def for_code(self, q: int, weight: float) -> "Decoder":
        """With the default scaling for a code over GF(q) whose columns count as having this weight."""
        if not self.goes_by_code:
            return self
        return replace(self, normalise=usual_normalise(q, weight))

    @property
    def scaling(self) -> float:
        assert not self.goes_by_code
        return 1.0 if self.normalise is None else round(self.normalise * NORMALISE_STEPS) / NORMALISE_STEPS

    @property
    def units_taken_off(self) -> int:
        return self.offset or 0

    @property
    def has_adaptive_window(self) -> bool:
        return self.window_schedule == "adaptive"

    def as_config(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value is not None}

    def in_effect(self) -> dict[str, Any]:
        """The settings that have an effect, with the defaults worked out. `Decoder(**settings)` decodes alike."""
        settings = self.as_config() | {"algorithm": self.name}
        if self.bits:
            settings["step"] = self.nats_per_unit
        if self.bits and not self.goes_by_code:
            settings |= {"normalise": self.scaling, "offset": self.units_taken_off}
        return settings

    def identity(self) -> dict[str, Any]:
        """Its name in a store, which says nothing of a window that is fixed or of a scaling by 1."""
        unsaid = [("window_schedule", "fixed"), ("normalise", 1.0)]
        return dict(setting for setting in self.in_effect().items() if setting not in unsaid)

    def for_one_replica(self) -> "Decoder":
        """What decodes a replica alone: the same, without a window."""
        return replace(self, read_replica=None, window=None, window_schedule=None, window_iterations=None)

    def check_code(self, q: int, chain: ChainShape | None) -> None:
        """Refuse a code that a stage cannot take. `chain` is None for one without coupled structure."""
        for kind in self.kinds:
            if q not in kind.fields:
                fields = ", ".join(map(str, kind.fields))
                raise InputError(f"the {kind.name} decoder takes q = {fields}, not {q}; use min-max or sum-product")
        for name in ("window", "read_replica"):
            if chain is None and getattr(self, name) is not None:
                raise InputError(
                    f"{name} needs a coupled code, and this matrix has no partition; use its JSON code file"
                )
        if chain is not None:
            self._check_chain(chain)

    def _check_chain(self, chain: ChainShape) -> None:
        if self.window and chain.tail_biting:
            raise InputError("a window needs an end to start from, and a tail-biting chain has none")
        if self.window and self.window <= chain.memory:
            raise InputError(f"window must be at least the memory + 1 = {chain.memory + 1}, not {self.window}")
        if self.read_replica is not None and chain.length == 1:
            raise InputError("read_replica needs several replicas, and this code has one; design it with local_rows")
        if self.read_replica is not None:
            whole_number("read_replica", self.read_replica, 0, chain.length - 1)


DecoderLike = Decoder | str | Callable[..., Any] | None


def as_decoder(decoder: DecoderLike) -> Decoder:
    """A `Decoder` from one, from a name or function, or from None, which is the default."""
    if isinstance(decoder, Decoder):
        return decoder
    return Decoder() if decoder is None else Decoder(decoder)
