"""The command that goes from a requirement to a code."""

from collections import Counter
from pathlib import Path
from typing import Any

import click

from nbsc._cli.codes import code_format
from nbsc._cli.options import decoder_options, family_options, files_read, jobs_option, json_option, output_option
from nbsc._cli.parsing import command, flag, flags
from nbsc._cli.printing import print_json, print_table
from nbsc._cli.rates import print_tolerance
from nbsc._errors import InputError
from nbsc._options import SECTOR_BITS, SEED
from nbsc._search.kinds import DATA_BITS, MAX_BITS, OPTIONS, SEARCH_EFFORT, THRESHOLD, WATERFALL

COLUMNS = {
    "family": "family",
    "q": "q",
    "rows": "rows",
    "length": "L",
    "p": "p",
    "column_weights": "weight:columns",
    "waterfall_rber": "waterfall",
    "floor_fer": "floor",
    "floor_fer_after": "then",
    "fell_at": "fell at",
}


@command("nbsc search --data-bits 8192 --max-bits 9312 --levels tlc-retention --effort 0.1 -o best.json")
@flag(DATA_BITS, required=True)
@flag(MAX_BITS, required=True)
@flags(*(option for option in OPTIONS if option not in (DATA_BITS, MAX_BITS)), SECTOR_BITS)
@family_options
@decoder_options
@click.option(
    "--resume",
    metavar="DIR",
    is_flag=False,
    flag_value="",
    help="The folder for the work and the report. The same command carries on there.  [default: beside the output]",
)
@flags(SEARCH_EFFORT, SEED)
@jobs_option
@json_option
@output_option
def search(output: str, resume: str | None, jobs: int | None, as_json: bool, **options: Any) -> None:
    """Find the code that meets an UBER at the highest RBER, for a data size and a word's most bits."""
    from nbsc._files import read_text
    from nbsc._formats.codefile import read_code_file
    from nbsc._formats.entries import Hints
    from nbsc._formats.results import read_result
    from nbsc._formats.writing import write_code
    from nbsc._parallel import worker_count
    from nbsc._search.room import check_room
    from nbsc._search.terms import SearchTerms
    from nbsc._workflow.one_search import CODE_FILE, FIGURE, RESULT_FILE, run_search

    effort = SEARCH_EFFORT.check(options.pop("effort"))
    terms = SearchTerms(**options)
    folder = Path(resume or Path(output).with_name(f"{Path(output).stem}.search"))
    name = _format_of(output, folder, {skeleton.q for skeleton in check_room(terms)})

    section = {key: value for key, value in terms.options().items() if value is not None} | {"effort": effort}
    if status := run_search(folder, options["channel"], terms.decoder, section, worker_count(jobs)):
        click.get_current_context().exit(status)
    write_code(read_code_file(read_text(folder / CODE_FILE), Hints())[0], output, name)

    result = read_result(folder / RESULT_FILE)
    if as_json:
        print_json(result.as_dict())
        return
    _print_candidates(result.candidates)
    click.echo(f"\n{output} holds {result.data_bits:,} bits of data in {result.bits:,}.")
    print_tolerance(result.tolerance)
    if result.tolerance.warning:
        click.echo(f"To measure this code better, run nbsc tolerance {output} with the same cell, decoder and sector.")
    click.echo(f"\n{folder} has candidates.csv, {FIGURE} and report.html.")


def _format_of(output: str, folder: Path, fields: set[int]) -> str:
    """That of the output, once it is sure that the winner can be written there."""
    from nbsc._files import check_outputs

    check_outputs([output], files_read().values())
    if Path(output).resolve().is_relative_to(folder.resolve()):
        raise InputError(f"{output} lies in {folder}, which the search keeps for itself; name a file outside it")
    (name,) = {code_format(output, q, None) for q in fields}
    if name in ("qc", "shifts"):
        raise InputError(f"{output}: the {name} format cannot hold a shortened code; write a .json file")
    return name


def _print_candidates(candidates: list[dict[str, Any]]) -> None:
    """Those that have a floor, and the numbers of the others."""
    shown = [row | {"fell_at": row["fell_at"] or "won"} for row in candidates if row["floor_fer"] is not None]
    for row in shown:
        row |= {name: f"{row[name]:.0e}" for name in ("floor_fer", "floor_fer_after") if row[name]}
    print_table(list(COLUMNS.values()), [[row[name] for name in COLUMNS] for row in shown])
    fallen = Counter(row["fell_at"] for row in candidates)
    if fallen[WATERFALL] + fallen[THRESHOLD]:
        click.echo(
            f"Another {fallen[WATERFALL]:,} fell at their waterfall, and {fallen[THRESHOLD]:,} at their threshold."
        )
