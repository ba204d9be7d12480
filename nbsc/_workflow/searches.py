"""The jobs of a search. Which candidates a step takes shows only when it runs, but how many is known at the start."""

from math import ceil
from typing import NamedTuple

from nbsc._config.experiment import Experiment, Setup
from nbsc._config.model import Settings
from nbsc._search.kinds import CHECK, FLOOR, REMOVAL, THRESHOLD, WATERFALL
from nbsc._search.schedule import last_effort, steps_of
from nbsc._workflow.keys import JobGraph
from nbsc._workflow.plan import Job

# By stage: the most candidates of one job, and the core-seconds for each at the paper's size and effort 1.
CANDIDATES_OF_A_JOB = {THRESHOLD: 24, WATERFALL: 4, FLOOR: 1, REMOVAL: 1, CHECK: 1}
SECONDS = {THRESHOLD: 0.8, WATERFALL: 4, FLOOR: 180, REMOVAL: 400, CHECK: 140}
TOLERANCE_SECONDS = 300


class SearchJobs(NamedTuple):
    """Those that make the winning `code`, its last `tolerance` in this `setup`, and the `result`."""

    code: Job
    tolerance: Job
    result: Job
    setup: Setup


def terms_of(experiment: Experiment, setup: Setup) -> Settings:
    """The options of `SearchTerms`. The effort is none of them, so more of it keeps the keys of the earlier steps."""
    options = setup.options.arguments() | {"sector_bits": experiment.sector_bits}
    del options["effort"]
    return options


def is_last_tolerance(asked: Setup, search: Setup) -> bool:
    """Whether a setup of a code's section `tolerance` is the one with which its search ends anyway."""
    conditions = [(setup.decoder, setup.channel, setup.options.uber) for setup in (asked, search)]
    return conditions[0] == conditions[1] and not asked.options.waterfall


def _last_options(experiment: Experiment, name: str, search: Setup) -> Settings:
    """A code's own section `tolerance` has the say."""
    recipe = experiment.codes[name]
    options = {"uber": search.options.uber, "effort": last_effort(search.options.effort), "seed": search.options.seed}
    for asked in experiment.setups(recipe, recipe.stages.tolerance):
        if is_last_tolerance(asked, search):
            options |= {"effort": asked.options.effort, "seed": asked.options.seed}
    return options | {"sector_bits": experiment.sector_bits}


def add_search(graph: JobGraph, experiment: Experiment, name: str, setup: Setup) -> SearchJobs:
    search, options = setup.options, terms_of(experiment, setup)
    conditions = {"channel": setup.channel, "decoder": setup.decoder.in_effect()}
    terms, stem = conditions | {"options": options}, f"search-{search.data_bits}-in-{search.max_bits}"

    ledgers: list[str] = []
    for step in steps_of(search.effort):
        stage, count, effort = step
        own_stem, about = f"{stem}-{stage}", f"{name}, {stage}"
        chosen = graph.add(
            "search_choose", own_stem, about, input={"ledgers": ledgers}, params=terms | {"step": step}
        ).file()
        ledgers = [chosen]
        size = ceil(count / ceil(count / CANDIDATES_OF_A_JOB[stage]))
        for first in range(0, count, size):
            params, seconds = terms | {"places": [first, first + size]}, size * SECONDS[stage] * (effort or 1)
            job = graph.add("search_try", own_stem, about, input={"ledger": chosen}, params=params, seconds=seconds)
            ledgers.append(job.file())

    code = graph.add("search_winner", stem, name, input={"ledgers": ledgers}, params=terms)
    last = _last_options(experiment, name, setup)
    tolerance = graph.add(
        "tolerance",
        f"{stem}-last",
        name,
        input={"code": code.file()},
        params=conditions | {"options": last},
        threads=experiment.resources.threads,
        seconds=TOLERANCE_SECONDS * last["effort"],
    )
    files = {"ledgers": ledgers, "tolerance": tolerance.file()}
    return SearchJobs(code, tolerance, graph.add("search_result", stem, name, input=files, params=terms), setup)
