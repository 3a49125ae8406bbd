"""Boolean functions: a BDD, which may be deferred, and a scope."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import events, limits
from bddcalc.kernel.scope import Scope, union_of
from bddcalc.values.deferred import deriving
from bddcalc.values.deferred.operations import APPLY, COMBINE, ITE, Operation, Substitute
from bddcalc.values.deferred.value import Deferred
from bddcalc.values.errors import CalcError
from bddcalc.values.roots import literal_hash
from bddcalc.values.sets import Element, VariableSet, from_python_set
from bddcalc.values.solvable import DiagramValue
from bddcalc.values.value import Arithmetic, a_kind, kind_of

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace

NO_VARIABLES = Scope()
QUANTITY_HINT = "`+` and `*` do arithmetic: write `|` for or and `&` for and, or compare the quantity with a number"
STEPS_PER_OPERAND = 64
_IS_EMPTY = DiagramValue.is_empty.__wrapped__  # type: ignore[attr-defined]


class Function(DiagramValue, Arithmetic):
    __slots__ = ()
    kind = "function"
    is_described = True
    __hash__ = DiagramValue.__hash__

    @property
    def constant(self) -> bool | None:
        """True or false if it always is. Of a deferred function this is a question, which may take long."""
        if self.is_deferred or (self.workspace.ranges and self.diagram.constant is None and self._has_unused_codes()):
            return True if self._is_always(True) else False if self._is_always(False) else None
        return self.diagram.constant

    @property
    def evident(self) -> bool | None:
        """As `constant` if that costs nothing, and otherwise None."""
        return None if self.is_deferred else self.diagram.constant

    def _has_unused_codes(self) -> bool:
        ranges = self.workspace.ranges
        return ranges is not None and len(self.scope & ranges.loose) > 0

    def apply(self, operator: int, other: Function) -> Function:
        """Combine by one of the operators in `kernel.rules`."""
        return deriving.apply(operator, self, other)

    def with_scope(self, scope: Scope) -> Function:
        return Function(self.workspace, self.diagram, scope, self.description)

    def _is_always(self, truth: bool) -> bool:
        return self._never(rules.XOR, constant(self.workspace, truth)) if truth else self.is_empty()

    def _never(self, operator: int, other: Function) -> bool:
        """Whether XOR or BUT_NOT of the two has no solution. If they get built, it need not be."""
        workspace = self.workspace
        if self is other:
            return True
        if workspace.ranges and (self._has_unused_codes() or other._has_unused_codes()):
            return self.apply(operator, other).is_empty()
        if (self.is_deferred or other.is_deferred) and not events.listening():
            cases = deferred(workspace, APPLY[operator], (self, other), self.scope | other.scope)
            answer = workspace.planner.answer(cases, _IS_EMPTY, (), (self, other))
            if answer is not NotImplemented:
                return answer
        return (workspace.store.equal if operator == rules.XOR else workspace.store.implies)(
            self.diagram, other.diagram
        )

    def _operand(self, other: object) -> Function | None:
        if isinstance(other, Function):
            return other
        return constant(self.workspace, bool(other)) if isinstance(other, int) and other in (0, 1) else None

    def _operate(self, operator: int, other: object) -> Any:
        operand = self._operand(other)
        return NotImplemented if operand is None else self.apply(operator, operand)

    def __and__(self, other: object) -> Function:
        return self.apply(rules.AND, other) if isinstance(other, Function) else self._operate(rules.AND, other)

    def __or__(self, other: object) -> Function:
        return self.apply(rules.OR, other) if isinstance(other, Function) else self._operate(rules.OR, other)

    def __xor__(self, other: object) -> Function:
        return self.apply(rules.XOR, other) if isinstance(other, Function) else self._operate(rules.XOR, other)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def __invert__(self) -> Function:
        return deriving.negate(self)

    def __bool__(self) -> bool:
        if (truth := self.constant) is None:
            hint = "Python's `and`, `or`, `not` and `if` need a constant: use `&`, `|`, `~` or a comparison"
            raise CalcError("this function is true in some cases and false in others", hint)
        return truth

    def __eq__(self, other: object) -> bool:
        """Whether the two are the same function, whatever their scopes."""
        if isinstance(other, Function):
            return self._never(rules.XOR, other)
        return other in (0, 1) and self._is_always(bool(other)) if isinstance(other, int) else NotImplemented

    def __le__(self, other: object) -> bool:
        """Whether this implies the other."""
        operand = self._operand(other)
        return NotImplemented if operand is None else self._never(rules.BUT_NOT, operand)

    def __ge__(self, other: object) -> bool:
        operand = self._operand(other)
        return NotImplemented if operand is None else operand._never(rules.BUT_NOT, self)

    def __lt__(self, other: object) -> bool:
        operand = self._operand(other)
        return NotImplemented if operand is None else self != operand and self <= operand

    def __gt__(self, other: object) -> bool:
        operand = self._operand(other)
        return NotImplemented if operand is None else self != operand and self >= operand

    def __contains__(self, solution: object) -> bool:
        """Whether this is true when the variables of a set are, and all others are false."""
        solution = from_python_set(self.workspace, solution)
        if kind_of(solution) == "solution":
            return solution.satisfies(self)  # type: ignore[attr-defined]
        if not isinstance(solution, VariableSet):
            hint = "put the true variables in braces, as in `{a} in f`"
            raise CalcError(f"the solutions of a function are sets, but this is {a_kind(solution)}", hint)
        if self.workspace.ranges:
            self.workspace.ranges.refuse(self.scope | solution.members, "a set", "`first(f)` gives a solution")
        return self._has_solution(solution)


class DeferredFunction(Deferred, Function):
    __slots__ = ()

    def answer(self, question: Callable[..., Any], *arguments: Any) -> Any:
        if question.__name__ != "_has_solution":
            return self.workspace.planner.answer(self, question, arguments, (self,))
        sinks, variables = [constant(self.workspace, truth) for truth in (False, True)], list(self.scope)
        inputs = [self, *[sinks[variable in arguments[0].members] for variable in variables]]
        point = deferred(self.workspace, Substitute(variables), inputs, NO_VARIABLES)
        fails = self.workspace.planner.answer(point, _IS_EMPTY, (), (self,))
        return fails if fails is NotImplemented else not fails


Function.deferred_kind = DeferredFunction


class Literal(Function):
    """A variable or its negation. Operations take it by its description, so most never need a diagram."""

    __slots__ = ("number",)
    positive = False

    def __init__(self, workspace: Workspace, number: int) -> None:
        self.workspace = workspace
        self.number = number
        self.description = 2 * number + 1

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name == "scope":
                self.scope = Scope((self.number,))
            elif name == "diagram":
                store = self.workspace.store
                diagram = store.literal(self.number)
                self.diagram = diagram if self.positive else store.negate(diagram)
            return object.__getattribute__(self, name)

    @property
    def constant(self) -> None:
        return None

    evident = constant

    def as_operand(self) -> int:
        return self.description

    def __invert__(self) -> Function:
        return self.workspace.variable(self.number)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Literal):
            return self.number == other.number and self.positive == other.positive
        return super().__eq__(other)

    def __hash__(self) -> int:
        return literal_hash(self.number, self.positive)


class Variable(Literal, Element):
    """A function that is one declared variable."""

    __slots__ = ("_negation",)
    positive = True

    def __init__(self, workspace: Workspace, number: int) -> None:
        self.workspace = workspace
        self.number = number
        self.description = 2 * number
        self._negation: Literal | None = None

    def __invert__(self) -> Function:
        if self._negation is None:
            self._negation = Literal(self.workspace, self.number)
        return self._negation


def constant(workspace: Workspace, value: bool) -> Function:
    return Function(workspace, workspace.store.constant(value), NO_VARIABLES)


def as_function(workspace: Workspace, value: object) -> Function:
    """A function from anything that serves as one: 0, 1, true and false do."""
    if isinstance(value, Function):
        return value
    if isinstance(value, int) and value in (0, 1):
        return constant(workspace, bool(value))
    hint = QUANTITY_HINT if kind_of(value) == "quantity" else None
    raise CalcError(f"expected a function, but this is {a_kind(value)}", hint)


def derive(workspace: Workspace, operation: Operation, inputs: Sequence[Function | int], scope: Scope) -> Function:
    """The function that an operation makes of functions and literals: built if that is cheap, and else deferred."""
    return deriving.derive(Function, workspace, operation, inputs, scope)


def deferred(workspace: Workspace, operation: Operation, inputs: Sequence[Function | int], scope: Scope) -> Function:
    """As `derive`, with no attempt to build."""
    description = deriving.Description(operation, tuple(map(deriving.description_of, inputs)))
    return DeferredFunction(workspace, operation, inputs, scope, description)


def scope_of(functions: Sequence[Function]) -> Scope:
    numbers = [function.number for function in functions if isinstance(function, Literal)]
    if len(numbers) == len(functions):
        return Scope(numbers)
    others = [function.scope for function in functions if not isinstance(function, Literal)]
    return union_of([Scope(numbers), *others] if numbers else others)


def ite(f: Function, g: Function, h: Function) -> Function:
    """`g` where `f` is true, and `h` elsewhere."""
    return derive(f.workspace, ITE, (f, g, h), f.scope | g.scope | h.scope)


def combine(workspace: Workspace, operator: int, operands: Iterable[object]) -> Function:
    """AND, OR or XOR of any number of functions, in a good order of combination."""
    functions = [each if isinstance(each, Function) else as_function(workspace, each) for each in operands]
    limits.spend(STEPS_PER_OPERAND * len(functions))
    if len(functions) == 2:
        return functions[0].apply(operator, functions[1])
    if len(functions) < 2:
        return functions[0] if functions else constant(workspace, operator == rules.AND)
    return derive(workspace, COMBINE[operator], functions, scope_of(functions))
