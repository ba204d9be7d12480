"""Commands for absorbing sets, and for the removal of what carries a floor."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import groupby
from typing import Any

import click

from nbsc._cli.codes import code_format
from nbsc._cli.options import (
    code_argument,
    code_name,
    decoder_options,
    files_read,
    jobs_option,
    json_option,
    one_channel_options,
    output_option,
    resume_option,
)
from nbsc._cli.parsing import Count, ListOption, command, flags
from nbsc._cli.printing import print_facts, print_json, print_table
from nbsc._errors import InputError
from nbsc._options import CIRCULANT_WEIGHTS, EFFORT, MAX_SIZE, MAX_UNSATISFIED, OSCILLATING, SEED, STRICT
from nbsc._wording import cell_text, with_bounds


def _range(complete_for: Mapping[int, int | None]) -> str:
    steps = [
        (max(a for a, _ in sizes), bound) for bound, sizes in groupby(complete_for.items(), key=lambda item: item[1])
    ]
    parts = [f"a ≤ {a} with " + ("any d1 or b" if bound is None else f"d1 or b ≤ {bound}") for a, bound in steps]
    return f"complete for connected sets of {'; '.join(parts)}"


@command("nbsc gasts code.json --max-size 6 --max-unsatisfied 2 --draw gasts.png")
@code_argument()
@flags(MAX_SIZE, replace(MAX_UNSATISFIED, shown="no bound"), OSCILLATING)
@click.option("--instances", metavar="FILE", help="Write every GAST to this CSV file.")
@click.option("--with-ugasts", is_flag=True, help="Put the other UGASTs into that file too.")
@click.option("--draw", metavar="FILE", help="Draw the dominant classes into this figure.")
@click.option("--max-core-hours", type=float, default=8.0, help="Refuse a census that would take longer.")
@jobs_option
@json_option
def gasts(code: Any, instances: str | None, with_ugasts: bool, draw: str | None, as_json: bool, **limits: Any) -> None:
    """Count every small UGAST and GAST."""
    from nbsc._absorbing.census import Keep, census
    from nbsc._files import check_outputs
    from nbsc._progress import log

    if with_ugasts and not instances:
        raise InputError("--with-ugasts would have no effect without --instances")
    check_outputs([instances, draw], files_read().values())
    if draw:
        from nbsc._plots.style import check_figures

        check_figures([draw])
    keep: Keep = "gasts" if instances else "nothing"
    counts = census(code, keep="ugasts" if with_ugasts else keep, **limits)
    log.info(_range(counts.complete_for))
    if as_json:
        print_json(counts.as_dict())
    else:
        print_table(["UGAST a,d1,d2,d3", "count"], counts.ugasts.items())
        click.echo()
        print_table(["GAST a,b,d1,d2,d3", "count"], counts.gasts.items())
        if limits["oscillating"]:
            click.echo()
            print_table(["oscillating set a,b,d1,d2,d3", "count"], counts.oscillating.items())
    if instances:
        counts.write_instances(instances)
    if draw:
        from nbsc._plots.gasts import plot_gasts

        plot_gasts(code, counts, draw)


@command("nbsc wcms code.json --gast 3,3,3,3,0")
@code_argument()
@click.option("--variables", cls=ListOption, multiple=True, type=Count(), metavar="N...", help="The set's, from 0.")
@click.option(
    "--gast", metavar="A,B,D1,D2,D3", help="In their place: a class, of which the census's first set is taken."
)
@json_option
def wcms(code: Any, variables: tuple[int, ...], gast: str | None, as_json: bool) -> None:
    """Show a set's weight consistency matrices, and the weight changes that are candidates to remove it."""
    from nbsc._absorbing.wcm_report import first_gast, wcm_report

    if bool(variables) == bool(gast):
        raise InputError("name the set by either --variables or --gast")
    report = wcm_report(code, first_gast(code, gast) if gast else variables)
    if as_json:
        print_json(report)
        return
    print_facts(
        {name: report[name] for name in ("variables", "ugast", "gast", "e_gast_min", "e_mu", "candidate_count")}
    )
    for number, wcm in enumerate(report["wcms"], 1):
        verdict = f"the null vector {cell_text(wcm['null_vector'])}" if wcm["null_vector"] else "no full null vector"
        click.echo(f"\nWCM {number} has {verdict}")
        print_table([], wcm["matrix"])
    if report["candidates"]:
        click.echo()
        rows = [[each["changes"], each["removes"]] for each in report["candidates"]]
        print_table(["candidate check:variable:new weight", "removes the GAST"], rows)


