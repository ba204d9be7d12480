rule study:
    """The paper's claims on design."""
    input:
        plan.rule("study").input,
    output:
        "work/study/{key}.json",
    log:
        "logs/study/{key}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("study").threads
    resources:
        **HEAVY,
    params:
        job=plan.rule("study").job,
    message:
        "study: {params.job[about]}"
    script:
        "../scripts/study.py"


rule reproduction:
    """The paper's claims beside this run's results."""
    input:
        plan.rule("reproduction", "reproduction.md").input,
    output:
        "reproduction.md",
    log:
        "logs/reproduction/reproduction.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("reproduction", "reproduction.md").threads
    resources:
        **LIGHT,
    params:
        job=plan.rule("reproduction", "reproduction.md").job,
    script:
        "../scripts/reproduction.py"


rule publish:
    """Copy a finished run to the folder `published` beside its own."""
    input:
        plan.targets,
    log:
        "logs/publish.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    threads: 1
    resources:
        **LIGHT,
    params:
        job=dict(stage="publish", about="results", params={}, inputs={}, local={}),
    script:
        "../scripts/publish.py"
