# Snakemake deletes a job's outputs before it starts. So only `deliver` has a result as its output, marked `update`,
# which spares it; and its script looks at what is there before it replaces that.
rule deliver:
    """Copy a result from work/ to its place, unless the file there is the user's."""
    input:
        built=built_result,
        companions=companions,
        plan=plan_file,
    output:
        result=update(plan.path("{name}")),
    log:
        "<logs>/deliver/{name}.log",
    wildcard_constraints:
        name=plan.any_result,
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    params:
        folder=lambda wildcards, input: results_folder(input.plan),
        config_name=plan.config_name,
    script:
        "../scripts/deliver.py"


rule remove_outdated:
    """Delete the results of earlier runs that this one does not make."""
    input:
        results=plan.results,
    output:
        marker=touch("<work>/remove_outdated.done"),
    log:
        "<logs>/remove_outdated/remove_outdated.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    params:
        folder=lambda wildcards, output: results_folder(output.marker),
        names=list(plan.deliveries),
        config_name=plan.config_name,
    script:
        "../scripts/remove_outdated.py"


rule publish:
    """Copy a finished run to the folder `published` beside its own."""
    input:
        results=plan.results,
        finished=rules.remove_outdated.output.marker,
    output:
        marker=temp(touch("<work>/publish.done")),
    log:
        "<logs>/publish/publish.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    params:
        folder=lambda wildcards, output: results_folder(output.marker),
    script:
        "../scripts/publish.py"