@command("nbsc remove-gasts code.json --max-size 6 --max-unsatisfied 2 -o better.json", "remove-gasts")
@code_argument()
@flags(MAX_SIZE, replace(MAX_UNSATISFIED, shown="as large as fits in memory"), OSCILLATING)
@click.option("--profile", metavar="FILE", help="Failures by class: from `nbsc profile --json`, or a profiles.csv.")
@click.option("--profile-code", metavar="NAME", help="The code to take from a profiles.csv.  [default: CODE's name]")
@flags(STRICT, CIRCULANT_WEIGHTS, EFFORT, SEED)
@jobs_option
@json_option
@output_option
def remove_gasts(
    code: Any, profile: str | None, profile_code: str | None, output: str, as_json: bool, **options: Any
) -> None:
    """Change weights to remove GASTs, the most harmful first."""
    from nbsc._absorbing.removal import COLUMNS, remove_gasts
    from nbsc._files import check_outputs
    from nbsc._formats.tables import read_profile
    from nbsc._formats.writing import write_code

    if profile_code and not profile:
        raise InputError("--profile-code would have no effect without --profile")
    check_outputs([output], [profile])
    name = code_format(output, code.q, code.polynomial, code, by_circulant=options["circulant_weights"])
    removal = remove_gasts(
        code, profile=read_profile(profile, profile_code or code_name()) if profile else None, **options
    )
    write_code(removal.code, output, name)
    if as_json:
        print_json(removal.as_dict())
    else:
        print_table(["GAST a,b,d1,d2,d3", *COLUMNS], [list(row.values()) for row in removal.rows()])
        click.echo("\nEach GAST from before was removed, weakened to a class with a larger b, or kept.")
        click.echo(f"{removal.changes:,} weights changed; {_range(removal.complete_for)}")


@command("nbsc remove-patterns code.json --rber 5e-3 --effort 0.02 -o better.json", "remove-patterns")
@code_argument()
@one_channel_options
@decoder_options
@resume_option
@flags(CIRCULANT_WEIGHTS, EFFORT, SEED)
@jobs_option
@json_option
@output_option
def remove_patterns(code: Any, channel: Any, output: str, as_json: bool, **options: Any) -> None:
    """Change weights to lower the error floor at one point of a channel."""
    from nbsc._files import check_outputs
    from nbsc._formats.writing import write_code
    from nbsc._pattern_removal.removal import remove_patterns

    check_outputs([output], [path for role, path in files_read().items() if role != "code"])
    name = code_format(output, code.q, code.polynomial, code, by_circulant=options["circulant_weights"])
    removal = remove_patterns(code, channel, **options)
    write_code(removal.code, output, name)
    if as_json:
        print_json(removal.as_dict() | {"code": code_name()})
        return
    rows = {"before": with_bounds(removal.before.as_dict()), "after": with_bounds(removal.after.as_dict())}
    columns = {"rber": "RBER", "fer": "FER", "fer_low": "95% low", "fer_high": "95% high"}
    print_table(["", *columns.values()], [[when, *map(row.get, columns)] for when, row in rows.items()])
    click.echo(f"\n{removal.changes:,} weights changed{'; NOT TO BE TRUSTED' if removal.warning else ''}")
