"""An experiment's tables, its figures and its page."""
