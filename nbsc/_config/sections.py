"""The stages that a config can ask for, each with the options that its command has."""

from dataclasses import replace
from typing import Annotated, Any, ClassVar, Self, get_args

from pydantic import PlainValidator, create_model

import nbsc._options as shared
import nbsc._search.kinds as searches
from nbsc._channels.kinds import AXES, RBER
from nbsc._config.model import Model, Settings, Switchable, declared
from nbsc._config.text import listed, scalar_of
from nbsc._options import EFFORT, LEAST_EFFORT, MAX_FRAMES, MOST_EFFORT, SEED, Option, budget_of

REPEATS = 10  # of an estimate
FRAMES_PER_JOB = Option(
    "frames_per_job", int, 5_000_000, help="A longer point spreads over several jobs.", limits=(1, MAX_FRAMES)
)
REPEATS_PER_JOB = Option(
    "repeats_per_job",
    int,
    REPEATS,
    help="Of an estimate's ten repeats; fewer spread it over more jobs.",
    limits=(1, 10),
)
ROUNDS = Option("rounds", int, 1, help="Each takes a fresh profile, if the code has that section.", limits=(1, 20))
ONE_CHANNEL = Option("channel", str, None, help="Its name under `channels`.", shown="the first that takes the point")
SEARCH_CHANNEL = replace(ONE_CHANNEL, shown="the only one")
SEARCH_DECODER = Option("decoder", str, None, help="Its name under `decoders`.", shown="`decoder`")

Effort = Annotated[float, *declared(EFFORT)]
Seed = Annotated[int, *declared(SEED)]
ChannelName = Annotated[str | None, *declared(ONE_CHANNEL)]


def scaled_effort(effort: float, budget: float) -> float:
    """It is rounded, so that it is the number that a person would have typed."""
    return min(max(float(f"{effort * budget:.12g}"), LEAST_EFFORT), MOST_EFFORT)


class FrameBudget(Model):
    max_frames: Annotated[int | None, *declared(shared.FRAME_BUDGET)]
    max_errors: Annotated[int | None, *declared(shared.ERROR_BUDGET, nullable=True)]

    def frames_and_errors(self) -> tuple[int, int | None]:
        """At which a point stops."""
        return budget_of(self.max_frames, self.max_errors if "max_errors" in self.model_fields_set else "auto")


class BudgetedPoint(FrameBudget):
    """A point of a simulation that stops by a budget of its own."""

    at: Annotated[float, PlainValidator(lambda given: _place(given), json_schema_input_type=float)]


def _place(given: Any) -> float:
    return replace(RBER, name="a point").check_one(scalar_of(given))


def _places(given: Any) -> list[float]:
    return list(map(_place, listed(given)))


def _budgeted_places(given: Any) -> list[float | BudgetedPoint]:
    return [BudgetedPoint.read(item) if isinstance(item, dict) else _place(item) for item in listed(given)]


class Section(Model):
    """The options of a stage. Those named in `OF_THE_PLAN` decide which jobs there are, and no function takes them.

    Attributes:
        SHAPES_THE_CODE: It uses only `decoder` and one channel, so that a further decoder designs nothing anew.
    """

    HAS_POINTS: ClassVar[bool] = False
    SHAPES_THE_CODE: ClassVar[bool] = False
    OF_THE_PLAN: ClassVar[tuple[str, ...]] = (
        *AXES,
        "channel",
        "decoder",
        "rounds",
        "frames_per_job",
        "repeats_per_job",
    )

    def over(self, common: Self) -> Self:
        """The options that all codes share, changed by these. Points on one axis replace those on any."""
        own = {name: getattr(self, name) for name in self.model_fields_set}
        replaced = AXES if own.keys() & AXES else ()
        kept = {name: getattr(common, name) for name in common.model_fields_set if name not in replaced}
        return self.changed(**kept | own)

    def axes(self) -> list[str]:
        """Those on which it has points."""
        return [axis for axis in AXES if axis in self.model_fields_set]

    def points_on(self, axis: str) -> dict[float, Self]:
        """Each point, with the options that hold there."""
        return dict.fromkeys(listed(getattr(self, axis)), self)

    def jobs_for_point(self) -> int:
        return 1

    def scaled(self, budget: float) -> Self:
        """With its effort and its frames multiplied."""
        if "effort" not in type(self).model_fields:
            return self
        return self.changed(effort=scaled_effort(dict(self)["effort"], budget))

    def arguments(self) -> Settings:
        """For the stage's function."""
        return {name: value for name, value in self if name not in self.OF_THE_PLAN}


def _with_points(name: str, read: Any, accepted: Any) -> Any:
    """A section with a field for each axis of the channels."""
    field = Annotated[Any, PlainValidator(read, json_schema_input_type=accepted)]
    fields: Settings = dict.fromkeys(AXES, (field, None))
    return create_model(name, __base__=Section, **fields)


_OnePoint: Any = _with_points("OnePoint", _place, float)
_Points: Any = _with_points("Points", _places, float | list[float])
_BudgetedPoints: Any = _with_points("BudgetedPoints", _budgeted_places, float | list[float | BudgetedPoint])


class _Counting(FrameBudget, Section):
    def scaled(self, budget: float) -> Self:
        frames, errors = self.frames_and_errors()
        return self.changed(max_frames=min(max(round(frames * budget), 1), MAX_FRAMES), max_errors=errors)

    def arguments(self) -> Settings:
        frames, errors = self.frames_and_errors()
        return super().arguments() | {"max_frames": frames, "max_errors": errors}


