"""What a search knows of its candidates."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from math import exp, log10

import numpy as np
from numpy.typing import ArrayLike

from nbsc._results import Result
from nbsc._search.kinds import CHECK
from nbsc._search.shapes import Shape

# Slopes of log FER over log RBER.
FLOOR_SLOPE, WATERFALL_SLOPE = 7, 50
KNEE_SLOPE = 20  # of large failures that the quick waterfall did not foresee
FLOOR_MARGIN = 4.0  # a brief estimate is often this much too low, and the luckiest of several all the more
WATERFALL_MARGIN = 0.985  # with heavy columns, a waterfall's tail is a little longer than the quick one assumes
FULL_EFFORT, DOUBT = 0.4, 0.02  # a code whose estimates had less effort counts for up to this much less
UNCHECKED_DECADES = 0.5  # removal leaves the patterns that its list lacks, and only a longer list shows them
NO_FLOOR = -3.0  # decades from the target. A lower floor counts as this, since an estimate does not tell it.

_LOSSES = np.geomspace(1e-7, 30, 500)
_DECADES = np.log10(-np.expm1(-WATERFALL_SLOPE * _LOSSES)) + FLOOR_SLOPE * _LOSSES / np.log(10)


def loss_by_floor(decades: ArrayLike) -> np.ndarray:
    """log(waterfall / tolerance) of a code whose floor, at its waterfall, is so many decades above the target."""
    return np.interp(np.add(decades, log10(FLOOR_MARGIN)), _DECADES, _LOSSES)


@dataclass(frozen=True)
class Floor:
    """An estimate of this `effort` at `rber`, divided into the FER of `small` failures and that of `large` ones."""

    rber: float
    small: float
    large: float
    effort: float

    def at(self, rber: float) -> float:
        return self.small * (rber / self.rber) ** FLOOR_SLOPE

    def pooled_with(self, earlier: "Floor") -> "Floor":
        """With another estimate of the same code. Either may have missed failures that the other met."""
        effort = self.effort + earlier.effort
        small = (self.effort * self.small + earlier.effort * earlier.at(self.rber)) / effort
        return Floor(self.rber, small, self.large, effort)


@dataclass(frozen=True)
class Candidate:
    """A `shape`, with what the stages up to `stage` have found. RBERs are those that the channel is asked for.

    Attributes:
        floors: That of its code as it was lifted, and one more after each turn at removal. A check replaces the last.
        code: The text of its code file, from the first floor on.
        refusal: Why no code could be made of it, or None.
    """

    shape: Shape
    stage: str | None = None
    threshold: float | None = None
    waterfall: float | None = None
    floors: tuple[Floor, ...] = ()
    code: str | None = None
    refusal: str | None = None

    @property
    def removals(self) -> int:
        return max(len(self.floors) - 1, 0)

    @property
    def is_checked(self) -> bool:
        return self.stage == CHECK

    @property
    def trust(self) -> float:
        """What its screening counts for. A brief estimate may have been lucky, or blind to some failures."""
        effort = self.floors[-1].effort if self.floors else 0
        return 1 - DOUBT * max(1 - effort / FULL_EFFORT, 0)

    def decades(self, target: float, floor: Floor) -> float:
        """How far one of its floors lies above the target, at its waterfall."""
        assert self.waterfall is not None
        return log10(max(floor.at(self.waterfall) / target, 10**NO_FLOOR))

    def cautious_waterfall(self, target: float) -> float:
        """The quick waterfall, or less if the last estimate met more large failures than that allows."""
        assert self.waterfall is not None
        waterfall = WATERFALL_MARGIN * self.waterfall
        if not (self.floors and self.floors[-1].large):
            return waterfall
        last = self.floors[-1]
        slope = KNEE_SLOPE if last.large > target else WATERFALL_SLOPE
        return min(waterfall, last.rber * (target / last.large) ** (1 / slope))

    def screened(self, target: float, removed: float = 0.0) -> float:
        """Its tolerance by the waterfall and the last floor, if that were so many decades lower."""
        waterfall = self.cautious_waterfall(target)
        decades = log10(max(self.floors[-1].at(waterfall) / target, 10**NO_FLOOR))
        return waterfall * exp(-float(loss_by_floor(decades - removed)))

    def assured(self, target: float) -> float:
        """Its screening, less what its estimates leave in doubt. The greatest wins."""
        doubt = 0.0 if self.is_checked else UNCHECKED_DECADES
        return self.trust * self.screened(target, removed=-doubt)


@dataclass(frozen=True)
class Ledger(Result):
    """The `candidates` of a search so far, and those `chosen` for the next `stage`, with its `effort`."""

    kind = "ledger"
    candidates: list[Candidate]
    stage: str | None = None
    effort: float = 0.0
    chosen: list[Candidate] = field(default_factory=list)


def latest(ledgers: Iterable[Ledger]) -> list[Candidate]:
    """Each candidate as the last of these ledgers that has it knows it."""
    return list({candidate.shape: candidate for ledger in ledgers for candidate in ledger.candidates}.values())
