"""Commands for experiments and their figures."""

from dataclasses import asdict, replace
from typing import Any

import click

from nbsc._cli.options import jobs_option, json_option, output_option
from nbsc._cli.parsing import command, flag, was_given
from nbsc._cli.printing import print_facts, print_json
from nbsc._options import BUDGET, METRIC, SECTOR_BITS


class _PassingOn(click.Command):
    """Takes out its own options, and leaves every other word as it stands. Click would split -Rcpo at its o."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        own: list[str] = []
        others: list[str] = []
        for word in args:
            is_value = own[-1:] in (["-o"], ["--output"], ["--budget"])
            is_own = word in ("--output", "--budget", "--show-snakemake", "-h", "--help")
            is_own = is_own or word.startswith(("-o", "--output=", "--budget="))
            (own if is_value or is_own else others).append(word)
        first = next((word for word in others if not word.startswith("-")), None)
        if first is not None:
            others.insert(0, others.pop(others.index(first)))
        return super().parse_args(ctx, [*own, "--", *others])


@command("nbsc run quick --dry-run", cls=_PassingOn, context_settings={"allow_extra_args": True})
@click.argument("experiment")
@click.option("--output", "-o", metavar="DIR", help="The folder for the results.  [default: results/NAME]")
@flag(BUDGET)
@click.option("--show-snakemake", is_flag=True, help="Show Snakemake's own output, which otherwise goes to the log.")
@click.pass_context
def run(context: click.Context, experiment: str, output: str | None, budget: float, show_snakemake: bool) -> None:
    """Run an experiment: a YAML file, or quick, paper, frontier, drive or cluster.

    `--config KEY=VALUE...` changes the config, as in simulation.max_frames=500 or estimate.effort=1.
    Other options go to Snakemake: `--cores N` leaves the other cores free, and `--profile slurm` submits the jobs to a
    cluster. After a kill, the same command carries on.
    """
    from nbsc._workflow.launch import launch

    scaling = [f"--config=budget={budget}"] if was_given("budget") else []
    context.exit(launch(experiment, output, [*context.args, *scaling], show_snakemake=show_snakemake))


@command("nbsc init mine.yaml")
@click.argument("path", metavar="[FILE]", default="experiment.yaml")
def init(path: str) -> None:
    """Write a commented experiment config to start from."""
    from nbsc._workflow.launch import init_experiment

    click.echo(f"wrote {init_experiment(path)}; edit it, then give it to `nbsc run`")


@command("nbsc verify best.search")
@click.argument("folder", metavar="DIR")
@jobs_option
@json_option
def verify(folder: str, jobs: int | None, as_json: bool) -> None:
    """Check a folder's checksums and fingerprints, and replay some of its frames. The status is 1 if it fails."""
    from nbsc._verifying.verify import verify

    found = verify(folder, jobs=jobs)
    if as_json:
        print_json(asdict(found))
    else:
        counts = {"files checked": found.files, "frames replayed": found.replayed, "mismatches": found.mismatches}
        print_facts({"commit": found.commit and found.commit[:12], "current": found.current, **counts})
        if found.changed_rules:
            click.echo(f"The installed source of these rules is another: {', '.join(found.changed_rules)}")
        for cause in found.causes:
            click.echo(cause)
    if not found.passed:
        click.get_current_context().exit(1)


@command("nbsc plot results.json -o uber.pdf")
@click.argument("files", nargs=-1, required=True)
@flag(METRIC)
@flag(replace(SECTOR_BITS, default=None, shown="each result's own"))
@click.option("--title")
@output_option
def plot(files: tuple[str, ...], output: str, **look: Any) -> None:
    """Draw result files as a PNG, PDF or SVG figure.

    FILES are the JSON of simulate, estimate, tolerance or profile; an experiment's uber.csv or profiles.csv; a table
    with rber or ebn0, and uber or fer; or one code file.
    """
    from nbsc._plots.files import plot

    plot(files, output, **look)
