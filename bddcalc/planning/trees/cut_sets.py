"""The minimal solutions of a function, straight from its BDD in whatever order suits that."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import events, limits
from bddcalc.kernel.runtime.events import untraced
from bddcalc.kernel.store import Diagram, Store
from bddcalc.planning.circuits.build import build
from bddcalc.planning.circuits.chain import FALSE, TRUE
from bddcalc.planning.circuits.tree_order import tree_orders
from bddcalc.planning.portfolio.drafting import whole
from bddcalc.planning.portfolio.network import Network, Unavailable
from bddcalc.planning.portfolio.solved import Reordered
from bddcalc.planning.race import Attempt, Entry, Race
from bddcalc.planning.trees.cutoff import likely_members, longest_likely
from bddcalc.planning.trees.shrinking import shrunk
from bddcalc.values.deferred.deriving import description_of
from bddcalc.values.deferred.operations import Operand, Table
from bddcalc.values.family import DeferredFamily, Family, FamilySearch
from bddcalc.values.function import Function
from bddcalc.values.polling import polled
from bddcalc.values.quantities.sums import Count, Verdicts
from bddcalc.values.solvable import question
from bddcalc.values.value import Number
from bddcalc.values.workspace import Workspace

SMALL = 1 << 12  # nodes, up to which it is not worth looking at how a function was written. Benchmark: trees.
SMALL_TABLE = 256


def cut_sets(f: Function, order: int | None, chances: Mapping[int, Number], cutoff: Number) -> Family:
    """Those with at most `order` variables, and with a product of their chances that reaches the cutoff."""
    longest = longest_likely(chances, cutoff) if cutoff else len(f.scope)
    longest = longest if order is None else min(order, longest)
    is_truncated = longest < len(f.scope)
    if is_truncated and (near := _near_zero(f, longest)) is not None:
        store, sets = near[0], near[0].run("minimal solutions", near[1])
    else:
        store, sets = _all_cut_sets(f)
    if is_truncated:
        few = Count(Verdicts(longest + 1, b"", True, False)).build(store, [2 * variable for variable in f.scope])
        sets = store.apply(rules.AND, sets, few)
    if cutoff:
        sets = likely_members(store, sets, chances, cutoff)
    if store is f.workspace.store:
        return Family(f.workspace, sets, f.scope)
    return DeferredFamily(f.workspace, _InDraft(store, sets), (), f.scope)


def _all_cut_sets(f: Function) -> tuple[Store, Diagram]:
    description, twin = f.description, in_some_order(f)  # which may drop the description
    store, diagram, is_monotone = twin.workspace.store, twin.diagram, False
    if diagram.estimate > SMALL and not events.listening() and (written := _network_of(f.workspace, description)):
        store, diagram = shrunk(f.workspace, [], *written, store, diagram)
        is_monotone = _is_coherent(*written)
    return store, store.run("least solutions" if is_monotone else "minimal solutions", diagram)


@question
def in_some_order(f: Function) -> Function:
    """The function itself once it is built, or else its twin in the draft that got there first."""
    return f.built()  # type: ignore[return-value]


def _network_of(workspace: Workspace, description: Any) -> tuple[Network, int] | None:
    if description is None:
        return None
    network = Network(len(workspace.labels))
    try:
        return network, network.signal_for(description)
    except Unavailable:
        return None


def _is_coherent(network: Network, root: int) -> bool:
    """Whether it is plain from how the function was written that no variable can turn it off."""
    rising = {FALSE, TRUE, *map(network.leaf, range(network.leaf_count))}  # signals
    for node in polled(network.needed([root])):
        operator, operands = network.steps[node]
        if operands and _is_rising(operator, len(operands)):
            rising |= {2 * node + flip for flip in (0, 1) if all(each ^ flip in rising for each in operands)}
    return root in rising


def _is_rising(operator: Any, operand_count: int) -> bool:
    if isinstance(operator, Count):
        verdicts = list(map(operator.verdicts.at, range(operand_count + 1)))
        return verdicts == sorted(verdicts)
    if isinstance(operator, Table) and operator.packed.node_count <= SMALL_TABLE:
        apart = Store()
        table = apart.adopt(operator.packed.relabel(apart.add_variables(operand_count)))
        return apart.run("monotone", table).constant is True
    return operator == rules.AND


class _NearZero(Store):
    """Its operators are right only where at most `most` variables are true. That keeps far less."""

    most: int

    def apply(self, operator: int, f: Diagram, g: Diagram) -> Diagram:
        if f.rule == rules.ZDD:
            return super().apply(operator, f, g)
        return self.run("near zero", f, g, 16 * self.most + operator)


def _near_zero(f: Any, most: int) -> tuple[Store, Diagram] | None:
    """A BDD that agrees with a deferred function where at most so many variables are true. Exact builds race too."""
    solved = f.is_deferred and f.findings and f.findings.solved
    if not f.is_deferred or isinstance(solved, Reordered) or events.listening() or most >= rules.MOST_VARIABLES // 8:
        return None
    if (written := _network_of(f.workspace, f.description)) is None or written[0].has_binders:
        return None
    network, root = written
    partly, wholly = partial(build, network, [root]), partial(build, network, [root])

    def start(entry: Entry, is_last: bool) -> Attempt:
        draft = _NearZero() if entry.plan is partly else Store()
        draft.add_variables(network.leaf_count)
        draft.reorder(entry.order())
        if isinstance(draft, _NearZero):
            draft.most = most
        return Attempt(entry.plan, draft)

    orders = [f.workspace.store.variable_at.copy, *tree_orders(network, root).values()]
    race = Race([Entry(order, plan) for plan in (partly, wholly) for order in orders], start)
    with untraced():
        while (winner := race.take_turn()) is None:
            limits.spend(0)
    attempt: Any = winner.attempt
    return attempt.draft, attempt.results[0]


class _InDraft(FamilySearch):
    """A family that is known in another order than the workspace's, where most questions have the same answer."""

    def __init__(self, draft: Store, diagram: Diagram) -> None:
        self.packed, self.order = diagram.packed(), list(draft.variable_at)

    def _draft(self, variable_count: int) -> tuple[Store, Diagram]:
        draft = Store()
        draft.add_variables(max(variable_count, len(self.order)))
        draft.reorder(self.order)
        return draft, draft.adopt(self.packed)

    def build(self, store: Store, operands: Sequence[Operand]) -> Diagram:
        draft, diagram = self._draft(len(store.variable_at))
        draft.reorder(store.variable_at)
        return store.adopt(diagram.packed())

    def filtered(self, family: DeferredFamily, f: Function) -> Family:
        workspace = family.workspace
        if (written := _network_of(workspace, description_of(f))) is None:
            return family.with_diagram(family.diagram, family.scope).filtered(f, True)
        draft, diagram = self._draft(len(workspace.labels))
        with untraced():
            kept = draft.apply(rules.AND, diagram, whole(*written, draft))
        return DeferredFamily(workspace, _InDraft(draft, kept), (), family.scope)

    def answer(self, family: DeferredFamily, question: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        if question.__name__ == "draw_samples" and family.workspace.settings.is_seeded(arguments[1]):
            return NotImplemented
        solved = Reordered(family.workspace, family.scope, *self._draft(len(family.workspace.labels)))
        return solved.answer(question, arguments)
