"""Commands that take real data through a code, and hand it to those who build the chip."""

import json
from pathlib import Path
from typing import Any

import click

from nbsc._cli.options import (
    channel_or_table_options,
    code_argument,
    decoder_options,
    decoder_options_with,
    files_read,
    jobs_option,
    json_option,
    one_channel_options,
    output_option,
)
from nbsc._cli.parsing import Count, command, flags
from nbsc._cli.printing import print_facts, print_json, print_table
from nbsc._options import SEED, VECTORS

NOT_DECODED = 1  # the status; 2 is that of bad input


@command("nbsc encode code.json results.json -o words.bin")
@code_argument()
@click.argument("data")
@jobs_option
@json_option
@output_option
def encode(code: Any, data: str, output: str, jobs: int | None, as_json: bool) -> None:
    """Encode a file to systematic words."""
    from nbsc._bytes.encoding import encode_file
    from nbsc._files import check_outputs

    check_outputs([output], files_read().values())
    facts = encode_file(code, data, output, jobs=jobs)._asdict()
    print_facts(facts, as_json)


@command("nbsc decode code.json words.bin --channel bsc --rber 1e-2 -o data.bin")
@code_argument()
@click.argument("file", metavar="READS")
@channel_or_table_options
@decoder_options
@click.option("--size", type=Count(), help="The bytes of the data, which drops the zeros that filled its last word.")
@jobs_option
@json_option
@output_option
def decode(code: Any, file: str, output: str, meaning: dict[str, Any], as_json: bool, **options: Any) -> None:
    """Decode hard or soft reads back to bytes. The status is 1 if a word is not decoded."""
    from nbsc._bytes.decoding import decode_file
    from nbsc._files import check_outputs

    check_outputs([output], files_read().values())
    words = decode_file(code, file, output, **meaning, **options)
    if as_json:
        _print_words_as_json(words)
    else:
        _print_words(words)
    if not words.decoded.all():
        click.get_current_context().exit(NOT_DECODED)


def _print_words_as_json(words: Any) -> None:
    """Line by line, since there may be millions."""
    print("[")
    for number, row in enumerate(zip(*words, strict=True), 1):
        text = json.dumps({name: value.item() for name, value in zip(words._fields, row, strict=True)})
        print(f" {text}{',' if number < len(words.decoded) else ''}")
    print("]")


def _print_words(words: Any) -> None:
    print(f"{'word':<9}  decoded  corrected bits  iterations")
    for number, (decoded, corrected_bits, iterations) in enumerate(zip(*words, strict=True)):
        print(
            f"{number:<9}  {'yes' if decoded else 'NO':>7}  {corrected_bits if decoded else '-':>14}  {iterations:>10}"
        )
    print(
        f"{words.decoded.sum():,} of {len(words.decoded):,} decoded, with {words.corrected_bits.sum():,} bits corrected"
    )


@command("nbsc export code.json --channel bsc --rber 2e-2 --vectors 4 -o hardware")
@code_argument()
@one_channel_options
@decoder_options_with("min-max")
@flags(VECTORS, SEED)
@json_option
@click.option("--output", "-o", required=True, metavar="DIR")
def export(code: Any, output: str, as_json: bool, **options: Any) -> None:
    """Write a code's tables for C and Verilog, its decoder's settings, and test vectors."""
    from nbsc._export.export import export

    found = export(code, output, **options)
    if as_json:
        print_json(found._asdict())
        return
    if found.decoded:
        rows = zip(range(len(found.decoded)), found.decoded, found.iterations, strict=True)
        print_table(["vector", "decoded", "iterations"], rows)
    click.echo(f"{Path(output, 'README.md')} explains the {len(found.files):,} files.")
