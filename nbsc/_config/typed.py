"""A config as people type it: with sweeps, shared defaults, and the names of files."""

from dataclasses import replace
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from nbsc._channels import kinds as channels
from nbsc._config.model import ByName, Model, Several, Switchable, Text, declared, model_of
from nbsc._config.sections import Effort, Seed, Stages
from nbsc._config.text import listed, scalar_of
from nbsc._decoding import kinds as decoders
from nbsc._design import kinds as designs
from nbsc._formats.kinds import FILE_OPTIONS
from nbsc._options import BUDGET, EFFORT, METRIC, SECTOR_BITS, Option, distinct

FORMAT = 2
# A sweep names its codes after these keys, in this order.
SWEPT = (
    *("method", "gamma", "kappa", "p", "memory", "length", "objective", "seed", "q", "labelling_seed"),
    *("data_bits", "min_rate", "tail_biting"),
)
TABLE1_METHODS = ["uncoupled", "cv", "mo", "best-ab", "oo-cpo", "joint"]
THREADS = Option("threads", int, 8, help="Of a heavy job.", limits=(1, 1024))
MEM_MB = Option("mem_mb", int, 4000, help="Its memory on a cluster.", limits=(100, None))
RUNTIME = Option("runtime", int, 120, help="Its minutes on a cluster, doubled at each retry.", limits=(1, None))
CHOICES = Option("choices", int, 500, help="OO choices to count the cycles of.", limits=(2, None))
OPTIMISED_CHOICES = Option("optimised_choices", int, 8, help="Those to optimise.", limits=(2, None))
VERSION = Option("format", int, 1, help="The version of this layout.", limits=(1, None))

Title = Annotated[Text, Field(max_length=200)]
DesignOptions: Any = model_of("Design", designs.OPTIONS, SWEPT)
ChannelOptions: Any = model_of("Channel", [channels.KIND, *channels.SETTING_OPTIONS])
_DecoderFields: Any = model_of("DecoderFields", decoders.OPTIONS)
_CodeFields: Any = model_of("CodeFields", distinct([designs.OPTIONS, FILE_OPTIONS]), SWEPT, base=Stages)


class DecoderOptions(_DecoderFields):
    """A decoder's options, or just its name."""

    @classmethod
    def spelled_out(cls, given: Any) -> Any:
        return {"algorithm": given} if isinstance(given, str) and given.strip() else given


class SweepMember(Model):
    """In a resolved config: `of` which sweep a code is a member, and `at` which values of its keys."""

    of: Text
    at: dict[str, Text]


class CodeEntry(_CodeFields):
    """A code, or a sweep of codes. Its source is `file`, `protograph`, `from`, `best_of`, `search`, or a design."""

    file: Text | None = None
    sha256: Text | None = None
    protograph: Annotated[Any, *declared(designs.PROTOGRAPH)]
    parent: Text | None = Field(None, alias="from")
    best_of: Several[Text] | None = None
    label: Annotated[Text, Field(max_length=300)] | None = None
    decoders: Several[Text] | None = None
    channels: Several[Text] | None = None
    sweep: SweepMember | None = None


class TableColumn(Model):
    """A size of Table I: its p, and perhaps a length of its own."""

    p: Annotated[int | None, *declared(designs.P)]
    length: Annotated[int | None, *declared(designs.LENGTH)]

    @classmethod
    def spelled_out(cls, given: Any) -> Any:
        return given if isinstance(given, dict) else {"p": given}


class Table1(Model):
    p: Several[TableColumn] | None = None
    length: Annotated[int, *declared(replace(designs.LENGTH, default=30))]
    methods: Annotated[list[str], *declared(replace(designs.METHOD, default=TABLE1_METHODS, many=True))]
    effort: Effort
    seed: Seed


class SweepPlot(Model):
    x: Text
    y: Text
    title: Title | None = None


def _switch_or_names(given: Any) -> Any:
    return scalar_of(given) if isinstance(scalar_of(given), bool) else listed(given)


class Plots(Model):
    metric: Annotated[str, *declared(METRIC)]
    title: Title | None = None
    codes: Several[Text] | None = None
    limits: Annotated[bool | list[Text] | None, BeforeValidator(_switch_or_names)] = None
    overlays: ByName[Text | list[dict[str, float]]]
    sweeps: list[SweepPlot] = Field(default_factory=list)


class Reproduction(Model):
    choices: Annotated[int, *declared(CHOICES)]
    optimised_choices: Annotated[int, *declared(OPTIMISED_CHOICES)]
    effort: Annotated[float, *declared(replace(EFFORT, default=0.1))]


class Resources(Model):
    threads: Annotated[int, *declared(THREADS)]
    mem_mb: Annotated[int, *declared(MEM_MB)]
    runtime: Annotated[int, *declared(RUNTIME)]


class Config(Stages):
    """An experiment of nbsc. config/README.md describes it."""

    format: Annotated[int, *declared(VERSION)]
    title: Title | None = None
    seed: Seed
    budget: Annotated[float, *declared(BUDGET)]
    sector_bits: Annotated[int, *declared(SECTOR_BITS)]
    defaults: DesignOptions = Field(default_factory=DesignOptions)
    codes: ByName[CodeEntry]
    channel: ChannelOptions = Field(default_factory=ChannelOptions)
    channels: ByName[ChannelOptions]
    decoder: DecoderOptions = Field(default_factory=DecoderOptions)
    decoders: ByName[DecoderOptions]
    table1: Switchable[Table1]
    plots: Plots = Field(default_factory=lambda: Plots.read({}))
    reproduction: Switchable[Reproduction]
    resources: Resources = Field(default_factory=lambda: Resources.read({}))
