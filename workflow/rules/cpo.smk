rule cpo:
    """Step 2: choose one partition of optimal overlap, and optimise its circulant powers."""
    input:
        overlap=plan.input("cpo.overlap"),  # from overlap, or none if the config gives the partition
    output:
        graph="<work>/cpo/{id}.json",
    log:
        "<logs>/cpo/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.threads("cpo")
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        design=plan.param("cpo.design"),
    script:
        "../scripts/cpo.py"


rule array_based:
    """In place of step 2: the paper's baselines, and OO alone, with the powers i·j mod p."""
    input:
        overlap=plan.input("array_based.overlap"),  # from overlap, for the method oo
    output:
        graph="<work>/array_based/{id}.json",
    log:
        "<logs>/array_based/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.threads("array_based")
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        design=plan.param("array_based.design"),
    script:
        "../scripts/array_based.py"
