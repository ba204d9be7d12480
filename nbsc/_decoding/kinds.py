"""The kinds of decoder: what each is called, which options it takes, and what prepares it. Imports nothing heavy."""

from dataclasses import dataclass

from nbsc._options import Option, distinct

MOST_MIN_MAX_BITS = 6  # so that a byte holds the sum of two costs

SCHEDULE = Option("schedule", str, "layered", help="The order of the updates.", choices=("layered", "flooding"))
MAX_ITERATIONS = Option("max_iterations", int, 50, help="Decoding stops earlier on a codeword.", limits=(1, 10_000))
PRECISION = Option(
    "precision",
    str,
    "mixed",
    help="The arithmetic. Mixed starts in single, and decodes a trapped frame anew in double.",
    choices=("mixed", "single", "double"),
)
BITS = Option("bits", int, 5, help="Costs run from 0 to 2^bits − 1. Min-max takes up to 6.", limits=(2, 10))
STEP = Option("step", float, None, help="Nats for each unit of cost.", limits=(1e-4, 100), shown="16 / 2^bits")
NORMALISE = Option(
    "normalise",
    float,
    None,
    help="Scale what a check sends, in steps of 1/256.",
    limits=(1 / 256, 1),
    shown="0.75, less for heavy columns and large fields, and 1 with an offset",
    metavar="F",
)
OFFSET = Option(
    "offset", int, None, help="Units of cost that a check takes off, after scaling.", limits=(0, 1022), shown="0"
)
WINDOW = Option(
    "window", int, None, help="Slide a window of this many check layers over a coupled code.", limits=(1, None)
)
WINDOW_ITERATIONS = Option(
    "window_iterations", int, 5, help="Iterations at each position of a fixed window.", limits=(1, 1000)
)
WINDOW_SCHEDULE = Option(
    "window_schedule",
    str,
    "adaptive",
    help="An adaptive window moves on as soon as it can, or after the most iterations allowed.",
    choices=("adaptive", "fixed"),
)
FLIP_SWEEPS = Option("flip_sweeps", int, 16, help="The most sweeps over the symbols.", limits=(1, 1000))
RESCUE_TRIES = Option("rescue_tries", int, 384, help="The most further decodings of one frame.", limits=(1, 100_000))
_ITERATIVE = (SCHEDULE, MAX_ITERATIONS, WINDOW, WINDOW_ITERATIONS, WINDOW_SCHEDULE)
_ANY_FIELD = (2, 4, 8, 16, 32, 64, 128, 256)


def usual_normalise(q: int, column_weight: float) -> float:
    """A check is too sure by more in a large field, and that adds up over a variable's checks."""
    for_weight, for_field = max(int(column_weight + 0.25) - 3, 0), (q // 32).bit_length()
    return max(12 - for_weight - for_field, 7) / 16


@dataclass(frozen=True)
class DecoderKind:
    """A kind of decoder. Its name and the values of its `options` are its identity in the store.

    Attributes:
        prepare: `module:name` of a function of (code, decoder) that returns a `Prepared`.
        fields: The q that it takes.
        discrete_only: It needs a channel with finitely many outputs.
        last_resort: It is slow, so it runs only after the last read, and an estimate tries it on a sample.
    """

    name: str
    prepare: str
    summary: str
    options: tuple[Option, ...] = ()
    fields: tuple[int, ...] = _ANY_FIELD
    discrete_only: bool = False
    last_resort: bool = False


KINDS = {
    kind.name: kind
    for kind in (
        DecoderKind(
            "sum-product",
            "nbsc._decoding.vectorised:prepare_sum_product",
            summary="Belief propagation in floating point, vectorised.",
            options=(*_ITERATIVE, PRECISION),
        ),
        DecoderKind(
            "min-sum",
            "nbsc._decoding.vectorised:prepare_min_sum",
            summary="Normalised or offset min-sum in fixed point, vectorised.",
            options=(*_ITERATIVE, BITS, STEP, NORMALISE, OFFSET),
            fields=(2, 4, 8, 16),
        ),
        DecoderKind(
            "min-max",
            "nbsc._decoding.vectorised:prepare_min_max",
            summary="Trellis min-max in bytes, vectorised: what chips run for large fields.",
            options=(*_ITERATIVE, BITS, STEP, NORMALISE, OFFSET),
        ),
        DecoderKind(
            "reference",
            "nbsc._decoding.reference:Reference",
            summary="Plain, slow belief propagation.",
            options=_ITERATIVE,
        ),
        DecoderKind(
            "flip",
            "nbsc._decoding.flip:Flipping",
            summary="Bit-sliced symbol flipping: a quick first stage.",
            options=(FLIP_SWEEPS,),
            fields=(2, 4, 8, 16),
            discrete_only=True,
        ),
        DecoderKind(
            "rescue",
            "nbsc._decoding.rescue:Rescue",
            summary="Backtracking on the symbols in doubt: a slow last stage.",
            options=(RESCUE_TRIES,),
            last_resort=True,
        ),
    )
}
ALGORITHM = Option(
    "algorithm",
    str,
    "sum-product",
    help=f"One of {', '.join(KINDS)}, your own as module:name, or a chain such as flip,sum-product,rescue.",
    flag="--decoder",
    metavar="NAME[,NAME...]",
    shape=str | list[str],
)
READ_REPLICA = Option(
    "read_replica",
    int,
    None,
    help="Decode this replica alone, from 0, and the whole word only if that fails. Only its errors count.",
    limits=(0, None),
    metavar="K",
)
STAGE_OPTIONS = distinct(kind.options for kind in KINDS.values())
OPTIONS = (ALGORITHM, *STAGE_OPTIONS, READ_REPLICA)
