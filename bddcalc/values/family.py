"""Families of sets: a ZDD and a scope."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from bddcalc.kernel import rules
from bddcalc.kernel.queries.members import each_set
from bddcalc.kernel.scope import Scope, union_of
from bddcalc.kernel.store import Diagram
from bddcalc.values import logic
from bddcalc.values.deferred import deriving
from bddcalc.values.deferred.operations import FILTER, JOIN, SAME, Operation
from bddcalc.values.deferred.value import Deferred
from bddcalc.values.errors import CalcError
from bddcalc.values.function import NO_VARIABLES, Function, Variable, as_function, constant
from bddcalc.values.sets import VariableSet, from_python_set
from bddcalc.values.solvable import DiagramValue
from bddcalc.values.value import a_kind
from bddcalc.values.workspace import Workspace


class Family(DiagramValue):
    __slots__ = ()
    kind = "family"
    __hash__ = DiagramValue.__hash__

    def apply(self, operator: int, other: Family) -> Family:
        """Combine by one of the operators in `kernel.rules` that gives 0 at (0, 0)."""
        return deriving.apply(operator, self, other)

    def filtered(self, f: Function, keeps: bool) -> Family:
        """The members that are solutions of `f`, or those that are not."""
        if f.is_deferred or (self.is_deferred and self.operation is not FILTER):  # type: ignore[attr-defined]
            return self.workspace.planner.as_search(self).filtered(f, keeps)
        return deriving.derive(Family, self.workspace, FILTER, (self, f if keeps else (~f).built()), self.scope)

    def to_function(self) -> Function:
        """The function of the scope's variables whose solutions are the members."""
        return Function(self.workspace, self.workspace.store.convert(self.diagram, self.scope_levels()), self.scope)

    def through_function(self, operation: Callable[[Function], Function]) -> Family:
        return from_function(operation(self.to_function()))

    def members(self) -> Iterator[Scope]:
        """The members, in the dictionary order that the current order of the variables gives."""
        packed = self.diagram.packed()
        variable_at = {level: self.workspace.store.variable_at[level] for level in packed.levels()}
        return (Scope(map(variable_at.__getitem__, levels)) for levels in each_set(packed))

    def _run(self, recursion: rules.OfOneFamily | rules.OfTwoFamilies, other: Family | None = None) -> Family:
        diagram = self.workspace.store.run(recursion, self.diagram, None if other is None else other.diagram)
        return Family(self.workspace, diagram, self.scope if other is None else self.scope | other.scope)

    def join(self, other: Family) -> Family:
        return deriving.derive(Family, self.workspace, JOIN, (self, other), self.scope | other.scope)

    def disjoint_join(self, other: Family) -> Family:
        return self._run("disjoint join", other)

    def meet(self, other: Family) -> Family:
        return self._run("meet", other)

    def delta(self, other: Family) -> Family:
        return self._run("delta", other)

    def quotient(self, other: Family) -> Family:
        """The empty family puts no condition on the quotient, which is then every subset of the scope."""
        if other.diagram.constant is False:
            return powerset(self.workspace, self.scope | other.scope)
        return self._run("quotient", other)

    def remainder(self, other: Family) -> Family:
        return self - other.join(self.quotient(other))

    def nonsubsets(self, other: Family) -> Family:
        return self._run("nonsubsets", other)

    def nonsupersets(self, other: Family) -> Family:
        return self._run("nonsupersets", other)

    def maximal(self) -> Family:
        return self._run("maximal")

    def minimal(self) -> Family:
        return self._run("minimal")

    def hitting(self) -> Family:
        return self._run("hitting")

    def closure(self) -> Family:
        return self._run("closure")

    def subsets(self) -> Family:
        return self.meet(powerset(self.workspace, self.scope))

    def supersets(self) -> Family:
        return self.join(powerset(self.workspace, self.scope))

    def largest(self) -> Family:
        return self._extreme_members(largest=True)

    def smallest(self) -> Family:
        return self._extreme_members(largest=False)

    def _extreme_members(self, largest: bool) -> Family:
        return Family(self.workspace, self.workspace.store.extreme_members(self.diagram, largest), self.scope)

    def substitute(self, changes: Mapping[int, Function]) -> Family:
        """Rename variables, or fix them and take them out: 1 keeps the members that have one, 0 those that lack it."""
        if not all(isinstance(value, Variable) or value.constant is not None for value in changes.values()):
            hint = "for other replacements, go through the function: family(function(F)[a := g])"
            raise CalcError("in a family, a variable can be replaced only by a variable, 0 or 1", hint)
        renamed = {old: new.number for old, new in changes.items() if isinstance(new, Variable) and old in self.scope}
        kept = self.scope - Scope(changes)
        scope = kept | Scope(renamed.values())
        if len(scope) != len(kept) + len(renamed):
            hint = "rename to variables outside its scope, or exchange two: F[a := b, b := a]"
            raise CalcError("this would make one variable of two in the family's scope", hint)
        fixed = {old: new for old, new in changes.items() if new.constant is not None}
        function = Family(self.workspace, self.diagram, self.scope | Scope(fixed)).to_function()
        return from_function(logic.substitute(function, {**fixed, **{old: changes[old] for old in renamed}}), scope)

    def _operand(self, other: object) -> Family | None:
        """The other side of an operator as a family; None if it has nothing to do with families."""
        return as_family(self.workspace, other) if isinstance(other, Family | VariableSet | Function) else None

    def _operate(self, operator: int, other: object) -> Any:
        family = self._operand(other)
        return NotImplemented if family is None else self.apply(operator, family)

    def _filter_or_operate(self, operator: int, other: object) -> Any:
        if self.workspace.ranges and isinstance(other, Function):
            self.workspace.ranges.refuse(other.scope, "a family")
        if isinstance(other, Function) or (isinstance(other, int) and other in (0, 1)):
            return self.filtered(as_function(self.workspace, other), operator == rules.AND)
        return self._operate(operator, other)

    def __and__(self, other: object) -> Family:
        return self._filter_or_operate(rules.AND, other)

    def __sub__(self, other: object) -> Family:
        return self._filter_or_operate(rules.BUT_NOT, other)

    def __rsub__(self, other: object) -> Family:
        return self._operate(rules.NOT_BUT, other)

    def __or__(self, other: object) -> Family:
        return self._operate(rules.OR, other)

    def __xor__(self, other: object) -> Family:
        return self._operate(rules.XOR, other)

    __rand__, __rxor__ = __and__, __xor__
    __ror__ = __add__ = __radd__ = __or__

    def __mul__(self, other: object) -> Family:
        family = self._operand(other)
        return NotImplemented if family is None else self.join(family)

    def __truediv__(self, other: object) -> Family:
        family = self._operand(other)
        return NotImplemented if family is None else self.quotient(family)

    def __mod__(self, other: object) -> Family:
        family = self._operand(other)
        return NotImplemented if family is None else self.remainder(family)

    __rmul__, __floordiv__ = __mul__, __truediv__

    def __pow__(self, exponent: object) -> Family:
        """The unions of so many members. One join at a time is far quicker than squaring (answer 239)."""
        if not isinstance(exponent, int) or exponent < 0:
            raise CalcError("the power of a family needs a whole number, 0 or more")
        power = Family(self.workspace, self.workspace.store.constant(True, rules.ZDD), self.scope)
        for _ in range(exponent):
            previous, power = power, power.join(self)
            if power == previous:
                break
        return power

    def __invert__(self) -> Family:
        return powerset(self.workspace, self.scope).apply(rules.BUT_NOT, self)

    def __eq__(self, other: object) -> bool:
        """Whether the two have the same members, whatever their scopes."""
        if isinstance(other, Family):
            return self.workspace.store.equal(self.diagram, other.diagram)
        if isinstance(other, VariableSet) and not other.members:
            return self.is_empty()
        return NotImplemented

    def __le__(self, other: object) -> bool:
        family = self._operand(other)
        return NotImplemented if family is None else self.workspace.store.implies(self.diagram, family.diagram)

    def __ge__(self, other: object) -> bool:
        family = self._operand(other)
        return NotImplemented if family is None else family <= self

    def __lt__(self, other: object) -> bool:
        family = self._operand(other)
        return NotImplemented if family is None else self != family and self <= family

    def __gt__(self, other: object) -> bool:
        family = self._operand(other)
        return NotImplemented if family is None else family < self

    def __bool__(self) -> bool:
        return not self.is_empty()

    def __len__(self) -> int:
        return self.count()

    def __iter__(self) -> Iterator[VariableSet]:
        return (VariableSet(self.workspace, member) for member in self.members())

    def __contains__(self, member: object) -> bool:
        member = from_python_set(self.workspace, member)
        if not isinstance(member, VariableSet):
            hint = "put the variables in braces, as in `{a} in F`" if isinstance(member, Variable | list) else None
            hint = "`<=` asks for a subfamily" if isinstance(member, Family) else hint
            raise CalcError(f"the members of a family are sets, but this is {a_kind(member)}", hint)
        return self._has_solution(member)


