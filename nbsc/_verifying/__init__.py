"""Checking a folder of results against its own record, and against the installed code."""
