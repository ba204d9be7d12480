rule remove_gasts:
    """Step 5: change weights to remove GASTs, by the WCM framework. Each round is a job."""
    input:
        code=plan.input("remove_gasts.code"),  # from label, or from the last round
        profile=plan.input("remove_gasts.profile"),  # from error_profile, or none
    output:
        code="<work>/remove_gasts/{id}.json",
    log:
        "<logs>/remove_gasts/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.threads("remove_gasts")
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        options=plan.param("remove_gasts.options"),
    script:
        "../scripts/remove_gasts.py"
