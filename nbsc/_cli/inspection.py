"""Commands that look into failures, channels and stores."""

from collections.abc import Sequence
from typing import Any

import click

from nbsc._channels.kinds import AXES
from nbsc._cli.options import (
    budget_options,
    channel_options,
    code_argument,
    code_name,
    decoder_options,
    files_read,
    jobs_option,
    json_option,
)
from nbsc._cli.parsing import Count, command, flag
from nbsc._cli.printing import print_json, print_table
from nbsc._errors import InputError
from nbsc._options import SEED

WIDEST_MATRIX = 9  # outputs of a transition matrix that is printed


def _single(channels: Sequence[Any]) -> Any:
    if len(channels) > 1:
        raise InputError(f"this command takes one point of the channel, not {len(channels)}")
    return channels[0]


@command("nbsc profile code.json --wear 9.5 --max-errors 20")
@code_argument()
@channel_options
@decoder_options
@budget_options
@flag(SEED)
@jobs_option
@json_option
def profile(code: Any, channels: list[Any], budget: dict[str, Any], as_json: bool, **options: Any) -> None:
    """Classify a code's failures by the GAST that they end on."""
    from nbsc._simulation.profile import error_profile

    found = error_profile(code, _single(channels), **budget, **options)
    if as_json:
        print_json(found.as_dict() | {"code": code_name()})
    else:
        print_table(["GAST a,b,d1,d2,d3", "failures"], found.counts.items())
        total = sum(found.counts.values())
        click.echo(f"\n{total:,} failures in {found.frames:,} frames; {found.oscillating_failures:,} still oscillated")


@command("nbsc replay code.json --wear 9.5 --frame 3")
@code_argument()
@click.option("--frame", type=Count(), required=True, help="A number from `failed_frames` in simulate's JSON.")
@channel_options
@decoder_options
@flag(SEED)
@json_option
def replay(code: Any, channels: list[Any], as_json: bool, **options: Any) -> None:
    """Decode one frame of a simulation again, pass by pass."""
    from nbsc._simulation.profile import replay

    run = replay(code, _single(channels), **options)
    wrong = [int(count) for count in (run.errors != 0).sum(axis=1)]
    unsatisfied = [int(count) for count in (code.syndrome(run.errors) != 0).sum(axis=1)]
    if as_json:
        errors = {str(variable): int(run.errors[-1, variable]) for variable in run.errors[-1].nonzero()[0]}
        print_json(
            {"failed": bool(run.kind), "kind": run.kind, "wrong": wrong, "unsatisfied": unsatisfied, "errors": errors}
        )
    else:
        print_table(
            ["pass", "wrong symbols", "unsatisfied checks"],
            zip(range(1, len(wrong) + 1), wrong, unsatisfied, strict=True),
        )
        click.echo(f"\nfailed: {run.kind}" if run.kind else "\ndecoded")


@command("nbsc channel --wear 9 --reads 6 -o levels.png")
@channel_options
@click.option("--output", "-o", metavar="FILE", help="Draw the level densities and the thresholds into this figure.")
@json_option
def channel(channels: list[Any], output: str | None, as_json: bool) -> None:
    """Show a discrete channel's error rates, information and thresholds."""
    from nbsc._channels.information import channel_info

    if not hasattr(channels[0], "transition"):
        raise InputError("the awgn channel has no transition matrix")
    if output:
        from nbsc._plots.levels import plot_channel
        from nbsc._plots.style import check_figures

        check_figures([output], files_read().values())
        plot_channel(channels, output)
    points = list(map(channel_info, channels))
    if as_json:
        print_json(points if points[1:] else points[0])
        return
    axes = [axis for axis in AXES[1:] if points[0].get(axis) is not None]
    pages = range(channels[0].bits)
    print_table(
        [*axes, "RBER", *(f"page {page}" for page in pages), "bits by cell", "bits by page"],
        [
            [
                *map(each.get, axes),
                each["rber"],
                *each["page_rbers"],
                each["information_by_cell"],
                each["information_by_page"],
            ]
            for each in points
        ],
    )
    if len(points) == 1 and points[0]["thresholds"]:
        click.echo(f"\nthresholds  {' '.join(f'{value:.5g}' for value in points[0]['thresholds'])}")
    if len(points) == 1 and len((matrix := points[0]["transition"])[0]) <= WIDEST_MATRIX:
        order = ", from the lowest voltage up" if points[0]["thresholds"] else ""
        click.echo(f"\nThe chance of each outcome of a read (columns{order}), for each symbol that was written (rows):")
        print_table(["symbol", *map(str, range(len(matrix[0])))], [[symbol, *row] for symbol, row in enumerate(matrix)])


@command("nbsc counts store")
@click.argument("folder", metavar="DIR")
@json_option
def counts(folder: str, as_json: bool) -> None:
    """List what a store of counts holds, from any version of the simulator."""
    from nbsc._simulation.store import stored_counts

    entries = stored_counts(folder)
    if as_json:
        print_json(entries)
        return
    rows = []
    for entry in entries:
        point = " ".join(f"{name} {value}" for name, value in entry["channel"].items() if name in AXES)
        about = [entry["matrix"][:8], f"{entry['channel']['kind']} {point}", entry["decoder"]["algorithm"]]
        rows.append(about + [entry[name] for name in ("purpose", "seed", "frames", "frame_errors", "current")])
    print_table(["matrix", "channel", "decoder", "purpose", "seed", "frames", "errors", "current"], rows)
