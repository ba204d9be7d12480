"""The kinds of decoder: what each is called, which options it takes, and what prepares it. Imports nothing heavy."""

from dataclasses import dataclass

from nbsc._options import Option, distinct

USUAL_NORMALISE = 0.75  # an offset alone collapses on hard reads; docs/performance.md compares the choices

SCHEDULE = Option("schedule", str, "layered", "The order of the updates.", choices=("layered", "flooding"))
MAX_ITERATIONS = Option("max_iterations", int, 50, "Decoding stops earlier on a codeword.", (1, 10_000))
PRECISION = Option(
    "precision",
    str,
    "mixed",
    "The arithmetic. Mixed starts in single, and decodes a trapped frame anew in double.",
    choices=("mixed", "single", "double"),
)
BITS = Option("bits", int, 5, "Costs run from 0 to 2^bits − 1.", (2, 10))
STEP = Option("step", float, None, "Nats for each unit of cost.", (1e-4, 100), shown="16 / 2^bits")
NORMALISE = Option(
    "normalise",
    float,
    None,
    "Scale what a check sends, in steps of 1/256.",
    (1 / 256, 1),
    shown=f"{USUAL_NORMALISE}, or 1 with an offset",
    metavar="F",
)
OFFSET = Option("offset", int, None, "Units of cost that a check takes off, after scaling.", (0, 1022), shown="0")
WINDOW = Option("window", int, None, "Slide a window of this many check layers over a coupled code.", (1, None))
WINDOW_ITERATIONS = Option("window_iterations", int, 5, "Iterations at each position of a fixed window.", (1, 1000))
WINDOW_SCHEDULE = Option(
    "window_schedule",
    str,
    "adaptive",
    "An adaptive window moves on as soon as it can, or after the most iterations allowed.",
    choices=("adaptive", "fixed"),
)
FLIP_SWEEPS = Option("flip_sweeps", int, 16, "The most sweeps over the symbols.", (1, 1000))
RESCUE_TRIES = Option("rescue_tries", int, 384, "The most further decodings of one frame.", (1, 100_000))
_ITERATIVE = (SCHEDULE, MAX_ITERATIONS, WINDOW, WINDOW_ITERATIONS, WINDOW_SCHEDULE)
_ANY_FIELD = (2, 4, 8, 16, 32, 64, 128, 256)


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
            "Belief propagation in floating point, vectorised.",
            (*_ITERATIVE, PRECISION),
        ),
        DecoderKind(
            "min-sum",
            "nbsc._decoding.vectorised:prepare_min_sum",
            "Normalised or offset min-sum in fixed point, vectorised.",
            (*_ITERATIVE, BITS, STEP, NORMALISE, OFFSET),
            fields=(2, 4, 8, 16),
        ),
        DecoderKind("reference", "nbsc._decoding.reference:Reference", "Plain, slow belief propagation.", _ITERATIVE),
        DecoderKind(
            "flip",
            "nbsc._decoding.flip:Flipping",
            "Bit-sliced symbol flipping: a quick first stage.",
            (FLIP_SWEEPS,),
            fields=(2, 4, 8),
            discrete_only=True,
        ),
        DecoderKind(
            "rescue",
            "nbsc._decoding.rescue:Rescue",
            "Backtracking on the symbols in doubt: a slow last stage.",
            (RESCUE_TRIES,),
            last_resort=True,
        ),
    )
}
ALGORITHM = Option(
    "algorithm",
    str,
    "sum-product",
    f"One of {', '.join(KINDS)}, your own as module:name, or a chain such as flip,sum-product,rescue.",
    flag="--decoder",
    metavar="NAME[,NAME...]",
    shape={"type": ["string", "array"], "items": {"type": "string"}},
)
STAGE_OPTIONS = distinct(kind.options for kind in KINDS.values())
OPTIONS = (ALGORITHM, *STAGE_OPTIONS)
