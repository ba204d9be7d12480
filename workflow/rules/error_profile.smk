rule error_profile:
    """Step 4: simulate a code, and find the GASTs on which its failures end."""
    input:
        code=plan.input("error_profile.code"),  # from label, or from a round of removal
    output:
        profile="<work>/error_profile/{id}.json",
    log:
        "<logs>/error_profile/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.threads("error_profile")
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        channel=plan.param("error_profile.channel"),
        decoder=plan.param("error_profile.decoder"),
        options=plan.param("error_profile.options"),
        store=STORE,
    script:
        "../scripts/error_profile.py"
