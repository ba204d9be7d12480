"""The static graph of an experiment's jobs.

A job's key is a hash of its parameters, its inputs' keys and its stage's source, and its file is named after that
key. So a file that exists is up to date, whatever Snakemake remembers. The results that people open have fixed names;
each depends on a stamp that is named after its key instead.
"""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cache
from types import SimpleNamespace
from typing import Any

from nbsc._decoding.settings import Decoder
from nbsc._design.spec import FREE_POWERS, MAX_KAPPA_BY_THEOREM, DesignSpec
from nbsc._errors import InputError
from nbsc._experiment.config import Config, channel_points, design_spec, table_specs, under
from nbsc._experiment.shipped import WORKFLOW
from nbsc._files import read_bytes
from nbsc._sources import digest, file_digest, fingerprint, imports_of

MAX_JOBS = 100_000
SMALL_RUN = 200_000  # frames that one thread handles, while other jobs use the other cores
SELECTION = {"max_size": 8, "max_unsatisfied": 2}
Inputs = Mapping[str, Sequence[str]]


@dataclass(frozen=True)
class Job:
    """What a stage's script gets. `local` holds what it needs but cannot change its result."""

    stage: str
    key: str
    about: str
    params: Mapping[str, Any]
    inputs: Inputs
    outputs: tuple[str, ...]
    local: Mapping[str, Any]
    threads: int


@cache
def _source_of(stage: str) -> str:
    script = WORKFLOW / "scripts" / f"{stage}.py"
    extra = [file_digest(path) for path in sorted((WORKFLOW / "report").glob(f"{stage}.*"))]
    return digest([file_digest(script), fingerprint(*sorted(imports_of(script))), extra])


