"""A function or a family as a node of its diagram: the root's variable, its two branches, and a hash."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar, Self

from bddcalc.kernel import rules
from bddcalc.kernel.scope import Scope
from bddcalc.values.errors import CalcError

if TYPE_CHECKING:
    from bddcalc.kernel.store import Diagram
    from bddcalc.values.function import Variable

_PRIME = 2**61 - 1  # that of `kernel.queries.fingerprint`


def literal_hash(number: int, positive: bool = True) -> int:
    """What `Rooted.__hash__` gives for a variable or its negation, without a diagram."""
    mixed = hash((number,))
    return (mixed if positive else 1 - mixed) % _PRIME


class Rooted:
    __slots__ = ()

    kind: ClassVar[str]
    workspace: Any
    diagram: Any
    scope: Any
    is_deferred: Any

    def with_diagram(self, diagram: Diagram, scope: Scope) -> Self:
        """Another value of this kind."""
        raise NotImplementedError

    def fields(self) -> tuple[str, ...]:
        return "var", "lo", "hi"

    @property
    def var(self) -> Variable:
        """The variable at the root, in the present order."""
        if self.workspace.ranges:
            self.workspace.ranges.refuse(self.scope, "a root with two branches", "f[x := 3] fixes a variable")
        self.workspace.deferred.close_orders(self.scope, self.is_deferred)
        if self.diagram.constant is not None:
            sinks = "true or false" if self.diagram.rule == rules.BDD else "{} or {{}}"
            message = f"this {self.kind} is a sink, {sinks}, which has no variable and no branches"
            raise CalcError(message, "`size(f) == 1` tells a sink")
        return self.workspace.variable(self.workspace.store.variable_at[self._level()])

    @property
    def lo(self) -> Self:
        """The same as `self[self.var := 0]`."""
        return self._branch(False)

    @property
    def hi(self) -> Self:
        """The same as `self[self.var := 1]`."""
        return self._branch(True)

    def _level(self) -> int:
        return self.workspace.store.extent(self.diagram)[0]

    def _branch(self, is_high: bool) -> Self:
        root, store, diagram = Scope([self.var.number]), self.workspace.store, self.diagram
        if diagram.rule == rules.BDD:
            branch = store.restrict(diagram, {self._level(): is_high})
        else:
            branch = store.run("quotient" if is_high else "nonsupersets", diagram, root)
        return self.with_diagram(branch, self.scope - root)

    def __hash__(self) -> int:
        """The same for equal values in any order and scope, and for the 0, 1 or `{}` that a sink equals."""
        from bddcalc.kernel.queries.fingerprint import polynomial_at

        ranges, variable_at = self.workspace.ranges, self.workspace.store.variable_at
        packed = (ranges.canonical(self) if ranges else self).diagram.packed()
        if packed.rule == rules.ZDD and packed.root == 0:
            return hash(frozenset())
        return polynomial_at(packed, [literal_hash(variable_at[level]) for level in packed.levels()])
