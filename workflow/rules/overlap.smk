rule overlap:
    """Step 1: find the overlap vectors whose protograph has the fewest 6-cycles."""
    output:
        overlap="<work>/overlap/{id}.json",
    log:
        "<logs>/overlap/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.threads("overlap")
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        options=plan.param("overlap.options"),
    script:
        "../scripts/overlap.py"
