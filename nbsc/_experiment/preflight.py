"""The checks of a resolved config that need the numerical libraries. They run once, before any job."""

from typing import Any, NamedTuple

from nbsc._channels.cells import cells_of
from nbsc._channels.channel import DiscreteChannel
from nbsc._channels.family import Family
from nbsc._channels.kinds import build_channel
from nbsc._channels.readout import symbol_kinds, symbol_matrix
from nbsc._codes.field import field
from nbsc._decoding.settings import Decoder
from nbsc._design.kinds import OBJECTIVES
from nbsc._design.requirement import resolve_design
from nbsc._errors import InputError
from nbsc._experiment.config import Setup, points_of
from nbsc._experiment.families import Config, under
from nbsc._experiment.inputs import ANY_RBER
from nbsc._experiment.sections import FILE_OPTIONS, SECTIONS
from nbsc._formats.files import read_code
from nbsc._formats.writing import losses
from nbsc._plugins import load
from nbsc._progress import log
from nbsc._sources import digest

ANY_RATE = 0.5


class Outline(NamedTuple):
    """What is known of a code before it is made. `memory` is None if it is not coupled."""

    q: int
    polynomial: int | None
    memory: int | None
    tail_biting: bool
    punctured: bool
    least_data_symbols: int

    @property
    def fits_an_alist(self) -> bool:
        return not losses("alist", field(self.q, self.polynomial), punctured=self.punctured)


class Outlines(dict[str, set[Outline]]):
    """For each code's name, those that it may turn out to have."""

    def __init__(self, config: Config) -> None:
        self.codes = config["codes"]

    def __missing__(self, name: str) -> set[Outline]:
        return self.setdefault(name, self._of(self.codes[name]))

    def _of(self, code: Config) -> set[Outline]:
        if "best_of" in code:
            return {outline for member in code["best_of"] for outline in self[member]}
        if "from" in code:
            relabelled = {"q": code["q"], "polynomial": code.get("polynomial")} if "q" in code else {}
            return {outline._replace(**relabelled) for outline in self[code["from"]]}
        if "file" not in code:
            if code["objective"] not in OBJECTIVES:
                load(code["objective"])
            spec = resolve_design(code)
            data = (spec.length * spec.kappa - spec.layers * spec.gamma) * spec.p
            return {Outline(code["q"], code.get("polynomial"), spec.memory, spec.tail_biting, False, data)}
        hints = {option.name: code[option.name] for option in FILE_OPTIONS if option.name in code}
        read = read_code(code["file"], **hints)
        memory, tail_biting = (read.coupling.memory, read.coupling.tail_biting) if read.coupling else (None, False)
        punctured, data = bool(read.punctured.any()), read.variables - read.checks
        return {Outline(read.q, read.polynomial, memory, tail_biting, punctured, data)}


def _any_point(settings: Config) -> Any:
    family = Family(settings, ANY_RATE)
    return family.at(min(max(ANY_RBER, family.span[0]), family.span[1]))


def _check_setup(setup: Setup, outline: Outline, section: str, channels: dict[str, Any]) -> None:
    decoder, has_point = Decoder(**setup.decoder), bool(SECTIONS[section].points)
    if section != "threshold":
        decoder._check_code(outline.q, outline.memory, tail_biting=outline.tail_biting)
        for stage in decoder._users:
            load(stage)
        if setup.channel["kind"] == "awgn" and any(kind.discrete_only for kind in decoder._kinds):
            raise InputError(f"the decoder {decoder._name} needs a channel with few outputs, which awgn is not")
    if (key := digest([setup.channel, outline.q])) not in channels:
        channel = channels[key] = build_channel(setup.channel) if has_point else _any_point(setup.channel)
        if isinstance(channel, DiscreteChannel):
            cells = cells_of(channel, bits := outline.q.bit_length() - 1)
            for kind in range(symbol_kinds(cells, bits)):
                symbol_matrix(cells, -1, bits, kind)


def _least_sector(config: Config, outlines: set[Outline]) -> int:
    return min(
        config["sector_bits"], *(outline.least_data_symbols * (outline.q.bit_length() - 1) for outline in outlines)
    )


def preflight(config: Config) -> list[str]:
    """Refuse what a job would. Returns the codes that an alist cannot hold."""
    channels: dict[str, Any] = {}
    outlines = Outlines(config)
    for name, code in config["codes"].items():
        with under(f"codes.{name}"):
            if any(outline.q == 2 for outline in outlines[name]) and (code["removal"] or code["pattern_removal"]):
                raise InputError("removal needs weights to change, and q is 2")
        if code["tolerance"] and code["tolerance"]["uber"] * _least_sector(config, outlines[name]) >= 0.5:
            raise InputError(f"tolerance of {name}: uber times sector_bits must be below 0.5")
        for section in ("simulation", "profile", "estimate", "screen", "tolerance", "threshold"):
            with under(f"{section} of {name}"):
                for setup, _ in points_of(config, name, section):
                    for outline in outlines[name]:
                        _check_setup(setup, outline, section, channels)
    without_alist = [name for name in config["codes"] if not all(each.fits_an_alist for each in outlines[name])]
    if without_alist:
        shown = ", ".join(without_alist[:5]) + (" and others" if without_alist[5:] else "")
        log.warning("%s: no alist is written, since it would drop the puncturing or the polynomial", shown)
    return without_alist
