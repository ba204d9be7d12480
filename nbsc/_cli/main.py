"""The `nbsc` command."""

import sys

import click

from nbsc import __version__
from nbsc._cli.codes import convert, design, info, label
from nbsc._cli.experiments import init, plot, run
from nbsc._cli.gasts import gasts, remove_gasts
from nbsc._cli.simulation import channel, counts, floor, profile, replay, simulate
from nbsc._errors import InputError

COMMANDS = [
    run,
    init,
    design,
    info,
    convert,
    label,
    gasts,
    remove_gasts,
    simulate,
    floor,
    profile,
    replay,
    channel,
    counts,
    plot,
]


@click.group(
    commands=COMMANDS,
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True, "max_content_width": 110},
)
@click.version_option(__version__)
def nbsc() -> None:
    """Design non-binary spatially-coupled LDPC codes for Flash memories, and measure how well they decode."""
    from nbsc._progress import show_notices

    show_notices()


def main(arguments: list[str] | None = None) -> None:
    try:
        nbsc(arguments, "nbsc")
    except (InputError, OSError) as error:
        click.echo(f"Error: {error}", err=True)
        sys.exit(2)
