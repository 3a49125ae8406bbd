"""The range variables of a workspace, and how functions of them are kept to their declared values."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import groupby
from math import prod
from typing import TYPE_CHECKING, Any, NamedTuple

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.scope import Scope
from bddcalc.values import logic
from bddcalc.values.arrays import VariableArray, require_few_variables
from bddcalc.values.dictionary import Dictionary
from bddcalc.values.errors import CalcError
from bddcalc.values.function import DeferredFunction, Function, Variable, combine
from bddcalc.values.names import Index, Label, spell_label
from bddcalc.values.quantities.forms import Quantity
from bddcalc.values.ranges.variables import (
    NumericVariable,
    RangeVariable,
    StringVariable,
    Values,
    width_of,
)
from bddcalc.values.sets import VariableSet
from bddcalc.values.value import Record, Value

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace


class BitLabel(NamedTuple):
    """Serves `Workspace.declare` as a label, when a saved file is read."""

    name: str
    indices: Index
    place: int
    values: Values


def is_ranged(value: object) -> bool:
    """Whether this is a range variable, or a quantity of some."""
    if not isinstance(value, Quantity):
        return isinstance(value, RangeVariable)
    return ranges_of(value.workspace).touch(value.scope)


def ranges_of(workspace: Workspace) -> Ranges:
    if workspace.ranges is None:
        workspace.ranges = Ranges(workspace)
    return workspace.ranges


class Ranges:
    """Each bit has its variable's label, and the name leads to the first bit."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.owners: dict[int, RangeVariable] = {}  # by bit
        self.bits = Scope()
        self.loose = Scope()  # the bits of the variables that have unused codes

    def declare(self, label: Label, values: Values) -> RangeVariable:
        """A second declaration must agree with the first."""
        workspace = self.workspace
        limits.spend(1024)
        if (number := workspace.number_of(label)) is not None:
            if number not in self.owners or self.owners[number].values != values:
                raise self._taken(number)
            return self.owners[number]
        width = width_of(values)
        require_few_variables(len(workspace.labels) + width)
        (number,) = workspace.declare_some([label])
        workspace.store.add_variables(width - 1)
        workspace.labels += [label] * (width - 1)
        variable = (StringVariable if isinstance(values[0], str) else NumericVariable)(workspace, number, values)
        for each in variable.numbers:
            self.owners[each] = workspace.variables[each] = variable
        self.bits |= variable.scope
        if variable.has_unused_codes:
            self.loose |= variable.scope
        return variable

    def number_of(self, bit: Any) -> int | None:
        owner = self.owners.get(self.workspace.number_of(Label(*bit[:2])))  # type: ignore[arg-type]
        return owner.number + bit.place if owner is not None and owner.values == bit.values else None

    def _taken(self, number: int) -> CalcError:
        owner = self.owners.get(number)
        nature = "a Boolean variable" if owner is None else f"a variable in {owner.range_text}"
        return CalcError(f"`{spell_label(self.workspace.labels[number])}` is already {nature}", "choose another name")

    def declare_some(self, labels: Sequence[Any]) -> list[int]:
        """As the workspace's, which alone would take a range variable for a Boolean one."""
        numbers: list[int] = []
        for kind, run in groupby(labels, type):
            if kind is BitLabel:
                numbers += [self.declare(Label(*bit[:2]), bit.values).number + bit.place for bit in run]
                continue
            for number in self.workspace.declare_some(list(run)):
                if number in self.owners:
                    raise self._taken(number)
                numbers.append(number)
        return numbers

    def forget_from(self, count: int) -> None:
        gone = Scope([number for number in self.owners if number >= count])
        self.bits, self.loose = self.bits - gone, self.loose - gone
        for number in gone:
            del self.owners[number]

    def bit(self, number: int) -> Variable:
        """The Boolean variable of this number, even if it is a bit."""
        owner = self.owners.get(number)
        return self.workspace.variable(number) if owner is None else owner.bits[number - owner.number]

    def heads(self, numbers: Iterable[int]) -> list[int]:
        """With one number for each variable, where its first bit among these stands."""
        return list(dict.fromkeys([self.owners[each].number if each in self.owners else each for each in numbers]))

    def spread(self, heads: Iterable[int]) -> list[int]:
        return [each for head in heads for each in (self.owners[head].numbers if head in self.owners else (head,))]

    def in_order(self, scope: Iterable[int]) -> list[int]:
        """Reordering may part the bits of a variable. It then stands where its highest does."""
        return self.heads(sorted(scope, key=self.workspace.store.level_of.__getitem__))

    def by_significance(self, scope: Scope) -> list[int]:
        """The variables and bits in the sequence in which they decide which of two solutions is listed first."""
        return self.spread(self.in_order(scope))

    def touch(self, scope: Scope) -> bool:
        return len(scope & self.bits) > 0

    def refuse(self, scope: Scope, user: str, hint: str | None = None) -> None:
        for variable in self.among(scope):
            raise CalcError(f"{user} is for Boolean variables, but {variable.name} has a range of values", hint)

    def among(self, scope: Scope) -> list[RangeVariable]:
        return [self.owners[head] for head in self.heads(scope & self.bits)]

    def case_count(self, scope: Scope) -> int:
        return prod(variable.count for variable in self.among(scope)) << len(scope - self.bits)

    def first_in(self, value: object) -> RangeVariable | None:
        """A range variable that a value, or any part of it, is about."""
        pending, seen = [value], set()
        while pending:
            part = pending.pop()
            if not isinstance(part, Value | list) or id(part) in seen:
                continue
            seen.add(id(part))
            limits.spend(64)
            if isinstance(part, list):
                pending += reversed(part)
            elif isinstance(part, Record | Dictionary):
                pending += [*part.entries, *part.entries.values()]
            else:
                for number in _variables_of(part) & self.bits:
                    return self.owners[number]
        return None

    def used(self, scope: Scope) -> Function:
        """Where all the codes of these variables stand for values."""
        whole = [each for each in self.among(scope & self.loose) if each.scope <= scope]
        return combine(self.workspace, rules.AND, [each.is_used for each in whole])

    def guarded(self, f: Any) -> Any:
        """The same but false at unused codes. It is kept, with all that the planner finds out about it."""
        if (found := getattr(f, "guarded", None)) is None:
            if not isinstance(f, Function) or not f.scope & self.loose:
                return f
            found = f.guarded = as_guarded(_twin(f) & self.used(f.scope))
        return f if found is True else found

    def canonical(self, f: Function) -> Function:
        """The same with each unused code read without its first bit, so that equal functions have one diagram."""
        firsts = {each.number: each.bits[0] & each.is_used for each in self.among(f.scope & self.loose)}
        return logic.substitute(f, firsts) if firsts else f


def as_guarded(f: Function) -> Function:
    """Have questions take a new function as it is."""
    f.guarded = True
    return f


def _twin(f: Any) -> Function:
    """So that a function and its deferred guard do not keep each other alive."""
    if f.is_deferred:
        return DeferredFunction(f.workspace, f.operation, f.inputs, f.scope, f.description)
    return f.with_scope(f.scope)


def _variables_of(value: Value) -> Scope:
    if isinstance(value, VariableArray):
        return Scope(value.numbers.values())
    scope = value.members if isinstance(value, VariableSet) else getattr(value, "scope", None)
    return scope if isinstance(scope, Scope) else Scope()
