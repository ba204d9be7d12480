# A Slurm cluster with a shared file system: nbsc run EXPERIMENT --profile slurm
# Add your site's settings on the command line: --default-resources slurm_account=NAME slurm_partition=NAME
executor: slurm
jobs: 200
local-cores: 2
scheduler: greedy
latency-wait: 60
retries: 3 # each with twice the time; simulations and estimates carry on from the store
slurm-requeue: true # Slurm itself queues a job again that was preempted or lost its node
rerun-incomplete: true
rerun-triggers: [mtime] # the other triggers would only redo work: all that can change a result is in its file's name
slurm-status-command: squeue # works without an accounting database
