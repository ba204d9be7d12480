"""The plan: every job of an experiment, as data. It is written once, at the start of a run, and the rules look it up.

Every cluster job reads it again, so nothing heavy is imported here.
"""

import re
from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from nbsc._files import read_json, write_json

FORMAT = 1
PLAN_FILE = "work/plan.json"
Lookup = Callable[[Any], Any]  # a function of a job's wildcards


@dataclass(frozen=True)
class Job:
    """One run of a rule, whose script has the same name. Its `id` is a few words for people, and then its key.

    Attributes:
        input: The files that it reads, by their names in the rule, and relative to the results' folder.
        params: Its parameters, by their names in the rule.
        about: What the console calls it.
        seconds: A rough guess of its cost on one core.
    """

    rule: str
    id: str
    input: dict[str, str | list[str]]
    params: dict[str, Any]
    about: str
    threads: int
    seconds: float

    @property
    def stem(self) -> str:
        return self.id.rpartition("_")[0]

    def file(self, ending: str = "json") -> str:
        return f"work/{self.rule}/{self.id}.{ending}"


def maker_of(file: str) -> tuple[str, str]:
    """The rule and the id of the job whose `Job.file` this is."""
    _, rule, name = file.split("/", 2)
    stem, _, key_and_ending = name.rpartition("_")
    return rule, f"{stem}_{key_and_ending.partition('.')[0]}"


@dataclass(frozen=True)
class Delivery:
    """A result, as it is `built` under work/, with its `category` and `caption` in reports.

    Attributes:
        comes_with: The results that were built on the way to it. So no new figure stands beside an old table.
    """

    name: str
    built: str
    category: str
    caption: str
    comes_with: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Plan:
    """The `jobs` by rule and id, and the `deliveries` by their names in the results' `folder`.

    Attributes:
        run: A random name of the run that wrote it.
        config_name: Which config the folder then belongs to; None for the folder's own config.yaml.
        current: The results that were already in the folder, as they are wanted, when the run began.
    """

    jobs: dict[str, dict[str, Job]]
    deliveries: dict[str, Delivery]
    mem_mb: int
    minutes: int
    folder: Path = Path()
    run: str = ""
    config_name: str | None = None
    current: set[str] = field(default_factory=set)

    def save(self) -> None:
        content = vars(self) | {
            "jobs": [vars(job) for jobs in self.jobs.values() for job in jobs.values()],
            "deliveries": {name: asdict(delivery) for name, delivery in self.deliveries.items()},
            "current": sorted(self.current),
        }
        del content["folder"]
        write_json(self.folder / PLAN_FILE, {"format": FORMAT, **content})

    @classmethod
    def load(cls, folder: Path) -> "Plan":
        content = read_json(folder / PLAN_FILE)
        del content["format"]
        jobs: dict[str, dict[str, Job]] = {}
        for job in content["jobs"]:
            jobs.setdefault(job["rule"], {})[job["id"]] = Job(**job)
        deliveries = {name: Delivery(**delivery) for name, delivery in content["deliveries"].items()}
        changes = {"jobs": jobs, "deliveries": deliveries, "current": set(content["current"]), "folder": folder}
        return cls(**content | changes)

    def missing(self, rule: str) -> list[Job]:
        """The jobs of a rule whose files are not there yet."""
        return [job for job in self.jobs.get(rule, {}).values() if not (self.folder / job.file()).exists()]

    def path(self, name: str) -> str:
        """Where a file of the results' folder, such as `uber.csv` or `codes/code6.json`, lies."""
        return str(self.folder / name)

    @property
    def results(self) -> list[str]:
        """The paths of all results."""
        return list(map(self.path, self.deliveries))

    @property
    def any_result(self) -> str:
        """A pattern for the name of any result."""
        return "|".join(map(re.escape, self.deliveries))

    def input(self, rule_and_name: str) -> Lookup:
        """For a rule: the file, or the list of files, that each of its jobs reads under a name."""
        rule, name = rule_and_name.split(".")

        def look_up(wildcards: Any) -> str | list[str]:
            files = self.jobs[rule][wildcards.id].input[name]
            return self.path(files) if isinstance(files, str) else list(map(self.path, files))

        return look_up

    def param(self, rule_and_name: str) -> Lookup:
        """For a rule: the value of one parameter in each of its jobs."""
        rule, name = rule_and_name.split(".")
        return lambda wildcards: self.jobs[rule][wildcards.id].params[name]

    def threads(self, rule: str) -> Lookup:
        """For a rule: the threads of each of its jobs."""
        return lambda wildcards: self.jobs[rule][wildcards.id].threads

    def runtime(self, wildcards: Any, attempt: int) -> int:
        """A job's minutes: twice as many at each retry, in case it ran out of time."""
        return self.minutes * 2 ** (attempt - 1)

    def delivery_of(self, rule: str, id_: str) -> Delivery:
        """The first result that a job builds."""
        return next(each for each in self.deliveries.values() if maker_of(each.built) == (rule, id_))

    def caption(self, rule: str) -> Lookup:
        """For a rule: what a report says under each of its tables or figures."""
        return lambda wildcards: self.delivery_of(rule, wildcards.id).caption
