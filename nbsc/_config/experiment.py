"""An experiment: a config with every default filled in, every sweep written out, and every table read."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from nbsc._channels.kinds import kind_of
from nbsc._channels.nlm_parameters import check_wear
from nbsc._config.model import Settings
from nbsc._config.recipes import CodeRecipe, Designed
from nbsc._config.sections import CodeSearch, Section
from nbsc._config.typed import FORMAT, Plots, Reproduction, Resources, Table1
from nbsc._decoding.settings import Decoder
from nbsc._design.requirement import resolve_design
from nbsc._design.spec import DesignSpec
from nbsc._errors import InputError

MAX_JOBS = 100_000


class Setup(NamedTuple):
    """One decoder on one channel, with their names, and the `options` of a stage as they hold there.

    The `channel` has its point, if the stage takes one.
    """

    decoder_name: str
    decoder: Decoder
    channel_name: str
    channel: Settings
    options: Any


@dataclass(frozen=True)
class Experiment:
    """What a config asks for.

    Attributes:
        decoder, channel: Those that count if there are no `decoders` or `channels`. The first also shapes the codes.
        files: The user's files that the config names.
    """

    title: str | None
    seed: int
    sector_bits: int
    channel: Settings
    channels: dict[str, Settings]
    decoder: Decoder
    decoders: dict[str, Decoder]
    codes: dict[str, CodeRecipe]
    table1: Table1 | None
    plots: Plots
    reproduction: Reproduction | None
    resources: Resources
    files: list[Path]

    def as_config(self) -> Settings:
        """A config that resolves to the same experiment."""
        config = {
            "format": FORMAT,
            "title": self.title,
            "seed": self.seed,
            "sector_bits": self.sector_bits,
            "channel": self.channel,
            "channels": self.channels,
            "decoder": self.decoder.as_config(),
            "decoders": {name: decoder.as_config() for name, decoder in self.decoders.items()},
            "codes": {name: recipe.as_config() for name, recipe in self.codes.items()},
            "table1": self.table1 and self.table1.given(),
            "plots": self.plots.given(),
            "reproduction": self.reproduction and self.reproduction.given(),
            "resources": self.resources.given(),
        }
        return {key: value for key, value in config.items() if value not in (None, {})}

    def table1_specs(self) -> list[DesignSpec]:
        if self.table1 is None:
            return []
        shared = {"effort": self.table1.effort, "seed": self.table1.seed}
        cells = product(self.table1.methods, self.table1.p or ())
        return [resolve_design({"method": method, **column.given(), **shared}) for method, column in cells]

    def named_decoders(self, names: list[str] | None = None) -> dict[str, Decoder]:
        """Those of these `names`, or all. A single one is named after its algorithm."""
        return _picked("decoder", self.decoders or {self.decoder.name: self.decoder}, names)

    def named_channels(self, names: list[str] | None = None) -> dict[str, Settings]:
        return _picked("channel", self.channels or {self.channel["kind"]: self.channel}, names)

    def setups(self, recipe: CodeRecipe, section: Section | None) -> Iterator[Setup]:
        """Each decoder, channel and point of one of a code's sections. A channel takes the points on its own axis."""
        if section is None:
            return
        decoders, channels = self.named_decoders(recipe.decoders), self.named_channels(recipe.channels)
        if isinstance(section, CodeSearch) and not section.channel and len(channels) > 1:
            raise InputError(f"say which channel to search for: one of {', '.join(channels)}")
        if section.SHAPES_THE_CODE:
            own = dict(section).get("decoder")
            decoders = self.named_decoders([own]) if own else {self.decoder.name: self.decoder}
            channels = self.named_channels([dict(section)["channel"] or _first_with_point(channels, section)])
        known_axes = {axis for each in self.named_channels().values() for axis in _axes_on(each, section)}
        for channel_name, channel in channels.items():
            axes = _axes_on(channel, section) + [axis for axis in section.axes() if axis not in known_axes]
            options = [name for name in channel if name != "kind"]
            kind_of(channel["kind"]).check([*options, *axes], with_point=section.HAS_POINTS)
            for (settings, there), (decoder_name, decoder) in product(
                _points(channel, section, axes), decoders.items()
            ):
                yield Setup(decoder_name, decoder, channel_name, settings, there)

    def least_jobs(self, recipe: CodeRecipe) -> int:
        """A quick count of a code's jobs that leaves some out, so that a plan past the limit is never begun."""
        decoders = len(recipe.decoders or self.named_decoders())
        channels = [each for name, each in self.named_channels().items() if name in (recipe.channels or [name])]
        jobs = 1 + recipe.source.candidates if isinstance(recipe.source, Designed) else 1
        sections = recipe.stages.sections()
        for section in (sections[name] for name in sections.keys() & {"simulation", "estimate"}):
            for axis in (axis for channel in channels for axis in _axes_on(channel, section)):
                jobs += decoders * sum(there.jobs_for_point() for there in section.points_on(axis).values())
        return jobs


def check_job_count(count: int) -> None:
    if count > MAX_JOBS:
        raise InputError(
            f"the experiment has more than {MAX_JOBS:,} jobs; sweep less, or raise simulation.frames_per_job"
        )


def _picked(what: str, every: dict[str, Any], names: list[str] | None) -> dict[str, Any]:
    for name in names or ():
        if name not in every:
            raise InputError(f"{what}s: there is no {what} {name}; the config has {', '.join(every)}")
    return {name: value for name, value in every.items() if names is None or name in names}


def _axes_on(channel: Settings, section: Section) -> list[str]:
    """Those of a channel's axes on which the section has points."""
    if not section.axes():
        return []
    return [axis.name for axis in kind_of(channel["kind"]).axes if axis.name in section.axes()]


def _first_with_point(channels: dict[str, Settings], section: Section) -> str:
    return min([name for name, channel in channels.items() if _axes_on(channel, section)] or channels)


def _points(channel: Settings, section: Section, axes: list[str]) -> list[tuple[Settings, Section]]:
    if not axes:
        return [(channel, section)]
    points = section.points_on(axes[0])
    if (channel["kind"], axes[0]) == ("nlm", "wear"):
        for wear in points:
            check_wear(wear)
    return [(channel | {axes[0]: at}, points[at]) for at in sorted(points)]
