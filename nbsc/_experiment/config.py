"""From a config to its resolved form: every default filled in, and every sweep written out as single codes."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, fields
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from nbsc._channels.spec import AXES, check_settings, check_wear
from nbsc._codes.field import field
from nbsc._decoding.settings import Decoder
from nbsc._design.spec import METHODS, DesignSpec
from nbsc._errors import InputError, whole_number
from nbsc._experiment.schema import checked, read_yaml

Config = dict[str, Any]
MAX_CODES = 10_000
NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,99}")
DESIGN_KEYS = [item.name for item in fields(DesignSpec)]
SECTIONS: dict[str, Config] = {
    "simulation": {"max_frames": 100_000, "max_errors": 100, "frames_per_job": 5_000_000, "reuse_stale": False},
    "profile": {"max_frames": 100_000, "max_errors": 100},
    "floor": {"effort": 1.0},
    "census": {"max_size": 6, "max_unsatisfied": 2},
    "removal": {"max_size": 6, "max_unsatisfied": 2, "rounds": 1, "strict": False, "effort": 1.0},
}
_SOURCE_KEYS = {
    "file": ("file", "format", "values", "q", "polynomial", "labelling_seed"),
    "from": ("from", "q", "polynomial", "labelling_seed"),
    "design": (*DESIGN_KEYS, "q", "polynomial", "labelling_seed", "candidates"),
}


@contextmanager
def under(key: str) -> Iterator[None]:
    """Name the key in the errors of general checks."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{key}: {error}") from None


def load_config(path: Path) -> Config:
    """A checked config. Its code files are found relative to it."""
    raw = read_yaml(path)
    with under(str(path)):
        config = checked(raw)
        for code in config.get("codes", {}).values():
            if "file" in code:
                code["file"] = str((path.parent / Path(code["file"]).expanduser()).absolute())
        resolve(config)
    return config


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> Config:
    """Sections merge key by key, but points on one axis replace those on any."""
    result = {key: value for key, value in base.items() if not (key in AXES and changes.keys() & AXES)}
    for key, value in changes.items():
        both = isinstance(value, Mapping) and isinstance(result.get(key), Mapping)
        result[key] = merged(result[key], value) if both else value
    return result


def listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def resolve(config: Config) -> Config:
    """The result is itself a config, which resolves to itself."""
    seed = config.get("seed", 0)
    channel = {"kind": "nlm"} | config.get("channel", {})
    with under("decoder"):
        decoder = {
            name: value for name, value in asdict(Decoder(**config.get("decoder", {}))).items() if value is not None
        }
    resolved: Config = {"format": 1, "seed": seed, "channel": channel, "decoder": decoder}
    codes: Config = {}
    families: dict[str, list[str]] = {}
    for name in config.get("codes", {}):
        _add_family(config, name, codes, families, ())
    resolved["codes"] = {name: codes[name] for name in sorted(codes, key=_natural)}
    for name, code in codes.items():
        for section in ("simulation", "profile", "floor"):
            own = section in config["codes"].get(name, code)
            with under(f"codes.{name}.{section}" if own else section):
                channel_points(channel, code[section] or None)
    if len({name.lower() for name in codes}) < len(codes):
        raise InputError("codes: two names differ only in case, and would share a file on some systems")
    if "table1" in config:
        table = {
            "length": 30,
            "methods": [method for method in METHODS if method != "oo"],
            "effort": 1.0,
            "seed": seed,
        } | config["table1"]
        table["p"] = [
            cell if isinstance(cell, dict) else {"p": cell, "length": table["length"]} for cell in listed(table["p"])
        ]
        with under("table1"):
            table_specs(table)
        resolved["table1"] = table
    elif not codes:
        raise InputError("the config has neither codes nor a table1, so there is nothing to run")
    plots = resolved["plots"] = {"metric": "uber"} | config.get("plots", {})
    if unknown := [name for name in plots.get("codes", []) if name not in families and name not in codes]:
        raise InputError(f"plots.codes: there is no code {unknown[0]}")
    if "codes" in plots:
        plots["codes"] = [member for name in plots["codes"] for member in families.get(name, [name])]
    if "reproduction" in config:
        resolved["reproduction"] = {"choices": 500, "optimised_choices": 8, "effort": 0.1} | config["reproduction"]
    return resolved | {"resources": {"threads": 8, "mem_mb": 4000, "runtime": 120} | config.get("resources", {})}


def _natural(name: str) -> list[str]:
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name)]


