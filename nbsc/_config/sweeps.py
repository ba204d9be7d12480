"""The `codes` of a config. An entry gives one recipe, or one for each combination of the keys that it sweeps."""

import re
from collections import Counter
from dataclasses import replace
from itertools import product
from math import prod
from typing import Any

from nbsc._codes.field import field
from nbsc._codes.protograph import Protograph
from nbsc._config.experiment import check_job_count
from nbsc._config.files import NamedFiles
from nbsc._config.model import Settings, under
from nbsc._config.recipes import BestOf, CodeRecipe, Derived, Designed, Labelling, Lifted, Searched
from nbsc._config.sections import ONLY_ON_REQUEST, STAGES, Section, Stages, scaled_effort
from nbsc._config.typed import SWEPT, CodeEntry, Config, SweepMember
from nbsc._design.kinds import CODE_OPTIONS, LIFT_OPTIONS, METHODS, OPTIONS, Q
from nbsc._design.liftable import check_least_p, check_lifted_size, check_protograph
from nbsc._design.requirement import candidate_specs, check_matching, resolve_design
from nbsc._errors import InputError
from nbsc._formats.kinds import FILE_OPTIONS
from nbsc._options import CANDIDATES, EFFORT

MAX_CODES = 10_000
MAX_ANCESTORS = 50  # codes that one comes `from`, directly or not
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,99}")
_HINTS = [option.name for option in FILE_OPTIONS]
_COMMON_KEYS = {*STAGES, "label", "decoders", "channels", "sweep"}
_KEYS_OF_SOURCE = {
    "file": ["file", "sha256", "labelling_seed", "circulant_weights", *_HINTS],
    "protograph": ["protograph", *(option.name for option in LIFT_OPTIONS)],
    "from": ["from", *(option.name for option in CODE_OPTIONS)],
    "best_of": ["best_of"],
    "search": [],
    "design": [option.name for option in OPTIONS],
}
# A key of an entry makes these of the shared `defaults` moot.
_OVERRULED = {
    "data_bits": ("kappa", "p"),
    "kappa": ("data_bits", "min_rate", "column_weights"),
    "column_weights": ("gamma", "kappa"),
    "components": ("memory",),
    "partition": ("gamma", "kappa", "memory"),
}


