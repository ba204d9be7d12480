"""Write the pages that follow from the source: `make docs`. A test keeps them current."""

import inspect
import textwrap
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from nbsc._experiment import sections

import nbsc
from nbsc._channels import kinds as channels
from nbsc._decoding import kinds as decoders
from nbsc._design import kinds as designs
from nbsc._options import Option

NOTE = "<!-- Written by `make docs`. Edit the source, not this page. -->"
TOPICS = {
    "_codes": "Codes",
    "_formats": "Files",
    "_design": "Design",
    "_absorbing": "Absorbing sets",
    "_channels": "Channels",
    "_decoding": "Decoding",
    "_simulation": "Monte Carlo",
    "_estimation": "Estimates and limits",
    "_pattern_removal": "Removal of patterns",
    "_plots": "Figures",
    "_experiment": "Experiments",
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


def options_page() -> str:
    parts = [
        "# Options",
        NOTE,
        "An option has the same name in Python and in configs. Its flag has dashes, as in `--max-iterations`.",
        "## Design",
        _options(designs.OPTIONS),
        _kinds("method", designs.METHODS),
        _kinds("objective", designs.OBJECTIVES),
        "## Channels",
        _kinds("channel", channels.KINDS),
        _options([channels.KIND, *channels.AXIS_OPTIONS, *channels.SETTING_OPTIONS]),
        "## Decoders",
        _kinds("decoder", decoders.KINDS),
        _options(decoders.OPTIONS),
        "## Reading a file",
        _options(sections.FILE_OPTIONS),
        "## Sections of a config",
    ]
    for section in sections.SECTIONS.values():
        parts += [f"### `{section.name}`", section.summary, _options(section.options)]
    parts += ["### `resources`", _options(sections.RESOURCES), "### `reproduction`", _options(sections.REPRODUCTION)]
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


def api_page() -> str:
    parts = [
        "# The Python API",
        NOTE,
        "These names are stable; anything that starts with an underscore is not. Notices and progress go to the\n"
        "logger `nbsc`, at level INFO. The tests run every example.",
    ]
    for package, topic in TOPICS.items():
        parts.append(f"## {topic}")
        for name in sorted(nbsc.__all__, key=str.lower):
            if (item := getattr(nbsc, name)).__module__.split(".")[1] != package:
                continue
            alias = f"### `{name}`\n\nAnother name for `{item.__name__}`."
            parts.append(_entry(name, item, "###") if item.__name__ == name else alias)
            methods = (
                inspect.getmembers(item, lambda each: inspect.isroutine(each) and callable(each))
                if inspect.isclass(item)
                else []
            )
            own = [
                (key, each) for key, each in methods if key in vars(item) and not key.startswith("_") and each.__doc__
            ]
            parts += [_entry(f"{name}.{key}", each, "####") for key, each in own]
    return "\n\n".join(parts) + "\n"


PAGES = {"options.md": options_page, "api.md": api_page}

if __name__ == "__main__":
    for file, page in PAGES.items():
        Path(__file__).with_name(file).write_text(page(), encoding="utf-8")
