"""An objective that sums many small functions becomes linear if each of them gets a variable of its own.

That variable goes just below the last one that its function depends on, and is tied to the function's value. The
solutions then correspond one to one, in the same lexicographic order. All this happens in a workspace apart.
"""

from itertools import accumulate
from typing import Any, NamedTuple

from bddcalc.kernel import rules
from bddcalc.kernel.packed import Packed
from bddcalc.kernel.runtime import events
from bddcalc.kernel.scope import Scope
from bddcalc.kernel.store import Diagram
from bddcalc.values.function import Function
from bddcalc.values.logic import function_of
from bddcalc.values.polling import polled
from bddcalc.values.quantities.quantity import Quantity, linear
from bddcalc.values.quantities.sums import SMALL_FUNCTION
from bddcalc.values.sets import VariableSet
from bddcalc.values.workspace import Workspace

PATIENCE = 1 << 26  # steps, for the diagram of a deferred value
WIDEST_FRONTIER = 20  # each variable that the ties must remember may double the diagram


class Linearized(NamedTuple):
    function: Function
    objective: Quantity
    home: Workspace
    originals: dict[int, int]  # the variables at home, by their numbers here

    def restore(self, solution: VariableSet) -> VariableSet:
        kept = [self.originals[variable] for variable in solution.members if variable in self.originals]
        return VariableSet(self.home, Scope(kept))


def linearize(value: Any, objective: Quantity) -> Linearized | None:
    """The same question about a linear objective, if that promises to be cheap. The scope holds the objective's."""
    store = value.workspace.store
    if events.listening() or any(f.is_deferred for _, f in objective.terms):
        return None
    if any(store.extent(f.diagram)[1] > SMALL_FUNCTION for _, f in polled(objective.terms)):
        return None
    terms = [f.diagram.packed() for _, f in polled(objective.terms)]
    levels = value.scope_levels()
    if len(levels) + len(terms) > rules.MOST_VARIABLES or _frontier(terms) > WIDEST_FRONTIER:
        return None
    if value.is_deferred and not value.builds_within(PATIENCE):
        return None
    slots = [(level, -1) for level in levels] + [(term.levels()[-1], index) for index, term in enumerate(terms)]
    numbers = {slot: number for number, slot in enumerate(sorted(slots))}
    ties = [numbers[slot] for slot in slots[len(levels) :]]
    apart = Workspace(value.workspace.planner)
    everything = apart.store.add_variables(len(slots))

    def moved(packed: Packed) -> Diagram:
        return apart.store.adopt(packed.relabel([numbers[level, -1] for level in packed.levels()]))

    conditions = [moved(function_of(value).diagram.packed())]
    for tie, term in polled(zip(ties, terms, strict=True)):
        conditions.append(apart.store.apply(rules.EQUIVALENT, apart.store.literal(tie), moved(term)))
    weights = {numbers[store.level_of[variable], -1]: weight for variable, weight in objective.weights.items()}
    weights.update(zip(ties, [weight for weight, _ in objective.terms], strict=True))
    function = Function(apart, apart.store.combine(rules.AND, conditions), Scope(everything))
    originals = {numbers[level, -1]: store.variable_at[level] for level in levels}
    return Linearized(function, linear(apart, weights, objective.offset), value.workspace, originals)


def _frontier(terms: list[Packed]) -> int:
    """The most variables that lie above some level and share a term with one on or below it."""
    reach: dict[int, int] = {}
    for term in polled(terms):
        levels = term.levels()
        for level in levels:
            reach[level] = max(reach.get(level, level), levels[-1])
    changes = sorted([(level, 1) for level in reach] + [(last, -1) for last in reach.values()])
    return max(accumulate(change for _, change in changes))
