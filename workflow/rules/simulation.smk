rule simulate_part:
    """A range of a deep point's frames. Counts go to the store, which no failed job rolls back."""
    input:
        plan.rule("simulate_part").input,
    output:
        "work/simulate_part/{key}.json",
    log:
        "logs/simulate_part/{key}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("simulate_part").threads
    resources:
        **HEAVY,
    params:
        job=plan.rule("simulate_part").job,
    message:
        "simulate_part: {params.job[about]}"
    script:
        "../scripts/simulate_part.py"


rule simulate:
    """One point by Monte Carlo."""
    input:
        plan.rule("simulate").input,
    output:
        "work/simulate/{key}.json",
    log:
        "logs/simulate/{key}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("simulate").threads
    resources:
        **HEAVY,
    params:
        job=plan.rule("simulate").job,
    message:
        "simulate: {params.job[about]}"
    script:
        "../scripts/simulate.py"


rule list_sets:
    """The sets for a code's floor estimates."""
    input:
        plan.rule("list_sets").input,
    output:
        "work/list_sets/{key}.npz",
    log:
        "logs/list_sets/{key}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("list_sets").threads
    resources:
        **HEAVY,
    params:
        job=plan.rule("list_sets").job,
    message:
        "list_sets: {params.job[about]}"
    script:
        "../scripts/list_sets.py"


rule floor:
    """One point by importance sampling."""
    input:
        plan.rule("floor").input,
    output:
        "work/floor/{key}.json",
    log:
        "logs/floor/{key}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("floor").threads
    resources:
        **HEAVY,
    params:
        job=plan.rule("floor").job,
    message:
        "floor: {params.job[about]}"
    script:
        "../scripts/floor.py"
