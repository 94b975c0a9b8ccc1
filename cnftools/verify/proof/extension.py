"""How the choices of options that obey a part's rules extend to its auxiliary variables."""

from collections import defaultdict
from collections.abc import Callable
from functools import cache
from itertools import product

from cnftools.verify.proof.circuit import Circuit
from cnftools.verify.proof.groups import Clause, Part

# Is given literals over a part's options. It raises if a real cover agrees with them, and
# otherwise returns some of them that no cover agrees with.
RuleOut = Callable[[list[int]], list[int]]


def require_an_extension(part: Part, rule_out: RuleOut) -> None:
    """Returns only if each choice extends or is ruled out. This is refinement by counterexample.

    `choices` holds those that are still in doubt. A choice that extends gives a way to set the
    auxiliary variables, and all choices for which that way works are cleared with it.
    """
    choices, clauses = Circuit(part.option_count), Circuit(part.variable_count, part.clauses)
    choices.obey(part.rules)
    untried = list(product((1, -1), repeat=2)) if part.variable_count > part.option_count else []

    @cache
    def options_satisfy(clause: Clause) -> int:
        return choices.any_of([x for x in clause if abs(x) <= part.option_count])

    while choices.satisfiable():
        choice = choices.model(part.option_count)
        if not clauses.satisfiable(choice):
            choices.require([-literal for literal in rule_out(clauses.core())])
            continue
        auxiliary = set(clauses.model(part.variable_count)[part.option_count :])
        choices.require([-options_satisfy(c) for c in part.clauses if auxiliary.isdisjoint(c)])
        if untried:
            _clear_what_propagation_extends(choices, part, *untried.pop(0))


def _clear_what_propagation_extends(choices: Circuit, part: Part, order: int, sign: int) -> None:
    """Tries a whole strategy: take the auxiliary variables in order, and give each this sign
    only if a clause whose other variables are all set demands it.

    Any strategy is sound to try. These fit chains, counters and Tseitin's definitions, for which
    fixed values would clear one choice at a time.
    """
    demands: dict[int, list[list[int]]] = defaultdict(list)
    for clause in part.clauses:
        auxiliary = [x for x in clause if abs(x) > part.option_count]
        last = max(auxiliary, key=lambda x: order * abs(x), default=0)
        if last * sign > 0 and -last not in clause:
            demands[abs(last)].append([x for x in clause if x != last])
    value = {x: x for x in range(-part.option_count, part.option_count + 1)}
    for variable in range(part.option_count + 1, part.variable_count + 1)[::order]:
        unmet = [-choices.any_of([value[x] for x in others]) for others in demands[variable]]
        value[sign * variable] = choices.any_of(unmet)
        value[-sign * variable] = -value[sign * variable]
    choices.require([-choices.any_of([value[x] for x in clause]) for clause in part.clauses])


def require_one_extension_at_most(part: Part, rule_out: RuleOut, conflicts: int) -> None:
    """Returns only if each choice that extends in two ways is ruled out."""
    shift = part.variable_count - part.option_count

    def twin(literal: int) -> int:
        if abs(literal) <= part.option_count:
            return literal
        return literal + shift if literal > 0 else literal - shift

    pair = Circuit(part.variable_count + shift, part.clauses)
    for clause in part.clauses:
        pair.require(list(map(twin, clause)))
    pair.obey(part.rules)
    auxiliary = range(part.option_count + 1, part.variable_count + 1)
    pair.require([-pair.any_of([-variable, twin(variable)]) for variable in auxiliary])
    while pair.satisfiable(conflicts=conflicts):
        pair.require([-literal for literal in rule_out(pair.model(part.option_count))])
