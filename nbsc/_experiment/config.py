"""From a config to its resolved form: every default filled in, and every sweep written out as single codes."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, product
from pathlib import Path
from typing import Any, NamedTuple

from nbsc._channels.kinds import AXES, KIND, implied_kind, kind_of
from nbsc._channels.nlm_parameters import check_wear
from nbsc._decoding.settings import Decoder
from nbsc._design.requirement import resolve_design
from nbsc._design.spec import DesignSpec
from nbsc._errors import InputError
from nbsc._experiment.families import Config, check_name, checked_options, listed, resolve_codes, under
from nbsc._experiment.graph import check_job_count
from nbsc._experiment.inputs import find_code_file
from nbsc._experiment.overrides import overridden
from nbsc._experiment.reading import checked, read_yaml
from nbsc._experiment.sections import FORMAT, REPRODUCTION, RESOURCES, SECTIONS
from nbsc._options import EFFORT, FRAME_BUDGET, SECTOR_BITS, SEED, USUAL_FRAMES, budget_of, defaults
from nbsc._plugins import search_also
from nbsc._shipped_files import file_path

TABLE1_METHODS = ["uncoupled", "cv", "mo", "best-ab", "oo-cpo", "joint"]
MAX_SETUPS = 100


class Setup(NamedTuple):
    """A decoder and a channel, with their names. The channel may include its point."""

    decoder_name: str
    decoder: Config
    channel_name: str
    channel: Config


def load_config(path: Path, overrides: Sequence[str] = ()) -> Config:
    """A checked config, with the changes of --config. The files and the modules that it names are relative to it."""
    config = _as_typed(path, overrides)
    with under(str(path)):
        config = with_files(config, path.absolute().parent)
        resolve(config)
    return config


def _as_typed(path: Path, overrides: Sequence[str]) -> Config:
    raw = read_yaml(path)
    with under(str(path)):
        config = checked(raw)
    return overridden(config, overrides)


def with_files(config: Config, folder: Path) -> Config:
    """The config with its code files as whole paths, and with the content of the small tables that it names."""
    search_also(folder)
    for code in config.get("codes", {}).values():
        if "file" in code:
            code["file"] = str(find_code_file(code["file"], code.pop("sha256", None), folder))
    for channel in [config.get("channel", {}), *config.get("channels", {}).values()]:
        for key in (key for key in ("transition", "levels") if isinstance(channel.get(key), str)):
            from nbsc._formats.level_tables import SHIPPED_LEVELS, read_levels
            from nbsc._formats.transitions import read_transition

            path = SHIPPED_LEVELS.get(channel[key]) or folder / Path(channel[key]).expanduser()
            channel[key] = read_levels(path) if key == "levels" else read_transition(path)
    overlays = config.get("plots", {}).get("overlays", {})
    for name in (name for name in overlays if isinstance(overlays[name], str)):
        from nbsc._formats.tables import read_curve

        overlays[name] = read_curve(folder / Path(overlays[name]).expanduser())
    return config


def files_named(path: Path, overrides: Sequence[str] = ()) -> list[Path]:
    """The config itself, and every file that it names."""
    config = _as_typed(path, overrides)
    channels = [config.get("channel", {}), *config.get("channels", {}).values()]
    names = [code.get("file") for code in config.get("codes", {}).values()]
    names += [
        *config.get("plots", {}).get("overlays", {}).values(),
        *(each.get(key) for each in channels for key in ("transition", "levels")),
    ]
    return [
        path.absolute(),
        *(file_path(name, path.absolute().parent) for name in names if isinstance(name, str)),
    ]


def _decoder(key: str, settings: Config | str) -> Config:
    with under(key):
        decoder = Decoder(settings) if isinstance(settings, str) else Decoder(**settings)
    return {name: value for name, value in vars(decoder).items() if value is not None}


def _channel(key: str, settings: Config) -> Config:
    with under(key):
        channel = settings | {"kind": KIND.check(settings.get("kind", implied_kind(settings)))}
        kind_of(channel["kind"]).check(channel.keys() - {"kind"}, with_point=False)
    return channel


def resolve(config: Config) -> Config:
    """The result is itself a config, which resolves to itself."""
    seed = SEED.check(config.get("seed", 0))
    resolved: Config = {"format": FORMAT} | ({"title": config["title"]} if "title" in config else {})
    resolved |= {"seed": seed, "sector_bits": SECTOR_BITS.check(config.get("sector_bits", SECTOR_BITS.default))}
    for one, several, complete in (("channel", "channels", _channel), ("decoder", "decoders", _decoder)):
        resolved[one] = complete(one, config.get(one, {}))
        if config.get(several):
            given = config[several].items()
            resolved[several] = {
                check_name(several, name, text=True): complete(f"{several}.{name}", each) for name, each in given
            }
    if len(resolved.get("channels", [1])) * len(resolved.get("decoders", [1])) > MAX_SETUPS:
        raise InputError(f"decoders and channels make more than {MAX_SETUPS} pairs")
    resolved["codes"], families = resolve_codes(config)
    for jobs in accumulate(_least_jobs(resolved, code) for code in resolved["codes"].values()):
        check_job_count(jobs)
    for name, section in product(resolved["codes"], SECTIONS):
        own = section in config["codes"].get(name, resolved["codes"][name])
        with under(f"codes.{name}.{section}" if own else section):
            list(points_of(resolved, name, section))
    if config.get("table1") is True:
        raise InputError("table1 needs p, the sizes to compare")
    if config.get("table1"):
        table = {"length": 30, "methods": TABLE1_METHODS, "effort": EFFORT.default, "seed": seed} | config["table1"]
        table["p"] = [
            cell if isinstance(cell, dict) else {"p": cell, "length": table["length"]} for cell in listed(table["p"])
        ]
        with under("table1"):
            table_specs(table)
        resolved["table1"] = table
    elif not resolved["codes"]:
        raise InputError("the config has neither codes nor a table1, so there is nothing to run")
    plots = resolved["plots"] = {"metric": "uber"} | config.get("plots", {})
    if unknown := [name for name in plots.get("codes", []) if name not in families and name not in resolved["codes"]]:
        raise InputError(f"plots.codes: there is no code {unknown[0]}")
    for name in plots["limits"] if isinstance(plots.get("limits"), list) else ():
        if name not in resolved.get("channels", {}):
            raise InputError(f"plots.limits: there is no channel {name}")
    if "codes" in plots:
        plots["codes"] = [member for name in plots["codes"] for member in families.get(name, [name])]
    for key, options in (("reproduction", REPRODUCTION), ("resources", RESOURCES)):
        given = config.get(key, {} if key == "resources" else False)
        if given is not False:
            with under(key):
                resolved[key] = checked_options(options, defaults(options) | ({} if given is True else given))
    return resolved


def _least_jobs(config: Config, code: Config) -> int:
    """A quick count of a code's jobs that leaves some out, so that a plan past the limit is never begun."""
    decoders = len(code.get("decoders") or config.get("decoders") or [1])
    channels = config.get("channels") or {"": config["channel"]}
    kinds = [each["kind"] for name, each in channels.items() if name in code.get("channels", channels)]
    jobs = code.get("candidates", 1) + 1 + ("labelling_seed" in code)
    for name, jobs_of in (("simulation", _simulation_jobs), ("estimate", _estimate_jobs)):
        section = code[name] or {}
        for axis in (axis.name for kind in kinds for axis in kind_of(kind).axes if axis.name in section):
            jobs += decoders * jobs_of(section, listed(section[axis]))
    return jobs


