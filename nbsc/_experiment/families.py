"""The `codes` of a config. An entry is a family: one code, or one for each combination of the keys that it sweeps."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from itertools import product
from math import prod
from typing import Any

from nbsc._channels.kinds import AXES
from nbsc._codes.field import field
from nbsc._design.kinds import LABELLING_SEED, METHODS, POLYNOMIAL, Q
from nbsc._design.kinds import OPTIONS as DESIGN_OPTIONS
from nbsc._design.requirement import candidate_specs, resolve_design
from nbsc._errors import InputError
from nbsc._experiment.sections import FILE_OPTIONS, SECTIONS, SWEPT
from nbsc._options import CANDIDATES, Option, defaults

Config = dict[str, Any]
MAX_CODES = 10_000
MAX_ANCESTORS = 50  # codes that one comes `from`, directly or not
NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,99}")
_COMMON_KEYS = (*SECTIONS, "label", "decoders", "channels")
_SOURCE_KEYS = {
    "file": ("file", "sha256", "labelling_seed", *(option.name for option in FILE_OPTIONS)),
    "from": ("from", "q", "polynomial", "labelling_seed"),
    "best_of": ("best_of",),
    "design": tuple(option.name for option in DESIGN_OPTIONS),
}
# What an entry says makes these of the shared defaults moot.
_OVERRULED = {
    "data_bits": ("kappa", "p"),
    "kappa": ("data_bits", "min_rate", "column_weights"),
    "column_weights": ("gamma", "kappa"),
    "components": ("memory",),
}


@contextmanager
def under(key: str) -> Iterator[None]:
    """Name the key in the errors of general checks."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{key}: {error}") from None


def listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def merged(base: Mapping[str, Any], changes: Mapping[str, Any]) -> Config:
    """Sections merge key by key, but points on one axis replace those on any."""
    result = {key: value for key, value in base.items() if not (key in AXES and changes.keys() & AXES)}
    for key, value in changes.items():
        both = isinstance(value, Mapping) and isinstance(result.get(key), Mapping)
        result[key] = merged(result[key], value) if both else value
    return result


def checked_options(options: Iterable[Option], values: Config) -> Config:
    """The values, once those of the options are known to be in range."""
    for option in options:
        if values.get(option.name) is not None:
            replace(option, shape=None).check(values[option.name])
    return values


def check_name(key: str, name: str, *, text: bool = False) -> str:
    """A code's name becomes a file's. That of a decoder or a channel is only `text`."""
    if not (0 < len(name) <= 100 and name.isprintable() if text else NAME.fullmatch(name)):
        allowed = "characters" if text else "letters, digits, _ . and -, starting with a letter or digit"
        raise InputError(f"{key}: the name {name!r:.110} is not allowed: use up to 100 {allowed}")
    return name


def resolve_codes(config: Config) -> tuple[Config, dict[str, list[str]]]:
    """The single codes by name, and the names of each family's members."""
    resolver = _Resolver(config)
    for name in config.get("codes", {}):
        resolver.add_family(name, ())
    if len({name.lower() for name in resolver.codes}) < len(resolver.codes):
        raise InputError("codes: two names differ only in case, and would share a file on some systems")
    return {name: resolver.codes[name] for name in sorted(resolver.codes, key=_natural)}, resolver.families


def _natural(name: str) -> list[str]:
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name)]


def _suffix(key: str, value: Any) -> str:
    if isinstance(value, bool):
        return "_ring" if value else "_terminated"
    return f"_{value.lower().replace(':', '.')}" if isinstance(value, str) else f"_{key}{value}"


