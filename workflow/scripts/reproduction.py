"""Set each claim of the paper beside what this run measured."""

import json
from pathlib import Path

from paper.page import reproduction_page
from snakemake.iocontainers import Snakemake

from nbsc import read_table
from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    study = json.loads(Path(snakemake.input.study).read_text(encoding="utf-8"))
    tables = {name: read_table(path) for name, path in snakemake.input.items() if name != "study"}
    Path(snakemake.output.page).write_text(reproduction_page(snakemake.params.config, study, tables), encoding="utf-8")
