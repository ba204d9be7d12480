"""The kinds of channel: what each is called, which options it takes, and what builds it. Imports nothing heavy."""

import inspect
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from nbsc._errors import InputError, Message, one_of
from nbsc._options import Option, distinct
from nbsc._plugins import Plugin, is_reference, load, name_of

MAX_READS = 255
ANY_RBER = 1e-3  # a point for a channel of which only the other options matter

RBER = Option(
    "rber", float, None, help="Raw bit error rates, of the page if one is given; for bec, the chances of an erasure."
)
WEAR = Option("wear", float, None, help="P/E cycles over the rated endurance, 0 to 10.")
EBN0 = Option("ebn0", float, None, help="Eb/N0 in dB.")
SCALE = Option("scale", float, None, help="Factors on the widths of the levels.")
AGE = Option("age", float, None, help="Retention times or P/E counts, in the unit of the table's first column.")
READS = Option("reads", int, None, help="Read thresholds.", limits=(1, MAX_READS), shown="a hard read")
PARAMETERS = Option(
    "parameters",
    str,
    None,
    help="Replace a coefficient of the model, or pass an argument to your own channel.",
    flag="--parameter",
    metavar="NAME=X[,Y,Z]",
    shape=dict[str, float | list[float]],
)
MEANS = Option("means", float, None, help="The means of 2, 4, 8 or 16 levels, rising.", many=True)
DEVIATIONS = Option("deviations", float, None, help="The levels' standard deviations.", many=True)
TRANSITION = Option(
    "transition",
    str,
    None,
    help="A table with one row of output probabilities for each symbol.",
    metavar="FILE",
    shape=str | list[list[float]],
)
LEVELS = Option(
    "levels",
    str,
    None,
    help="A table of the levels' means and deviations by age, or tlc-retention for the shipped one.",
    metavar="FILE",
    shape=str | list[list[float]],
)
MAPPING = Option(
    "mapping",
    str,
    None,
    help="Pack a word into whole cells, or spread it over pages.",
    choices=("cell", "page"),
    shown="cell",
)
PAGE = Option("page", int, None, help="Put every bit on this page, from 0.", limits=(0, 7))
RETRY = Option(
    "retry", int, None, help="After a failure, read again with this many thresholds.", limits=(1, MAX_READS), many=True
)
HISTOGRAMS = Option(
    "histograms",
    str,
    None,
    help="A table of counts by voltage and level, or made-up-tlc for the shipped one.",
    metavar="FILE",
    shape=str | list[list[float]],
)
AT = Option(
    "at",
    str,
    None,
    help="Take the rows of the histograms whose other columns have these values.",
    many=True,
    metavar="NAME=VALUE...",
    shape=dict[str, str | float] | list[str] | str,
)
LABELS = Option(
    "labels",
    str,
    None,
    help="The bits of each level as a whole number, lowest level first.",
    many=True,
    shown="gray",
    metavar="N...",
    shape=str | list[int | str],
)
READ_OFFSET = Option(
    "read_offset", float, None, help="Misplace every threshold by this voltage, unknown to the decoder.", metavar="V"
)
LLR_TABLE = Option(
    "llr_table",
    str,
    None,
    help="A table of what the decoder is told for each read value, whatever the channel is.",
    metavar="FILE",
    shape=str | list[float] | list[list[float]],
)
WORD_LINES = Option(
    "word_lines",
    str,
    None,
    help="That share of the frames has F times the RBER, unknown to the decoder. The rest have F = 1.",
    many=True,
    metavar="F:SHARE...",
    shape=str | list[str] | list[list[float]] | dict[float, float],
)
TABLE_OPTIONS = (LEVELS, HISTOGRAMS, TRANSITION, LLR_TABLE)
FLASH = (READS, MAPPING, PAGE, RETRY, LABELS, READ_OFFSET, LLR_TABLE, WORD_LINES)


@dataclass(frozen=True)
class ChannelKind:
    """A kind of channel. Its `builder` takes the options, and one of the `axes` to set the point, by name.

    The channel that it returns holds its `settings`, which are its identity in the store.
    """

    name: str
    builder: Plugin
    summary: str
    axes: tuple[Option, ...] = ()
    required: tuple[Option, ...] = ()
    optional: tuple[Option, ...] = ()
    needs_point: bool = True

    @property
    def options(self) -> tuple[Option, ...]:
        return (*self.axes, *self.required, *self.optional)

    def check(self, names: Collection[str], *, with_point: bool = True) -> None:
        """Refuse the options that this kind lacks, or has no use for."""
        known = [option.name for option in self.options]
        axes = [axis.name for axis in self.axes]
        if foreign := [name for name in names if name not in known]:
            raise InputError(f"{foreign[0]} does not apply to the {self.name} channel, which takes {', '.join(known)}")
        if missing := [option.name for option in self.required if option.name not in names]:
            raise InputError(f"the {self.name} channel needs {' and '.join(missing)}")
        points = sum(axis in names for axis in axes)
        if with_point and (points > 1 or (axes and self.needs_point and not points)):
            raise InputError(f"the {self.name} channel needs {'either ' if axes[1:] else ''}{' or '.join(axes)}")


