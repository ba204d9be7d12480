# For plain `snakemake`. A job's file is named after all that can change it, so no other trigger is needed.
rerun-triggers: [mtime]
rerun-incomplete: true
scheduler: greedy
