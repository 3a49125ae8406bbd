"""A small function as a formula that parses back to it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from bddcalc.render import expression
from bddcalc.render.factoring import input_tables, shortest_formula
from bddcalc.render.variables import list_text, name_of

if TYPE_CHECKING:
    from bddcalc.kernel.packed import Packed
    from bddcalc.values.function import Function

# No benchmark chose these, or those of `factoring`. They trade how often a formula is found for the wait to show it.
MOST_VARIABLES = 20
MOST_NODES = 2048
MOST_TABLE_BITS = 1 << 27  # for the tables of all the nodes together
MOST_COST = 40
MOST_CHARACTERS = 400


def formula_of(f: Function) -> str | None:
    """None if the function has no formula short enough to be worth reading."""
    if (ranges := f.workspace.ranges) and ranges.touch(f.scope):
        if f.diagram.packed().node_count > MOST_NODES:
            return None
        f = ranges.canonical(f)
        tested = ranges.heads(f.workspace.store.variable_at[level] for level in f.diagram.packed().levels())
        if any(head in ranges.owners for head in tested):
            from bddcalc.render.ranges import condition_on

            return condition_on(ranges.owners[tested[0]], f, MOST_CHARACTERS) if len(tested) == 1 else None
    if (truth := f.constant) is not None:
        return "true" if truth else "false"
    workspace, formula = f.workspace, expression_of(f)
    if formula is None:
        return None
    text = formula.text(lambda number: name_of(workspace, number), lambda numbers: list_text(workspace, numbers))
    return text if len(text) <= MOST_CHARACTERS or not formula.operands else None


def expression_of(f: Function) -> expression.Expression | None:
    """A short formula for a function that is not constant, if one turns up."""
    store = f.workspace.store
    packed = f.diagram.packed()
    support_size = packed.run_count - 1
    if support_size > MOST_VARIABLES or packed.node_count > min(MOST_NODES, MOST_TABLE_BITS >> support_size):
        return None
    support = sorted(store.variable_at[level] for level in packed.levels())
    table = _truth_table(packed, [store.level_of[number] for number in support])
    formula = shortest_formula(table, [expression.variable(number) for number in support])
    return None if formula is None or formula.cost() > MOST_COST else formula


def _truth_table(packed: Packed, levels: list[int]) -> int:
    columns = dict(zip(levels, input_tables(len(levels)), strict=True))
    tables = [0, (1 << (1 << len(levels))) - 1]
    for node in range(2, packed.node_count):
        level, lo, hi = packed.node(node)
        tables.append(tables[lo] ^ (tables[lo] ^ tables[hi]) & columns[level])
    return tables[packed.root]
