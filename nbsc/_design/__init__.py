"""Partitions, circulant powers and the searches for them."""
