# A range of a deep point's frames. Counts go to the store, which no failed job rolls back.
use rule job as simulate_part with:
    input:
        code=CODE,
    output:
        "work/simulate_part/{key}.json",


# One point by Monte Carlo.
use rule job as simulate with:
    input:
        code=CODE,
        parts=made_by("simulate_part"),
    output:
        "work/simulate/{key}.json",


# An estimate's pilot, or some of its repeats.
use rule job as estimate_part with:
    input:
        code=CODE,
        pilot=made_by("estimate_part"),
    output:
        "work/estimate_part/{key}.json",


# One point by estimate.
use rule job as estimate with:
    input:
        code=CODE,
        parts=made_by("estimate_part"),
    output:
        "work/estimate/{key}.json",


# The highest RBER that meets an UBER.
use rule job as tolerance with:
    input:
        code=CODE,
    output:
        "work/tolerance/{key}.json",


# The paper's claims on design.
use rule job as study with:
    output:
        "work/study/{key}.json",


# Rank and cycles.
use rule job as info with:
    input:
        code=CODE,
    output:
        "work/info/{key}.json",


# Absorbing sets.
use rule job as census with:
    input:
        code=CODE,
    output:
        "work/census/{key}.json",


# Minimum distance.
use rule job as distance with:
    input:
        code=CODE,
    output:
        "work/distance/{key}.json",


# Density evolution.
use rule job as threshold with:
    input:
        code=CODE,
    output:
        "work/threshold/{key}.json",
