rule error_profile:
    """Error-profile collection."""
    input:
        plan.rule("error_profile").input,
    output:
        "work/error_profile/{key}.json",
    log:
        "logs/error_profile/{key}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("error_profile").threads
    resources:
        **HEAVY,
    params:
        job=plan.rule("error_profile").job,
    message:
        "error_profile: {params.job[about]}"
    script:
        "../scripts/error_profile.py"


rule census:
    """The census of UGASTs and GASTs."""
    input:
        plan.rule("census").input,
    output:
        "work/census/{key}.json",
    log:
        "logs/census/{key}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("census").threads
    resources:
        **HEAVY,
    params:
        job=plan.rule("census").job,
    message:
        "census: {params.job[about]}"
    script:
        "../scripts/census.py"


rule remove_gasts:
    """One round of WCM removal."""
    input:
        plan.rule("remove_gasts").input,
    output:
        "work/remove_gasts/{key}.json",
    log:
        "logs/remove_gasts/{key}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("remove_gasts").threads
    resources:
        **HEAVY,
    params:
        job=plan.rule("remove_gasts").job,
    message:
        "remove_gasts: {params.job[about]}"
    script:
        "../scripts/remove_gasts.py"
