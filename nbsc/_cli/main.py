"""The `nbsc` command."""

import sys

import click

from nbsc import __version__
from nbsc._cli.codes import convert, design, distance, info, label, lift, overlap
from nbsc._cli.experiments import init, plot, run, verify
from nbsc._cli.gasts import gasts, remove_gasts, remove_patterns, wcms
from nbsc._cli.hardware import decode, encode, export
from nbsc._cli.inspection import channel, counts, profile, replay
from nbsc._cli.rates import estimate, simulate, threshold, tolerance
from nbsc._cli.searching import search
from nbsc._errors import InputError
from nbsc._interrupts import ending_on_interrupt

COMMANDS = [
    *(search, run, init, plot, verify),
    *(overlap, design, lift, info, distance, convert, label, gasts, wcms, remove_gasts, remove_patterns),
    *(simulate, estimate, tolerance, threshold),
    *(profile, replay, channel, counts),
    *(encode, decode, export),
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
        with ending_on_interrupt():
            nbsc(arguments, "nbsc")
    except (InputError, OSError) as error:
        click.echo(f"Error: {error}", err=True)
        sys.exit(2)
