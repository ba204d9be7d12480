# The files that people open. They are built under work/, and deliver.smk puts them in place.
rule table:
    """Gather results into a table, as CSV and as LaTeX."""
    input:
        results=plan.input("table.results"),
        facts=plan.input("table.facts"),  # from info
        screenings=plan.input("table.screenings"),  # from choose_best
    output:
        csv=report("<work>/table/{id}.csv", **in_report("table")),
        tex="<work>/table/{id}.tex",
    log:
        "<logs>/table/{id}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    params:
        name=plan.param("table.name"),
        labels=plan.param("table.labels"),
        codes=plan.param("table.codes"),
        candidates=plan.param("table.candidates"),
        sector_bits=plan.param("table.sector_bits"),
        shown=plan.param("table.shown"),
        caption=plan.caption("table"),
    script:
        "../scripts/table.py"


rule plot_code:
    """Draw a code's partition and powers."""
    input:
        code=plan.input("plot_code.code"),
    output:
        png=report("<work>/plot_code/{id}.png", **in_report("plot_code")),
        pdf="<work>/plot_code/{id}.pdf",
    log:
        "<logs>/plot_code/{id}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    params:
        title=plan.param("plot_code.title"),
        caption=plan.caption("plot_code"),
    script:
        "../scripts/plot_code.py"


rule plot_gasts:
    """Draw a code's most harmful GASTs."""
    input:
        code=plan.input("plot_gasts.code"),
        census=plan.input("plot_gasts.census"),  # from census
    output:
        png=report("<work>/plot_gasts/{id}.png", **in_report("plot_gasts")),
        pdf="<work>/plot_gasts/{id}.pdf",
    log:
        "<logs>/plot_gasts/{id}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    params:
        caption=plan.caption("plot_gasts"),
    script:
        "../scripts/plot_gasts.py"


rule plot_search:
    """Draw the candidates of a search."""
    input:
        result=plan.input("plot_search.result"),  # from search_result
    output:
        png=report("<work>/plot_search/{id}.png", **in_report("plot_search")),
        pdf="<work>/plot_search/{id}.pdf",
    log:
        "<logs>/plot_search/{id}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    params:
        caption=plan.caption("plot_search"),
    script:
        "../scripts/plot_search.py"


rule plot_profiles:
    """Draw the error profiles."""
    input:
        table=plan.input("plot_profiles.table"),  # profiles.csv from table
    output:
        png=report("<work>/plot_profiles/{id}.png", **in_report("plot_profiles")),
        pdf="<work>/plot_profiles/{id}.pdf",
    log:
        "<logs>/plot_profiles/{id}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    params:
        codes=plan.param("plot_profiles.codes"),
        caption=plan.caption("plot_profiles"),
    script:
        "../scripts/plot_profiles.py"


rule plot_channel:
    """Draw a Flash channel's levels."""
    output:
        png=report("<work>/plot_channel/{id}.png", **in_report("plot_channel")),
        pdf="<work>/plot_channel/{id}.pdf",
    log:
        "<logs>/plot_channel/{id}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    params:
        channel=plan.param("plot_channel.channel"),
        caption=plan.caption("plot_channel"),
    script:
        "../scripts/plot_channel.py"


rule plot_sweep:
    """Draw one column of a table against another."""
    input:
        table=plan.input("plot_sweep.table"),  # from table
    output:
        png=report("<work>/plot_sweep/{id}.png", **in_report("plot_sweep")),
        pdf="<work>/plot_sweep/{id}.pdf",
    log:
        "<logs>/plot_sweep/{id}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    params:
        sweep=plan.param("plot_sweep.sweep"),
        caption=plan.caption("plot_sweep"),
    script:
        "../scripts/plot_sweep.py"


rule export_alist:
    """Write a code as an alist."""
    input:
        code=plan.input("export_alist.code"),
    output:
        alist="<work>/export_alist/{id}.alist",
    log:
        "<logs>/export_alist/{id}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    script:
        "../scripts/export_alist.py"


rule name_the_best:
    """Note in the file of a code with `best_of` which candidate it is."""
    input:
        code=plan.input("name_the_best.code"),
        screening=plan.input("name_the_best.screening"),  # from choose_best
    output:
        code="<work>/name_the_best/{id}.json",
    log:
        "<logs>/name_the_best/{id}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    params:
        candidates=plan.param("name_the_best.candidates"),
    script:
        "../scripts/name_the_best.py"


rule reproduction:
    """Set each claim of the paper beside what this run measured."""
    input:
        study=plan.input("reproduction.study"),  # from study
        uber=plan.input("reproduction.uber"),
        table1=plan.input("reproduction.table1"),
        codes=plan.input("reproduction.codes"),
        profiles=plan.input("reproduction.profiles"),
        shares=plan.input("reproduction.shares"),
        census=plan.input("reproduction.census"),
    output:
        page="<work>/reproduction/{id}.md",
    log:
        "<logs>/reproduction/{id}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    params:
        config=plan.param("reproduction.config"),
    script:
        "../scripts/reproduction.py"


rule provenance:
    """Record the resolved config, the commit, the versions, the seeds and the checksums."""
    input:
        results=plan.input("provenance.results"),
    output:
        provenance="<work>/provenance/{id}.json",
        config="<work>/provenance/{id}.yaml",
    log:
        "<logs>/provenance/{id}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    params:
        config=plan.param("provenance.config"),
        rules=plan.param("provenance.rules"),
        names=plan.param("provenance.names"),
    script:
        "../scripts/provenance.py"


rule report:
    """Put everything on one page."""
    input:
        results=plan.input("report.results"),
        provenance=plan.input("report.provenance"),
        config=plan.input("report.config"),
    output:
        page="<work>/report/{id}.html",
    log:
        "<logs>/report/{id}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    params:
        names=plan.param("report.names"),
        config=plan.param("report.config"),
    script:
        "../scripts/report.py"
