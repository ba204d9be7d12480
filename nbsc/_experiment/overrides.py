"""`--config key=value`: changes to a config from the command line."""

from collections.abc import Mapping, Sequence
from typing import Any

from nbsc._errors import InputError
from nbsc._experiment.families import Config, merged, under
from nbsc._experiment.migration import with_estimate_for_floor
from nbsc._experiment.reading import checked, parse_yaml, typed

_FLAGS = ("--config", "-C")


def split_overrides(arguments: Sequence[str]) -> tuple[list[str], list[str]]:
    """The `key=value` words that follow --config, and all other arguments."""
    overrides, others, following = [], [], False
    for word in arguments:
        if word in _FLAGS:
            following = True
        elif word.startswith(("--config=", "-C")):
            overrides.append(word.removeprefix("--config=").removeprefix("-C"))
            following = True
        elif following and "=" in word and not word.startswith("-"):
            overrides.append(word)
        elif following and not overrides:
            raise InputError(f"--config takes key=value, such as simulation.max_frames=500, not {word!r:.40}")
        else:
            others.append(word)
            following = False
    return overrides, others


def overridden(config: Config, overrides: Sequence[str]) -> Config:
    """A checked config with these changes. A value is text, as in the file, unless it is a list or a section."""
    for override in overrides:
        path, _, text = override.partition("=")
        with under(f"--config {path}"):
            change = parse_yaml(text, "the value") if text.lstrip().startswith(("[", "{")) else text
            for key in reversed(_keys(path.strip(), config)):
                change = {key: change}
            config = checked(merged(_with_decoders_as_sections(config), typed(with_estimate_for_floor(change))))
    return config


def _keys(path: str, section: Any) -> list[str]:
    """The keys that a dotted path names. A code's own name may hold dots."""
    known = list(section) if isinstance(section, Mapping) else []
    first = max((key for key in known if f"{path}.".startswith(f"{key}.")), key=len, default=path.partition(".")[0])
    rest = path[len(first) + 1 :]
    return [first, *_keys(rest, section[first] if first in known else None)] if rest else [first]


def _with_decoders_as_sections(config: Config) -> Config:
    """So that an option can be added to a decoder that is given by its name alone."""

    def section(decoder: Config | str) -> Config:
        return {"algorithm": decoder} if isinstance(decoder, str) else decoder

    config = dict(config)
    if "decoder" in config:
        config["decoder"] = section(config["decoder"])
    if "decoders" in config:
        config["decoders"] = {name: section(decoder) for name, decoder in config["decoders"].items()}
    return config