class Plan:
    def __init__(self, config: Config) -> None:
        self.config = config
        self.resources = config["resources"]
        self.jobs: dict[tuple[str, str], Job] = {}
        self.products: dict[str, Job] = {}
        self.codes: dict[str, str] = {}
        self.results: dict[str, dict[str, list[str]]] = {
            kind: {} for kind in ("uber", "profiles", "census", "removal", "codes")
        }
        self._decoder = Decoder(**config["decoder"])._in_effect()
        for name in config["codes"]:
            self._measure(name)
        self._add_products()

    def add(
        self,
        stage: str,
        about: str,
        params: Mapping[str, Any],
        inputs: Inputs | None = None,
        *,
        threads: int = 0,
        **local: Any,
    ) -> str:
        """Add a job, unless an equal one is there, and return its file."""
        key = digest([stage, params, inputs, _source_of(stage)])
        if (stage, key) not in self.jobs:
            if len(self.jobs) >= MAX_JOBS:
                raise InputError(
                    f"the experiment has more than {MAX_JOBS:,} jobs; sweep less, or raise simulation.frames_per_job"
                )
            path = f"work/{stage}/{key}.{'npz' if stage == 'list_sets' else 'json'}"
            self.jobs[stage, key] = Job(
                stage, key, about, params, inputs or {}, (path,), local, threads or self.resources["threads"]
            )
        return self.jobs[stage, key].outputs[0]

    def _product(self, stage: str, outputs: Sequence[str], params: Mapping[str, Any], inputs: Inputs) -> None:
        keys = {path: self.products[path].key for paths in inputs.values() for path in paths if path in self.products}
        key = digest([stage, params, inputs, keys, _source_of(stage)])
        for output in outputs:
            self.products[output] = Job(stage, key, outputs[0], params, inputs, tuple(outputs), {}, 1)

    def _design(self, spec: DesignSpec, about: str) -> str:
        inputs = {}
        if spec.method in ("oo", "oo-cpo"):
            exact = (spec.gamma, spec.memory) == (3, 1) and spec.kappa <= MAX_KAPPA_BY_THEOREM
            size = {name: getattr(spec, name) for name in ("kappa", "length", "gamma", "memory")}
            inputs["overlap"] = [
                self.add("overlap", about, size | ({} if exact else {"effort": spec.effort}), threads=exact)
            ]
        if spec.method in ("uncoupled", "cv"):
            spec = replace(spec, seed=0, effort=1.0)
        brief = spec.effort < 0.5 or spec.method not in (*FREE_POWERS, "mo", "best-ab")
        return self.add(
            "design", about, asdict(spec), inputs, threads=1 if brief else min(self.resources["threads"], 4)
        )

    def _code(self, name: str) -> str:
        if name in self.codes:
            return self.codes[name]
        code = self.config["codes"][name]
        field = {key: code[key] for key in ("q", "polynomial") if key in code}
        if "file" in code:
            with under(f"codes.{name}.file"):
                content = digest(read_bytes(code["file"]).hex())
            hints = {key: code[key] for key in ("format", "values") if key in code} | field
            path = self.add("import_code", name, {"content": content, "hints": hints}, threads=1, path=code["file"])
        elif "from" in code:
            path = self._code(code["from"])
        else:
            spec = design_spec(code)
            graphs = [self._design(replace(spec, seed=spec.seed + index), name) for index in range(code["candidates"])]
            path = (
                graphs[0]
                if len(graphs) == 1
                else self.add("select_code", name, SELECTION | {"q": code["q"]}, {"codes": graphs})
            )
        if "labelling_seed" in code:
            path = self.add("label", name, field | {"seed": code["labelling_seed"]}, {"code": [path]}, threads=1)
        removal = dict(code["removal"] or {"rounds": 0})
        for round_ in range(removal.pop("rounds")):
            inputs = {"code": [path], "profile": self._profile(name, path, round_)}
            path = self.add("remove_gasts", name, removal | {"seed": removal["seed"] + round_}, inputs)
            self.results["removal"].setdefault(name, []).append(path)
        self.codes[name] = path
        return path

    def _points(self, name: str, section: str) -> list[tuple[str, Config]]:
        points = channel_points(self.config["channel"], self.config["codes"][name][section] or None)
        return [
            (f"{name}, {_describe(channel)}", {"channel": channel, "decoder": self._decoder} | options)
            for channel, options in points
        ]

    def _threads(self, frames: int) -> int:
        return 1 if frames <= SMALL_RUN else self.resources["threads"]

    def _profile(self, name: str, path: str, round_: int) -> list[str]:
        return [
            self.add(
                "error_profile",
                about,
                params | {"seed": params["seed"] + round_},
                {"code": [path]},
                threads=self._threads(params["max_frames"]),
            )
            for about, params in self._points(name, "profile")
        ]

    def _measure(self, name: str) -> None:
        source, section = {"code": [self._code(name)]}, self.config["codes"][name]["census"]
        points = []
        for about, params in self._points(name, "simulation"):
            size, frames = params.pop("frames_per_job"), params["max_frames"]
            shared = {key: value for key, value in params.items() if key != "max_frames"}
            starts = range(0, frames, size) if frames > size else ()
            ranges = ({"start": start, "stop": min(start + size, frames)} for start in starts)
            parts = [
                self.add("simulate_part", about, shared | part, source, threads=self._threads(size)) for part in ranges
            ]
            points.append(
                self.add(
                    "simulate", about, params, source | {"parts": parts}, threads=1 if parts else self._threads(frames)
                )
            )
        for about, params in self._points(name, "floor"):
            points.append(
                self.add(
                    "floor",
                    about,
                    params,
                    source | {"sets": [self.add("list_sets", name, {"effort": params["effort"]}, source)]},
                )
            )
        self.results["uber"][name] = points
        self.results["profiles"][name] = self._profile(name, source["code"][0], 0)
        self.results["census"][name] = [self.add("census", name, section, source)] if section else []
        self.results["codes"][name] = [self.add("info", name, {}, source, threads=1)]

    def _coupled(self, name: str) -> bool:
        code = self.config["codes"][name]
        return self._coupled(code["from"]) if "from" in code else "file" not in code

    def _add_products(self) -> None:
        config, results = self.config, self.results
        for name, path in self.codes.items():
            self._product("export_code", [f"codes/{name}.json", f"codes/{name}.alist"], {}, {"code": [path]})
        shown = config["plots"].get("codes", list(self.codes)[:10])
        for name in shown:
            if self._coupled(name) and "from" not in config["codes"][name]:
                self._figure(f"structure-{name}", {"kind": "structure", "title": name}, {"code": [self.codes[name]]})
            if results["census"][name]:
                self._figure(
                    f"gasts-{name}", {"kind": "gasts"}, {"code": [self.codes[name]], "census": results["census"][name]}
                )
        if "table1" in config:
            specs = table_specs(config["table1"])
            results["table1"] = {"cells": [self._design(spec, f"{spec.method}, p = {spec.p}") for spec in specs]}
        results["shares"] = {
            name: [path for path in paths if "/floor/" in path] for name, paths in results["uber"].items()
        }
        for table, inputs in results.items():
            if any(inputs.values()):
                self._product("table", [f"{table}.csv"], {"table": table}, inputs)
        labels = {name: config["codes"][name].get("label", name) for name in shown}
        if any(results["uber"][name] for name in shown):
            look = {"kind": "uber", "codes": shown, "labels": labels} | config["plots"]
            self._figure("uber", look, {"table": ["uber.csv"]})
        if any(results["profiles"][name] for name in shown):
            self._figure("profiles", {"kind": "profiles", "codes": shown}, {"table": ["profiles.csv"]})
        points = [params["channel"] for name in shown for _, params in self._points(name, "simulation")]
        if points and config["channel"]["kind"] in ("nlm", "gaussian"):
            self._figure("channel", {"kind": "channel", "channel": points[-1]}, {})
        if "reproduction" in config:
            study = {
                "study": [
                    self.add("study", "the paper's claims on design", config["reproduction"] | {"seed": config["seed"]})
                ]
            }
            tables = [path for path in self.products if path.endswith(".csv")]
            self._product("reproduction", ["reproduction.md"], {"config": config}, study | {"tables": tables})
        made = sorted(self.products)
        sources = {stage: _source_of(stage) for stage in sorted({stage for stage, _ in self.jobs})}
        self._product(
            "provenance", ["provenance.json", "config.yaml"], {"config": config, "sources": sources}, {"results": made}
        )
        self._product("report", ["report.html"], {}, {"results": [*made, "provenance.json", "config.yaml"]})

    def _figure(self, name: str, params: Mapping[str, Any], inputs: Inputs) -> None:
        self._product("figure", [f"{name}.png", f"{name}.pdf"], params, inputs)

    def stamp(self, output: str) -> str:
        return f"work/stamps/{self.products[output].outputs[0]}/{self.products[output].key}"

    @property
    def targets(self) -> list[str]:
        return [*self.products, *dict.fromkeys(map(self.stamp, self.products))]

    def rule(self, stage: str, output: str = "") -> SimpleNamespace:
        """The functions of the wildcards that a rule needs. A product's rule gives the pattern of its `output`."""

        def job(wildcards: Any) -> Job:
            return (
                self.products[output.format(**dict(wildcards.items()))] if output else self.jobs[stage, wildcards.key]
            )

        def inputs(wildcards: Any) -> list[str]:
            found = job(wildcards)
            return [
                *(path for paths in found.inputs.values() for path in paths),
                *([self.stamp(found.outputs[0])] if output else []),
            ]

        return SimpleNamespace(
            input=inputs,
            job=lambda wildcards: vars(job(wildcards)),
            about=lambda wildcards: job(wildcards).about,
            threads=lambda wildcards: int(job(wildcards).threads),
        )


def _describe(channel: Mapping[str, Any]) -> str:
    return (
        " ".join(f"{name} {value:g}" for name, value in channel.items() if isinstance(value, float)) or channel["kind"]
    )