class _Resolver:
    def __init__(self, config: Config) -> None:
        self.config, self.seed = config, config.get("seed", 0)
        self.codes: Config = {}
        self.families: dict[str, list[str]] = {}
        self.ancestors: Counter[str] = Counter()

    def _members(self, key: str, family: str, chain: tuple[str, ...]) -> list[str]:
        """Those of the family that another one names under `key`."""
        if family in chain or family not in self.config["codes"]:
            cause = "leads back to this code" if family in chain else "is no code of this config"
            raise InputError(f"codes.{chain[-1]}.{key}: {family} {cause}")
        if len(chain) <= MAX_ANCESTORS:
            self.add_family(family, chain)
        self.ancestors[chain[-1]] = max(self.ancestors[chain[-1]], self.ancestors[family] + 1)
        if max(len(chain), self.ancestors[chain[-1]]) > MAX_ANCESTORS:
            raise InputError(f"codes.{chain[0]}: it comes from a line of more than {MAX_ANCESTORS} other codes")
        return self.families[family]

    def add_family(self, name: str, chain: tuple[str, ...]) -> None:
        """Add a code, or all of a sweep. Each is named after its values of the keys that are swept."""
        if name in self.families:
            return
        entry = dict(self.config["codes"][check_name("codes", name)])
        chain = (*chain, name)
        source = next((key for key in ("file", "from", "best_of") if key in entry), "design")
        if foreign := [key for key in entry if key not in (*_SOURCE_KEYS[source], *_COMMON_KEYS)]:
            kind = "a designed code" if source == "design" else f"a code with `{source}`"
            raise InputError(f"codes.{name}.{foreign[0]}: does not apply to {kind}")
        parents = [""]
        if source == "design":
            moot = [key for own in entry for key in _OVERRULED.get(own, ())]
            entry = {key: value for key, value in self.config.get("defaults", {}).items() if key not in moot} | entry
        elif source == "from":
            parents = [member.removeprefix(entry["from"]) for member in self._members("from", entry["from"], chain)]
        elif source == "best_of":
            entry["best_of"] = [
                member for each in listed(entry["best_of"]) for member in self._members("best_of", each, chain)
            ]
        swept = {key: list(dict.fromkeys(entry[key])) for key in SWEPT if isinstance(entry.get(key), list)}
        if len(self.codes) + len(parents) * prod(map(len, swept.values())) > MAX_CODES:
            raise InputError(f"codes.{name}: the sweep makes more than {MAX_CODES:,} codes")
        self.families[name] = []
        for parent, *values in product(parents, *swept.values()):
            choice = dict(zip(swept, values, strict=True))
            suffix = parent + "".join(_suffix(*item) for item in choice.items())
            with under(f"codes.{name}"):
                code = self._code(name, entry | choice | ({"from": entry["from"] + parent} if parent else {}), source)
                if name + suffix in self.codes:
                    raise InputError(f"two codes are named {name + suffix}")
            if "label" in code and suffix:  # what tells the members apart is never cut off
                code["label"] += suffix.replace("_", " ")
            self.codes[name + suffix] = code
            self.families[name].append(name + suffix)

    def _code(self, family: str, entry: Config, source: str) -> Config:
        code: Config = {
            key: listed(value) if key in ("decoders", "channels") else value
            for key, value in entry.items()
            if key not in SECTIONS
        }
        if source == "design":
            code = self._without_moot_keys(code, self.config["codes"][family])
            spec = resolve_design({"seed": self.seed} | code)
            candidate_specs(spec, code.get("candidates", 1))
            others = {
                key: value for key, value in code.items() if key not in ("data_bits", "min_rate", "column_weights")
            }
            code = (
                {"q": Q.default, "candidates": CANDIDATES.default, "labelling_seed": spec.seed}
                | others
                | spec.as_dict()
            )
        elif source == "from" and code.keys() & {"q", "polynomial"}:
            if "q" not in code and "q" not in (parent := self._origin_of(code["from"])):
                raise InputError(
                    "polynomial needs q beside it, since the field of the code that it comes from is not known yet"
                )
            code = {"q": code.get("q") or parent["q"], "labelling_seed": self.seed} | code
        if "q" in code:
            field(code["q"], code.get(POLYNOMIAL.name))
        checked_options((LABELLING_SEED, CANDIDATES), code)
        for name in SECTIONS:
            code[name] = self._section(name, entry) if self._asks_for(name, entry, source) else False
        if bool(code["screen"]) != (source == "best_of"):
            raise InputError("best_of and screen go together")
        return code

    def _asks_for(self, section: str, entry: Config, source: str) -> bool:
        if section in entry:
            return entry[section] is not False
        if section == "screen":
            return source == "best_of"
        return section not in ("removal", "pattern_removal") and self.config.get(section, False) is not False

    def _section(self, name: str, entry: Config) -> Config:
        """A code's options for a stage: its own, else those that all share, else the defaults."""
        options = defaults(SECTIONS[name].options)
        if SECTIONS[name].seeded:
            options["seed"] = self.seed
        for given in (self.config.get(name), entry.get(name)):
            if isinstance(given, dict):
                options = merged(options, given)
        return options

    def _without_moot_keys(self, code: Config, entry: Config) -> Config:
        """What is shared with other methods, under `defaults` or in a sweep over methods, yields to this one."""
        method = METHODS.get(code.get("method", ""))
        moot = []
        if method and method.memory == 0:
            moot += ["memory", "components", "tail_biting"]
        if method and method.length:
            moot.append("length")
        if method and not method.searches:
            moot.append("candidates")
        if code.get("memory") == 0:
            moot.append("tail_biting")
        if code.get("objective") != "balanced":
            moot.append("balance")
        is_sweep = any(isinstance(entry.get(key), list) for key in ("method", "memory", "objective"))
        return {key: value for key, value in code.items() if key not in moot or (key in entry and not is_sweep)}

    def _origin_of(self, name: str) -> Config:
        """The nearest ancestor that says what its field is, or else the first."""
        code = self.codes[name]
        return self._origin_of(code["from"]) if "from" in code and "q" not in code else code
