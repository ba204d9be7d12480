"""How one code is made, and what is found out about it."""

from dataclasses import dataclass
from pathlib import Path

from nbsc._config.model import Settings
from nbsc._config.sections import Stages
from nbsc._config.typed import SweepMember
from nbsc._design.spec import DesignSpec
from nbsc._shipped_files import shipped_name

COPIES = Path("work/files")


@dataclass(frozen=True)
class Designed:
    """The best of so many `candidates` of a design."""

    spec: DesignSpec
    candidates: int

    def as_config(self) -> Settings:
        return self.spec.as_dict() | {"candidates": self.candidates}


@dataclass(frozen=True)
class Lifted:
    """A table of edge counts, with the options of `lift_graph`."""

    protograph: list[list[int]]
    p: int
    effort: float
    seed: int

    def as_config(self) -> Settings:
        return dict(vars(self))


@dataclass(frozen=True)
class Imported:
    """A user's file, with its `content` as it was when the config was read, and the `hints` for reading it."""

    path: Path
    content: bytes
    sha256: str
    hints: Settings

    @property
    def copy(self) -> Path:
        """Where a results folder keeps that content, which is what its jobs read."""
        return COPIES / self.sha256 / self.path.name.lstrip(".").removesuffix(".gz")

    def as_config(self) -> Settings:
        """The file appears by its name and its hash, and never by where it lies."""
        return {"file": shipped_name(self.path) or self.path.name, "sha256": self.sha256, **self.hints}


@dataclass(frozen=True)
class Derived:
    parent: str

    def as_config(self) -> Settings:
        return {"from": self.parent}


@dataclass(frozen=True)
class BestOf:
    candidates: list[str]

    def as_config(self) -> Settings:
        return {"best_of": list(self.candidates)}


@dataclass(frozen=True)
class Searched:
    """The winner of the search that its stage `search` describes."""

    def as_config(self) -> Settings:
        return {}


@dataclass(frozen=True)
class Labelling:
    """Random weights. Without a `q`, the code keeps its field."""

    seed: int
    q: int | None
    polynomial: int | None
    circulant_weights: bool

    def as_config(self) -> Settings:
        keys = {"q": self.q, "polynomial": self.polynomial, "labelling_seed": self.seed}
        keys["circulant_weights"] = self.circulant_weights or None
        return {key: value for key, value in keys.items() if value is not None}


@dataclass(frozen=True)
class CodeRecipe:
    """A code comes from its `source`, gets its `labelling` if it has one, and then goes through its `stages`.

    Attributes:
        matching: The options of `match_rate`, which follows the labelling if there are any.
        label: Its text in a legend, if that is not its name.
        decoders, channels: The names of those that it runs with, or None for all.
    """

    source: Designed | Lifted | Imported | Derived | BestOf | Searched
    labelling: Labelling | None
    matching: Settings
    stages: Stages
    label: str | None
    decoders: list[str] | None
    channels: list[str] | None
    sweep: SweepMember | None

    def as_config(self) -> Settings:
        entry = self.source.as_config()
        if self.labelling:
            entry |= self.labelling.as_config()
        entry |= self.matching
        if self.sweep:
            entry["sweep"] = self.sweep.given()
        optional = {"label": self.label, "decoders": self.decoders, "channels": self.channels}
        entry |= {key: value for key, value in optional.items() if value is not None}
        return entry | {name: section.given() for name, section in self.stages.sections().items()}
