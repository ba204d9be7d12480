"""Readers and writers of matrix files."""
