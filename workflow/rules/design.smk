rule overlap:
    """OO solving."""
    input:
        plan.rule("overlap").input,
    output:
        "work/overlap/{key}.json",
    log:
        "logs/overlap/{key}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("overlap").threads
    resources:
        **HEAVY,
    params:
        job=plan.rule("overlap").job,
    message:
        "overlap: {params.job[about]}"
    script:
        "../scripts/overlap.py"


rule design:
    """The CPO, the joint search, or a baseline."""
    input:
        plan.rule("design").input,
    output:
        "work/design/{key}.json",
    log:
        "logs/design/{key}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("design").threads
    resources:
        **HEAVY,
    params:
        job=plan.rule("design").job,
    message:
        "design: {params.job[about]}"
    script:
        "../scripts/design.py"


rule select_code:
    """The best of several candidate graphs."""
    input:
        plan.rule("select_code").input,
    output:
        "work/select_code/{key}.json",
    log:
        "logs/select_code/{key}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("select_code").threads
    resources:
        **HEAVY,
    params:
        job=plan.rule("select_code").job,
    message:
        "select_code: {params.job[about]}"
    script:
        "../scripts/select_code.py"
