"""Experiments: the config, the plan of jobs, and the stages that the workflow calls."""
