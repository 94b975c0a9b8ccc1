"""Checking solutions and validating reductions."""
