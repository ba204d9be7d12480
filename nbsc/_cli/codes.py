"""Commands that make, describe and convert codes."""

from dataclasses import replace
from typing import Any

import click

from nbsc._cli.options import (
    base_argument,
    code_argument,
    decoder_options,
    files_read,
    jobs_option,
    json_option,
    output_option,
)
from nbsc._cli.parsing import Word, command, flag, flags, was_given
from nbsc._cli.printing import print_facts, print_json, print_table
from nbsc._design.kinds import GAMMA, KAPPA, LABELLING_SEED, LENGTH, MEMORY, OPTIONS, POLYNOMIAL, P, Q
from nbsc._errors import InputError
from nbsc._formats.kinds import WRITTEN
from nbsc._options import CIRCULANT_WEIGHTS, EFFORT, SEED, SHORTEN
from nbsc._results import stamped

QUICK_STEPS = 3e8  # cycle counts that take more are left out of the table, unless they are asked for


def code_format(
    output: str,
    q: int,
    polynomial: int | None,
    source: Any = None,
    *,
    punctured: bool = False,
    by_circulant: bool = False,
) -> str:
    """The format of an output, once it is sure that a code with freely chosen weights can be written there.

    Args:
        source: The code whose weights are to be changed, if there is one.
        punctured, by_circulant: Whether a new code will be punctured, and will have one weight for each circulant.
    """
    from nbsc._codes.field import field
    from nbsc._files import check_outputs
    from nbsc._formats.writing import check_not_lossy, format_of

    name, gf = format_of(output, "json"), field(q, polynomial)
    # New weights may replace the old ones in their own file, as long as all else is kept.
    check_outputs([output], [] if name == "json" or not (source and source.coupling) else [files_read()["code"]])
    if name in ("qc", "shifts") and gf.q > 2 and not by_circulant:
        raise InputError(f"{output}: the {name} format would lose the weights of a GF({q}) code; write a .json file")
    if name in ("kn", "ubs", "qdistrnd") and not gf.primitive:
        raise InputError(f"{output}: the {name} format holds exponents, and polynomial {polynomial} is not primitive")
    check_not_lossy(output, name, gf, punctured=punctured or bool(source and source.punctured.any()))
    return name


@command("nbsc overlap --kappa 7 --length 30")
@flag(replace(KAPPA, shown=""), required=True)
@flag(replace(LENGTH, help="The coupling length L."), required=True)
@flags(GAMMA, MEMORY, EFFORT)
@jobs_option
@json_option
def overlap(as_json: bool, **options: Any) -> None:
    """Find the partitions of optimal overlap, whose protograph has the fewest 6-cycles."""
    from nbsc._design.partitions import optimal_overlap

    solution = optimal_overlap(**options)
    if as_json:
        print_json(solution.as_dict())
        return
    print_facts({"6-cycles, F*": solution.cycles, "proved optimal": solution.proved, "choices": solution.choices})
    if solution.vectors:
        click.echo("\nThe optimal vectors:")
        print_table(["t0", "t1", "t2", "t01", "t02", "t12", "t012"], solution.vectors)
    click.echo("\nOne of the partitions:")
    print_table([], solution.partition.tolist())


@command("nbsc design --method oo-cpo --kappa 7 --length 30 -o code.json")
@flags(*OPTIONS)
@jobs_option
@json_option
@output_option
def design(output: str, as_json: bool, jobs: int | None, **options: Any) -> None:
    """Design a code, and give it random weights."""
    from nbsc._design.methods import design
    from nbsc._files import check_outputs
    from nbsc._formats.partitions import read_partition
    from nbsc._formats.writing import write_code

    name = code_format(
        output,
        options["q"],
        options["polynomial"],
        punctured=bool(options["puncture"]),
        by_circulant=options["circulant_weights"],
    )
    if options["partition"]:
        check_outputs([output], [options["partition"]])
        options["partition"] = read_partition(options["partition"])
    code = design(**{name: value for name, value in options.items() if was_given(name)}, jobs=jobs)
    write_code(code, output, name)
    _print_design(code, as_json)


@command("nbsc lift code.json --p 31 --q 8 --effort 0.01 -o lifted.json")
@base_argument
@flag(replace(P, shown=""), required=True)
@flags(Q, POLYNOMIAL, CIRCULANT_WEIGHTS, SHORTEN, EFFORT, SEED, LABELLING_SEED)
@jobs_option
@json_option
@output_option
def lift(base: Any, output: str, as_json: bool, **options: Any) -> None:
    """Make a code of a protograph: a table that counts edges, or that of another code."""
    from nbsc._design.lifting import lift
    from nbsc._files import check_outputs
    from nbsc._formats.writing import write_code

    check_outputs([output], files_read().values())
    punctured, by_circulant = bool(len(base.punctured)), options["circulant_weights"]
    name = code_format(output, options["q"], options["polynomial"], punctured=punctured, by_circulant=by_circulant)
    code = lift(base, **options)
    write_code(code, output, name)
    _print_design(code, as_json)


