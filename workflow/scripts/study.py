"""Test the paper's claims on design that need no simulation."""

import json
from pathlib import Path

from paper.design_claims import study
from snakemake.iocontainers import Snakemake

from nbsc.workflow import job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    found = study(**snakemake.params.options, jobs=snakemake.threads)
    Path(snakemake.output.study).write_text(json.dumps(found), encoding="utf-8")
