"""Keeps a loop such as `f &= clause` linear when each clause lies far below the top of a long, thin diagram.

Done at once, each step would rebuild everything above the clause. So the clauses gather in groups, as in
`kernel.schedule`, and the last groups join the main diagram only when that is first needed.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

from bddcalc.kernel.scope import Scope
from bddcalc.kernel.store import SHARE, Diagram
from bddcalc.values.family import Family
from bddcalc.values.function import Function
from bddcalc.values.solvable import DiagramValue

# Waiting spares copies of a long diagram, and delays its errors. No benchmark covers these.
FAR_BELOW = 128  # levels
THIN = 64  # nodes for each variable; a wider diagram may be about to explode, which its own statement should report


class _Group(NamedTuple):
    size: int
    diagram: Diagram
    larger: _Group | None


class _Pending(DiagramValue):
    """Its `diagram` is made from its groups on first use."""

    operator: int
    smallest_group: _Group | None = None

    def with_scope(self, scope: Scope) -> Any:
        return (Function if isinstance(self, Function) else Family)(self.workspace, self.diagram, scope)

    def _gather(self, smallest: _Group) -> Diagram:
        """Without autosift, for whoever reads `diagram` may be holding levels."""
        store, (_, diagram, group) = self.workspace.store, smallest
        was_sifting, store.autosift = store.autosift, False
        try:
            while group:
                diagram, group = store.apply(self.operator, group.diagram, diagram), group.larger
        finally:
            store.autosift = was_sifting
        return diagram

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name == "diagram":
                self.diagram, self.smallest_group = self._gather(self.smallest_group), None
            return object.__getattribute__(self, name)


class _PendingFunction(_Pending, Function):
    pass


class _PendingFamily(_Pending, Family):
    pass


def _groups(operator: int, total: DiagramValue, operand: DiagramValue) -> _Group | None:
    if isinstance(total, _Pending) and total.smallest_group and total.operator == operator:
        return total.smallest_group
    extent = total.workspace.store.extent
    (top, size), (operand_top, _) = extent(total.diagram), extent(operand.diagram)
    is_worthwhile = operand_top - top >= FAR_BELOW and size <= THIN * len(total.scope)
    return _Group(size, total.diagram, None) if is_worthwhile else None


def accumulate(operator: int, total: DiagramValue, operand: DiagramValue) -> DiagramValue | None:
    """AND, OR or XOR of two functions or two families; None if there is nothing to gain by putting it off."""
    workspace, store = total.workspace, total.workspace.store
    if store.autosift or (group := _groups(operator, total, operand)) is None:
        return None
    diagram, scope, is_function = operand.diagram, total.scope.union(operand.scope), isinstance(total, Function)
    while group and store.extent(diagram)[1] * SHARE >= group.size:
        diagram, group = store.apply(operator, group.diagram, diagram), group.larger
    if group is None:
        return (Function if is_function else Family)(workspace, diagram, scope)
    result: _Pending = object.__new__(_PendingFunction if is_function else _PendingFamily)
    result.workspace, result.scope, result.operator, result.description = workspace, scope, operator, None
    result.smallest_group = _Group(store.extent(diagram)[1], diagram, group)
    return result
