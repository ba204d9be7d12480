# A code under its name.
use rule job as export_code with:
    input:
        code=shown_in("codes/{name}.json"),
    output:
        "codes/{name}.json",
    log:
        "logs/code-{name}.log",


# The same as an alist, for a code that an alist can hold.
use rule job as export_alist with:
    input:
        code=shown_in("codes/{name}.alist"),
    output:
        "codes/{name}.alist",
    log:
        "logs/alist-{name}.log",


# A table of one kind of measurement.
use rule job as table with:
    input:
        measurements=shown_in("{name}.csv"),
    output:
        "{name}.csv",
        "{name}.tex",
    log:
        "logs/table-{name}.log",


# A plot.
use rule job as figure with:
    input:
        tables_or_code=shown_in("{name}.png"),
    output:
        "{name}.png",
        "{name}.pdf",
    log:
        "logs/figure-{name}.log",


# The paper's claims beside this run's results.
use rule job as reproduction with:
    input:
        tables_and_study=shown_in("reproduction.md"),
    output:
        "reproduction.md",
    log:
        "logs/reproduction.log",


# The resolved config, versions and seeds.
use rule job as provenance with:
    input:
        results=shown_in("provenance.json"),
    output:
        "provenance.json",
        "config.yaml",
    log:
        "logs/provenance.log",


# Everything on one page.
use rule job as report with:
    input:
        results=shown_in("report.html"),
    output:
        "report.html",
    log:
        "logs/report.log",


# A copy of a finished run, under the folder `published` beside its own.
use rule job as publish with:
    input:
        experiment.results,
    output:
        temp("work/published"),
    log:
        "logs/publish.log",
