"""From a resolved config to the jobs that design and measure its codes. results.py adds the tables and figures."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from nbsc._channels.kinds import AXES
from nbsc._decoding.settings import Decoder
from nbsc._design.requirement import candidate_specs, resolve_design
from nbsc._design.spec import MAX_KAPPA_BY_THEOREM, DesignSpec
from nbsc._experiment.config import Setup, points_of, table_specs
from nbsc._experiment.families import Config, under
from nbsc._experiment.graph import Graph, Job
from nbsc._experiment.inputs import Inputs
from nbsc._experiment.sections import FILE_OPTIONS

SMALL_RUN = 200_000  # frames that one thread handles, while other jobs use the other cores
SEARCH_THREADS, BRIEF_EFFORT = 4, 0.5  # a search has four chains, and a brief one gets one thread
SELECTION = {"max_size": 8, "max_unsatisfied": 2}
REPEATS = 10
# Core-seconds at effort 1, or for each frame, of a code of the paper's size.
SECONDS = {
    "design": 40,
    "remove_gasts": 400,
    "remove_patterns": 600,
    "estimate": 150,
    "tolerance": 450,
    "threshold": 40,
    "distance": 100,
}
FRAME_SECONDS = 3e-5


class Row(NamedTuple):
    """A job whose result goes into a table, under these `labels`."""

    job: Job
    labels: Mapping[str, Any]


class Plan(Graph):
    """`codes` has the job that makes each code, and `rows` what goes into each table.

    Only the hash of a user's file enters a key, never its name.
    """

    def __init__(self, config: Config, inputs: Inputs | None = None) -> None:
        super().__init__(inputs or Inputs())
        self.config = config
        self.threads = config["resources"]["threads"]
        self.codes: dict[str, Job] = {}
        self.rows: dict[str, list[Row]] = defaultdict(list)
        for name in config["codes"]:
            self._measure(name)
        for spec in table_specs(config["table1"]) if "table1" in config else ():
            self.rows["table1"].append(Row(self._design(spec, f"{spec.method}, p = {spec.p}"), {}))

    def _heavy(self, stage: str, about: str, params: Mapping[str, Any], **inputs: Any) -> Job:
        seconds = SECONDS.get(stage, 10) * params.get("effort", 1)
        return self.add(stage, about, params, threads=self.threads, seconds=seconds, **inputs)

    def _design(self, spec: DesignSpec, about: str) -> Job:
        inputs = {}
        if spec.kind.from_overlap:
            exact = (spec.gamma, spec.memory) == (3, 1) and spec.kappa <= MAX_KAPPA_BY_THEOREM
            size = {name: getattr(spec, name) for name in ("kappa", "length", "gamma", "memory")}
            inputs["overlap"] = [
                self.add("overlap", about, size)
                if exact
                else self._heavy("overlap", about, size | {"effort": spec.effort})
            ]
        spec = spec if spec.kind.searches else replace(spec, effort=1.0)
        anneals = spec.kind.free_powers or (spec.kind.searches and not spec.kind.from_overlap)
        threads = min(self.threads, SEARCH_THREADS) if anneals and spec.effort >= BRIEF_EFFORT else 1
        stage = "cpo" if spec.kind.from_overlap and anneals else "design"
        seconds = SECONDS["design"] * spec.effort
        return self.add(stage, about, spec.as_dict(), threads=threads, seconds=seconds if anneals else 0, **inputs)

    def _source(self, name: str, code: Config) -> Job:
        """The job that gives a code its graph."""
        if "file" in code:
            with under(f"codes.{name}.file"):
                hints = {option.name: code[option.name] for option in FILE_OPTIONS if option.name in code}
                return self.add("import_code", name, {"content": self.inputs.file(code["file"]), "hints": hints})
        if "from" in code:
            return self._code(code["from"])
        if "best_of" in code:
            setup, options = next(points_of(self.config, name, "screen"))
            names = code["best_of"]
            candidates = [self._code(member) for member in names]
            estimates = [
                self._estimate(member, job, setup, options) for member, job in zip(names, candidates, strict=True)
            ]
            params = {"names": names} | _params(setup) | options
            job = self._heavy("choose_best", name, params, codes=candidates, estimates=estimates)
            self.rows["screening"].append(Row(job, {"candidate_for": name}))
            return job
        graphs = [self._design(spec, name) for spec in candidate_specs(resolve_design(code), code["candidates"])]
        return self._heavy("select_code", name, SELECTION | {"q": code["q"]}, codes=graphs) if graphs[1:] else graphs[0]

    def _code(self, name: str) -> Job:
        if name not in self.codes:
            code = self.config["codes"][name]
            job = self._source(name, code)
            if "labelling_seed" in code:
                field = {key: code[key] for key in ("q", "polynomial") if key in code}
                job = self.add("label", name, field | {"seed": code["labelling_seed"]}, code=[job])
            removal = dict(code["removal"] or {"rounds": 0})
            for round_ in range(removal.pop("rounds")):
                profile = [row.job for row in self._profile(name, job, round_)]
                job = self._heavy(
                    "remove_gasts", name, removal | {"seed": removal["seed"] + round_}, code=[job], profile=profile
                )
                self.rows["removal"].append(Row(job, {"code": name, "round": round_ + 1}))
            for setup, options in points_of(self.config, name, "pattern_removal"):
                job = self._heavy("remove_patterns", self._about(name, setup), _params(setup) | options, code=[job])
                self.rows["pattern_removal"].append(Row(job, _labels(name, setup)))
            self.codes[name] = job
        return self.codes[name]

    def _about(self, name: str, setup: Setup) -> str:
        several = [
            each
            for each, key in ((setup.decoder_name, "decoders"), (setup.channel_name, "channels"))
            if key in self.config
        ]
        return ", ".join(
            [name, *several, *(f"{axis} {setup.channel[axis]:g}" for axis in AXES if axis in setup.channel)]
        )

    def _frames_job(self, stage: str, about: str, params: Mapping[str, Any], frames: int, **inputs: Any) -> Job:
        threads = 1 if frames <= SMALL_RUN else self.threads
        return self.add(stage, about, params, threads=threads, seconds=FRAME_SECONDS * frames, **inputs)

    def _profile(self, name: str, code: Job, round_: int) -> list[Row]:
        rows = []
        for setup, options in points_of(self.config, name, "profile"):
            params = _params(setup) | options | {"seed": options["seed"] + round_}
            job = self._frames_job(
                "error_profile", self._about(name, setup), params, options["max_frames"], code=[code]
            )
            rows.append(Row(job, _labels(name, setup)))
        return rows

    def _simulate(self, name: str, code: Job, setup: Setup, options: Config) -> Job:
        about, params = self._about(name, setup), _params(setup) | options
        size, frames = params.pop("frames_per_job"), params.pop("max_frames")
        spans = (
            {"start": start, "stop": min(start + size, frames)}
            for start in (range(0, frames, size) if frames > size else ())
        )
        parts = [self._frames_job("simulate_part", about, params | span, size, code=[code]) for span in spans]
        return self._frames_job(
            "simulate", about, params | {"max_frames": frames}, 0 if parts else frames, code=[code], parts=parts
        )

    def _estimate(self, name: str, code: Job, setup: Setup, options: Config) -> Job:
        about, params = self._about(name, setup), _params(setup) | options
        size = params.pop("repeats_per_job", REPEATS)
        if size == REPEATS:
            return self._heavy("estimate", about, params, code=[code], parts=[])
        pilot = [self._heavy("estimate_part", about, params | {"repeats": []}, code=[code], pilot=[])]
        groups = (list(range(REPEATS))[first : first + size] for first in range(0, REPEATS, size))
        parts = [
            self._heavy("estimate_part", about, params | {"repeats": group}, code=[code], pilot=pilot)
            for group in groups
        ]
        return self.add("estimate", about, params, code=[code], parts=parts)

    def _measure(self, name: str) -> None:
        code, entry, rows = self._code(name), self.config["codes"][name], self.rows
        rows["codes"].append(Row(self.add("info", name, {}, code=[code]), {"code": name}))
        for section, plan in (("simulation", self._simulate), ("estimate", self._estimate)):
            for setup, options in points_of(self.config, name, section):
                rows["uber"].append(Row(plan(name, code, setup, options), _labels(name, setup)))
        rows["profiles"] += self._profile(name, code, 0)
        for setup, options in points_of(self.config, name, "tolerance"):
            params = _params(setup) | options | {"sector_bits": self.config["sector_bits"]}
            job = self._heavy("tolerance", self._about(name, setup), params, code=[code])
            rows["tolerance"].append(Row(job, _labels(name, setup)))
        by_channel = {
            setup.channel_name: (setup, options) for setup, options in points_of(self.config, name, "threshold")
        }
        for channel_name, (setup, options) in by_channel.items():
            job = self._heavy("threshold", name, {"channel": setup.channel} | options, code=[code])
            rows["threshold"].append(Row(job, {"code": name, "channel": channel_name}))
        for section in (section for section in ("census", "distance") if entry[section]):
            rows[section].append(Row(self._heavy(section, name, entry[section], code=[code]), {"code": name}))


def _params(setup: Setup) -> Config:
    return {"channel": setup.channel, "decoder": Decoder(**setup.decoder)._in_effect()}


def _labels(name: str, setup: Setup) -> Config:
    return {"code": name, "decoder": setup.decoder_name, "channel": setup.channel_name}
