"""A solution in which some variables have a range of values, and what an expression is in a solution."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from bddcalc.kernel.scope import Scope
from bddcalc.values.errors import CalcError
from bddcalc.values.function import Function, Variable
from bddcalc.values.polling import polled
from bddcalc.values.quantities.forms import Quantity, plain_number
from bddcalc.values.ranges.variables import RangeVariable
from bddcalc.values.sets import VariableSet
from bddcalc.values.value import Value, a_kind

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace


class Solution(Value):
    """`members` are the true variables and bits. `scope` has the bits of the variables that it gives a value."""

    __slots__ = ("members", "scope", "workspace")
    kind = "solution"
    is_key = True

    def __init__(self, workspace: Workspace, members: Scope, scope: Scope) -> None:
        self.workspace, self.members, self.scope = workspace, members, scope

    @property
    def entries(self) -> dict[Any, Any]:
        """The range variables with their values, and the true Boolean variables, in the order of declaration."""
        variables = VariableSet(self.workspace, self.members | self.scope).as_list()
        return {each: isinstance(each, Variable) or each.value_at(self.members) for each in variables}

    def keys(self) -> list[Any]:
        """For Python's `dict`."""
        return list(self.entries)

    def item(self, indices: tuple[Any, ...]) -> Any:
        for index in indices:
            if not isinstance(index, Value | list):
                raise CalcError(f"a solution is indexed by variables, but this is {a_kind(index)}", "write solution[x]")
        return value_in(self, indices[0] if len(indices) == 1 else list(indices))

    def satisfies(self, f: Function) -> bool:
        return value_in(self, f)

    def __contains__(self, variable: object) -> bool:
        if not isinstance(variable, Variable):
            raise CalcError("`in` asks a solution whether a Boolean variable is true", "`value(x, solution)` gives any")
        return variable.number in self.members

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Solution):
            return False if isinstance(other, VariableSet) else NotImplemented
        return self.members == other.members and self.scope == other.scope

    def __hash__(self) -> int:
        return hash(self.members)


def presented(solution: VariableSet, scope: Scope) -> Solution | VariableSet:
    """A solution of a function with this scope, as users should see it."""
    ranges = solution.workspace.ranges
    bits = scope & ranges.bits if ranges else None
    return Solution(solution.workspace, solution.members, bits) if bits else solution


def value_in(solution: Solution | VariableSet, x: Any) -> Any:
    """Of a function, a quantity or a variable; or of each item of a list. A constant is itself."""
    if not isinstance(x, Value | list):
        return x
    if not isinstance(x, Function | Quantity | RangeVariable):
        if (items := x if isinstance(x, list) else x.as_list()) is None:
            raise CalcError(f"{a_kind(x)} has no value in a solution", "functions, quantities and variables have")
        return [value_in(solution, item) for item in polled(items)]
    if ranges := solution.workspace.ranges:
        for variable in ranges.among(x.scope - getattr(solution, "scope", Scope())):
            hint = f"`over={variable.name}` in the query makes it part of the solutions"
            raise CalcError(f"this solution gives no value to {variable.name}", hint)
    members = solution.members
    if isinstance(x, RangeVariable):
        return x.value_at(members)
    if isinstance(x, Function):
        return _holds(x, members)
    gains = [weight for number, weight in polled(x.weights.items()) if number in members]
    return plain_number(x.offset + sum(gains) + sum(weight for weight, f in polled(x.terms) if _holds(f, members)))


def _holds(f: Function, members: Scope) -> bool:
    return f.number in members if isinstance(f, Variable) else f._has_solution(VariableSet(f.workspace, members))
