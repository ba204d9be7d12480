rule profile:
    """Error-profile collection."""
    input:
        plan.rule("profile").input,
    output:
        "work/profile/{key}.json",
    log:
        "logs/profile/{key}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("profile").threads
    resources:
        **HEAVY,
    params:
        job=plan.rule("profile").job,
    message:
        "profile: {params.job[about]}"
    script:
        "../scripts/profile.py"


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