def _add_family(
    config: Config, name: str, codes: Config, families: dict[str, list[str]], chain: tuple[str, ...]
) -> None:
    """Add a code, or all of a sweep. Each is named after its values of the keys that are swept."""
    if name in families:
        return
    if not NAME.fullmatch(name):
        raise InputError(
            f"codes: the name {name!r} is not allowed: "
            "use up to 100 letters, digits, _ . and -, starting with a letter or digit"
        )
    entry = config["codes"][name]
    source = next((key for key in ("file", "from") if key in entry), "design")
    if foreign := [key for key in entry if key not in (*_SOURCE_KEYS[source], *SECTIONS, "label")]:
        kind = "a designed code" if source == "design" else f"a code with `{source}`"
        raise InputError(f"codes.{name}.{foreign[0]}: does not apply to {kind}")
    parents = [""]
    if source == "design":
        entry = config.get("defaults", {}) | entry
    elif source == "from":
        if entry["from"] in (*chain, name) or entry["from"] not in config["codes"]:
            cause = "leads back to this code" if entry["from"] in config["codes"] else "is no code of this config"
            raise InputError(f"codes.{name}.from: {entry['from']} {cause}")
        _add_family(config, entry["from"], codes, families, (*chain, name))
        parents = [member.removeprefix(entry["from"]) for member in families[entry["from"]]]
    swept = {key: list(dict.fromkeys(entry[key])) for key in _SOURCE_KEYS["design"] if isinstance(entry.get(key), list)}
    if len(codes) + len(parents) * prod(map(len, swept.values())) > MAX_CODES:
        raise InputError(f"codes.{name}: the sweep makes more than {MAX_CODES:,} codes")
    families[name] = []
    for parent, *values in product(parents, *swept.values()):
        choice = dict(zip(swept, values, strict=True))
        suffix = parent + "".join(
            f"_{str(value).lower()}" if isinstance(value, str) else f"_{key}{value}" for key, value in choice.items()
        )
        with under(f"codes.{name}"):
            code = _resolve_code(config, entry | choice | ({"from": entry["from"] + parent} if parent else {}), source)
            if name + suffix in codes:
                raise InputError(f"two codes are named {name + suffix}")
        if "label" in code:
            code["label"] = (code["label"] + suffix.replace("_", " "))[:60]
        codes[name + suffix] = code
        families[name].append(name + suffix)


def _resolve_code(config: Config, entry: Config, source: str) -> Config:
    seed = config.get("seed", 0)
    code = {key: value for key, value in entry.items() if key not in SECTIONS}
    if source == "design":
        size = code.get("kappa", code.get("p"))
        if size is None or "length" not in code:
            raise InputError(f"needs {'kappa' if size is None else 'length'}, here or under defaults")
        given = {"method": "oo-cpo", "gamma": 3, "kappa": size, "p": size, "memory": 1, "seed": seed} | code
        code = {"q": 4, "candidates": 1, "labelling_seed": given["seed"]} | given
        code |= asdict(design_spec(code))
    elif source == "from" and "q" in code:
        code.setdefault("labelling_seed", seed)
    if "q" in code:
        field(code["q"], code.get("polynomial"))
    whole_number("labelling_seed", code.get("labelling_seed", 0), 0)
    for section, defaults in SECTIONS.items():
        shared = config.get(section, False)
        own = entry.get(section, shared is not False and section != "removal")
        parts = [part for part in (shared, own) if isinstance(part, dict)]
        code[section] = own is not False and defaults | ({} if section == "census" else {"seed": seed})
        for part in parts if code[section] else []:
            code[section] = merged(code[section], part)
    return code


def design_spec(code: Mapping[str, Any]) -> DesignSpec:
    return DesignSpec(**{key: code[key] for key in DESIGN_KEYS if key in code})


def table_specs(table: Mapping[str, Any]) -> list[DesignSpec]:
    cells = product(table["methods"], table["p"])
    return [
        DesignSpec(method, 3, cell["p"], cell["p"], 1, cell["length"], effort=table["effort"], seed=table["seed"])
        for method, cell in cells
    ]


def channel_points(channel: Mapping[str, Any], section: Mapping[str, Any] | None) -> list[tuple[Config, Config]]:
    """For each point of a section: the channel's settings, and the section's other keys as they hold there."""
    if section is None:
        return []
    axes = [axis for axis in AXES if axis in section]
    check_settings(channel["kind"], [*(key for key in channel if key != "kind"), *axes])
    options = {key: value for key, value in section.items() if key not in AXES}
    if not axes:
        return [(dict(channel), options)]
    points = {}
    for item in listed(section[axes[0]]):
        own = dict(item) if isinstance(item, dict) else {"at": item}
        value = own.pop("at")
        if axes[0] == "wear":
            check_wear(value)
        points[value] = ({**channel, axes[0]: value}, options | own)
    return [points[value] for value in sorted(points)]
