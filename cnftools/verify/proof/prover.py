"""The three questions in turn."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cnftools.ir import Cover, Formula
from cnftools.ir.names import counted
from cnftools.verify.proof.completeness import Extensions
from cnftools.verify.proof.groups import groups_of, over_options
from cnftools.verify.proof.rules import rules_of
from cnftools.verify.proof.soundness import model_that_is_no_cover


class Proved(NamedTuple):
    claim: str
    is_last: bool  # with this, the two are equivalent


class Witness(NamedTuple):
    options: list[int]
    lost_to: list[int] | None  # the clauses, from 0, that lose this cover; None for a non-cover


class Pairing(NamedTuple):
    one_to_one: bool | None


Finding = Proved | Witness | Pairing


def findings(cover: Cover, formula: Formula, literal_of: Sequence[int]) -> Iterator[Finding]:
    """Yields each result as soon as it is known. A witness is the last."""
    option_count = len(cover.options)
    rules = rules_of(cover)
    clauses, variable_count, unused = over_options(formula, literal_of)
    groups = groups_of(clauses, option_count)

    methods = Counter[str]()
    model = model_that_is_no_cover(rules, clauses, groups, variable_count, methods)
    if model is not None:
        yield Witness([x for x in model[:option_count] if x > 0], None)
        return
    how = _summary(counted(len(rules), "bound"), methods)
    yield Proved(f"every model is a cover: no model breaks an item ({how})", is_last=False)

    methods, extensions = Counter[str](), Extensions(rules, clauses, option_count)
    lost = extensions.lost_cover(groups, methods)
    if lost is not None:
        own_clauses = [number for number in lost[1] if number < len(formula.clauses)]
        yield Witness([x for x in lost[0] if x > 0], own_clauses)
        return
    how = _summary(f"{counted(len(groups), 'group')} of clauses", methods)
    yield Proved(f"every cover extends to a model ({how})", is_last=True)
    yield Pairing(extensions.are_unique(groups, unused))


def _summary(what: str, methods: Counter[str]) -> str:
    used = [f"{number:,} {method}" for method, number in methods.items() if number]
    return f"{what}: {', '.join(used)}" if used else what
