"""The columns of an experiment's tables. Those of each code's `PARAMETERS` follow them in every table with a code."""

_POINT = "code decoder channel rber wear age scale ebn0 method"
_RATES = "fer fer_low fer_high uber sector_bits ber warning frames frame_errors undetected_errors"
_ESTIMATED = "fer_at_least thin undetected_fer effective_samples"
_LATENCY = "mean_iterations iterations_p50 iterations_p99 iterations_max stage_frames retry_rate mean_reads"
COLUMNS = {
    table: tuple(names.split())
    for table, names in {
        "uber": f"{_POINT} {_RATES} {_ESTIMATED} {_LATENCY} seed stale",
        "tolerance": "code decoder channel rber rber_low rber_high waterfall_rber limited_by confirmed_fer "
        "limit_rber bch_rber capacity_rber bch_t wear age ebn0 scale rber_per_data_bit held_symbols uber sector_bits "
        "method seed warning",
        "threshold": "code channel rber wear age ebn0 scale capacity_rber design_rate ensemble",
        "distance": "code lower upper count complete",
        "screening": "code candidate_for rber fer fer_low fer_high fer_at_least thin effective_samples seed warning",
        "shares": "code decoder channel rber gast share",
        "profiles": "code decoder channel rber gast count frames",
        "census": "code kind class count max_size max_unsatisfied",
        "removal": "code round gast before after removed weakened kept created changes",
        "pattern_removal": "code decoder channel rber changes fer_before fer_after seed warning",
        "codes": "code variables checks q rank rate girth cycles4 cycles6 cycles8 cycles8_chordless",
        "table1": "technique p length cycles6 paper status",
    }.items()
}
PARAMETERS = (
    *("design_method", "objective", "gamma", "kappa", "p", "memory", "length", "tail_biting", "q"),
    *("variables", "rate", "bits", "data_bits", "design_seed", "labelling_seed", "chosen"),
)
