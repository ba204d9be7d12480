"""Absorbing sets: the test for a GAST, the census, WCMs and removal."""
