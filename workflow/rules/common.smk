STORE = plan.path("store")  # the counts; no rule declares it, since Snakemake deletes the outputs of a failed job
LIGHT = {"mem_mb": 2000, "runtime": 15}  # for the rules that stay on the submitting machine


def in_report(rule):
    """How `snakemake --report` shows a rule's tables or figures."""
    return {
        "caption": "../report/caption.rst",
        "category": lambda wildcards: plan.delivery_of(rule, wildcards.id).category,
        "labels": lambda wildcards: {"result": plan.delivery_of(rule, wildcards.id).name},
    }


def results_folder(file_in_work):
    return str(Path(file_in_work).parents[1])


def built_result(wildcards):
    return plan.path(plan.deliveries[wildcards.name].built)


def companions(wildcards):
    return [plan.path(name) for name in plan.deliveries[wildcards.name].comes_with]


def plan_file(wildcards):
    """It is newer than any result, so it outdates those that were not current when it was written."""
    path = plan.path("work/plan.json")
    return ancient(path) if wildcards.name in plan.current else path
