"""Boolean functions: a BDD and a scope."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from bddcalc.kernel import rules
from bddcalc.kernel.scope import Scope, union_of
from bddcalc.values.errors import CalcError
from bddcalc.values.solvable import DiagramValue
from bddcalc.values.value import a_kind

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace

NO_VARIABLES = Scope()


class Function(DiagramValue):
    __slots__ = ()
    kind = "function"

    @property
    def constant(self) -> bool | None:
        return self.diagram.constant

    def apply(self, operator: int, other: Function) -> Function:
        """Combine by one of the operators in `kernel.rules`."""
        diagram = self.workspace.store.apply(operator, self.diagram, other.diagram)
        return Function(self.workspace, diagram, self.scope.union(other.scope))

    def _operate(self, operator: int, other: object) -> Any:
        if isinstance(other, Function):
            return self.apply(operator, other)
        return self.apply(operator, constant(self.workspace, bool(other))) if other in (0, 1) else NotImplemented

    def __and__(self, other: object) -> Function:
        return self._operate(rules.AND, other)

    def __or__(self, other: object) -> Function:
        return self._operate(rules.OR, other)

    def __xor__(self, other: object) -> Function:
        return self._operate(rules.XOR, other)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def __invert__(self) -> Function:
        return Function(self.workspace, self.workspace.store.negate(self.diagram), self.scope)

    def __eq__(self, other: object) -> bool:
        """Whether the two are the same function, whatever their scopes."""
        if isinstance(other, Function):
            return self.workspace.store.equal(self.diagram, other.diagram)
        return self.constant == other if isinstance(other, int) else NotImplemented


class Variable(Function):
    """A function that is one declared variable."""

    __slots__ = ("number",)

    def __init__(self, workspace: Workspace, number: int) -> None:
        super().__init__(workspace, workspace.store.literal(number), Scope((number,)))
        self.number = number

    def __hash__(self) -> int:
        return self.number


def constant(workspace: Workspace, value: bool) -> Function:
    return Function(workspace, workspace.store.constant(value), NO_VARIABLES)


def as_function(workspace: Workspace, value: object) -> Function:
    """A function from anything that serves as one: 0, 1, true and false do."""
    if isinstance(value, Function):
        return value
    if isinstance(value, int) and value in (0, 1):
        return constant(workspace, bool(value))
    raise CalcError(f"expected a function, but this is {a_kind(value)}")


def combine(workspace: Workspace, operator: int, operands: Iterable[object]) -> Function:
    """AND, OR or XOR of any number of functions, in a good order of combination."""
    functions = [as_function(workspace, operand) for operand in operands]
    if not functions:
        return constant(workspace, operator == rules.AND)
    diagram = workspace.store.combine(operator, [function.diagram for function in functions])
    return Function(workspace, diagram, union_of(function.scope for function in functions))
