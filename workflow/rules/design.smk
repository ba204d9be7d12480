# OO: the partitions of optimal overlap.
use rule job as overlap with:
    output:
        "work/overlap/{key}.json",


# The circulant power optimiser.
use rule job as cpo with:
    input:
        partitions=made_by("overlap"),
    output:
        "work/cpo/{key}.json",


# Every other method: the baselines, the joint search, block codes.
use rule job as design with:
    input:
        partitions=made_by("overlap"),
    output:
        "work/design/{key}.json",


# The best of several graphs, by census.
use rule job as select_code with:
    input:
        candidates=GRAPH,
    output:
        "work/select_code/{key}.json",


# A user's own matrix.
use rule job as import_code with:
    output:
        "work/import_code/{key}.json",


# Labelling: random weights.
use rule job as label with:
    input:
        graph=GRAPH,
        relabelled=CODE,
    output:
        "work/label/{key}.json",


# What the failures end on.
use rule job as error_profile with:
    input:
        code=CODE,
    output:
        "work/error_profile/{key}.json",


# One round of removal.
use rule job as remove_gasts with:
    input:
        code=CODE,
        profile=made_by("error_profile"),
    output:
        "work/remove_gasts/{key}.json",


# Removal of the error patterns that carry the floor.
use rule job as remove_patterns with:
    input:
        code=CODE,
    output:
        "work/remove_patterns/{key}.json",


# The best of several codes, by estimate.
use rule job as choose_best with:
    input:
        candidates=CODE,
        estimates=made_by("estimate"),
    output:
        "work/choose_best/{key}.json",
