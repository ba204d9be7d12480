"""Commands for experiments and their figures."""

import click

from nbsc._cli.options import Word, command, output_option

_PASS_ON = {"ignore_unknown_options": True, "allow_extra_args": True}


@click.command(context_settings=_PASS_ON, epilog="\b\nExample:\n  nbsc run quick --dry-run")
@click.argument("experiment")
@click.option("--output", "-o", metavar="DIR", help="The folder for the results.  [default: results/NAME]")
@click.pass_context
def run(context: click.Context, experiment: str, output: str | None) -> None:
    """Run an experiment: quick, paper, cluster or a YAML file.

    Other options go to Snakemake; `--profile slurm` submits the jobs to a cluster. After a kill, the same command
    carries on.
    """
    from nbsc._experiment.launch import become_snakemake

    become_snakemake(experiment, output, context.args)


@command("nbsc init mine.yaml")
@click.argument("path", metavar="[FILE]", default="experiment.yaml")
def init(path: str) -> None:
    """Write a commented experiment config to start from."""
    from nbsc._experiment.launch import init_experiment

    click.echo(f"wrote {init_experiment(path)}; edit it, then give it to `nbsc run`")


@command("nbsc plot results.json -o uber.pdf")
@click.argument("files", nargs=-1, required=True)
@click.option("--metric", type=Word(("uber", "fer")), default="uber")
@click.option("--title")
@output_option
def plot(files: tuple[str, ...], output: str, metric: str, title: str | None) -> None:
    """Draw result files as a PNG, PDF or SVG figure.

    FILES are the JSON of simulate, floor or profile, an experiment's uber.csv or profiles.csv, or one code file.
    """
    from nbsc._plots.files import plot

    plot(files, output, metric=metric, title=title)
