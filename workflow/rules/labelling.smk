rule import_code:
    """A user's own matrix."""
    input:
        plan.rule("import_code").input,
    output:
        "work/import_code/{key}.json",
    log:
        "logs/import_code/{key}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("import_code").threads
    resources:
        **LIGHT,
    params:
        job=plan.rule("import_code").job,
    message:
        "import_code: {params.job[about]}"
    script:
        "../scripts/import_code.py"


rule label:
    """Random weights."""
    input:
        plan.rule("label").input,
    output:
        "work/label/{key}.json",
    log:
        "logs/label/{key}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("label").threads
    resources:
        **LIGHT,
    params:
        job=plan.rule("label").job,
    message:
        "label: {params.job[about]}"
    script:
        "../scripts/label.py"


rule info:
    """Rank, girth and cycle counts."""
    input:
        plan.rule("info").input,
    output:
        "work/info/{key}.json",
    log:
        "logs/info/{key}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("info").threads
    resources:
        **LIGHT,
    params:
        job=plan.rule("info").job,
    message:
        "info: {params.job[about]}"
    script:
        "../scripts/info.py"
