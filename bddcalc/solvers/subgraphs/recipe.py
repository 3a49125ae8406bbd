"""What a deferred family keeps in place of a diagram: its kind and its filters."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from bddcalc.kernel import rules
from bddcalc.kernel.scope import Scope
from bddcalc.solvers.subgraphs.conditions import Conditions
from bddcalc.solvers.subgraphs.diagrams import building
from bddcalc.solvers.subgraphs.kinds import Kind, ListedKind
from bddcalc.solvers.turns import Method, Work, finish, for_a_while
from bddcalc.values.deferred.operations import Operand
from bddcalc.values.family import DeferredFamily, Family, FamilySearch
from bddcalc.values.function import Function

if TYPE_CHECKING:
    from bddcalc.kernel.store import Diagram, Store
    from bddcalc.solvers.subgraphs.filters import Late

# What a new family may cost, as in `turns`, before it is put off; that much is then wasted. Benchmark: graphs.
AT_ONCE = 2e6
PATIENTLY = 2e9  # for a user who watches the cost of each statement, or whose order depends on what is built


class Recipe(FamilySearch):
    """The `late` filters are those that no search can use. They are applied to the diagram."""

    def __init__(self, kind: Kind, conditions: Conditions, late: Sequence[Late] = ()) -> None:
        self.kind, self.conditions, self.late = kind, conditions, late

    def filtered(self, family: DeferredFamily, f: Function) -> Family:
        from bddcalc.solvers.subgraphs.filters import with_filter

        conditions, late = with_filter(self.conditions, f, self.kind.position_of)
        recipe = Recipe(self.kind, conditions, [*self.late, *late])
        return DeferredFamily(family.workspace, recipe, family.inputs, family.scope)

    def build(self, store: Store, operands: Sequence[Operand]) -> Diagram:
        return finish(self.building())

    def building(self, method: Method[Any] | None = None) -> Work[Diagram]:
        store = self.kind.workspace.store
        diagram = store.adopt((yield from building(self.kind, self.conditions, method)))
        for description, holds in self.late:
            from bddcalc.solvers.subgraphs.filters import diagram_of

            test = diagram_of(store, description)
            diagram = store.apply(rules.AND, diagram, test if holds else store.negate(test))
        return diagram

    def answer(self, family: DeferredFamily, question: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        from bddcalc.solvers.subgraphs.answers import answer

        if self.late:
            return NotImplemented
        return answer(family, self.kind, self.conditions, self.building, question.__name__, arguments)


def family_of(kind: Kind) -> Family:
    """All the members, built at once if that is cheap."""
    workspace, scope, recipe = kind.workspace, Scope(kind.variables), Recipe(kind, Conditions())
    budget = PATIENTLY if workspace.settings.timer or workspace.store.autosift else AT_ONCE
    diagram = finish(for_a_while(recipe.building(), budget))
    return DeferredFamily(workspace, recipe, (), scope) if diagram is None else Family(workspace, diagram, scope)


def listed(family: Family) -> DeferredFamily:
    """The same family, ready for filters that are not built."""
    return DeferredFamily(family.workspace, Recipe(ListedKind(family), Conditions()), (family,), family.scope)
