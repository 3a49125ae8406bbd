"""One solution: the set of the variables that are true."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from bddcalc.kernel.scope import Scope
from bddcalc.values.value import Value

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace


class Element:
    """What a set holds: a `function.Variable`; or in a scope, a range variable by all its bits."""

    __slots__ = ()
    number: int


class VariableSet(Value):
    __slots__ = ("_variables", "members", "workspace")
    kind = "set"

    def __init__(self, workspace: Workspace, members: Scope) -> None:
        self.workspace = workspace
        self.members = members

    def as_list(self) -> list[Any]:
        if not hasattr(self, "_variables"):
            ranges = self.workspace.ranges
            self._variables = list(map(self.workspace.variable, ranges.heads(self.members) if ranges else self.members))
        return self._variables

    def __contains__(self, value: object) -> bool:
        return isinstance(value, Element) and value.number in self.members

    def __eq__(self, other: object) -> bool:
        if isinstance(other, set | frozenset):
            return len(other) == len(self) and all(each in self for each in other)
        return self.members == other.members if isinstance(other, VariableSet) else NotImplemented

    def __le__(self, other: object) -> bool:
        return self.members <= other.members if isinstance(other, VariableSet) else NotImplemented

    def __lt__(self, other: object) -> bool:
        return len(self) < len(other) and self <= other if isinstance(other, VariableSet) else NotImplemented

    def __or__(self, other: object) -> VariableSet:
        if not isinstance(other, VariableSet):
            return NotImplemented
        return VariableSet(self.workspace, self.members | other.members)

    __add__ = __or__

    def __and__(self, other: object) -> VariableSet:
        if not isinstance(other, VariableSet):
            return NotImplemented
        return VariableSet(self.workspace, self.members & other.members)

    def __sub__(self, other: object) -> VariableSet:
        if not isinstance(other, VariableSet):
            return NotImplemented
        return VariableSet(self.workspace, self.members - other.members)

    def __xor__(self, other: object) -> VariableSet:
        return (self | other) - (self & other) if isinstance(other, VariableSet) else NotImplemented

    def __hash__(self) -> int:
        return hash(frozenset(self.as_list()))

    def __len__(self) -> int:
        return len(self.as_list() if self.workspace.ranges else self.members)


def from_python_set(workspace: Workspace, value: object) -> object:
    """Python's set of variables as a `VariableSet`, and anything else as it is."""
    if isinstance(value, set | frozenset) and all(isinstance(each, Element) for each in value):
        return VariableSet(workspace, scope_of_variables(workspace, value))
    return value


def scope_of_variables(workspace: Workspace, variables: Iterable[Element]) -> Scope:
    numbers = [each.number for each in variables]
    return Scope(workspace.ranges.spread(numbers) if workspace.ranges else numbers)
