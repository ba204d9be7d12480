"""Where the Snakefile, the workflow and the configs lie: inside an installed wheel, or beside a checkout's package."""

from pathlib import Path

from nbsc._errors import InputError
from nbsc._files import PathLike
from nbsc._sources import PACKAGE

ROOT = PACKAGE / "_shipped" if (PACKAGE / "_shipped").is_dir() else PACKAGE.parent
WORKFLOW = ROOT / "workflow"
CONFIGS = ROOT / "config"
SHIPPED = "shipped:"  # before the name of a file among the configs


def experiment_path(experiment: PathLike) -> Path:
    """The YAML file of a shipped name or of a path."""
    names = sorted(path.stem for path in CONFIGS.glob("*.yaml"))
    if str(experiment) in names:
        return CONFIGS / f"{experiment}.yaml"
    if not Path(experiment).is_file():
        raise InputError(f"{experiment}: no such file, and not a shipped experiment ({', '.join(names)})")
    return Path(experiment)


def file_path(name: str, folder: Path) -> Path:
    """The file that a config in `folder` names."""
    return CONFIGS / name.removeprefix(SHIPPED) if name.startswith(SHIPPED) else folder / Path(name).expanduser()


def shipped_name(path: Path) -> str | None:
    """The name for `file_path` of a shipped file, which holds on every machine."""
    configs = CONFIGS.resolve()
    return f"{SHIPPED}{path.resolve().relative_to(configs)}" if path.resolve().is_relative_to(configs) else None
