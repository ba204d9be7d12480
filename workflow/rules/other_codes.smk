# Ways to make a code that go beyond the paper.
rule joint:
    """Search the partition and the powers together, or design a block code."""
    output:
        graph="<work>/joint/{id}.json",
    log:
        "<logs>/joint/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.threads("joint")
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        design=plan.param("joint.design"),
    script:
        "../scripts/joint.py"


rule lift:
    """Choose the powers for a user's protograph."""
    output:
        graph="<work>/lift/{id}.json",
    log:
        "<logs>/lift/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.threads("lift")
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        protograph=plan.param("lift.protograph"),
        options=plan.param("lift.options"),
    script:
        "../scripts/lift.py"


rule match_rate:
    """Puncture and shorten a code."""
    input:
        code=plan.input("match_rate.code"),  # from step 3
    output:
        code="<work>/match_rate/{id}.json",
    log:
        "<logs>/match_rate/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        options=plan.param("match_rate.options"),
    script:
        "../scripts/match_rate.py"


rule select_code:
    """Keep the graph whose census promises the lowest floor."""
    input:
        graphs=plan.input("select_code.graphs"),  # from step 2 or joint
    output:
        graph="<work>/select_code/{id}.json",
    log:
        "<logs>/select_code/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.threads("select_code")
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        q=plan.param("select_code.q"),
    script:
        "../scripts/select_code.py"


rule import_code:
    """Read a user's matrix."""
    input:
        file=plan.input("import_code.file"),  # the copy that the run made at its start
    output:
        code="<work>/import_code/{id}.json",
    log:
        "<logs>/import_code/{id}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    params:
        hints=plan.param("import_code.hints"),
    script:
        "../scripts/import_code.py"


rule remove_patterns:
    """Change weights to remove the error patterns that carry the floor at one point."""
    input:
        code=plan.input("remove_patterns.code"),
    output:
        code="<work>/remove_patterns/{id}.json",
    log:
        "<logs>/remove_patterns/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.threads("remove_patterns")
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        channel=plan.param("remove_patterns.channel"),
        decoder=plan.param("remove_patterns.decoder"),
        options=plan.param("remove_patterns.options"),
        store=STORE,
    script:
        "../scripts/remove_patterns.py"


rule choose_best:
    """Keep the code with the lowest estimate."""
    input:
        codes=plan.input("choose_best.codes"),
        estimates=plan.input("choose_best.estimates"),  # from estimate
    output:
        code="<work>/choose_best/{id}.json",
        screening="<work>/choose_best/{id}.screening.json",
    log:
        "<logs>/choose_best/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    threads: plan.threads("choose_best")
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        channel=plan.param("choose_best.channel"),
        decoder=plan.param("choose_best.decoder"),
        options=plan.param("choose_best.options"),
        store=STORE,
    script:
        "../scripts/choose_best.py"
