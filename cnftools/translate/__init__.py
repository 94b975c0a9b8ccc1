"""Reductions between problems."""