class Sweeps:
    """The `recipes` of all single codes, and the `members` of each entry, by name."""

    def __init__(self, config: Config, files: NamedFiles) -> None:
        self._config, self._files = config, files
        self._ancestors: Counter[str] = Counter()
        self._least_jobs = 0
        self.recipes: dict[str, CodeRecipe] = {}
        self.members: dict[str, list[str]] = {}
        for name in config.codes:
            self._add_entry(name, ())
        if len({name.lower() for name in self.recipes}) < len(self.recipes):
            raise InputError("codes: two names differ only in case, and would share a file on some systems")
        self.recipes = {name: self.recipes[name] for name in sorted(self.recipes, key=_in_natural_order)}

    def _members_of(self, key: str, name: str, asking: tuple[str, ...]) -> list[str]:
        """Those of the entry `name`, which the last of the `asking` entries names under `key`."""
        if name in asking:
            raise InputError(f"codes.{asking[-1]}.{key}: {name} leads back to this code")
        if name not in self._config.codes:
            raise InputError(f"codes.{asking[-1]}.{key}: {name} is no code of this config")
        if len(asking) <= MAX_ANCESTORS:
            self._add_entry(name, asking)
        self._ancestors[asking[-1]] = max(self._ancestors[asking[-1]], self._ancestors[name] + 1)
        if max(len(asking), self._ancestors[asking[-1]]) > MAX_ANCESTORS:
            raise InputError(f"codes.{asking[0]}: it comes from a line of more than {MAX_ANCESTORS} other codes")
        return self.members[name]

    def _add_entry(self, name: str, asking: tuple[str, ...]) -> None:
        if name in self.members:
            return
        if not _NAME.fullmatch(name):
            raise InputError(
                f"codes: the name {name!r:.110} is not allowed: use up to 100 letters, digits, _ . and -, "
                "starting with a letter or digit"
            )
        entry, asking = self._config.codes[name], (*asking, name)
        source, options = _source_of(name, entry)
        parents: list[str | None] = [None]
        if source == "design":
            moot = {key for own in options for key in _OVERRULED.get(own, ())}
            options = {key: value for key, value in self._config.defaults.given().items() if key not in moot} | options
        elif entry.parent:
            parents = list(self._members_of("from", entry.parent, asking))
        elif entry.best_of:
            options["best_of"] = [code for each in entry.best_of for code in self._members_of("best_of", each, asking)]

        swept = {key: list(dict.fromkeys(options[key])) for key in SWEPT if isinstance(options.get(key), list)}
        count = len(parents) * prod(map(len, swept.values()))
        if len(self.recipes) + count > MAX_CODES:
            raise InputError(f"codes.{name}: the sweep makes more than {MAX_CODES:,} codes")
        self.members[name] = []
        with under(f"codes.{name}"):
            stages, options = self._stages_of(entry), self._files.with_tables(options)
        self._least_jobs += count * _least_points(stages)
        check_job_count(self._least_jobs)  # before the recipes, which take seconds for thousands of codes
        with under(f"codes.{name}"):
            for parent, *values in product(parents, *swept.values()):
                choice = dict(zip(swept, values, strict=True))
                recipe = self._recipe(source, entry, options | choice | {"from": parent}, stages)
                self._add_member(name, recipe, choice)

    def _add_member(self, name: str, recipe: CodeRecipe, choice: Settings) -> None:
        """A member is named after its `choice` of the keys that are swept, which follows that of its parent."""
        words, suffix = {key: _word_for(key, value) for key, value in choice.items()}, ""
        if isinstance(recipe.source, Derived):
            suffix = recipe.source.parent.removeprefix(str(self._config.codes[name].parent))
        inherited = self.recipes[recipe.source.parent].sweep if isinstance(recipe.source, Derived) and suffix else None
        suffix += "".join(f"_{word}" for word in words.values())
        if name + suffix in self.recipes:
            raise InputError(f"two codes are named {name + suffix}")
        if suffix:
            at = inherited.at | words if inherited else words
            recipe = replace(recipe, sweep=SweepMember.model_construct(of=recipe.label or name, at=at))
        if suffix and recipe.label:
            recipe = replace(recipe, label=recipe.label + suffix.replace("_", " "))
        self.recipes[name + suffix] = recipe
        self.members[name].append(name + suffix)

    def _recipe(self, source: str, entry: CodeEntry, options: Settings, stages: Stages) -> CodeRecipe:
        seed, q, polynomial = options.get("labelling_seed"), options.get("q"), options.get("polynomial")
        by_circulant = options.get("circulant_weights", False)
        matching = {key: options[key] for key in ("puncture", "shorten") if options.get(key) and source != "file"}
        made: Any
        if source == "design":
            made = self._design(entry, options)
            seed, q = made.spec.seed if seed is None else seed, q or Q.default
        elif source == "protograph":
            made = self._lifted(options)
            seed, q = made.seed if seed is None else seed, q or Q.default
        elif source == "file":
            hints = {key: value for key, value in options.items() if key in _HINTS}
            made = self._files.code(options["file"], entry.sha256, hints)
            q = polynomial = None  # they say how to read the file
        elif source == "from":
            made = Derived(options["from"])
            if polynomial and not q:
                q = self._field_order(made.parent)
            if q and seed is None:
                seed = self._config.seed
        elif source == "search":
            made = Searched()
        else:
            made = BestOf(options["best_of"])
        if q:
            field(q, polynomial)
        if by_circulant and seed is None:
            seed = self._config.seed
        labelling = None if seed is None else Labelling(seed, q, polynomial, by_circulant)
        return CodeRecipe(made, labelling, matching, stages, entry.label, entry.decoders, entry.channels, entry.sweep)

    def _design(self, entry: CodeEntry, options: Settings) -> Designed:
        options = _without_moot_keys(options, entry)
        spec = resolve_design({"seed": self._config.seed} | options)
        spec = replace(spec, effort=scaled_effort(spec.effort, self._config.budget))
        check_matching(spec, options.get("puncture", ()), options.get("shorten"))
        return Designed(spec, len(candidate_specs(spec, options.get("candidates", CANDIDATES.default))))

    def _lifted(self, options: Settings) -> Lifted:
        if "p" not in options:
            raise InputError("protograph needs p, the size of its circulants")
        protograph, p = Protograph(options["protograph"], punctured=options.get("puncture", ())), options["p"]
        check_protograph(protograph)
        check_lifted_size(protograph, p)
        check_least_p(protograph, p)
        effort = scaled_effort(options.get("effort", EFFORT.default), self._config.budget)
        return Lifted(protograph.table.tolist(), p, effort, options.get("seed", self._config.seed))

    def _field_order(self, name: str) -> int:
        """That of the nearest ancestor that says what it is."""
        recipe = self.recipes[name]
        if recipe.labelling and recipe.labelling.q:
            return recipe.labelling.q
        if isinstance(recipe.source, Derived):
            return self._field_order(recipe.source.parent)
        if q := recipe.source.as_config().get("q"):
            return q
        raise InputError(
            "polynomial needs q beside it, since the field of the code that it comes from is not known yet"
        )

    def _stages_of(self, entry: CodeEntry) -> Stages:
        sections = {name: self._section(name, entry) for name in STAGES if self._is_asked_for(name, entry)}
        if ("screen" in sections) != bool(entry.best_of):
            raise InputError("best_of and screen go together")
        return Stages.model_construct(**sections)  # type: ignore[arg-type]

    def _is_asked_for(self, stage: str, entry: CodeEntry) -> bool:
        if stage in entry.model_fields_set:
            return getattr(entry, stage) is not None
        if stage == "screen":
            return bool(entry.best_of)
        return stage not in ONLY_ON_REQUEST and getattr(self._config, stage) is not None

    def _section(self, stage: str, entry: CodeEntry) -> Section:
        """A code's options for a stage: its own, else those that all share, else the defaults."""
        section = getattr(entry, stage) or STAGES[stage].read({})
        if common := getattr(self._config, stage):
            section = section.over(common)
        if "seed" in STAGES[stage].model_fields and "seed" not in section.model_fields_set:
            section = section.changed(seed=self._config.seed)
        if self._config.budget != 1:
            section = section.scaled(self._config.budget)
        return section.with_defaults()


