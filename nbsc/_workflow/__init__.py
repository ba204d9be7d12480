"""Running an experiment: its plan (start at steps.py), the delivery of its results, and `nbsc run`."""
