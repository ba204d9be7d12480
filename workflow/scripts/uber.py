"""Draw UBER against RBER."""

from snakemake.iocontainers import Snakemake

from nbsc import read_result, read_table
from nbsc.workflow import draw_error_rates, job_log

snakemake: Snakemake
with job_log(snakemake.log[0]):
    points = [read_table(path) for path in snakemake.input.points]
    labelled = zip(snakemake.input.tolerances, snakemake.params.labels, strict=True)
    tolerances = [read_result(path).as_dict() | labels for path, labels in labelled]
    codes = read_table(snakemake.input.codes)
    draw_error_rates(points, tolerances, codes, snakemake.output.png, snakemake.output.pdf, **snakemake.params.look)