def _print_design(code: Any, as_json: bool) -> None:
    from nbsc._codes.summary import size_and_rank

    size, bits, sent = size_and_rank(code), code.field.bits, int((~code.punctured).sum())
    data = code.variables - (code.checks if size["rank"] is None else size["rank"])
    sizes = {
        "variables": code.variables,
        "bits": sent * bits,
        "data_bits": data * bits,
        "rate": data / sent,
    }
    report = code.origin["design"] | sizes
    if as_json:
        print_json(stamped("design", report))
        return
    if progress := report.get("progress"):
        report["progress"] = (
            f"{progress[0][1]:,} 6-cycles at first, {progress[-1][1]:,} after {progress[-1][0]:,} steps"
        )
    print_facts({name: value for name, value in report.items() if name != "partition"})


@command("nbsc info code.json")
@code_argument(or_protograph=True)
@click.option("--cycles", is_flag=True, help="Count the cycles for the table even where that is slow.")
@decoder_options
@jobs_option
@json_option
def info(code: Any, cycles: bool, decoder: Any, jobs: int | None, as_json: bool) -> None:
    """Give a code's size, rank, girth and cycle counts, and what a decoder costs."""
    from nbsc._codes.cycles import counting_steps
    from nbsc._codes.protograph import Protograph
    from nbsc._codes.summary import cycle_facts, size_and_rank
    from nbsc._decoding.cost import decoder_cost
    from nbsc._info import info
    from nbsc._progress import log

    if isinstance(code, Protograph):
        _print_protograph(code, as_json)
        return
    if as_json:
        print_json(stamped("info", info(code, decoder, jobs=jobs)))
        return
    print_facts(size_and_rank(code) | decoder_cost(code, decoder)._asdict())
    counted = cycles or counting_steps(code) <= QUICK_STEPS
    print_facts({name: value for name, value in cycle_facts(code, counted, jobs).items() if counted or name == "girth"})
    if not counted:
        log.info("counting this matrix's cycles is slow; --cycles or --json does it")


def _print_protograph(protograph: Any, as_json: bool) -> None:
    facts = {
        "variables": protograph.variables,
        "checks": protograph.checks,
        "edges": len(protograph.edges().check),
        "punctured": len(protograph.punctured),
        "design_rate": protograph.design_rate,
    }
    print_facts(stamped("protograph", facts) if as_json else facts, as_json)


@command("nbsc distance code.json --effort 0.01")
@code_argument()
@flags(EFFORT, SEED)
@jobs_option
@json_option
def distance(code: Any, as_json: bool, **options: Any) -> None:
    """Bound the minimum distance."""
    from nbsc._absorbing.distance import distance

    found = distance(code, **options)
    if as_json:
        print_facts(found.as_dict(), as_json)
    else:
        counted = "codewords of that weight" + ("" if found.complete else ", at least")
        print_facts({"proved lower bound": found.lower, "lightest codeword found": found.upper, counted: found.count})


@command("nbsc convert code.json code.alist")
@code_argument()
@click.argument("output", metavar="OUT")
@click.option("--to", type=Word(WRITTEN), help="The format to write.  [default: by OUT's ending]")
@click.option("--lossy", is_flag=True, help="Write it even if the format drops the puncturing or the polynomial.")
def convert(code: Any, output: str, to: str | None, lossy: bool) -> None:
    """Write a code in another format."""
    from nbsc._files import check_outputs
    from nbsc._formats.writing import write_code

    check_outputs([output], files_read().values())
    write_code(code, output, to, lossy=lossy)


@command("nbsc label code.json --q 16 --seed 1 -o code16.json")
@code_argument("--from-q")
@click.option("--q", "order", type=int, required=True, help="The new field's order.")
@flags(CIRCULANT_WEIGHTS, SEED)
@output_option
def label(code: Any, order: int, output: str, **options: Any) -> None:
    """Give a code's graph new random weights."""
    from nbsc._codes.labelling import label
    from nbsc._formats.writing import write_code

    polynomial = code.polynomial if code.q == order else None
    name = code_format(output, order, polynomial, code, by_circulant=options["circulant_weights"])
    write_code(label(code, q=order, polynomial=polynomial, **options), output, name)
