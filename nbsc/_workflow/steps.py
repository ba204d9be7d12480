"""The jobs that make an experiment's codes, in the order of the paper's steps.

measurements.py adds the jobs that measure them, and outputs.py the tables and figures.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from nbsc._channels.kinds import AXES
from nbsc._config.experiment import Experiment, Setup
from nbsc._config.model import Settings
from nbsc._config.recipes import BestOf, CodeRecipe, Derived, Designed, Imported, Labelling, Lifted, Searched
from nbsc._config.sections import REPEATS
from nbsc._design.requirement import candidate_specs
from nbsc._design.spec import MAX_KAPPA_BY_THEOREM, DesignSpec
from nbsc._workflow.keys import Inputs, JobGraph
from nbsc._workflow.plan import Job
from nbsc._workflow.searches import SearchJobs, add_search

SMALL_RUN = 200_000  # frames that one thread handles, while other jobs use the other cores
SEARCH_THREADS, BRIEF_EFFORT = 4, 0.5  # a search has four chains, and a brief one gets one thread
# Core-seconds for a code of the paper's size: at effort 1, and for a frame.
SECONDS = {
    **{"cpo": 40, "joint": 40, "lift": 30, "remove_gasts": 400, "remove_patterns": 600},
    **{"estimate": 125, "estimate_part": 25, "tolerance": 450, "threshold": 40, "distance": 100},
}
USUAL_SECONDS, FRAME_SECONDS = 10, 5e-5


class TableRow(NamedTuple):
    """A job's `file`, and the `labels` under which its result goes into a table."""

    file: str
    labels: dict[str, Any]


