"""Boolean functions: a BDD and a scope."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.scope import Scope, union_of
from bddcalc.values.errors import CalcError
from bddcalc.values.sets import Element, VariableSet, from_python_set
from bddcalc.values.solvable import DiagramValue
from bddcalc.values.value import Arithmetic, a_kind, kind_of

if TYPE_CHECKING:
    from bddcalc.values.workspace import Workspace

NO_VARIABLES = Scope()
QUANTITY_HINT = "`+` and `*` do arithmetic: write `|` for or and `&` for and, or compare the quantity with a number"
STEPS_PER_OPERAND = 64


class Function(DiagramValue, Arithmetic):
    __slots__ = ()
    kind = "function"

    @property
    def constant(self) -> bool | None:
        return self.diagram.constant

    def apply(self, operator: int, other: Function) -> Function:
        """Combine by one of the operators in `kernel.rules`."""
        workspace = self.workspace
        diagram = workspace.store.apply(operator, self.diagram, other.diagram)
        return Function(workspace, diagram, self.scope.union(other.scope))

    def with_scope(self, scope: Scope) -> Function:
        return Function(self.workspace, self.diagram, scope)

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
        return Function(self.workspace, self.workspace.store.negate(self.diagram), self.scope)

    def __bool__(self) -> bool:
        if (truth := self.constant) is None:
            hint = "Python's `and`, `or`, `not` and `if` need a constant: use `&`, `|`, `~` or a comparison"
            raise CalcError("this function is true in some cases and false in others", hint)
        return truth

    def __eq__(self, other: object) -> bool:
        """Whether the two are the same function, whatever their scopes."""
        if isinstance(other, Function):
            return self.workspace.store.equal(self.diagram, other.diagram)
        return self.constant == other if isinstance(other, int) else NotImplemented

    def __le__(self, other: object) -> bool:
        """Whether this implies the other."""
        operand = self._operand(other)
        return NotImplemented if operand is None else self.workspace.store.implies(self.diagram, operand.diagram)

    def __ge__(self, other: object) -> bool:
        operand = self._operand(other)
        return NotImplemented if operand is None else self.workspace.store.implies(operand.diagram, self.diagram)

    def __lt__(self, other: object) -> bool:
        operand = self._operand(other)
        return NotImplemented if operand is None else self != operand and self <= operand

    def __gt__(self, other: object) -> bool:
        operand = self._operand(other)
        return NotImplemented if operand is None else self != operand and self >= operand

    def __contains__(self, solution: object) -> bool:
        """Whether this is true when the variables of a set are, and all others are false."""
        solution = from_python_set(self.workspace, solution)
        if not isinstance(solution, VariableSet):
            hint = "put the true variables in braces, as in `{a} in f`"
            raise CalcError(f"the solutions of a function are sets, but this is {a_kind(solution)}", hint)
        return self._has_solution(solution)


class Literal(Function):
    """A variable or its negation. Most are only ever handed to a builder, so the diagram is made when first used."""

    __slots__ = ("number",)
    positive = False

    def __init__(self, workspace: Workspace, number: int) -> None:
        self.workspace = workspace
        self.number = number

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

    def __invert__(self) -> Function:
        return self.workspace.variable(self.number)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Literal):
            return self.number == other.number and self.positive == other.positive
        return super().__eq__(other)

    def __hash__(self) -> int:
        return self.number


class Variable(Literal, Element):
    """A function that is one declared variable."""

    __slots__ = ("_negation",)
    positive = True

    def __init__(self, workspace: Workspace, number: int) -> None:
        self.workspace = workspace
        self.number = number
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


def ite(f: Function, g: Function, h: Function) -> Function:
    """`g` where `f` is true, and `h` elsewhere."""
    diagram = f.workspace.store.ite(f.diagram, g.diagram, h.diagram)
    return Function(f.workspace, diagram, f.scope | g.scope | h.scope)


def combine(workspace: Workspace, operator: int, operands: Iterable[object]) -> Function:
    """AND, OR or XOR of any number of functions, in a good order of combination."""
    literals: list[Literal] = []
    functions: list[Function] = []
    for operand in operands:
        if isinstance(operand, Literal):
            literals.append(operand)
        else:
            functions.append(operand if isinstance(operand, Function) else as_function(workspace, operand))
    limits.spend(STEPS_PER_OPERAND * (len(literals) + len(functions)))
    functions += [_combine_literals(workspace, operator, literals)] if len(literals) > 2 else literals
    if len(functions) == 2:
        return functions[0].apply(operator, functions[1])
    if len(functions) < 2:
        return functions[0] if functions else constant(workspace, operator == rules.AND)
    diagram = workspace.store.combine(operator, [function.diagram for function in functions])
    return Function(workspace, diagram, union_of([function.scope for function in functions]))


def _combine_literals(workspace: Workspace, operator: int, literals: Sequence[Literal]) -> Function:
    """A cube, a clause or a parity, with no synthesis."""
    store = workspace.store
    level_of = store.level_of
    scope = Scope([literal.number for literal in literals])
    if operator == rules.XOR:
        odd: set[int] = set()
        for literal in literals:
            odd ^= {level_of[literal.number]}
        negations = sum(not literal.positive for literal in literals)
        terms = [(level, 1, True) for level in sorted(odd)]
        return Function(workspace, store.residue_among(terms, b"\1\0" if negations % 2 else b"\0\1"), scope)
    is_clause = operator == rules.OR
    path = list(dict.fromkeys([(level_of[literal.number], literal.positive != is_clause) for literal in literals]))
    if len(path) > len(scope):  # a variable and its negation
        return Function(workspace, store.constant(is_clause), scope)
    return Function(workspace, store.clause(path) if is_clause else store.cube(path), scope)
