"""The columns of an experiment's tables. Those of each code's `PARAMETERS` follow them in every table with a code."""

from typing import NamedTuple


class TableLayout(NamedTuple):
    """A table's `columns` in CSV, and the few that go into LaTeX for a `paper`, with their headings."""

    columns: list[str]
    paper: dict[str, str]


_POINT = "code decoder channel rber wear age scale ebn0 method"
_RATES = "fer fer_low fer_high uber sector_bits ber warning frames frame_errors undetected_errors"
_ESTIMATED = "fer_at_least thin undetected_fer effective_samples"
_LATENCY = "mean_iterations iterations_p50 iterations_p99 iterations_max stage_frames retry_rate mean_reads alone_fer"
_TOLERANCE = "rber rber_low rber_high waterfall_rber limited_by confirmed_fer limit_rber bch_rber capacity_rber bch_t"
_FOR_VERIFY = "matrix task failed_frames"
NOT_FOR_PEOPLE = _FOR_VERIFY.split()  # a report leaves these columns out


def _layout(columns: str, **paper: str) -> TableLayout:
    return TableLayout(columns.split(), paper)


TABLES = {
    "uber": _layout(
        f"{_POINT} {_RATES} {_ESTIMATED} {_LATENCY} seed stale {_FOR_VERIFY}",
        rber="RBER",
        uber="UBER",
        frame_errors="Errors",
    ),
    "tolerance": _layout(
        f"code decoder channel {_TOLERANCE} wear age ebn0 scale rber_per_data_bit held_symbols uber sector_bits "
        "method seed warning",
        rber="RBER",
        bch_rber="BCH",
        limited_by="Limited by",
    ),
    "tolerance_points": _layout(
        f"code decoder channel rber confirms method {_RATES} {_ESTIMATED} seed matrix", rber="RBER", fer="FER"
    ),
    "threshold": _layout(
        "code channel rber wear age ebn0 scale capacity_rber design_rate ensemble",
        rber="Threshold",
        capacity_rber="Capacity",
    ),
    "distance": _layout("code lower upper count complete", lower="At least", upper="At most", count="Codewords"),
    "screening": _layout(
        "code candidate_for rber fer fer_low fer_high fer_at_least thin effective_samples seed warning",
        rber="RBER",
        fer="FER",
    ),
    "candidates": _layout(
        "search family q rows column_weights p length cut_rows local_rows threshold_rber waterfall_rber floor_fer "
        "floor_fer_after screened_rber fell_at refusal",
        q="$q$",
        waterfall_rber="Waterfall",
        floor_fer="Floor",
        fell_at="Fell at",
    ),
    "shares": _layout("code decoder channel rber gast share", rber="RBER", gast="Failure", share="Share"),
    "profiles": _layout("code decoder channel rber gast count frames", gast="Failure", count="Count", frames="Frames"),
    "census": _layout("code kind class count max_size max_unsatisfied", **{"class": "GAST", "count": "Count"}),
    "removal": _layout(
        "code round gast before after removed weakened kept created changes",
        round="Round",
        gast="GAST",
        before="Before",
        after="After",
    ),
    "pattern_removal": _layout(
        "code decoder channel rber changes fer_before fer_after seed warning",
        changes="Changes",
        fer_before="FER before",
        fer_after="FER after",
    ),
    "codes": _layout(
        "code variables checks q rank rate girth cycles4 cycles6 cycles8 cycles8_chordless",
        bits="Bits",
        rate="Rate",
        cycles6="6-cycles",
        cycles8="8-cycles",
    ),
    "table1": _layout("technique p length cycles6 paper status"),
}
PARAMETERS = (
    *("design_method", "objective", "gamma", "kappa", "p", "memory", "length", "tail_biting", "q"),
    *("variables", "rate", "bits", "data_bits", "design_seed", "labelling_seed", "chosen"),
)
