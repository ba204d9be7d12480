"""Commands that give error rates, and the noise that a code stands."""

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
    family_options,
    jobs_option,
    json_option,
    resume_option,
)
from nbsc._cli.parsing import command, flags
from nbsc._cli.printing import print_facts, print_json, print_table
from nbsc._options import EFFORT, SECTOR_BITS, SEED, UBER, WATERFALL
from nbsc._wording import cell_text, channel_in_words, decoder_in_words, with_bounds

RATES = {"rber": "RBER", "fer": "FER", "fer_low": "95% low", "fer_high": "95% high", "uber": "UBER", "ber": "BER"}
SHOWN_KINDS = 5


def _stamped(result: Any, **more: str) -> dict[str, Any]:
    return result.as_dict() | {"code": code_name(), **more}


def _report(method: str, results: Sequence[Any], extra: dict[str, str], as_json: bool) -> None:
    rows = [_stamped(result, method=method) for result in results]
    if as_json:
        print_json(rows)
        return
    axes, columns = [axis for axis in AXES[1:] if axis in rows[0]["channel"]], RATES | extra
    print_table(
        [*axes, *columns.values()],
        [[row["channel"][axis] for axis in axes] + [row[name] for name in columns] for row in map(with_bounds, rows)],
    )


@command("nbsc simulate code.json --channel nlm --wear 9 9.5 --max-frames 2000")
@code_argument()
@channel_options
@decoder_options
@budget_options
@flags(SECTOR_BITS, SEED)
@jobs_option
@json_option
def simulate(code: Any, channels: list[Any], budget: dict[str, Any], as_json: bool, **options: Any) -> None:
    """Measure error rates by Monte Carlo."""
    from nbsc._simulation.montecarlo import simulate

    runs = [simulate(code, channel, **budget, **options) for channel in channels]
    columns = {"frames": "frames", "frame_errors": "errors", "undetected_errors": "undetected"}
    _report("monte-carlo", runs, columns | {"mean_iterations": "iterations", "seconds": "seconds"}, as_json)
    if as_json:
        return
    for run in runs:
        parts = []
        if within := run.iteration_percentiles:
            parts.append(
                f"iterations: {within['50']:,} for half the frames, {within['99']:,} for 99%, {within['100']:,} at most"
            )
        stages = zip(run.decoder["algorithm"].split(",")[1:], run.stage_frames[1:], strict=True)
        parts += [f"{frames:,} frames reached {stage}" for stage, frames in stages]
        if "retry" in run.channel:
            parts.append(f"{100 * run.retry_rate:.3g}% were read again, {run.mean_reads:.4f} reads on average")
        if run.alone_fer is not None:
            parts.append(f"the replica alone has FER {cell_text(run.alone_fer)}")
        if parts:
            click.echo(f"RBER {run.rber:.3e}: {'; '.join(parts)}")


@command("nbsc estimate code.json --rber 1e-2 1e-3 --effort 0.02")
@code_argument()
@channel_options
@decoder_options
@resume_option
@flags(EFFORT, SECTOR_BITS, SEED)
@jobs_option
@json_option
def estimate(code: Any, channels: list[Any], as_json: bool, **options: Any) -> None:
    """Estimate error rates at any depth."""
    from nbsc._estimation.estimate import estimate

    estimates = [estimate(code, channel, **options) for channel in channels]
    _report("estimate", estimates, {"undetected_fer": "undetected", "effective_samples": "effective"}, as_json)
    if as_json:
        return
    for found in estimates:
        shares = ", ".join(f"({kind}) {share:.0%}" for kind, share in list(found.shares.items())[:SHOWN_KINDS])
        click.echo(f"RBER {found.rber:.3e}: {shares or 'no failures'}{'; NOT TO BE TRUSTED' if found.warning else ''}")


@command("nbsc tolerance code.json --uber 1e-9 --effort 0.02")
@code_argument()
@family_options
@decoder_options
@resume_option
@flags(WATERFALL, UBER, SECTOR_BITS, EFFORT, SEED)
@jobs_option
@json_option
def tolerance(code: Any, as_json: bool, **options: Any) -> None:
    """Find the highest RBER at which a code meets an UBER."""
    from nbsc._estimation.tolerance import tolerance

    found = tolerance(code, **options)
    if as_json:
        print_json(_stamped(found))
    else:
        print_tolerance(found)


def print_tolerance(found: Any) -> None:
    how = {"monte-carlo": "measured", "estimate": "estimated", "waterfall": "its waterfall alone"}[found.method]
    own: dict[str, Any] = {
        f"this code ({how}{', not to be trusted' if found.warning else ''})": found.rber,
        "  95% low": found.rber_low,
        "  95% high": found.rber_high,
    }
    own |= {f"  at {name}": value for name, value in found.point.items() if value is not None}
    if found.points:
        confirming = found.points[-1]
        own["  FER there, by fresh samples"] = with_bounds(confirming)["fer"]
        own |= {"    its 95% low": confirming["fer_low"], "    its 95% high": confirming["fer_high"]}
        own |= {"  limited by": f"the {found.limited_by}", "  its waterfall alone": found.waterfall_rber}
    others = {
        f"BCH, t = {found.bch_t}": found.bch_rber,
        "best linear code of this length": found.limit_rber,
        "capacity": found.capacity_rber,
    }
    click.echo(f"{channel_in_words(found.channel)}; {decoder_in_words(found.decoder)}")
    click.echo(f"The highest RBER for UBER {found.uber:g}, which is FER {cell_text(found.uber * found.sector_bits)}:")
    print_facts(own | others)
    if found.warning:
        click.echo(f"NOT TO BE TRUSTED: {found.warning}")


@command("nbsc threshold code.json --channel bec --effort 0.05")
@code_argument(or_protograph=True)
@family_options
@flags(EFFORT, SEED)
@jobs_option
@json_option
def threshold(code: Any, as_json: bool, **options: Any) -> None:
    """Find the threshold of the code's ensemble, or of a protograph, by density evolution."""
    from nbsc._estimation.threshold import threshold

    found = _stamped(threshold(code, q=click.get_current_context().params["q"], **options))
    print_facts(
        found
        if as_json
        else {name: found[name] for name in found if name not in ("kind", "format", "code", "channel", "point")},
        as_json,
    )
