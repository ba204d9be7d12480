"""An experiment's config: as people type it (typed.py), and with everything worked out (experiment.py)."""
