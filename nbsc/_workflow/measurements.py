"""The jobs that measure an experiment's codes: step 6, and what goes beyond the paper."""

from nbsc._config.experiment import Setup
from nbsc._config.sections import Simulation
from nbsc._workflow.plan import Job
from nbsc._workflow.searches import is_last_tolerance
from nbsc._workflow.steps import Steps, TableRow, labels_of, params_of, stem_of


def add_measurements(steps: Steps) -> None:
    """Each job also gets its row in a table."""
    for name in steps.experiment.codes:
        _add_error_rates(steps, name)
        _add_tolerance(steps, name)
        _add_analyses(steps, name)
    for spec in steps.experiment.table1_specs():
        steps.rows["table1"].append(TableRow(steps.design(spec, f"{spec.method}, p = {spec.p}").file(), {}))


def _add_error_rates(steps: Steps, name: str) -> None:
    experiment, recipe = steps.experiment, steps.experiment.codes[name]
    for setup in experiment.setups(recipe, recipe.stages.simulation):
        steps.rows["uber"].append(TableRow(_simulate(steps, name, setup).file(), labels_of(name, setup)))
    for setup in experiment.setups(recipe, recipe.stages.estimate):
        row = TableRow(steps.estimate(name, setup, setup.options.repeats_per_job).file(), labels_of(name, setup))
        steps.rows["uber"].append(row)
        steps.rows["shares"].append(row)
    steps.rows["profiles"] += steps.error_profiles(name, steps.code(name))


def _simulate(steps: Steps, name: str, setup: Setup) -> Job:
    """One point. If its frames spread over several jobs, the last job only adds up what those have stored."""
    simulation: Simulation = setup.options
    code, options = steps.code(name), simulation.arguments()
    frames, size = options["max_frames"], simulation.frames_per_job
    if frames <= size:
        return steps.add_counting("simulate", name, code, setup, options, frames=frames, parts=[])

    shared = {key: value for key, value in options.items() if key != "max_frames"}
    parts = []
    for start in range(0, frames, size):
        span = {"start": start, "stop": min(start + size, frames)}
        parts.append(steps.add_counting("simulate_part", name, code, setup, shared | span, frames=size).file("done"))
    return steps.add_counting("simulate", name, code, setup, options, frames=0, parts=parts)


def _add_tolerance(steps: Steps, name: str) -> None:
    experiment, recipe, code = steps.experiment, steps.experiment.codes[name], steps.code(name)
    for setup in experiment.setups(recipe, recipe.stages.tolerance):
        if name in steps.searches and is_last_tolerance(setup, steps.searches[name].setup):
            continue
        params = params_of(setup, setup.options.arguments() | {"sector_bits": experiment.sector_bits})
        about = steps.about(name, setup)
        job = steps.add_heavy("tolerance", stem_of(code, setup), about, input={"code": code.file()}, params=params)
        steps.add_tolerance_rows(job, labels_of(name, setup))


def _add_analyses(steps: Steps, name: str) -> None:
    """Those that need no decoder."""
    recipe, code = steps.experiment.codes[name], steps.code(name)
    files, labels = {"code": code.file()}, {"code": name}
    steps.rows["codes"].append(TableRow(steps.graph.add("info", code.stem, name, input=files).file(), labels))

    for rule, section in (("census", recipe.stages.census), ("distance", recipe.stages.distance)):
        if section:
            job = steps.add_heavy(rule, code.stem, name, input=files, params={"options": section.arguments()})
            steps.rows[rule].append(TableRow(job.file(), labels))

    setups = steps.experiment.setups(recipe, recipe.stages.threshold)
    for channel_name, setup in {setup.channel_name: setup for setup in setups}.items():
        params = {"channel": setup.channel, "options": setup.options.arguments()}
        job = steps.add_heavy("threshold", stem_of(code, setup), name, input=files, params=params)
        steps.rows["threshold"].append(TableRow(job.file(), labels | {"channel": channel_name}))
