# What else can be found out about a code.
rule info:
    """Count a code's cycles, and find its rank."""
    input:
        code=plan.input("info.code"),
    output:
        facts="<work>/info/{id}.json",
    log:
        "<logs>/info/{id}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    script:
        "../scripts/info.py"


rule census:
    """Count the small UGASTs and GASTs."""
    input:
        code=plan.input("census.code"),
    output:
        census="<work>/census/{id}.json",
    log:
        "<logs>/census/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.threads("census")
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        options=plan.param("census.options"),
    script:
        "../scripts/census.py"


rule distance:
    """Bound the minimum distance."""
    input:
        code=plan.input("distance.code"),
    output:
        distance="<work>/distance/{id}.json",
    log:
        "<logs>/distance/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.threads("distance")
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        options=plan.param("distance.options"),
    script:
        "../scripts/distance.py"


rule threshold:
    """Find the threshold of a code's ensemble."""
    input:
        code=plan.input("threshold.code"),
    output:
        threshold="<work>/threshold/{id}.json",
    log:
        "<logs>/threshold/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.threads("threshold")
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        channel=plan.param("threshold.channel"),
        options=plan.param("threshold.options"),
    script:
        "../scripts/threshold.py"


rule tolerance:
    """Find the highest RBER at which a code meets an UBER."""
    input:
        code=plan.input("tolerance.code"),
    output:
        tolerance="<work>/tolerance/{id}.json",
    log:
        "<logs>/tolerance/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.threads("tolerance")
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        channel=plan.param("tolerance.channel"),
        decoder=plan.param("tolerance.decoder"),
        options=plan.param("tolerance.options"),
        store=STORE,
    script:
        "../scripts/tolerance.py"


rule study:
    """Test the paper's claims on design that need no simulation."""
    output:
        study="<work>/study/{id}.json",
    log:
        "<logs>/study/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.threads("study")
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        options=plan.param("study.options"),
    script:
        "../scripts/study.py"
