"""The sections of a config, declared with the options that the commands have, and the JSON schema that follows."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from nbsc import _options as shared
from nbsc._channels import kinds as channels
from nbsc._decoding import kinds as decoders
from nbsc._design import kinds as designs
from nbsc._formats.kinds import FORMAT as FILE_FORMAT
from nbsc._formats.kinds import HINTS
from nbsc._options import EFFORT, MAX_FRAMES, SEED, Option

FORMAT = 2
Schema = dict[str, Any]


@dataclass(frozen=True)
class Section:
    """A stage that runs on every code. It takes no `points` of the channel, "one", "many", or many "budgeted" ones."""

    name: str
    summary: str
    options: tuple[Option, ...]
    points: str = ""

    @property
    def seeded(self) -> bool:
        return SEED in self.options


def _nullable(option: Option) -> Option:
    return replace(option, shape={"type": ["integer", "null"]})


_BUDGET = (shared.FRAME_BUDGET, _nullable(shared.ERROR_BUDGET))
_RANGE = (shared.MAX_SIZE, _nullable(shared.MAX_UNSATISFIED), shared.OSCILLATING)
_FRAMES_PER_JOB = Option("frames_per_job", int, 5_000_000, "A longer point spreads over several jobs.", (1, MAX_FRAMES))
_REPEATS_PER_JOB = Option(
    "repeats_per_job", int, 10, "Of an estimate's ten repeats; fewer spread it over more jobs.", (1, 10)
)
_ROUNDS = Option("rounds", int, 1, "Each takes a fresh profile, if the code has that section.", (1, 20))
_ONE_CHANNEL = Option("channel", str, None, "Its name under `channels`.", shown="the first that takes the point")
SECTIONS = {
    section.name: section
    for section in (
        Section("simulation", "Monte Carlo.", (*_BUDGET, _FRAMES_PER_JOB, shared.REUSE_STALE, SEED), "budgeted"),
        Section("profile", "What failures end on, under `decoder`.", (*_BUDGET, SEED, _ONE_CHANNEL), "one"),
        Section("estimate", "Estimates at any depth.", (EFFORT, _REPEATS_PER_JOB, SEED), "many"),
        Section("tolerance", "The highest RBER that meets an UBER.", (shared.UBER, shared.WATERFALL, EFFORT, SEED)),
        Section("threshold", "Density evolution.", (EFFORT, SEED)),
        Section("distance", "Bounds on the minimum distance.", (EFFORT, SEED)),
        Section("census", "Small absorbing sets.", _RANGE),
        Section(
            "removal", "GAST removal, for the codes that ask for it.", (*_RANGE, _ROUNDS, shared.STRICT, EFFORT, SEED)
        ),
        Section(
            "pattern_removal",
            "Removal of the error patterns that carry the floor, for the codes that ask for it. It follows `removal`.",
            (EFFORT, SEED, _ONE_CHANNEL),
            "one",
        ),
        Section("screen", "The estimate by which `best_of` ranks its candidates.", (EFFORT, SEED), "one"),
    )
}
# A sweep names its codes after these keys, in this order.
SWEPT = (
    *("method", "gamma", "kappa", "p", "memory", "length", "objective", "seed", "q", "labelling_seed"),
    *("data_bits", "min_rate", "tail_biting"),
)
FILE_OPTIONS = (FILE_FORMAT, *HINTS)
RESOURCES = (
    Option("threads", int, 8, "Of a heavy job.", (1, 1024)),
    Option("mem_mb", int, 4000, "Its memory on a cluster.", (100, None)),
    Option("runtime", int, 120, "Its minutes on a cluster, doubled at each retry.", (1, None)),
)
REPRODUCTION = (
    Option("choices", int, 500, "OO choices to count the cycles of.", (2, None)),
    Option("optimised_choices", int, 8, "Those to optimise.", (2, None)),
    replace(EFFORT, default=0.1),
)
_TEXT, _NUMBER, _WHOLE = {"type": "string"}, {"type": "number"}, {"type": "integer"}
_NAMES = {"type": ["array", "string"], "minItems": 1, "items": _TEXT}


def _object(properties: Schema, *also: str, **more: Any) -> Schema:
    return {
        "type": ["object", *also] if also else "object",
        "additionalProperties": False,
        "properties": properties,
        **more,
    }


def _of(options: Any) -> Schema:
    return {option.name: option.schema() for option in options}


def _by_name(item: Schema) -> Schema:
    return {"type": "object", "additionalProperties": item}


def _section(section: Section) -> Schema:
    budgeted = _object({"at": _NUMBER} | _of(_BUDGET), "number", required=["at"])
    points = {
        "one": _NUMBER,
        "many": {"type": ["number", "array"], "items": _NUMBER},
        "budgeted": {"type": ["number", "array"], "items": budgeted},
    }
    return _object(
        _of(section.options) | (dict.fromkeys(channels.AXES, points[section.points]) if section.points else {}),
        "boolean",
    )


@cache
def schema() -> Schema:
    """The layout of a config. Ranges are checked by the options themselves."""
    stages = {name: _section(section) for name, section in SECTIONS.items()}
    design = {option.name: option.schema(sweep=option.name in SWEPT) for option in designs.OPTIONS}
    sources = {"from": _TEXT, "file": _TEXT, "sha256": _TEXT, "best_of": _NAMES, "label": _TEXT | {"maxLength": 300}}
    code = _of(FILE_OPTIONS) | design | sources | {"decoders": _NAMES, "channels": _NAMES} | stages
    channel = _object(_of([channels.KIND, *channels.SETTING_OPTIONS]))
    decoder = _object(_of(decoders.OPTIONS), "string")
    cell = _object({"p": _WHOLE, "length": _WHOLE}, "integer", required=["p", "length"])
    table1 = {
        "p": {"type": ["integer", "array"], "items": cell},
        "length": _WHOLE,
        "methods": {"type": "array", "items": designs.METHOD.schema()},
    }
    sweep = _object({"x": _TEXT, "y": _TEXT, "title": _TEXT}, required=["x", "y"])
    overlay = {"type": ["string", "array"], "items": _by_name(_NUMBER)}
    plots = {"title": _TEXT | {"maxLength": 200}, "codes": {"type": "array", "minItems": 1, "items": _TEXT}}
    plots |= {"limits": {"type": ["boolean", "array"], "items": _TEXT}}
    plots |= {"overlays": _by_name(overlay), "sweeps": {"type": "array", "items": sweep}}
    top = {
        "format": _WHOLE | {"minimum": 1},
        "title": _TEXT | {"maxLength": 200},
        **_of([SEED, shared.SECTOR_BITS]),
        "defaults": _object(design),
        "codes": _by_name(_object(code)),
        "channel": channel,
        "channels": _by_name(channel),
        "decoder": decoder,
        "decoders": _by_name(decoder),
        **stages,
        "table1": _object(table1 | _of([EFFORT, SEED]), "boolean", required=["p"]),
        "plots": _object(_of([shared.METRIC]) | plots),
        "reproduction": _object(_of(REPRODUCTION), "boolean"),
        "resources": _object(_of(RESOURCES)),
    }
    return {"$schema": "https://json-schema.org/draft/2020-12/schema"} | _object(top)
