"""The engines.

An engine is a module with two generators, `solutions(problem, settings, watch)` and
`count(problem, settings, watch)`. Both yield None whenever they have been busy for a moment, so
that the caller can keep time, show progress and run a rival. Otherwise the first yields rows of
solutions, and the second yields the count and ends. Closing either stops all that it started.
"""
