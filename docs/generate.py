"""Write the pages that follow from the source: `make docs`. A test keeps them current."""

import inspect
import json
import textwrap
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import nbsc
from nbsc import workflow
from nbsc._channels import kinds as channels
from nbsc._config.sections import STAGES
from nbsc._config.typed import Config, Reproduction, Resources
from nbsc._decoding import kinds as decoders
from nbsc._design import kinds as designs
from nbsc._formats.kinds import FILE_OPTIONS
from nbsc._options import Option

ROOT = Path(__file__).parents[1]
OPTIONS_NOTE = "<!-- The rest is written by `make docs`. Edit the source, not this part. -->"
NOTE = "<!-- Written by `make docs`. Edit the source, not this page. -->"
TOPICS = {
    "_codes": "Codes",
    "_info": "Facts of a code",
    "_formats": "Files",
    "_design": "Design",
    "_absorbing": "Absorbing sets",
    "_channels": "Channels",
    "_decoding": "Decoding",
    "_simulation": "Monte Carlo",
    "_estimation": "Estimates and limits",
    "_pattern_removal": "Removal of patterns",
    "_search": "The search for a code",
    "_bytes": "Real data",
    "_export": "Hardware",
    "_plots": "Figures",
    "_workflow": "Experiments",
    "_verifying": "Verifying results",
    "_errors": "Errors",
}


def _table(header: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (header, ["---"] * len(header), *rows))


def _kinds(title: str, kinds: Mapping[str, Any]) -> str:
    if not hasattr(next(iter(kinds.values())), "options"):
        return _table([title, "what it is"], ([f"`{name}`", kind.summary] for name, kind in kinds.items()))
    rows = (
        [f"`{name}`", kind.summary, ", ".join(f"`{each.name}`" for each in kind.options)]
        for name, kind in kinds.items()
    )
    return _table([title, "what it is", "its options"], rows)


def _options(options: Iterable[Option]) -> str:
    def row(option: Option) -> list[str]:
        default = option.shown or ("" if option.default is None else str(option.default).lower())
        choices = f" One of {', '.join(option.choices)}." if 0 < len(option.choices) <= 3 else ""
        return [f"`{option.name}`" + (f" (`{option.flag}`)" if option.flag else ""), default, option.help + choices]

    return _table(["option", "default", "meaning"], map(row, options))


def commands_page() -> str:
    """The part above `OPTIONS_NOTE` is written by hand."""
    parts = [
        (ROOT / "docs/commands.md").read_text(encoding="utf-8").partition(OPTIONS_NOTE)[0].rstrip(),
        OPTIONS_NOTE,
        "## Options",
        "An option has the same name in Python and in configs. Its flag has dashes, as in `--max-iterations`.",
        "### Design",
        _options(designs.OPTIONS),
        _kinds("method", designs.METHODS),
        _kinds("objective", designs.OBJECTIVES),
        "### Channels",
        _kinds("channel", channels.KINDS),
        _options([channels.KIND, *channels.AXIS_OPTIONS, *channels.SETTING_OPTIONS]),
        "### Decoders",
        _kinds("decoder", decoders.KINDS),
        _options(decoders.OPTIONS),
        "### Reading a file",
        _options(FILE_OPTIONS),
        "### Sections of a config",
    ]
    for name, section in STAGES.items():
        parts += [f"#### `{name}`", str(section.__doc__), _options(section.options())]
    parts += ["#### `resources`", _options(Resources.options())]
    parts += ["#### `reproduction`", _options(Reproduction.options())]
    return "\n\n".join(parts) + "\n"


def _entry(name: str, item: Any, level: str) -> str:
    """A heading, and the call and the docstring as `help` shows them."""
    call = ""
    if inspect.isroutine(item):
        parameters = [
            each.replace(annotation=each.empty)
            for each in inspect.signature(item).parameters.values()
            if each.name != "self"
        ]
        call = textwrap.fill(f"{name}{inspect.Signature(parameters)}", 116, subsequent_indent="    ") + "\n\n"
    return f"{level} `{name}`\n\n```text\n{call}{inspect.getdoc(item)}\n```"


def _entries(name: str, item: Any) -> list[str]:
    """Those of a public name, and of a class's own public methods."""
    entries = [_entry(name, item, "###")]
    if inspect.isclass(item):
        for key, method in inspect.getmembers(item, lambda each: inspect.isroutine(each) and callable(each)):
            if key in vars(item) and not key.startswith("_") and method.__doc__:
                entries.append(_entry(f"{name}.{key}", method, "####"))
    return entries


def api_page() -> str:
    parts = [
        "# The Python API",
        NOTE,
        "The names on this page are stable. Notices and progress go to the logger `nbsc`, at level INFO.\n"
        "The tests run every example.",
    ]
    for package, topic in TOPICS.items():
        parts.append(f"## {topic}")
        for name in sorted(nbsc.__all__, key=str.lower):
            if getattr(nbsc, name).__module__.split(".")[1] == package:
                parts += _entries(name, getattr(nbsc, name))
    parts += ["## For the workflow's scripts", "These are in the module `nbsc.workflow`."]
    for name in sorted(workflow.__all__, key=str.lower):
        parts += _entries(name, getattr(workflow, name))
    return "\n\n".join(parts) + "\n"


def schema_page() -> str:
    """For editors that complete and check a config."""
    return json.dumps(Config.model_json_schema(), ensure_ascii=False) + "\n"


PAGES = {"docs/commands.md": commands_page, "docs/api.md": api_page, "config/schema.json": schema_page}

if __name__ == "__main__":
    for file, page in PAGES.items():
        (ROOT / file).write_text(page(), encoding="utf-8")