class Simulation(_Counting, _BudgetedPoints):
    """Monte Carlo."""

    HAS_POINTS = True
    frames_per_job: Annotated[int, *declared(FRAMES_PER_JOB)]
    reuse_stale: Annotated[bool, *declared(shared.REUSE_STALE)]
    seed: Seed

    def points_on(self, axis: str) -> dict[float, Self]:
        points = {}
        for point in getattr(self, axis):
            if isinstance(point, BudgetedPoint):
                points[point.at] = self.changed(**point.model_dump(exclude_unset=True, exclude={"at"}))
            else:
                points[point] = self
        return points

    def jobs_for_point(self) -> int:
        parts = -(-self.frames_and_errors()[0] // self.frames_per_job)
        return parts + 1 if parts > 1 else 1

    def scaled(self, budget: float) -> Self:
        def scaled_point(at: float, options: Self) -> float | BudgetedPoint:
            if options is self:
                return at
            frames, errors = _Counting.scaled(options, budget).frames_and_errors()
            return BudgetedPoint.read({"at": at, "max_frames": frames, "max_errors": errors})

        points = {axis: [scaled_point(*item) for item in self.points_on(axis).items()] for axis in self.axes()}
        return super().scaled(budget).changed(**points)


class ErrorProfile(_Counting, _OnePoint):
    """What failures end on, under `decoder`."""

    HAS_POINTS = SHAPES_THE_CODE = True
    seed: Seed
    channel: ChannelName


class Estimates(_Points):
    """Estimates at any depth."""

    HAS_POINTS = True
    effort: Effort
    repeats_per_job: Annotated[int, *declared(REPEATS_PER_JOB)]
    seed: Seed

    def jobs_for_point(self) -> int:
        parts = -(-REPEATS // self.repeats_per_job)
        return parts + 2 if parts > 1 else 1


class ToleranceSearch(Section):
    """The highest RBER that meets an UBER."""

    uber: Annotated[float, *declared(shared.UBER)]
    waterfall: Annotated[bool, *declared(shared.WATERFALL)]
    effort: Effort
    seed: Seed


class DensityEvolution(Section):
    """The threshold of belief propagation."""

    effort: Effort
    seed: Seed


class DistanceBounds(Section):
    """Bounds on the minimum distance."""

    effort: Effort
    seed: Seed


class CensusRange(Section):
    """Small absorbing sets."""

    max_size: Annotated[int, *declared(shared.MAX_SIZE)]
    max_unsatisfied: Annotated[int | None, *declared(shared.MAX_UNSATISFIED, nullable=True)]
    oscillating: Annotated[bool, *declared(shared.OSCILLATING)]


class GastRemoval(CensusRange):
    """GAST removal, for the codes that ask for it."""

    rounds: Annotated[int, *declared(ROUNDS)]
    strict: Annotated[bool, *declared(shared.STRICT)]
    circulant_weights: Annotated[bool, *declared(shared.CIRCULANT_WEIGHTS)]
    effort: Effort
    seed: Seed


class FloorRemoval(_OnePoint):
    """Removal of the error patterns that carry the floor, for the codes that ask for it. It follows `removal`."""

    HAS_POINTS = SHAPES_THE_CODE = True
    circulant_weights: Annotated[bool, *declared(shared.CIRCULANT_WEIGHTS)]
    effort: Effort
    seed: Seed
    channel: ChannelName


class Screen(_OnePoint):
    """The estimate by which `best_of` ranks its candidates."""

    HAS_POINTS = SHAPES_THE_CODE = True
    effort: Effort
    seed: Seed
    channel: ChannelName


class CodeSearch(Section):
    """The search for the best code, which is the source of the codes that ask for it."""

    SHAPES_THE_CODE = True
    data_bits: Annotated[int | None, *declared(searches.DATA_BITS)]
    max_bits: Annotated[int | None, *declared(searches.MAX_BITS)]
    q: Annotated[list[int] | None, *declared(searches.FIELDS)]
    family: Annotated[list[str] | None, *declared(searches.FAMILY)]
    p: Annotated[int | None, *declared(searches.P)]
    max_memory_bits: Annotated[int | None, *declared(searches.MAX_MEMORY_BITS)]
    circulant_weights: Annotated[bool, *declared(searches.ONE_WEIGHT)]
    uber: Annotated[float, *declared(shared.UBER)]
    effort: Annotated[float, *declared(searches.SEARCH_EFFORT)]
    seed: Seed
    channel: Annotated[str | None, *declared(SEARCH_CHANNEL)]
    decoder: Annotated[str | None, *declared(SEARCH_DECODER)]


class Stages(Model):
    """Each stage's section, or None if it is not run. They stand at the top of a config, and under each code."""

    simulation: Switchable[Simulation]
    profile: Switchable[ErrorProfile]
    estimate: Switchable[Estimates]
    tolerance: Switchable[ToleranceSearch]
    threshold: Switchable[DensityEvolution]
    distance: Switchable[DistanceBounds]
    census: Switchable[CensusRange]
    removal: Switchable[GastRemoval]
    pattern_removal: Switchable[FloorRemoval]
    screen: Switchable[Screen]
    search: Switchable[CodeSearch]

    def sections(self) -> dict[str, Section]:
        """Those that are run."""
        return {name: section for name in STAGES if (section := getattr(self, name)) is not None}


STAGES: dict[str, type[Section]] = {name: get_args(field.annotation)[0] for name, field in Stages.model_fields.items()}
ONLY_ON_REQUEST = ("removal", "pattern_removal", "screen", "search")  # a section at the top only gives their options
