# A Slurm cluster with a shared file system: nbsc run EXPERIMENT --profile slurm
# Add your site's settings on the command line: --default-resources slurm_account=NAME slurm_partition=NAME
executor: slurm
jobs: 200
local-cores: 2
scheduler: greedy
latency-wait: 60
retries: 2 # a job that runs out of time carries on from the store
rerun-incomplete: true
rerun-triggers: [mtime, input]
slurm-status-command: squeue # works without an accounting database
