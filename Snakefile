# parameters → OO → CPO → labelling → error profile → removal → simulation → tables and plots
#
# The config is turned into a static plan. Each job is named by a {key}, a hash of its parameters, its inputs and its
# source. `made_by("a", "b")` stands for the files of rules a and b that the plan gives to a job.
from nbsc._experiment.snakefile import Experiment

experiment = Experiment(workflow)
made_by, shown_in = experiment.made_by, experiment.shown_in
GRAPH = made_by("cpo", "design", "select_code")
CODE = made_by("label", "remove_gasts", "remove_patterns", "import_code", "choose_best")


workdir: experiment.folder


experiment.open_folder()


onstart:
    experiment.start()


wildcard_constraints:
    key="[0-9a-f]+",
    name="[^/]+",


localrules:
    all,
    import_code,
    label,
    info,
    export_code,
    export_alist,
    table,
    figure,
    reproduction,
    provenance,
    report,
    publish,


rule all:
    default_target: True
    input:
        experiment.results,


include: "workflow/rules/shared.smk"
include: "workflow/rules/design.smk"
include: "workflow/rules/measurement.smk"
include: "workflow/rules/results.smk"
