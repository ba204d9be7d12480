"""Commands that make, describe and convert codes."""

from typing import Any

import click

from nbsc._cli.options import (
    FORMATS,
    Word,
    code_argument,
    command,
    effort_option,
    jobs_option,
    json_option,
    output_option,
    print_facts,
    seed_option,
)
from nbsc._design.spec import METHODS, OBJECTIVES, DesignSpec
from nbsc._errors import whole_number


@command("nbsc design --method oo-cpo --kappa 7 --length 30 -o code.json")
@click.option("--method", type=Word(METHODS), default="oo-cpo")
@click.option("--gamma", type=int, default=3, help="The column weight γ, 3 to 6.")
@click.option("--kappa", type=int, help="The row weight κ.  [default: p]")
@click.option("--p", type=int, help="The circulant size.  [default: κ]")
@click.option("--memory", type=int, default=1, help="The memory m.")
@click.option("--length", type=int, required=True, help="The coupling length L.")
@click.option("--q", type=int, default=4, help="The field's order.")
@click.option("--polynomial", type=int, help="The field's polynomial.")
@click.option("--objective", type=Word(OBJECTIVES), default="cycles6", help="For oo-cpo and joint.")
@click.option(
    "--balance", type=float, default=DesignSpec.balance, help="balanced: a 6-cycle's cost in chordless 8-cycles."
)
@click.option("--candidates", type=int, default=1, help="Design this many, and keep the best by census (a ≤ 8, b ≤ 2).")
@effort_option
@seed_option
@jobs_option
@json_option
@output_option
def design(output: str, as_json: bool, candidates: int, seed: int, **parameters: Any) -> None:
    """Design a coupled code, and give it random weights."""
    from nbsc._absorbing.selection import select_code
    from nbsc._design.methods import design
    from nbsc._files import check_writable
    from nbsc._formats.files import format_of, write_code

    if parameters["kappa"] is None and parameters["p"] is None:
        raise click.UsageError("Missing option '--kappa'.")
    if parameters["kappa"] is None:
        parameters["kappa"] = parameters["p"]
    check_writable(output)
    codes = [
        design(seed=seed + index, **parameters) for index in range(whole_number("candidates", candidates, 1, 1000))
    ]
    code = select_code(codes, jobs=parameters["jobs"]) if candidates > 1 else codes[0]
    write_code(code, output, format_of(output, "json"))
    print_facts(code.origin["design"], as_json)


@command("nbsc info code.json")
@code_argument()
@jobs_option
@json_option
def info(code: Any, jobs: int | None, as_json: bool) -> None:
    """Give a code's size, rank, girth and cycle counts."""
    from nbsc._codes.summary import info

    print_facts(info(code, jobs=jobs), as_json)


@command("nbsc convert code.json code.alist")
@code_argument()
@click.argument("output", metavar="OUT")
@click.option("--to", type=Word(FORMATS), help="The format to write.  [default: by OUT's ending]")
def convert(code: Any, output: str, to: str | None) -> None:
    """Write a code in another format."""
    from nbsc._formats.files import write_code

    write_code(code, output, to)


@command("nbsc label code.json --q 16 --seed 1 -o code16.json")
@code_argument("--from-q")
@click.option("--q", "order", type=int, required=True, help="The new field's order.")
@seed_option
@output_option
def label(code: Any, order: int, seed: int, output: str) -> None:
    """Give a code's graph new random weights."""
    from nbsc._codes.labelling import label
    from nbsc._formats.files import format_of, write_code

    polynomial = code.polynomial if code.q == order else None
    write_code(label(code, q=order, polynomial=polynomial, seed=seed), output, format_of(output, "json"))
