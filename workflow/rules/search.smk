# The search for the best code: search_choose and search_try take turns, and a ledger carries what is known so far.
rule search_choose:
    """Choose the candidates for the next stage of a search."""
    input:
        ledgers=plan.input("search_choose.ledgers"),  # from the last step: its search_choose, and each search_try
    output:
        ledger="<work>/search_choose/{id}.json",
    log:
        "<logs>/search_choose/{id}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    params:
        channel=plan.param("search_choose.channel"),
        decoder=plan.param("search_choose.decoder"),
        options=plan.param("search_choose.options"),
        step=plan.param("search_choose.step"),
    script:
        "../scripts/search_choose.py"


rule search_try:
    """Take some of them through that stage: thresholds, waterfalls, floors, removal or a check."""
    input:
        ledger=plan.input("search_try.ledger"),  # from search_choose
    output:
        ledger="<work>/search_try/{id}.json",
    log:
        "<logs>/search_try/{id}.log",
    conda:
        "../envs/nbsc.yaml"
    resources:
        mem_mb=plan.mem_mb,
        runtime=plan.runtime,
    params:
        channel=plan.param("search_try.channel"),
        decoder=plan.param("search_try.decoder"),
        options=plan.param("search_try.options"),
        places=plan.param("search_try.places"),
        store=STORE,
    script:
        "../scripts/search_try.py"


rule search_winner:
    """Keep the code of the best candidate."""
    input:
        ledgers=plan.input("search_winner.ledgers"),  # from the last step: its search_choose, and each search_try
    output:
        code="<work>/search_winner/{id}.json",
    log:
        "<logs>/search_winner/{id}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    params:
        channel=plan.param("search_winner.channel"),
        decoder=plan.param("search_winner.decoder"),
        options=plan.param("search_winner.options"),
    script:
        "../scripts/search_winner.py"


rule search_result:
    """Set the last tolerance of the winner beside all candidates."""
    input:
        ledgers=plan.input("search_result.ledgers"),  # from the last step: its search_choose, and each search_try
        tolerance=plan.input("search_result.tolerance"),  # from tolerance
    output:
        result="<work>/search_result/{id}.json",
    log:
        "<logs>/search_result/{id}.log",
    localrule: True
    conda:
        "../envs/nbsc.yaml"
    resources:
        **LIGHT,
    params:
        channel=plan.param("search_result.channel"),
        decoder=plan.param("search_result.decoder"),
        options=plan.param("search_result.options"),
    script:
        "../scripts/search_result.py"
