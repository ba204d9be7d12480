"""A decoder's settings. Imports nothing heavy: the Snakefile uses it."""

from dataclasses import asdict, dataclass
from typing import Any

from nbsc._errors import InputError, one_of, real_number, whole_number

ALGORITHMS = ("sum-product", "min-sum", "reference")
SCHEDULES = ("layered", "flooding")
PRECISIONS = ("mixed", "single", "double")


@dataclass(frozen=True)
class Decoder:
    """Which decoder to run, and how.

    - `algorithm`: the vectorised `sum-product`, the fixed-point `min-sum`, or the plain `reference` sum-product.
    - `precision`, for `sum-product`: `single` caps messages near 16 nats, which can raise an error floor; `double` is
      slower; `mixed` starts in single and decodes a frame anew in double once it is seen to be trapped.
    - `bits`, `step`, `offset`: min-sum's costs run from 0 to 2^bits − 1 in units of `step` nats (default 16 / 2^bits),
      and each check lowers them by `offset` units (default: the nearest to half a nat).
    - `window`: decode a coupled code through a window of this many check layers, with `window_iterations` at each
      position instead of `max_iterations`. A window cannot tell a trapped frame, so `mixed` becomes `single`.
    """

    algorithm: str = "sum-product"
    schedule: str = "layered"
    max_iterations: int = 50
    precision: str = "mixed"
    bits: int = 5
    step: float | None = None
    offset: int | None = None
    window: int | None = None
    window_iterations: int = 5

    def __post_init__(self) -> None:
        bits = whole_number("bits", self.bits, 2, 10)
        checked = {
            "algorithm": one_of("decoder", self.algorithm, ALGORITHMS),
            "schedule": one_of("schedule", self.schedule, SCHEDULES),
            "max_iterations": whole_number("max_iterations", self.max_iterations, 1, 10_000),
            "precision": one_of("precision", self.precision, PRECISIONS),
            "bits": bits,
            "step": None if self.step is None else real_number("step", self.step, 1e-4, 100),
            "offset": None if self.offset is None else whole_number("offset", self.offset, 0, 2**bits - 2),
            "window": None if self.window is None else whole_number("window", self.window, 1),
            "window_iterations": whole_number("window_iterations", self.window_iterations, 1, 1000),
        }
        if self.window and checked["precision"] == "mixed":
            checked["precision"] = "single"
        for name, value in checked.items():
            object.__setattr__(self, name, value)
        if self.algorithm != "min-sum" and (bits, self.step, self.offset) != (Decoder.bits, None, None):
            raise InputError(f"bits, step and offset belong to min-sum, not to the {self.algorithm} decoder")

    @property
    def _step(self) -> float:
        return self.step or 16 / 2**self.bits

    @property
    def _offset(self) -> int:
        return min(round(0.5 / self._step), 2**self.bits - 2) if self.offset is None else self.offset

    def _in_effect(self) -> dict[str, Any]:
        """The settings that have an effect, with the defaults worked out."""
        settings = asdict(self) | {"step": self._step, "offset": self._offset}
        idle = ["max_iterations"] if self.window else ["window", "window_iterations"]
        idle += [] if self.algorithm == "min-sum" else ["bits", "step", "offset"]
        idle += [] if self.algorithm == "sum-product" else ["precision"]
        return {name: value for name, value in settings.items() if name not in idle}

    def _check_code(self, q: int, memory: int | None) -> None:
        """`memory` is None for a code without coupled structure."""
        if self.algorithm == "min-sum" and q > 4:
            raise InputError(f"the min-sum decoder takes q = 2 or 4, not {q}; use sum-product")
        if self.window and memory is None:
            raise InputError("window needs a coupled code, and this matrix has no partition; use its JSON code file")
        if self.window and memory is not None and self.window <= memory:
            raise InputError(f"window must be at least the memory + 1 = {memory + 1}, not {self.window}")
