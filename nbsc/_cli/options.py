"""Options that several commands share."""

import functools
import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import click

from nbsc._channels.spec import AXES, KINDS
from nbsc._decoding.settings import ALGORITHMS, PRECISIONS, SCHEDULES, Decoder
from nbsc._errors import InputError, one_of

Function = Callable[..., Any]
FORMATS = ("json", "alist", "kn", "ubs", "qc", "mtx", "mat")
LISTS = {f"--{name}" for name in (*AXES, "means", "deviations")}


class Word(click.Choice):
    """A choice in any case, with `_` for `-`."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
        return one_of(param.opts[0] if param else "the value", value, self.choices)


class Count(click.ParamType):
    """A whole number, also as 1e6."""

    name = "integer"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        if not _is_number(str(value)) or not float(value).is_integer():
            self.fail(f"{value!r} is not a whole number", param, ctx)
        return int(float(value))


def _is_number(word: str) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return True


class Command(click.Command):
    """Lets a list of numbers follow one option: `--wear 8 9`, or `--wear 8,9` where that cannot be a decimal comma."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        spread: list[str] = []
        option = None
        for word in (part for arg in args for part in (arg.split("=", 1) if arg.split("=")[0] in LISTS else [arg])):
            numbers = word.rstrip(",").split(",")
            if option and all(map(_is_number, numbers)):
                if len(numbers) == 2 and all(number.lstrip("-").isdigit() for number in numbers):
                    raise InputError(
                        f"{option} {word} could be one number or two: write {'.'.join(numbers)} or {' '.join(numbers)}"
                    )
                spread = spread[: -1 if spread[-1] == option else None] + [
                    part for number in numbers for part in (option, number)
                ]
            else:
                option = word if word in LISTS else None
                spread.append(word)
        return super().parse_args(ctx, spread)


def command(example: str, name: str | None = None, **settings: Any) -> Callable[[Function], click.Command]:
    return click.command(name, cls=Command, epilog=f"\b\nExample:\n  {example}", **settings)


def _grouped(options: Sequence[Function], build: Function, result: str) -> Callable[[Function], Function]:
    """Add `options` to a command, and pass it `result`, which `build` makes from their values."""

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


def _read(path: str, **hints: Any) -> Any:
    from nbsc._formats.files import read_code

    click.get_current_context().meta["code name"] = Path(path).stem
    return read_code(path, **hints)


def code_name() -> str:
    return click.get_current_context().meta["code name"]


def code_argument(q_option: str = "--q") -> Callable[[Function], Function]:
    options = [
        click.argument("path", metavar="CODE"),
        click.option("--from", "format", type=Word(FORMATS), help="The file's format.  [default: by its content]"),
        click.option("--values", type=Word(("integer", "exponent")), help="What the file's weights are."),
        click.option(q_option, "q", type=int, help="The field's order, where the file does not say."),
        click.option("--polynomial", type=int, help="The field's polynomial, such as 19 for x^4 + x + 1."),
    ]
    return _grouped(options, _read, "code")


def _channels(kind: str | None, transition: str | None, parameters: Sequence[str], **given: Any) -> list[Any]:
    from nbsc._channels.build import build_channel
    from nbsc._formats.tables import number, read_transition

    settings = {name: value for name, value in given.items() if value not in (None, ())}
    if transition:
        settings["transition"] = read_transition(transition)
    for name, _, text in (parameter.partition("=") for parameter in parameters):
        values = [number(word, f"--parameter {name}") for word in text.split(",")]
        settings.setdefault("parameters", {})[name.strip()] = values if len(values) > 1 else values[0]
    implied = (kind for kind, (axes, required, _) in KINDS.items() if settings.keys() & {*axes, *required})
    settings["kind"] = kind or next(implied, "nlm")
    axis = next((axis for axis in AXES if axis in settings), None)
    return [build_channel(settings | {axis: value}) for value in settings[axis]] if axis else [build_channel(settings)]


def _numbers(name: str, text: str) -> Function:
    return click.option(name, type=float, multiple=True, metavar="X...", help=text)


