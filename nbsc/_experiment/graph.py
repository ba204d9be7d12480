"""The static graph of an experiment's jobs.

A job's key is a hash of its parameters, its inputs' keys and its stage's source, and its file is named after that
key. So a file that exists is up to date, whatever Snakemake remembers. The results that people open have fixed names;
each depends on a stamp that is named after its key instead.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from nbsc._errors import InputError
from nbsc._experiment.inputs import Inputs
from nbsc._plugins import is_reference, source_version
from nbsc._shipped_files import WORKFLOW
from nbsc._sources import digest, file_digest, script_fingerprint

MAX_JOBS = 100_000
LIGHT_SECONDS = 1.5  # a job that only starts Python
_PLUGIN_KEYS = ("algorithm", "objective")


@dataclass(frozen=True)
class Job:
    """One run of a rule, whose script has the same name, `stage`.

    Attributes:
        about: A few words for people.
        params: The arguments of its script.
        inputs: The jobs whose outputs it reads, by their role.
        seconds: A rough guess of its cost on one core, for the time that is left.
    """

    stage: str
    key: str
    about: str
    params: Mapping[str, Any]
    inputs: Mapping[str, Sequence["Job"]]
    outputs: tuple[str, ...]
    threads: int = 1
    seconds: float = LIGHT_SECONDS

    @property
    def output(self) -> str:
        return self.outputs[0]

    @property
    def stamp(self) -> str:
        """Of a result: a file that is made when this version is first wanted, and so outdates any other."""
        return f"work/wanted/{self.output}/{self.key}"

    @property
    def sources(self) -> list["Job"]:
        return [job for jobs in self.inputs.values() for job in jobs]


@cache
def source_of(stage: str) -> str:
    """The fingerprint of a stage: its script, all of the package that the script imports, and its templates."""
    templates = [file_digest(path) for path in sorted((WORKFLOW / "report").glob(f"{stage}.*"))]
    return digest([script_fingerprint(WORKFLOW / "scripts" / f"{stage}.py"), templates])


def check_job_count(count: int) -> None:
    if count > MAX_JOBS:
        raise InputError(
            f"the experiment has more than {MAX_JOBS:,} jobs; sweep less, or raise simulation.frames_per_job"
        )


def _plugins(value: Any) -> list[str]:
    """The user's decoders and objectives that some parameters name."""
    if not isinstance(value, Mapping):
        return []
    named = [part for key in _PLUGIN_KEYS if isinstance(value.get(key), str) for part in value[key].split(",")]
    return [*filter(is_reference, named), *(name for item in value.values() for name in _plugins(item))]


class Graph:
    """`jobs` by their keys, and the jobs of the `results` by the files that they make."""

    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.jobs: dict[str, Job] = {}
        self.results: dict[str, Job] = {}

    def _key(self, stage: str, params: Mapping[str, Any], inputs: Mapping[str, Sequence[Job]]) -> str:
        keys = {role: [job.key for job in jobs] for role, jobs in inputs.items()}
        users = sorted(map(self.inputs.function, _plugins(params)))
        channel = params.get("channel")
        if channel and is_reference(channel["kind"]):
            source = self.inputs.fact(f"source {channel['kind']}", lambda: source_version(channel["kind"]))
            users += [source, self.inputs.channel(channel)]
        return digest([stage, params, keys, source_of(stage), users])

    def add(
        self,
        stage: str,
        about: str,
        params: Mapping[str, Any],
        *,
        threads: int = 1,
        seconds: float = 0,
        **inputs: Sequence[Job],
    ) -> Job:
        """Add a job, unless an equal one is there, and return it."""
        key = self._key(stage, params, inputs)
        check_job_count(len(self.jobs) + (key not in self.jobs))
        path = f"work/{stage}/{key}.json"
        return self.jobs.setdefault(
            key, Job(stage, key, about, params, inputs, (path,), threads, LIGHT_SECONDS + seconds)
        )

    def add_result(self, stage: str, outputs: Sequence[str], params: Mapping[str, Any], **inputs: Sequence[Job]) -> Job:
        job = Job(
            stage,
            self._key(stage, params, inputs),
            outputs[0],
            params,
            inputs,
            tuple(outputs),
            seconds=2 * LIGHT_SECONDS,
        )
        self.results |= dict.fromkeys(outputs, job)
        return job
