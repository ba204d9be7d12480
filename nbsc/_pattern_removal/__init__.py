"""Changing weights to remove the error patterns that carry a floor."""
