"""From a formula to a cover: an item for each variable, and one for each clause."""

import numpy as np

from cnftools.ir import Cover, Formula, Rows
from cnftools.ir.limits import MOST_NAMES, require_at_most
from cnftools.ir.names import fresh_names
from cnftools.translate.reduction import Reduction


def to_cover(formula: Formula) -> Reduction[Formula, Cover]:
    """A cover whose solutions pair off with all the models; a projection plays no part.

    Option 2i-1 makes variable i false and option 2i makes it true. A clause is an item that
    must be covered at least once, by the options that satisfy it.

    >>> list(to_cover(Formula.from_clauses([(1, -2)])).target.options)
    [[0], [0, 2], [1, 2], [1]]
    """
    variables, clauses = formula.variable_count, formula.clauses
    item_count = variables + len(clauses)
    require_at_most(item_count, MOST_NAMES, "items (variables and clauses)")
    both_values = np.arange(2 * variables, dtype=np.int32)
    satisfying = 2 * np.abs(clauses.values) - 1 - (clauses.values < 0)
    options = Rows.grouped(
        np.concatenate([both_values, satisfying]),
        np.concatenate([both_values // 2, clauses.row_numbers + variables]),
        2 * variables,
    )
    # A repeated literal would name its clause twice. Each option starts with its variable.
    items_used = options.values
    options = options.filtered((np.diff(items_used, prepend=-1) != 0) | (items_used < variables))
    upper = np.bincount(options.values, minlength=item_count).clip(1)
    upper[:variables] = 1
    names = formula.names or fresh_names("x", variables)
    items = (*names, *fresh_names("c", len(clauses), set(formula.names or ())))
    cover = Cover(items, options, item_count, np.ones(item_count, np.int32), upper)
    return Reduction(formula, cover, _true_variables)


def _true_variables(found: Rows) -> Rows:
    true_options = found.filtered(found.values % 2 == 0)
    return true_options.with_values(true_options.values // 2)
