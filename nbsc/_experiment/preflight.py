"""The checks of a resolved config that need the numerical libraries. They run once, before any job."""

from typing import Any

from nbsc._channels.build import build_channel
from nbsc._channels.channel import DiscreteChannel
from nbsc._decoding.settings import Decoder
from nbsc._errors import InputError
from nbsc._experiment.config import Config, channel_points, under
from nbsc._formats.files import read_code
from nbsc._sources import digest


def _field_and_memory(config: Config, name: str) -> tuple[int, int | None]:
    code = config["codes"][name]
    if "from" in code:
        q, memory = _field_and_memory(config, code["from"])
        return code.get("q", q), memory
    if "file" not in code:
        return code["q"], code["memory"]
    read = read_code(code["file"], **{key: code[key] for key in ("format", "values", "q", "polynomial") if key in code})
    return read.q, read.coupling.memory if read.coupling else None


def preflight(config: Config) -> None:
    channels: dict[str, Any] = {}
    for name, code in config["codes"].items():
        with under(f"codes.{name}"):
            q, memory = _field_and_memory(config, name)
            if code["removal"] and q == 2:
                raise InputError("removal needs weights to change, and q is 2")
        for section in ("simulation", "profile", "floor"):
            with under(f"{section} of {name}"):
                for settings, _ in channel_points(config["channel"], code[section] or None):
                    Decoder(**config["decoder"])._check_code(q, memory)
                    channel = channels[digest(settings)] = channels.get(digest(settings)) or build_channel(settings)
                    if isinstance(channel, DiscreteChannel):
                        channel._transition_for(q)
