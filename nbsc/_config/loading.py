"""From a file, and the changes of a command line, to a checked `Config`."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from nbsc._channels.kinds import AXES
from nbsc._config.migration import upgrade, with_estimate_for_floor
from nbsc._config.model import Settings, under
from nbsc._config.text import check_size, parse_yaml, plain_key, read_yaml, scalar_of
from nbsc._config.typed import FORMAT, Config
from nbsc._errors import InputError


def read_config(path: Path, overrides: Sequence[str] = ()) -> Config:
    """`overrides` are the `key=value` words of --config."""
    document = read_yaml(path)
    with under(str(path)):
        config = checked(document)
    for override in overrides:
        config = _overridden(config, override)
    return config


def checked(document: Any) -> Config:
    """A config of any format, in today's."""
    check_size(document)
    stated = 1
    if isinstance(document, Mapping):
        stated = next((scalar_of(value) for key, value in document.items() if plain_key(key) == "format"), 1)
    if isinstance(stated, int) and stated > FORMAT:
        raise InputError(f"format {stated} is from a newer nbsc; this one reads up to format {FORMAT}")
    if stated != 1:
        return Config.read(document)
    given = Config.read(with_estimate_for_floor(document)).given()
    upgrade(given)
    return Config.read(given | {"format": FORMAT})


def changed(config: Config, changes: Any) -> Config:
    """A config with the keys of another, which may be only a part of one."""
    return Config.read(_merged(config.given(), _with_types(changes)))


def _with_types(changes: Any) -> Settings:
    check_size(changes)
    return Config.read(with_estimate_for_floor(changes)).given()


def _merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> Settings:
    """Sections merge key by key, but points on one axis replace those on any."""
    replaced = AXES if changes.keys() & AXES else ()
    merged = {key: value for key, value in base.items() if key not in replaced}
    for key, value in changes.items():
        if isinstance(value, Mapping) and isinstance(merged.get(key), Mapping):
            merged[key] = _merged(merged[key], value)
        else:
            merged[key] = value
    return merged


def _overridden(config: Config, override: str) -> Config:
    """A list or a section is YAML. Any other value is text, as in the file, and replaces all that stood there."""
    path, _, text = override.partition("=")
    with under(f"--config {path}"):
        given = config.given()
        keys, is_yaml = _keys_of(path.strip(), given), text.lstrip().startswith(("[", "{"))
        change = parse_yaml(text, "the value") if is_yaml else text
        for key in reversed(keys):
            change = {key: change}
        change = _with_types(change)
        if not is_yaml:
            _forget(given, change, len(keys))
        return Config.read(_merged(given, change))


def _keys_of(path: str, section: Any) -> list[str]:
    """The keys that a dotted path names. A code's own name may hold dots."""
    known = section if isinstance(section, Mapping) else {}
    fitting = [key for key in known if f"{path}.".startswith(f"{key}.")]
    first = max(fitting, key=len, default=path.partition(".")[0])
    rest = path[len(first) + 1 :]
    return [first, *_keys_of(rest, known.get(first))] if rest else [first]


def _forget(section: Any, change: Any, depth: int) -> None:
    """Delete the value at which a `change`, with one key at each level, arrives at this depth."""
    if not (isinstance(section, dict) and isinstance(change, dict) and change):
        return
    key = next(iter(change))
    if depth == 1:
        section.pop(key, None)
    else:
        _forget(section.get(key), change[key], depth - 1)
