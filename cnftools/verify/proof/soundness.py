"""Is every model, cut down to the option variables, a cover?"""

from collections import Counter, defaultdict
from functools import cache

from cnftools.verify.proof.circuit import Circuit
from cnftools.verify.proof.groups import Clause, Group, Part, part_of
from cnftools.verify.proof.pigeonhole import follow_by_counting
from cnftools.verify.proof.rules import Rule


def model_that_is_no_cover(
    rules: list[Rule],
    clauses: list[Clause],
    groups: list[Group],
    variable_count: int,
    methods: Counter[str],
) -> list[int] | None:
    """Such a model, or None if there is none. `methods` tallies how each rule was proved."""
    by_first_option: dict[int, list[Group]] = defaultdict(list)
    for group in groups:
        by_first_option[min(group.options, default=0)].append(group)
    enforces = cache(_enforces)
    proved, unproved = list[Rule](), list[Rule]()
    for rule in rules:
        options, members = sorted(rule.options), frozenset(rule.options)
        inside = (g for option in options for g in by_first_option[option] if g.options <= members)
        own_clauses = (clauses[number] for group in inside for number in group.numbers)
        (proved if enforces(part_of(options, own_clauses, [rule])) else unproved).append(rule)
    methods["from the clauses on their own options"] += len(proved)

    for at_least in True, False:
        goals = [rule for rule in unproved if rule.at_least == at_least]
        if goals and follow_by_counting(goals, proved):
            unproved = [rule for rule in unproved if rule.at_least != at_least]
            methods["by counting"] += len(goals)
    if unproved:
        whole = Circuit(variable_count, clauses)
        # One question for all of them: a broken rule is found even if another is hard to prove.
        if whole.satisfiable([whole.any_of([-whole.holds(rule) for rule in unproved])]):
            return whole.model(variable_count)
        methods["from the whole formula"] += len(unproved)
    return None


def _enforces(part: Part) -> bool:
    circuit = Circuit(part.variable_count, part.clauses)
    return not any(circuit.satisfiable([-circuit.holds(rule)]) for rule in part.rules)
