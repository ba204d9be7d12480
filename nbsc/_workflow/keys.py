"""Why a job reruns.

A job's key is a hash of its rule, its parameters, the keys of the jobs whose files it reads, and the source that its
script reaches (_sources.py), less its comments and wording (_syntax.py). Its file is named after that key. So a file
that exists is up to date, whatever Snakemake remembers, and any change gives new names to just the jobs that it affects
and to those after them.

A code's name, its legend's text and the threads are in no key of a design or a measurement.

Two more things decide what work is done. A measurement that reruns takes from the store whatever that already holds of
its matrix, channel and decoder (_simulation/store.py). And a result is delivered again whenever it differs from its
job's file (planning.py).
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from nbsc._channels.kinds import ANY_RBER, AXES, build_channel, kind_of
from nbsc._config.experiment import check_job_count
from nbsc._hashing import bytes_digest, digest
from nbsc._plugins import is_reference, live_version, source_version
from nbsc._shipped_files import WORKFLOW
from nbsc._sources import script_fingerprint
from nbsc._workflow.plan import Job, maker_of

KEY_DIGITS, LONGEST_STEM = 12, 120
START_SECONDS = 1.5  # of a job that only starts Python
Inputs = Mapping[str, str | Sequence[str]]


@cache
def source_of(rule: str, *, with_wording: bool) -> str:
    """The fingerprint of a rule's script, of all that it imports, and of its template if it has one."""
    templates = sorted((WORKFLOW / "report").glob(f"{rule}.*"))
    texts = [bytes_digest(path.read_text(encoding="utf-8").encode()) for path in templates]
    return digest([script_fingerprint(WORKFLOW / "scripts" / f"{rule}.py", with_wording=with_wording), texts])


class JobGraph:
    """The `jobs` so far, by rule and id, the fingerprints of their rules' `sources`, and the rules `for_people`."""

    def __init__(self) -> None:
        self.jobs: dict[str, dict[str, Job]] = {}
        self.sources: dict[str, str] = {}
        self.for_people: set[str] = set()
        self._count = 0
        self._versions: dict[str, str] = {}

    def add(
        self,
        rule: str,
        stem: str,
        about: str,
        *,
        input: Inputs | None = None,
        params: Mapping[str, Any] | None = None,
        threads: int = 1,
        seconds: float = 0.0,
        for_people: bool = False,
        content: str | None = None,
    ) -> Job:
        """Add a job, unless one with its key is there, and return it.

        Args:
            stem: The readable part of its id. Like the key, it must follow from the input and the parameters alone.
            about, input, params, threads, seconds: As in `Job`.
            for_people: It makes a table, a figure or a page, so the wording of its source counts too.
            content: A hash that stands for its input and parameters, if what they hold matters and not their names.
        """
        files = {name: each if isinstance(each, str) else list(each) for name, each in (input or {}).items()}
        params = dict(params or {})
        self.sources[rule] = source_of(rule, with_wording=for_people)
        if for_people:
            self.for_people.add(rule)
        users_code = [] if for_people else sorted(self._users_versions(params))
        key = digest([rule, content or [files, params], self.sources[rule], users_code])
        id_ = f"{re.sub(r'[^A-Za-z0-9.-]+', '-', stem)[:LONGEST_STEM]}_{key[:KEY_DIGITS]}"

        jobs = self.jobs.setdefault(rule, {})
        if id_ not in jobs:
            self._count += 1
            check_job_count(self._count)
            jobs[id_] = Job(rule, id_, files, params, about, threads, START_SECONDS + seconds)
        return jobs[id_]

    def jobs_behind(self, job: tuple[str, str]) -> list[tuple[str, str]]:
        """All jobs whose files lead to this one, each as its rule and its id."""
        found, waiting = set(), [job]
        while waiting:
            rule, id_ = waiting.pop()
            for files in self.jobs[rule][id_].input.values():
                for maker in map(maker_of, [files] if isinstance(files, str) else files):
                    if maker[0] in self.jobs and maker not in found:  # a user's matrix has no job
                        found.add(maker)
                        waiting.append(maker)
        return sorted(found)

    def _users_versions(self, params: Mapping[str, Any]) -> Iterator[str]:
        """Those of the user's own decoders, objective and channel, as far as the parameters name any."""
        stages = params.get("decoder", {}).get("algorithm", "").split(",")
        for name in filter(is_reference, [*stages, params.get("design", {}).get("objective")]):
            if name not in self._versions:
                self._versions[name] = digest([source_version(name), live_version(name)])
            yield self._versions[name]

        channel = params.get("channel")
        if channel and is_reference(channel["kind"]):
            if digest(channel) not in self._versions:
                self._versions[digest(channel)] = _channel_version(channel)
            yield self._versions[digest(channel)]


def _channel_version(settings: Mapping[str, Any]) -> str:
    """The source of a user's channel, and what it returns: at its point, or at some RBER if it has none."""
    if kind_of(settings["kind"]).axes and not settings.keys() & AXES:
        settings = {**settings, "rber": ANY_RBER}
    return digest([source_version(settings["kind"]), dict(build_channel(settings).settings)])
