rule stamp:
    """Marks which version of a result is wanted: a new stamp replaces the old, and so outdates the result."""
    output:
        "work/stamps/{result}/{key}",
    log:
        "logs/stamp/{result}/{key}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    threads: 1
    resources:
        **LIGHT,
    message:
        "stamp: {wildcards.result}"
    shell:
        "rm -f work/stamps/{wildcards.result:q}/* && touch {output:q}"


rule export_code:
    """A code under its name."""
    input:
        plan.rule("export_code", "codes/{name}.json").input,
    output:
        "codes/{name}.json",
        "codes/{name}.alist",
    log:
        "logs/export_code/{name}.log",
    wildcard_constraints:
        name="[^/]+",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("export_code", "codes/{name}.json").threads
    resources:
        **LIGHT,
    params:
        job=plan.rule("export_code", "codes/{name}.json").job,
    script:
        "../scripts/export_code.py"


rule table:
    """A CSV table."""
    input:
        plan.rule("table", "{name}.csv").input,
    output:
        "{name}.csv",
    log:
        "logs/table/{name}.log",
    wildcard_constraints:
        name="[^/]+",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("table", "{name}.csv").threads
    resources:
        **LIGHT,
    params:
        job=plan.rule("table", "{name}.csv").job,
    script:
        "../scripts/table.py"


rule figure:
    """A figure."""
    input:
        plan.rule("figure", "{name}.png").input,
    output:
        "{name}.png",
        "{name}.pdf",
    log:
        "logs/figure/{name}.log",
    wildcard_constraints:
        name="[^/]+",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("figure", "{name}.png").threads
    resources:
        **LIGHT,
    params:
        job=plan.rule("figure", "{name}.png").job,
    script:
        "../scripts/figure.py"


rule provenance:
    """The resolved config, versions and seeds."""
    input:
        plan.rule("provenance", "provenance.json").input,
    output:
        "provenance.json",
        "config.yaml",
    log:
        "logs/provenance/provenance.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("provenance", "provenance.json").threads
    resources:
        **LIGHT,
    params:
        job=plan.rule("provenance", "provenance.json").job,
    script:
        "../scripts/provenance.py"


rule report:
    """The report."""
    input:
        plan.rule("report", "report.html").input,
    output:
        "report.html",
    log:
        "logs/report/report.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    threads: plan.rule("report", "report.html").threads
    resources:
        **LIGHT,
    params:
        job=plan.rule("report", "report.html").job,
    script:
        "../scripts/report.py"
