# parameters → OO solving → CPO → labelling → error profiles → WCM removal → simulation → tables and plots
from nbsc._experiment.snakefile import calm_scheduler, load_plan, open_folder

plan, folder = load_plan(workflow)
LIGHT = dict(mem_mb=2000, runtime=15)
HEAVY = dict(mem_mb=plan.resources["mem_mb"], runtime=plan.resources["runtime"])


workdir: folder


open_folder(workflow)


onstart:
    calm_scheduler(workflow)


wildcard_constraints:
    key="[0-9a-f]+",


include: "workflow/rules/design.smk"
include: "workflow/rules/labelling.smk"
include: "workflow/rules/removal.smk"
include: "workflow/rules/simulation.smk"
include: "workflow/rules/results.smk"
include: "workflow/rules/reproduction.smk"


rule all:
    default_target: True
    input:
        plan.targets,
    localrule: True
    resources:
        **LIGHT,