channel_options = _grouped(
    [
        click.option(
            "--channel", "kind", type=Word(tuple(KINDS)), help="[default: the one that the other options imply]"
        ),
        _numbers("--wear", "nlm: P/E cycles over the rated endurance, 0 to 10."),
        _numbers("--rber", "nlm: raw bit error rates, instead of --wear."),
        click.option("--reads", type=int, help="nlm, gaussian: read thresholds.  [default: a hard read; 3 for nlm]"),
        click.option(
            "--parameter", "parameters", multiple=True, metavar="NAME=X[,Y,Z]", help="nlm: replace a parameter."
        ),
        _numbers("--ebn0", "awgn: Eb/N0 in dB."),
        _numbers("--means", "gaussian: the levels' means, rising."),
        _numbers("--deviations", "gaussian: the levels' standard deviations."),
        _numbers("--scale", "gaussian: factors on the deviations, one point each."),
        click.option("--transition", metavar="FILE", help="matrix: a table with one row of probabilities per symbol."),
    ],
    _channels,
    "channels",
)
decoder_options = _grouped(
    [
        click.option("--decoder", "algorithm", type=Word(ALGORITHMS), default=Decoder.algorithm),
        click.option("--schedule", type=Word(SCHEDULES), default=Decoder.schedule),
        click.option("--max-iterations", type=int, default=Decoder.max_iterations),
        click.option(
            "--precision", type=Word(PRECISIONS), default=Decoder.precision, help="sum-product: the arithmetic."
        ),
        click.option("--bits", type=int, default=Decoder.bits, help="min-sum: the width of a cost."),
        click.option("--step", type=float, help="min-sum: nats per unit of cost.  [default: 16 / 2^bits]"),
        click.option("--offset", type=int, help="min-sum: units taken off at each check.  [default: half a nat]"),
        click.option("--window", type=int, help="Slide a window of this many check layers over a coupled code."),
        click.option("--window-iterations", type=int, default=Decoder.window_iterations, help="At each position."),
    ],
    Decoder,
    "decoder",
)
budget_options = _grouped(
    [
        click.option("--max-frames", type=Count(), default=100_000, help="Stop a point after this many frames."),
        click.option(
            "--max-errors", type=Count(), help="Stop a point at this many errors.  [default: 100 without --max-frames]"
        ),
        click.option("--resume", metavar="DIR", help="Keep the counts here, and simulate only what is missing."),
        click.option("--reuse-stale", is_flag=True, help="Also use counts from another version of the simulator."),
    ],
    lambda **budget: budget | _default_errors(budget["max_errors"]),
    "budget",
)


def _default_errors(given: int | None) -> dict[str, int]:
    """Whoever asks for a number of frames and says nothing of errors gets that number."""
    source = click.get_current_context().get_parameter_source("max_frames")
    return {"max_errors": 100} if given is None and source is click.core.ParameterSource.DEFAULT else {}


seed_option = click.option("--seed", type=int, default=0)
jobs_option = click.option("--jobs", "-j", type=int, help="Threads; they never change a result.  [default: all cores]")
effort_option = click.option("--effort", type=float, default=1.0, help="Multiplies the number of steps.")
json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON value instead of a table.")
output_option = click.option("--output", "-o", required=True, metavar="FILE")


def print_json(value: object) -> None:
    click.echo(json.dumps(value, indent=1))


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.3e}" if 0 < abs(value) < 0.1 else f"{value:.4g}"
    if isinstance(value, bool) or value is None:
        return {True: "yes", False: "no", None: "-"}[value]
    return f"{value:,}" if isinstance(value, int) else str(value)


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    from tabulate import tabulate

    cells = [[_cell(value) for value in row] for row in rows]
    alignment = ["left"] + ["right"] * (len(cells[0]) - 1) if cells else None
    click.echo(tabulate(cells, headers, "simple" if headers else "plain", disable_numparse=True, colalign=alignment))


def print_facts(facts: Mapping[str, Any], as_json: bool) -> None:
    if as_json:
        print_json(facts)
    else:
        print_table((), facts.items())
