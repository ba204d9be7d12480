rule label:
    """Step 3: give every edge a random weight."""
    input:
        graph=plan.input("label.graph"),  # from step 2, or any code
    output:
        code="<work>/label/{id}.json",
    log:
        "<logs>/label/{id}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    params:
        seed=plan.param("label.seed"),
        q=plan.param("label.q"),
        polynomial=plan.param("label.polynomial"),
        circulant_weights=plan.param("label.circulant_weights"),
    script:
        "../scripts/label.py"
