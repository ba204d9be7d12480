# From code parameters to the UBER figure, in the six steps of the paper
# "High Performance Non-Binary Spatially-Coupled Codes for Flash Memories":
#
#   step                                   rule           function
#   1  partition with optimal overlap      overlap        nbsc.optimal_overlap
#   2  optimise the circulant powers       cpo            nbsc.optimise_powers
#   3  give the edges random weights       label          nbsc.label
#   4  find the GASTs that cause errors    error_profile  nbsc.error_profile
#   5  remove them by the WCM framework    remove_gasts   nbsc.remove_gasts
#   6  measure the error rate, and draw    simulate,      nbsc.simulate,
#                                          estimate,      nbsc.estimate,
#                                          uber           nbsc.plot_error_rates
#
# `open_plan` turns the config into a list of every job (nbsc/_workflow/steps.py). A rule looks up its job by the
# wildcard {id}: plan.input("cpo.overlap") is the file that a job of `cpo` reads as `overlap`. An id ends in a hash of
# all that can change the job's result, which is why a job reruns (nbsc/_workflow/keys.py).
#
# To see the jobs behind one result: nbsc run paper codes/code6.json --dag
from nbsc.workflow import open_plan

plan = open_plan(config, workflow)


pathvars:
    work=plan.path("work"),
    logs=plan.path("logs"),


envvars:
    "NBSC_RUNS",  # tells a cluster's jobs that the plan is written


wildcard_constraints:
    id="[^/]+_[0-9a-f]+",


report: "workflow/report/workflow.rst"


rule all:
    default_target: True
    input:
        plan.results,
        "<work>/remove_outdated.done",


include: "workflow/rules/common.smk"
# The paper.
include: "workflow/rules/overlap.smk"
include: "workflow/rules/cpo.smk"
include: "workflow/rules/label.smk"
include: "workflow/rules/error_profile.smk"
include: "workflow/rules/remove_gasts.smk"
include: "workflow/rules/uber.smk"
# Beyond it.
include: "workflow/rules/other_codes.smk"
include: "workflow/rules/search.smk"
include: "workflow/rules/analysis.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/deliver.smk"
