"""From a checked config to its experiment."""

from collections.abc import Sequence
from pathlib import Path

from nbsc._channels.kinds import implied_kind, kind_of
from nbsc._config.experiment import Experiment, check_job_count
from nbsc._config.files import NamedFiles
from nbsc._config.loading import read_config
from nbsc._config.model import Model, Settings, under
from nbsc._config.sections import scaled_effort
from nbsc._config.sweeps import Sweeps
from nbsc._config.typed import Config, Plots, Reproduction, Table1
from nbsc._decoding.settings import Decoder
from nbsc._errors import InputError
from nbsc._plugins import search_also

MAX_SETUPS = 100


def load_experiment(path: Path, overrides: Sequence[str] = ()) -> Experiment:
    """The experiment of a file, with the changes of --config."""
    config = read_config(path, overrides)
    with under(str(path)):
        return resolve(config, path.absolute().parent)


def resolve(config: Config, folder: Path) -> Experiment:
    """The files and the modules that the config names are looked for in `folder`."""
    search_also(folder)
    if max(len(config.channels), 1) * max(len(config.decoders), 1) > MAX_SETUPS:
        raise InputError(f"decoders and channels make more than {MAX_SETUPS} pairs")
    for key, names in (("channels", config.channels), ("decoders", config.decoders)):
        for name in names:
            if not (0 < len(name) <= 100 and name.isprintable()):
                raise InputError(f"{key}: the name {name!r:.110} is not allowed: use up to 100 characters")
    if not (config.codes or config.table1):
        raise InputError("the config has neither codes nor a table1, so there is nothing to run")

    files = NamedFiles(folder)
    sweeps = Sweeps(config, files)
    experiment = Experiment(
        title=config.title,
        seed=config.seed,
        sector_bits=config.sector_bits,
        channel=_channel("channel", config.channel, files),
        channels={name: _channel(f"channels.{name}", each, files) for name, each in config.channels.items()},
        decoder=_decoder("decoder", config.decoder),
        decoders={name: _decoder(f"decoders.{name}", each) for name, each in config.decoders.items()},
        codes=sweeps.recipes,
        table1=_table1(config),
        plots=_plots(config, sweeps, files),
        reproduction=_reproduction(config),
        resources=config.resources.with_defaults(),
        files=files.paths,
    )
    _check_jobs(experiment, config)
    return experiment


def _channel(key: str, options: Model, files: NamedFiles) -> Settings:
    with under(key):
        settings = files.with_tables(options.given())
        kind = settings.pop("kind", None) or implied_kind(settings)
        kind_of(kind).check(settings, with_point=False)
    return {"kind": kind} | settings


def _decoder(key: str, options: Model) -> Decoder:
    with under(key):
        return Decoder(**options.given())


def _table1(config: Config) -> Table1 | None:
    table = config.table1
    if table is None:
        return None
    if not table.p:
        raise InputError("table1 needs p, the sizes to compare")
    columns = [column.changed(length=column.length or table.length) for column in table.p]
    seed = table.seed if "seed" in table.model_fields_set else config.seed
    return table.changed(p=columns, seed=seed, effort=scaled_effort(table.effort, config.budget)).with_defaults()


def _reproduction(config: Config) -> Reproduction | None:
    if config.reproduction is None:
        return None
    return config.reproduction.changed(effort=scaled_effort(config.reproduction.effort, config.budget)).with_defaults()


def _plots(config: Config, sweeps: Sweeps, files: NamedFiles) -> Plots:
    plots = config.plots.changed(metric=config.plots.metric)
    if plots.codes:
        for name in plots.codes:
            if name not in sweeps.members and name not in sweeps.recipes:
                raise InputError(f"plots.codes: there is no code {name}")
        plots = plots.changed(codes=[member for name in plots.codes for member in sweeps.members.get(name, [name])])
    if isinstance(plots.limits, list):
        for name in plots.limits:
            if name not in config.channels:
                raise InputError(f"plots.limits: there is no channel {name}")
    for name, curve in plots.overlays.items():
        if isinstance(curve, str):
            plots = plots.changed(overlays=plots.overlays | {name: files.curve(curve)})
    return plots


def _check_jobs(experiment: Experiment, config: Config) -> None:
    """There are not too many, and each has its decoder, its channel and its point."""
    jobs = 0
    for recipe in experiment.codes.values():
        jobs += experiment.least_jobs(recipe)
        check_job_count(jobs)
    for name, recipe in experiment.codes.items():
        for stage, section in recipe.stages.sections().items():
            is_shared = name in config.codes and stage not in config.codes[name].model_fields_set
            with under(stage if is_shared else f"codes.{name}.{stage}"):
                list(experiment.setups(recipe, section))
    with under("table1"):
        experiment.table1_specs()