KINDS = {
    kind.name: kind
    for kind in (
        ChannelKind(
            "nlm",
            "nbsc._channels.flash:nlm",
            summary="A measured MLC cell.",
            axes=(RBER, WEAR),
            optional=(PARAMETERS, *FLASH),
        ),
        ChannelKind(
            "awgn", "nbsc._channels.channel:awgn", summary="BPSK on each bit, with Gaussian noise.", axes=(EBN0,)
        ),
        ChannelKind(
            "gaussian",
            "nbsc._channels.flash:gaussian_flash",
            summary="A cell with Gaussian levels.",
            axes=(SCALE,),
            required=(MEANS, DEVIATIONS),
            optional=FLASH,
            needs_point=False,
        ),
        ChannelKind(
            "levels",
            "nbsc._channels.flash:levels",
            summary="The same, from a table.",
            axes=(RBER, AGE),
            required=(LEVELS,),
            optional=FLASH,
        ),
        ChannelKind(
            "histograms",
            "nbsc._channels.histograms:histograms",
            summary="A cell with measured histograms.",
            axes=(RBER, SCALE),
            required=(HISTOGRAMS,),
            optional=(AT, *FLASH),
            needs_point=False,
        ),
        ChannelKind(
            "matrix",
            "nbsc._channels.channel:discrete",
            summary="Any discrete cell.",
            axes=(),
            required=(TRANSITION,),
            optional=(MAPPING, PAGE, LLR_TABLE),
        ),
        ChannelKind(
            "bsc",
            "nbsc._channels.channel:bsc",
            summary="Every bit flips independently.",
            axes=(RBER,),
            optional=(LLR_TABLE, WORD_LINES),
        ),
        ChannelKind(
            "bec",
            "nbsc._channels.channel:bec",
            summary="Every bit is erased independently.",
            axes=(RBER,),
            optional=(LLR_TABLE, WORD_LINES),
        ),
    )
}
KIND = Option(
    "kind",
    str,
    None,
    help="The kind of channel, or your own as module:name.",
    choices=tuple(KINDS),
    open=True,
    shown="what the other options imply, else nlm",
    flag="--channel",
)
AXIS_OPTIONS = distinct(kind.axes for kind in KINDS.values())
AXES = tuple(axis.name for axis in AXIS_OPTIONS)
SETTING_OPTIONS = distinct((*kind.required, *kind.optional) for kind in KINDS.values())


def kind_of(name: Plugin) -> ChannelKind:
    """A built-in kind, or that of a user's function, whose axes are those of its parameters that are named like one."""
    if not (callable(name) or is_reference(name)):
        return KINDS[one_of(Message("the channel"), name, KINDS, also=Message("or your own as module:name"))]
    function = load(name)
    try:
        takes = inspect.signature(function).parameters
    except (TypeError, ValueError):
        raise InputError(f"{name_of(name)} is no channel: it does not say which arguments it takes") from None
    axes = tuple(axis for axis in AXIS_OPTIONS if axis.name in takes)

    def build(**options: Any) -> Any:
        return load("nbsc._channels.users:users_channel")(name, **options)

    optional = [PARAMETERS, MAPPING, PAGE, LLR_TABLE]
    if RBER in axes:
        optional.append(WORD_LINES)
    return ChannelKind(name_of(name), build, summary="Your own.", axes=axes, optional=tuple(optional))


def implied_kind(names: Collection[str]) -> str:
    """The kind that these options point to: by an option that it needs, or else by its axis."""
    by_need = (kind.name for kind in KINDS.values() if any(option.name in names for option in kind.required))
    by_axis = (kind.name for kind in KINDS.values() if any(option.name in names for option in kind.axes))
    return next(by_need, None) or next(by_axis, "nlm")


def build_channel(settings: Mapping[str, Any]) -> Any:
    """The channel of `settings`: the `kind`, that kind's options, and one value of one of its axes.

    >>> round(build_channel({"kind": "nlm", "wear": 9}).rber, 4)
    0.0111
    """
    options = {name: value for name, value in settings.items() if name != "kind"}
    kind = kind_of(settings["kind"])
    kind.check(options)
    if "at" in options:
        raise InputError("at picks the rows of a file of histograms; give it to nbsc.read_histograms")
    return load(kind.builder)(**options)