def _least_points(stages: Stages) -> int:
    """Those at which a code is measured, whatever its channels are."""
    sections = filter(None, [stages.simulation, stages.estimate])
    return sum(min((len(section.points_on(axis)) for axis in section.axes()), default=0) for section in sections)


def _source_of(name: str, entry: CodeEntry) -> tuple[str, Settings]:
    """Where an entry's codes come from, and its keys that say how."""
    options = entry.model_dump(exclude_unset=True, exclude_none=True, by_alias=True, exclude=_COMMON_KEYS)
    source = next((key for key in ("file", "protograph", "from", "best_of") if key in options), "design")
    if entry.search is not None:
        source = "search"
    for key in options:
        if key not in _KEYS_OF_SOURCE[source]:
            kind = "a designed code" if source == "design" else f"a code with `{source}`"
            raise InputError(f"codes.{name}.{key}: does not apply to {kind}")
    return source, options


def _without_moot_keys(options: Settings, entry: CodeEntry) -> Settings:
    """What is shared with other methods, under `defaults` or in a sweep over methods, yields to this one."""
    method = METHODS.get(options.get("method", ""))
    moot = set()
    if method and method.memory == 0:
        moot |= {"memory", "components", "tail_biting", "cut_rows", "local_rows"}
    if method and method.step != "joint":
        moot |= {"rows", "local_rows"}
    if method and method.length:
        moot.add("length")
    if method and not method.searches:
        moot.add("candidates")
    if method and not method.from_overlap:
        moot |= {"overlap", "partition"}
    if options.get("memory") == 0:
        moot.add("tail_biting")
    if options.get("objective") != "balanced":
        moot.add("balance")
    if not any(isinstance(getattr(entry, key), list) for key in ("method", "memory", "objective")):
        moot -= entry.model_fields_set  # it was meant for this code, so it is refused later if it has no effect
    return {key: value for key, value in options.items() if key not in moot}


def _word_for(key: str, value: Any) -> str:
    if isinstance(value, bool):
        return "ring" if value else "terminated"
    if isinstance(value, str):
        return value.lower().replace(":", ".")
    return f"{key}{value}"


def _in_natural_order(name: str) -> list[str]:
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name)]
