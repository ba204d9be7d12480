"""Groups of options that several commands share."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from nbsc._channels import kinds as channel_kinds
from nbsc._cli.parsing import Function, flag, grouped, was_given
from nbsc._decoding import kinds as decoder_kinds
from nbsc._decoding.settings import Decoder
from nbsc._errors import InputError
from nbsc._formats.kinds import FILE_OPTIONS, FORMAT, HINTS
from nbsc._options import ERROR_BUDGET, FRAME_BUDGET, PUNCTURE, REUSE_STALE, Option


def files_read() -> dict[str, str]:
    """The files that the command's options have read so far, by what they are."""
    return click.get_current_context().meta.setdefault("files read", {})


def code_name() -> str:
    return Path(files_read()["code"]).stem


def code_argument(q_flag: str = "--q", *, or_protograph: bool = False) -> Function:
    """With `or_protograph`, the command gets a `Protograph` if the file holds one."""

    def read(path: str, **options: Any) -> Any:
        from nbsc._formats.files import read_code, read_structure

        files_read()["code"] = path
        return (read_structure if or_protograph else read_code)(path, **options)

    hints = [replace(option, flag=q_flag) if option.name == "q" else option for option in FILE_OPTIONS]
    return grouped([click.argument("path", metavar="CODE"), *map(flag, hints)], read, "code")


def _read_base(path: str, base_q: int | None, **options: Any) -> Any:
    from nbsc._formats.files import read_protograph

    files_read()["code"] = path
    return read_protograph(path, q=base_q, **options)


_BASE_HINTS = [
    replace(option, name="base_q", flag="--from-q") if option.name == "q" else option
    for option in HINTS
    if option.name != "polynomial"
]
base_argument = grouped(
    [
        click.argument("path", metavar="BASE"),
        *map(flag, [replace(FORMAT, shown="protograph, or by its ending"), *_BASE_HINTS, PUNCTURE]),
    ],
    _read_base,
    "base",
)


def owners_of(option: Option, kinds: Mapping[str, Any]) -> list[str]:
    return [name for name, kind in kinds.items() if option in kind.options]


def _settings(parameters: Sequence[str], **given: Any) -> dict[str, Any]:
    from nbsc._formats.channel_files import with_channel_tables
    from nbsc._formats.tables import number

    settings: dict[str, Any] = {
        name: list(value) if isinstance(value, tuple) else value
        for name, value in given.items()
        if value not in (None, ())
    }
    settings = with_channel_tables(settings, files_read().setdefault)
    for name, _, text in (parameter.partition("=") for parameter in parameters):
        values = [number(word, f"--parameter {name}") for word in text.split(",")]
        settings.setdefault("parameters", {})[name.strip()] = values if len(values) > 1 else values[0]
    return {"kind": channel_kinds.implied_kind(settings)} | settings


def _channels(**given: Any) -> list[Any]:
    settings = _settings(**given)
    axis = next((axis for axis in channel_kinds.AXES if axis in settings), None)
    points = [settings | {axis: value} for value in settings[axis]] if axis else [settings]
    return list(map(channel_kinds.build_channel, points))


def _channel_flags(options: Sequence[Option], **changes: Any) -> list[Function]:
    def one(option: Option) -> Function:
        repeated = {"multiple": True} if option is channel_kinds.PARAMETERS else {}
        return flag(option, owners=owners_of(option, channel_kinds.KINDS), **changes, **repeated)

    return list(map(one, options))


_KIND, _SETTINGS = flag(channel_kinds.KIND), _channel_flags(channel_kinds.SETTING_OPTIONS)
_WITH_POINTS = [_KIND, *_channel_flags(channel_kinds.AXIS_OPTIONS, listed=True), *_SETTINGS]
channel_options = grouped(_WITH_POINTS, _channels, "channels")
family_options = grouped([_KIND, *_SETTINGS], _settings, "channel")


def _one_channel(**given: Any) -> Any:
    channels = _channels(**given)
    if len(channels) > 1:
        raise InputError(f"this command takes one point of the channel, and {len(channels)} were given")
    return channels[0]


def _channel_or_table(**given: Any) -> dict[str, Any]:
    """A table of LLRs needs no point, and without any other option it stands for a channel of single bits."""
    from nbsc._channels.family import Family

    settings = _settings(**given)
    if "read_offset" in settings:
        raise InputError("read_offset would have no effect, since the reads are given")
    if settings.keys() == {"kind"} and not given["kind"]:
        raise InputError(
            "the decoder needs a channel with one point, such as --channel bsc --rber 1e-2, or --llr-table"
        )
    if "llr_table" not in settings or settings.keys() & {*channel_kinds.AXES, "transition"}:
        return {"channel": _one_channel(**given)}
    if settings.keys() == {"kind", "llr_table"} and not given["kind"]:
        return {"llr_table": settings["llr_table"]}
    family = Family(settings, rate=1)
    return {"channel": family.at(family.rounded(channel_kinds.ANY_RBER))}


one_channel_options = grouped(_WITH_POINTS, _one_channel, "channel")
channel_or_table_options = grouped(_WITH_POINTS, _channel_or_table, "meaning")


def decoder_options_with(algorithm: str) -> Function:
    """Those of a command whose decoder is this by default."""

    def build(**options: Any) -> Decoder:
        return Decoder(**{name: value for name, value in options.items() if was_given(name) or name == "algorithm"})

    declared = [
        replace(each, default=algorithm) if each.name == "algorithm" else each for each in decoder_kinds.OPTIONS
    ]
    return grouped([flag(each, owners=owners_of(each, decoder_kinds.KINDS)) for each in declared], build, "decoder")


decoder_options = decoder_options_with("sum-product")


def _budget(max_errors: int | None, **others: Any) -> dict[str, Any]:
    return others | {"max_errors": "auto" if max_errors is None else max_errors}


resume_option = click.option("--resume", metavar="DIR", help="Keep the counts here, and run only what is missing.")
budget_options = grouped([flag(FRAME_BUDGET), flag(ERROR_BUDGET), resume_option, flag(REUSE_STALE)], _budget, "budget")
jobs_option = click.option("--jobs", "-j", type=int, help="Threads; they never change a result.  [default: all cores]")
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON value instead of a table.")
output_option = click.option("--output", "-o", required=True, metavar="FILE")
