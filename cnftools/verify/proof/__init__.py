"""Deciding whether a formula encodes a cover, without enumerating either.

Nothing here is shared with the translators: the cover is read afresh from the IR, and has its own
encoding. Each question is first put about a small part of the problem, where a "no" is a proof
for the whole. Only what that leaves open goes to a solver that holds everything.
"""
