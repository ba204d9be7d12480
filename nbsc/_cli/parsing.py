"""From declared options to click's, and commands that take lists and words as people type them."""

import functools
import re
from collections.abc import Callable, Sequence
from typing import Any

import click

from nbsc._errors import InputError, one_of
from nbsc._options import Option

Function = Callable[..., Any]
_PAIR = re.compile(r"[\d.][-+\d.eE]*:[\d.][-+\d.eE]*%?")
_NAMED = re.compile(r"[^-=][^=]*=.*")


class Word(click.Choice):
    """A choice in any case, with `_` for `-`. If its `option` is open, `module:name` is one too."""

    def __init__(self, choices: Sequence[str], option: Option | None = None) -> None:
        super().__init__(choices)
        self.option = option

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        if self.option and self.option.open:
            return self.option.check(value)
        return one_of(param.opts[0] if param else "the value", value, self.choices)


class Count(click.ParamType):
    """A whole number, also as 1e6."""

    name = "integer"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        if re.fullmatch(r"\s*[-+]?\d{1,100}\s*", str(value)):
            return int(value)
        if not _is_number(str(value)) or not float(value).is_integer():
            self.fail(f"{value!r:.40} is not a whole number", param, ctx)
        return int(float(value))


def _is_number(word: str) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return True


class ListOption(click.Option):
    """An option that any number of values may follow."""


def _is_item(option: ListOption, word: str) -> bool:
    if "=" in (option.metavar or ""):
        return bool(_NAMED.fullmatch(word))
    if isinstance(option.type, Word):
        return not word.startswith("-")
    return _is_number(word) or bool(_PAIR.fullmatch(word))


class Command(click.Command):
    """Lets a list of numbers follow one option: `--wear 8 9`, or `--wear 8,9` where that cannot be a decimal comma."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        lists = {flag: each for each in self.params if isinstance(each, ListOption) for flag in each.opts}
        words: list[str] = []
        for argument in args:
            words += argument.split("=", 1) if argument.partition("=")[0] in lists else [argument]

        spread: list[str] = []  # in which each value follows a flag of its own
        flag = None
        for word in words:
            values = word.rstrip(",").split(",")
            if not (flag and all(_is_item(lists[flag], value) for value in values)):
                flag = word if word in lists else None
                spread.append(word)
                continue
            if lists[flag].type is click.FLOAT and re.fullmatch(r"-?\d+,\d+", word):
                either = f"{'.'.join(values)} or {' '.join(values)}"
                raise InputError(f"{flag} {word} could be one number or two: write {either}")
            if spread[-1] == flag:
                spread.pop()
            for value in values:
                spread += [flag, value]
        return super().parse_args(ctx, spread)


def command(example: str, name: str | None = None, **settings: Any) -> Callable[[Function], click.Command]:
    return click.command(name, settings.pop("cls", Command), epilog=f"\b\nExample:\n  {example}", **settings)


def _type_of(option: Option) -> Any:
    if option.choices:
        return Word(option.choices, option)
    return Count() if option.type is int else option.type


def flag(option: Option, *, owners: Sequence[str] = (), listed: bool = False, **changes: Any) -> Function:
    """The click option of a declaration. `owners` are named in its help, and `listed` makes it take a list."""
    text = f"{', '.join(owners)}: {option.help}" if owners else option.help
    settings: dict[str, Any] = {"help": text + (f"  [default: {option.shown}]" if option.shown else "")}
    if option.type is bool:
        settings |= {"is_flag": True, "default": option.default}
    else:
        settings["type"] = _type_of(option)
        settings |= {} if option.default is None else {"default": option.default}
    if listed or option.many:
        settings |= {"cls": ListOption, "multiple": True, "metavar": "N..." if option.type is int else "X..."}
    settings |= {"metavar": option.metavar} if option.metavar else {}
    return click.option(option.switch, option.name, **settings | changes)


def flags(*options: Option) -> Function:
    return lambda function: functools.reduce(lambda inner, option: flag(option)(inner), options[::-1], function)


def grouped(options: Sequence[Function], build: Function, result: str) -> Callable[[Function], Function]:
    """Add click `options` to a command, and pass it `result`, which `build` makes from their values."""

    def decorate(function: Function) -> Function:
        @functools.wraps(function)
        def run(**values: Any) -> Any:
            built = build(**{name: values.pop(name) for name in names})
            return function(**values, **{result: built})

        earlier = len(getattr(run, "__click_params__", []))
        for option in reversed(options):
            option(run)
        names = [parameter.name for parameter in run.__click_params__[earlier:]]  # type: ignore[attr-defined]
        return run

    return decorate


def was_given(name: str) -> bool:
    """Whether the user set an option, as opposed to leaving it at its default."""
    return click.get_current_context().get_parameter_source(name) is not click.core.ParameterSource.DEFAULT