class Steps:
    """Adds the jobs of a code to the `graph` when the code is first asked for.

    Args:
        matrices: By the name of each code that comes from a file: a hash of what the file holds.

    Attributes:
        rows: What goes into each table, by the table's name.
        screenings: For each code with `best_of`, the file that says how its best was chosen.
        searches: For each code with `search`, the jobs of that.
    """

    def __init__(self, experiment: Experiment, matrices: Mapping[str, str]) -> None:
        self.experiment, self.graph = experiment, JobGraph()
        self.rows: dict[str, list[TableRow]] = defaultdict(list)
        self.screenings: dict[str, str] = {}
        self.searches: dict[str, SearchJobs] = {}
        self._matrices = matrices
        self._codes: dict[str, Job] = {}

    def code(self, name: str) -> Job:
        """The last of the jobs that make a code."""
        if name not in self._codes:
            recipe = self.experiment.codes[name]
            job = self._source(name, recipe)
            if recipe.labelling:
                job = self._label(name, job, recipe.labelling)
            if recipe.matching:
                files, params = {"code": job.file()}, {"options": recipe.matching}
                job = self.graph.add("match_rate", f"{job.stem}-matched", name, input=files, params=params)
            if recipe.stages.removal:
                job = self._remove_gasts(name, job, recipe)
            for setup in self.experiment.setups(recipe, recipe.stages.pattern_removal):
                job = self._remove_patterns(name, job, setup)
            self._codes[name] = job
        return self._codes[name]

    def _source(self, name: str, recipe: CodeRecipe) -> Job:
        match recipe.source:
            case Designed(spec, candidates):
                graphs = [self.design(each, name) for each in candidate_specs(spec, candidates)]
                return graphs[0] if candidates == 1 else self._select(name, graphs, recipe)
            case Lifted(table, p, effort, seed):
                params = {"protograph": table, "options": {"p": p, "effort": effort, "seed": seed}}
                return self.add_heavy("lift", f"lift-{len(table)}x{len(table[0])}-p{p}-seed{seed}", name, params=params)
            case Imported() as file:
                return self._import(name, file)
            case Derived(parent):
                return self.code(parent)
            case BestOf(candidates):
                return self._choose_best(name, candidates, recipe)
            case Searched():
                return self._search(name, recipe)

    def _overlap(self, spec: DesignSpec, about: str) -> Job:
        """Step 1."""
        stem = f"k{spec.kappa}-L{spec.length}"
        size: Settings = {"kappa": spec.kappa, "length": spec.length, "gamma": spec.gamma, "memory": spec.memory}
        if (spec.gamma, spec.memory) == (3, 1) and spec.kappa <= MAX_KAPPA_BY_THEOREM:  # no search, so no effort
            return self.graph.add("overlap", stem, about, params={"options": size})
        return self.add_heavy("overlap", stem, about, params={"options": size | {"effort": spec.effort}})

    def design(self, spec: DesignSpec, about: str) -> Job:
        """Step 2 for the method oo-cpo, and for any other method what stands in its place."""
        stem = f"{spec.method}-k{spec.kappa}-p{spec.p}-L{spec.length}"
        if spec.kind.searches:
            stem += f"-seed{spec.seed}"
        else:
            spec = replace(spec, effort=1.0)  # it has no effect
        overlap = []
        if spec.kind.from_overlap and not (spec.overlap or spec.partition):
            overlap = [self._overlap(spec, about).file()]

        threads, seconds = 1, 0.0
        if spec.kind.free_powers or (spec.kind.searches and not spec.kind.from_overlap):
            seconds = SECONDS["cpo"] * spec.effort
            if spec.effort >= BRIEF_EFFORT:
                threads = min(self.experiment.resources.threads, SEARCH_THREADS)
        params = {"design": spec.as_dict()}
        files = {} if spec.kind.step == "joint" else {"overlap": overlap}
        return self.graph.add(spec.kind.step, stem, about, input=files, params=params, threads=threads, seconds=seconds)

    def _label(self, name: str, graph: Job, labelling: Labelling) -> Job:
        """Step 3."""
        field = f"-q{labelling.q}" if labelling.q else ""
        stem = f"{graph.stem}{field}-weights{labelling.seed}"
        return self.graph.add("label", stem, name, input={"graph": graph.file()}, params=vars(labelling))

    def error_profiles(self, name: str, code: Job, rounds_done: int = 0) -> list[TableRow]:
        """Step 4, if the code has that section. Each round of removal takes other frames."""
        recipe, rows = self.experiment.codes[name], []
        for setup in self.experiment.setups(recipe, recipe.stages.profile):
            options = setup.options.arguments() | {"seed": setup.options.seed + rounds_done}
            job = self.add_counting("error_profile", name, code, setup, options, frames=options["max_frames"])
            rows.append(TableRow(job.file(), labels_of(name, setup)))
        return rows

    def _remove_gasts(self, name: str, code: Job, recipe: CodeRecipe) -> Job:
        """Step 5."""
        removal = recipe.stages.removal
        assert removal is not None
        for rounds_done in range(removal.rounds):
            profiles = [row.file for row in self.error_profiles(name, code, rounds_done)]
            options = removal.arguments() | {"seed": removal.seed + rounds_done}
            files: Inputs = {"code": code.file(), "profile": profiles}
            code = self.add_heavy("remove_gasts", f"{code.stem}-wcm", name, input=files, params={"options": options})
            self.rows["removal"].append(TableRow(code.file(), {"code": name, "round": rounds_done + 1}))
        return code

    def _remove_patterns(self, name: str, code: Job, setup: Setup) -> Job:
        params = params_of(setup, setup.options.arguments())
        stem, about = f"{code.stem}-patterns", self.about(name, setup)
        job = self.add_heavy("remove_patterns", stem, about, input={"code": code.file()}, params=params)
        self.rows["pattern_removal"].append(TableRow(job.file(), labels_of(name, setup)))
        return job

    def _import(self, name: str, file: Imported) -> Job:
        files, params = {"file": str(file.copy)}, {"hints": file.hints}
        return self.graph.add("import_code", "file", name, input=files, params=params, content=self._matrices[name])

    def _select(self, name: str, graphs: list[Job], recipe: CodeRecipe) -> Job:
        assert recipe.labelling is not None
        files, params = {"graphs": [graph.file() for graph in graphs]}, {"q": recipe.labelling.q}
        return self.add_heavy("select_code", f"{graphs[0].stem}-best-of{len(graphs)}", name, input=files, params=params)

    def _choose_best(self, name: str, candidates: list[str], recipe: CodeRecipe) -> Job:
        setup = next(self.experiment.setups(recipe, recipe.stages.screen))
        files = {
            "codes": [self.code(each).file() for each in candidates],
            "estimates": [self.estimate(each, setup).file() for each in candidates],
        }
        params = params_of(setup, setup.options.arguments())
        job = self.add_heavy("choose_best", f"best-of{len(candidates)}", name, input=files, params=params)
        self.screenings[name] = job.file("screening.json")
        self.rows["screening"].append(TableRow(self.screenings[name], {"candidate_for": name, "of": candidates}))
        return job

    def _search(self, name: str, recipe: CodeRecipe) -> Job:
        setup = next(self.experiment.setups(recipe, recipe.stages.search))
        jobs = self.searches[name] = add_search(self.graph, self.experiment, name, setup)
        self.add_tolerance_rows(jobs.tolerance, labels_of(name, setup))
        self.rows["candidates"].append(TableRow(jobs.result.file(), {"search": name}))
        return jobs.code

    def add_tolerance_rows(self, job: Job, labels: dict[str, Any]) -> None:
        self.rows["tolerance"].append(TableRow(job.file(), labels))
        if not job.params["options"].get("waterfall"):
            self.rows["tolerance_points"].append(TableRow(job.file(), labels))

    def estimate(self, name: str, setup: Setup, repeats_per_job: int = REPEATS) -> Job:
        """One point. If its repeats spread over several jobs, a pilot goes first, and the last job only adds up."""
        code, params = self.code(name), params_of(setup, setup.options.arguments())
        stem, about = stem_of(code, setup), self.about(name, setup)

        def part(word: str, repeats: range, pilot: list[str]) -> str:
            files: Inputs = {"code": code.file(), "pilot": pilot}
            own = params | {"repeats": list(repeats)}
            return self.add_heavy("estimate_part", f"{stem}-{word}", about, input=files, params=own).file("done")

        if repeats_per_job == REPEATS:
            return self.add_heavy("estimate", stem, about, input={"code": code.file(), "parts": []}, params=params)
        pilot = part("pilot", range(0), [])
        firsts = range(0, REPEATS, repeats_per_job)
        parts = [part(f"from{first}", range(REPEATS)[first : first + repeats_per_job], [pilot]) for first in firsts]
        return self.graph.add("estimate", stem, about, input={"code": code.file(), "parts": parts}, params=params)

    def add_heavy(self, rule: str, stem: str, about: str, *, input: Inputs | None = None, params: Settings) -> Job:
        """Add a job that gets all threads.

        Args:
            rule, stem, about, input, params: As for `JobGraph.add`.
        """
        seconds = SECONDS.get(rule, USUAL_SECONDS) * params.get("options", {}).get("effort", 1)
        threads = self.experiment.resources.threads
        return self.graph.add(rule, stem, about, input=input, params=params, threads=threads, seconds=seconds)

    def add_counting(
        self, rule: str, name: str, code: Job, setup: Setup, options: Settings, *, frames: int, **files: list[str]
    ) -> Job:
        """Add a job of Monte Carlo.

        Args:
            name, code: The code's name, and the job that makes it.
            frames: The most that the job itself may have to simulate.
            files: Its other inputs.
        """
        start = f"-from{options['start']}" if "start" in options else ""
        return self.graph.add(
            rule,
            stem_of(code, setup) + start,
            self.about(name, setup),
            input={"code": code.file(), **files},
            params=params_of(setup, options),
            threads=1 if frames <= SMALL_RUN else self.experiment.resources.threads,
            seconds=FRAME_SECONDS * frames,
        )

    def about(self, name: str, setup: Setup) -> str:
        words = [name]
        if self.experiment.decoders:
            words.append(setup.decoder_name)
        if self.experiment.channels:
            words.append(setup.channel_name)
        return ", ".join(words + [f"{axis} {setup.channel[axis]:g}" for axis in AXES if axis in setup.channel])


def params_of(setup: Setup, options: Settings) -> Settings:
    return {"channel": setup.channel, "decoder": setup.decoder.in_effect(), "options": options}


def labels_of(name: str, setup: Setup) -> dict[str, Any]:
    return {"code": name, "decoder": setup.decoder_name, "channel": setup.channel_name}


def stem_of(code: Job, setup: Setup) -> str:
    point = [f"{axis}{setup.channel[axis]:g}" for axis in AXES if axis in setup.channel]
    return "-".join([code.stem, setup.channel["kind"], *point])