class FamilySearch(Operation):
    """An operation that searches for a family. So it can take in filters, and answer questions without the diagram."""

    def filtered(self, family: DeferredFamily, f: Function) -> Family:
        raise NotImplementedError

    def answer(self, family: DeferredFamily, question: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        raise NotImplementedError

    def extreme_members(self, family: DeferredFamily, largest: bool) -> Family | None:
        """None if the diagram must serve."""
        raise NotImplementedError

    def combined(self, operator: int, other: FamilySearch) -> FamilySearch | None:
        """One search for what an operator makes of the two families, if there is one."""
        return None


class DeferredFamily(Deferred, Family):
    __slots__ = ()

    def _search(self) -> FamilySearch | None:
        return self.operation if self.is_deferred and isinstance(self.operation, FamilySearch) else None

    def filtered(self, f: Function, keeps: bool) -> Family:
        search = self._search()
        return super().filtered(f, keeps) if search is None else search.filtered(self, f if keeps else ~f)

    def apply(self, operator: int, other: Family) -> Family:
        search, second = self._search(), other._search() if isinstance(other, DeferredFamily) else None
        if search is None or second is None or (both := search.combined(operator, second)) is None:
            return super().apply(operator, other)
        return DeferredFamily(self.workspace, both, self.inputs, self.scope | other.scope)

    def with_scope(self, scope: Scope) -> Any:
        if self._search() is None or scope == self.scope:
            return super().with_scope(scope)
        return DeferredFamily(self.workspace, self.operation, self.inputs, scope)

    def answer(self, question: Callable[..., Any], *arguments: Any) -> Any:
        search = self._search()
        return NotImplemented if search is None else search.answer(self, question, arguments)

    def _extreme_members(self, largest: bool) -> Family:
        search = self._search()
        found = None if search is None else search.extreme_members(self, largest)
        return super()._extreme_members(largest) if found is None else found

    def settle(self, diagram: Diagram) -> None:
        super().settle(diagram)
        self.operation = SAME  # a search may hold other diagrams, which would weigh on reordering


Family.deferred_kind = DeferredFamily


def _levels_of(workspace: Workspace, variables: Iterable[int]) -> list[int]:
    return sorted(map(workspace.store.level_of.__getitem__, variables))


def from_sets(workspace: Workspace, sets: Iterable[VariableSet | Scope]) -> Family:
    """The family with these members, whose scope is the variables that they mention."""
    members = [member.members if isinstance(member, VariableSet) else member for member in sets]
    if workspace.ranges:
        workspace.ranges.refuse(union_of(members), "a family")
    diagram = workspace.store.from_sets(_levels_of(workspace, member) for member in members)
    return Family(workspace, diagram, union_of(members))


def from_function(f: Function, scope: Scope | None = None) -> Family:
    """The solutions of `f` over its own scope, or over `scope` with all other variables false."""
    scope = f.scope if scope is None else scope
    store, diagram = f.workspace.store, f.diagram
    if outside := {level: False for level in diagram.packed().levels() if store.variable_at[level] not in scope}:
        diagram = store.restrict(diagram, outside)
    return Family(f.workspace, store.convert(diagram, _levels_of(f.workspace, scope)), scope)


def powerset(workspace: Workspace, scope: Scope) -> Family:
    return from_function(constant(workspace, True), scope)


def choose(workspace: Workspace, scope: Scope, size: int) -> Family:
    """The subsets of the scope that have so many elements."""
    return Family(workspace, workspace.store.combinations(_levels_of(workspace, scope), size), scope)


def combine(workspace: Workspace, operator: int, families: Sequence[Family]) -> Family:
    """The union or the intersection of one or more families, in a good order of combination."""
    diagram = workspace.store.combine(operator, [family.diagram for family in families])
    return Family(workspace, diagram, union_of(family.scope for family in families))


def as_family(workspace: Workspace, value: object) -> Family:
    """A family from anything that serves as one: `{}` does."""
    if isinstance(value, Family):
        return value
    if isinstance(value, VariableSet) and not value.members:
        return Family(workspace, workspace.store.constant(False, rules.ZDD), NO_VARIABLES)
    hint = None
    if isinstance(value, VariableSet | Variable):
        hint = "a family with one member has two pairs of braces, as in {{a}}"
    elif isinstance(value, Function):
        hint = "`family(f)` is the family of a function's solutions, and `function(F)` goes the other way"
    raise CalcError(f"expected a family, but this is {a_kind(value)}", hint)
