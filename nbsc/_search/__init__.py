"""From a drive's requirement to the best code for it. Start at `search.py`."""
