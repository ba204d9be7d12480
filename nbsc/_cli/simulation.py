"""Commands that send frames through a channel."""

from collections.abc import Sequence
from typing import Any

import click

from nbsc._channels.spec import AXES
from nbsc._cli.options import (
    Count,
    budget_options,
    channel_options,
    code_argument,
    code_name,
    command,
    decoder_options,
    effort_option,
    jobs_option,
    json_option,
    print_facts,
    print_json,
    print_table,
    seed_option,
)
from nbsc._errors import InputError

RATES = {"rber": "RBER", "fer": "FER", "fer_low": "95% low", "fer_high": "95% high", "uber": "UBER"}


def _report(method: str, results: Sequence[Any], extra: dict[str, str], as_json: bool) -> None:
    from nbsc._formats.tables import RESULT_FORMAT

    rows = [{"format": RESULT_FORMAT, "code": code_name(), "method": method} | result.as_dict() for result in results]
    if as_json:
        print_json(rows)
        return
    axes = [axis for axis in AXES[1:] if axis in rows[0]["channel"]]
    columns = RATES | extra
    print_table(
        [*axes, *columns.values()],
        [[row["channel"][axis] for axis in axes] + [row[name] for name in columns] for row in rows],
    )


def _single(channels: Sequence[Any]) -> Any:
    if len(channels) > 1:
        raise InputError(f"this command takes one point of the channel, not {len(channels)}")
    return channels[0]


@command("nbsc simulate code.json --channel nlm --wear 9 9.5 --max-frames 2000")
@code_argument()
@channel_options
@decoder_options
@budget_options
@seed_option
@jobs_option
@json_option
def simulate(code: Any, channels: list[Any], budget: dict[str, Any], as_json: bool, **options: Any) -> None:
    """Measure error rates by Monte Carlo."""
    from nbsc._simulation.montecarlo import simulate

    columns = {"frames": "frames", "frame_errors": "errors", "undetected_errors": "undetected"}
    columns |= {"mean_iterations": "iterations", "seconds": "seconds"}
    _report("monte-carlo", [simulate(code, channel, **budget, **options) for channel in channels], columns, as_json)


@command("nbsc floor code.json --rber 1e-3 1e-4 --effort 0.02")
@code_argument()
@channel_options
@decoder_options
@effort_option
@seed_option
@jobs_option
@json_option
def floor(code: Any, channels: list[Any], as_json: bool, **options: Any) -> None:
    """Estimate the error floor by importance sampling."""
    from nbsc._progress import log
    from nbsc._simulation.floor import CAVEAT, estimate_floor

    estimates = [estimate_floor(code, channel, **options) for channel in channels]
    _report("estimate", estimates, {"frames": "frames", "effective_samples": "effective"}, as_json)
    for estimate in [] if as_json else estimates:
        shares = ", ".join(f"({kind}) {share:.0%}" for kind, share in list(estimate.shares.items())[:5])
        click.echo(f"RBER {estimate.rber:.3e}: {shares or 'no failures'}")
    log.info(CAVEAT)


@command("nbsc profile code.json --wear 9.5 --max-errors 20")
@code_argument()
@channel_options
@decoder_options
@budget_options
@seed_option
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
@seed_option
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
    """Show a discrete channel's RBER, thresholds and transition matrix."""
    one = _single(channels)
    if not hasattr(one, "transition"):
        raise InputError("the awgn channel has no transition matrix")
    thresholds = [] if one.thresholds is None else one.thresholds.tolist()
    if as_json:
        print_json(
            {"rber": one.rber, "wear": one.wear, "thresholds": thresholds, "transition": one.transition.tolist()}
        )
    else:
        print_facts(
            {"rber": one.rber, "wear": one.wear, "thresholds": " ".join(f"{value:.5g}" for value in thresholds)}, False
        )
        click.echo()
        print_table(
            ["symbol", *map(str, range(one.transition.shape[1]))],
            [[x, *row] for x, row in enumerate(one.transition.tolist())],
        )
    if output:
        from nbsc._plots.levels import plot_channel

        plot_channel(one, output)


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
