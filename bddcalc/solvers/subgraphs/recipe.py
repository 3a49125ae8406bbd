"""What a deferred family keeps in place of a diagram: its kind and its filters."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from bddcalc.kernel import rules
from bddcalc.kernel.scope import Scope
from bddcalc.solvers.subgraphs.conditions import Bound, Conditions
from bddcalc.solvers.subgraphs.diagrams import Watch, building
from bddcalc.solvers.subgraphs.kinds import Kind, ListedKind
from bddcalc.solvers.turns import Method, Work, finish, for_a_while, race
from bddcalc.values.deferred.operations import Operand
from bddcalc.values.family import DeferredFamily, Family, FamilySearch
from bddcalc.values.function import Function

if TYPE_CHECKING:
    from bddcalc.kernel.store import Diagram, Store
    from bddcalc.solvers.subgraphs.filters import Late

# What a new family may cost, as in `turns`, before it is put off; that much is then wasted. Benchmark: graphs.
AT_ONCE = 2e6
PATIENTLY = 2e9  # for a user who watches the cost of each statement, or whose order depends on what is built
# The turns of the diagram for each turn of a kind's own method, by how often that is needed. Benchmark: paths.
SHARE_BESIDE_ONE_COUNT = 1 / 16
SHARE_PER_MEMBER = 1 / 8
# A plain build along a narrow frontier is hard to beat, while its cost is modest. Benchmark: graphs.
FAVOURITE_SHARE = 32
MODEST_COST = 2.5e9
LISTINGS = {"first_solutions", "draw_samples"}
ONE_COUNT = {"solution_count", "is_empty", "gf", "_of_linear", "moments", "weighted_sum", "extreme_size"}


class Recipe(FamilySearch):
    """The `late` filters are those that no search can use. They are applied to the diagram."""

    def __init__(self, kind: Kind, conditions: Conditions, late: Sequence[Late] = ()) -> None:
        self.kind, self.conditions, self.late = kind, conditions, late

    def filtered(self, family: DeferredFamily, f: Function) -> Family:
        from bddcalc.solvers.subgraphs.filters import with_filter

        conditions, late = with_filter(self.conditions, f, self.kind.position_of)
        recipe = Recipe(self.kind, conditions, [*self.late, *late])
        return DeferredFamily(family.workspace, recipe, family.inputs, family.scope)

    def combined(self, operator: int, other: FamilySearch) -> FamilySearch | None:
        from bddcalc.solvers.subgraphs.cases import combined

        if not isinstance(other, Recipe) or not self.kind.is_same(other.kind):
            return None
        left, right = self._all_conditions(), other._all_conditions()
        both = left and right and combined(operator, left, right)
        return None if both is None else Recipe(self.kind, both)

    def build(self, store: Store, operands: Sequence[Operand]) -> Diagram:
        return finish(self.building())

    def building(self, watch: Watch | None = None) -> Work[Diagram]:
        store = self.kind.workspace.store
        diagram = store.adopt((yield from building(self.kind, self.conditions, watch)))
        if self.late:
            from bddcalc.solvers.subgraphs.cases import each_test

            for test in each_test(store, self.late):
                diagram = store.apply(rules.AND, diagram, test)
        return diagram

    def answer(self, family: DeferredFamily, question: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        return self._ask(family, question.__name__, arguments)

    def extreme_members(self, family: DeferredFamily, largest: bool) -> Family | None:
        if (size := self._ask(family, "extreme_size", (largest,))) is NotImplemented:
            return None
        bound = Bound(dict.fromkeys(range(len(self.kind.variables)), 1), *((size, None) if largest else (None, size)))
        recipe = Recipe(self.kind, self.conditions.also((), (), bound), self.late)
        return DeferredFamily(family.workspace, recipe, family.inputs, family.scope)

    def _ask(self, family: DeferredFamily, question: str, arguments: tuple[Any, ...]) -> Any:
        store = self.kind.workspace.store
        was_sifting, store.autosift = store.autosift, False  # the methods hold levels
        try:
            return self._race(family, question, arguments)
        finally:
            store.autosift = was_sifting

    def _race(self, family: DeferredFamily, question: str, arguments: tuple[Any, ...]) -> Any:
        """Counting against building. NotImplemented if the diagram must serve, which the family may have now."""
        from bddcalc.solvers.subgraphs.answers import Answers

        if family.findings is None and (conditions := self._all_conditions()):
            family.findings = Answers(self.kind, conditions, family.scope)
        if not (by_counting := getattr(family.findings, question, None)):
            return NotImplemented

        def by_diagram(method: Method[Any]) -> Work[Any]:
            def watch(cost: float) -> None:
                is_outdone = question in ONE_COUNT and 2 * self.kind.own_forecast < cost
                method.share = share if is_outdone else max(share, FAVOURITE_SHARE * min(1, MODEST_COST / cost))

            family.settle((yield from self.building(watch)))
            return NotImplemented

        share = 1.0
        if self.kind.favours_own_method and question in ONE_COUNT:
            share = SHARE_BESIDE_ONE_COUNT
        elif self.kind.favours_own_method and question in LISTINGS:
            share = SHARE_PER_MEMBER * max(1, arguments[0])
        return finish(race([Method(lambda _: by_counting(*arguments)), Method(by_diagram, share)]))

    def _all_conditions(self) -> Conditions | None:
        """With the late filters too, if they come to a few cases."""
        if not self.late:
            return self.conditions
        from bddcalc.solvers.subgraphs.cases import with_cases

        return with_cases(self.conditions, self.kind.workspace.store, self.late, self.kind.position_of)


def family_of(kind: Kind) -> Family:
    """All the members, built at once if that is cheap."""
    workspace, scope, recipe = kind.workspace, Scope(kind.variables), Recipe(kind, Conditions())
    budget = PATIENTLY if workspace.settings.timer or workspace.store.autosift else AT_ONCE
    diagram = finish(for_a_while(recipe.building(), budget))
    return DeferredFamily(workspace, recipe, (), scope) if diagram is None else Family(workspace, diagram, scope)


def listed(family: Family) -> DeferredFamily:
    """The same family, ready for filters that are not built."""
    return DeferredFamily(family.workspace, Recipe(ListedKind(family), Conditions()), (family,), family.scope)
