"""A code, its decoder and test vectors, for those who build a chip. Start at `export.py`."""