def _simulation_jobs(section: Config, points: list[Any]) -> int:
    def jobs(budget: Config) -> int:
        parts = -(-budget.get("max_frames", USUAL_FRAMES) // max(section["frames_per_job"], 1))
        return parts + 1 if parts > 1 else 1

    with_own_budget = [section | point for point in points if type(point) is dict]
    return sum(map(jobs, with_own_budget)) + (len(points) - len(with_own_budget)) * jobs(section)


def _estimate_jobs(section: Config, points: list[Any]) -> int:
    parts = -(-10 // max(section["repeats_per_job"], 1))
    return len(points) * (parts + 2 if parts > 1 else 1)


def table_specs(table: Mapping[str, Any]) -> list[DesignSpec]:
    shared = {"effort": table["effort"], "seed": table["seed"]}
    return [
        resolve_design({"method": method} | cell | shared) for method, cell in product(table["methods"], table["p"])
    ]


def _named(config: Config, code: Config, one: str, several: str, name_key: str) -> dict[str, Config]:
    """The decoders or the channels that a code runs with. A single one is named after its kind."""
    every = config.get(several) or {config[one][name_key]: config[one]}
    if unknown := [name for name in code.get(several, []) if name not in every]:
        raise InputError(f"{several}: there is no {one} {unknown[0]}; the config has {', '.join(every)}")
    return {name: settings for name, settings in every.items() if name in code.get(several, every)}


def points_of(config: Config, name: str, section: str) -> Iterator[tuple[Setup, Config]]:
    """Each setup of a code's section, with the section's options as they hold there.

    A channel takes the points on its own axis. Profiles and screening shape the codes, so they take only `decoder`
    and one channel, and further decoders design nothing anew.
    """
    code, takes = config["codes"][name], SECTIONS[section].points
    if not code.get(section):
        return
    options = {key: value for key, value in code[section].items() if key not in AXES}
    given = [axis for axis in AXES if axis in code[section]]
    decoders = _named(config, code, "decoder", "decoders", "algorithm")
    channels = _named(config, code, "channel", "channels", "kind")
    axes = {
        key: [axis.name for axis in kind_of(each["kind"]).axes if axis.name in given] for key, each in channels.items()
    }
    if takes == "one":
        chosen = options.pop("channel", None) or min(channels, key=lambda key: (not axes[key], key))
        decoders = {config["decoder"]["algorithm"]: config["decoder"]}
        channels = _named(config, {"channels": [chosen]}, "channel", "channels", "kind")
        axes.setdefault(chosen, given)
    known = {axis.name for each in (config.get("channels") or channels).values() for axis in kind_of(each["kind"]).axes}
    for channel_name, channel in channels.items():
        points: dict[float, tuple[Config, Config]] = {0: (channel, options)}
        own = axes[channel_name] + [axis for axis in given if axis not in known]
        kind_of(channel["kind"]).check([*(key for key in channel if key != "kind"), *own], with_point=bool(takes))
        if own:
            items = (dict(item) if isinstance(item, dict) else {"at": item} for item in listed(code[section][own[0]]))
            points = {(at := item.pop("at")): (channel | {own[0]: at}, options | item) for item in items}
        for at, (decoder_name, decoder) in product(sorted(points), decoders.items()):
            if own == ["wear"] and channel["kind"] == "nlm":
                check_wear(at)
            yield Setup(decoder_name, decoder, channel_name, points[at][0]), _in_full(section, points[at][1])


def _in_full(section: str, options: Config) -> Config:
    """A point's options, checked, and with its budget worked out."""
    options = checked_options(SECTIONS[section].options, options)
    if FRAME_BUDGET not in SECTIONS[section].options:
        return options
    frames, errors = budget_of(options.get("max_frames"), options.get("max_errors", "auto"))
    return options | {"max_frames": frames, "max_errors": errors}
