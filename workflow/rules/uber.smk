rule simulate:
    """Step 6: measure one point by Monte Carlo. Its counts go to the store, which no failed job rolls back."""
    input:
        code=plan.input("simulate.code"),  # from the last of its steps
        parts=plan.input("simulate.parts"),  # from simulate_part, for a long point
    output:
        measurement="<work>/simulate/{id}.json",
    log:
        "<logs>/simulate/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.threads("simulate")
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        channel=plan.param("simulate.channel"),
        decoder=plan.param("simulate.decoder"),
        options=plan.param("simulate.options"),
        store=STORE,
    script:
        "../scripts/simulate.py"


rule simulate_part:
    """Put one range of a long point's frames into the store."""
    input:
        code=plan.input("simulate_part.code"),
    output:
        marker=touch("<work>/simulate_part/{id}.done"),
    log:
        "<logs>/simulate_part/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.threads("simulate_part")
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        channel=plan.param("simulate_part.channel"),
        decoder=plan.param("simulate_part.decoder"),
        options=plan.param("simulate_part.options"),
        store=STORE,
    script:
        "../scripts/simulate_part.py"


rule estimate:
    """Step 6, below the reach of Monte Carlo: estimate one point."""
    input:
        code=plan.input("estimate.code"),  # from the last of its steps
        parts=plan.input("estimate.parts"),  # from estimate_part, if its repeats are spread
    output:
        estimate="<work>/estimate/{id}.json",
    log:
        "<logs>/estimate/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.threads("estimate")
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        channel=plan.param("estimate.channel"),
        decoder=plan.param("estimate.decoder"),
        options=plan.param("estimate.options"),
        store=STORE,
    script:
        "../scripts/estimate.py"


rule estimate_part:
    """Put an estimate's pilot, or some of its repeats, into the store."""
    input:
        code=plan.input("estimate_part.code"),
        pilot=plan.input("estimate_part.pilot"),  # from this rule, or none for the pilot itself
    output:
        marker=touch("<work>/estimate_part/{id}.done"),
    log:
        "<logs>/estimate_part/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.threads("estimate_part")
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        channel=plan.param("estimate_part.channel"),
        decoder=plan.param("estimate_part.decoder"),
        options=plan.param("estimate_part.options"),
        repeats=plan.param("estimate_part.repeats"),
        store=STORE,
    script:
        "../scripts/estimate_part.py"


rule uber:
    """The end of step 6: draw UBER against RBER."""
    input:
        points=plan.input("uber.points"),  # uber.csv from table, or none
        tolerances=plan.input("uber.tolerances"),  # from tolerance
        codes=plan.input("uber.codes"),  # codes.csv from table
    output:
        png=report("<work>/uber/{id}.png", **in_report("uber")),
        pdf="<work>/uber/{id}.pdf",
    log:
        "<logs>/uber/{id}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    params:
        look=plan.param("uber.look"),
        labels=plan.param("uber.labels"),
        caption=plan.caption("uber"),
    script:
        "../scripts/uber.py"
