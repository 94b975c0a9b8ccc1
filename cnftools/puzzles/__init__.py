"""Puzzle families, their drawings, and the random k-SAT experiment."""
