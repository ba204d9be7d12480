"""All that a hardware team needs of a code, in one folder."""

import json
from typing import NamedTuple

from nbsc._bytes.reads import reads_for
from nbsc._channels.channel import Channel, DiscreteChannel, described, raw_bit_error_rate
from nbsc._codes.code import Code
from nbsc._decoding.build import fitted
from nbsc._decoding.settings import DecoderLike, as_decoder
from nbsc._errors import InputError
from nbsc._export import text
from nbsc._export.folder import ExportFolder
from nbsc._export.tables import FORMAT, describe
from nbsc._export.vectors import Vector, make_vectors
from nbsc._files import PathLike
from nbsc._formats.codefile import write_code_file
from nbsc._options import SEED, VECTORS
from nbsc._wording import channel_in_words, decoder_in_words

MOST_BELIEFS = 1e8  # of one vector, which are about 300 MB of text
TOP_FILES = ("README.md", "code.h", "code.vh", "code.json", "settings.json")


class Export(NamedTuple):
    """The names of the `files`, and for each vector whether it was `decoded` and its `iterations`."""

    files: list[str]
    decoded: list[bool]
    iterations: list[int]


def export(
    code: Code,
    folder: PathLike,
    channel: Channel,
    decoder: DecoderLike = "min-max",
    *,
    vectors: int = VECTORS.default,
    seed: int = 0,
) -> Export:
    """Write a code's tables for C and Verilog, its decoder's settings, test vectors, and a page that explains them.

    Args:
        folder: An earlier export there is replaced, and any other file is left alone.
        channel: It gives the priors and the reads. The last quarter of the vectors is read noisier, so that they fail.
        decoder: Min-max or min-sum, without a window.
    """
    count, seed, settings = VECTORS.check(vectors), SEED.check(seed), fitted(code, as_decoder(decoder))
    if settings.algorithm not in ("min-max", "min-sum") or settings.window or settings.read_replica is not None:
        raise InputError("an export is exact to the bit, so its decoder is min-max or min-sum alone, on the whole word")
    if count and (beliefs := code.variables * code.q * settings.max_iterations) > MOST_BELIEFS:
        raise InputError(
            f"a failing vector would hold {beliefs:.1e} beliefs, and the limit is {MOST_BELIEFS:.0e}; "
            "lower max_iterations, or ask for no vectors"
        )
    reads = reads_for(code, channel)
    description = describe(code, settings, reads, count)
    tables = {f"{table.name}.hex": table.values for table in description.tables}
    of_vectors = [[f"vectors/{number:03}/{name}.hex" for name in Vector._fields] for number in range(count)]
    target = ExportFolder(folder, [*TOP_FILES, *tables, *(name for names in of_vectors for name in names)])

    results = []
    for names, vector in zip(of_vectors, make_vectors(code, reads, settings, count, seed), strict=True):
        target.write(dict(zip(names, map(text.as_hex, vector), strict=True)))
        results.append(vector.result.tolist())

    used = {"format": FORMAT, "decoder": settings.in_effect(), "channel": described(channel), "seed": seed}
    set_up = {
        "decoder": decoder_in_words(settings.in_effect()),
        "step": settings.nats_per_unit,
        "channel": channel_in_words(channel.settings),
        "rber": raw_bit_error_rate(channel, code),
        **_cell_in_words(channel),
    }
    texts = {
        "README.md": text.page(description, results=results, **set_up),
        "code.h": text.c_header(description),
        "code.vh": text.verilog_header(description),
        "code.json": write_code_file(code).decode(),
        "settings.json": json.dumps(used, indent=1) + "\n",
    }
    target.write({name: text.as_hex(values) for name, values in tables.items()})
    target.write({name: texts[name].encode() for name in TOP_FILES})
    return Export(target.finish(), [bool(result[0]) for result in results], [result[2] for result in results])


def _cell_in_words(channel: Channel) -> dict[str, list[str]]:
    """The bits of its `levels` and its read `thresholds`, or none of them if the channel has no voltages."""
    if not isinstance(channel, DiscreteChannel) or channel.cell is None or channel.thresholds is None:
        return {"levels": [], "thresholds": []}
    return {
        "levels": [f"{symbol:0{channel.bits}b}" for symbol in channel.cell.symbols],
        "thresholds": [f"{threshold:.5g}" for threshold in channel.thresholds],
    }
