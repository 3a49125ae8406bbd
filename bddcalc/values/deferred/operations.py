"""What can be put off. An operation builds its diagram in any store that has the workspace's variables.

An operand is a diagram or a literal. A literal is twice the number of its variable, plus 1 if it is negated.
The conditions on sums are operations too: see `quantities.sums`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.store import Diagram, Store

if TYPE_CHECKING:
    from bddcalc.kernel.packed import Packed
    from bddcalc.kernel.scope import Scope

Operand: TypeAlias = Diagram | int
Quantifier = Literal["exists", "forall", "diff"]

FEW_NODES = 256  # up to which a diagram changes its order a node at a time, rather than by swaps in a store apart


def diagram_of(store: Store, operand: Operand) -> Diagram:
    return store.literal(operand >> 1, operand & 1) if isinstance(operand, int) else operand


def function_count(inputs: Sequence[Any]) -> int:
    """Of those that are not literals."""
    return sum([not isinstance(each, int) and not isinstance(each.description, int) for each in inputs])


class Operation:
    __slots__ = ()

    is_hopeless = False  # whether diagrams have been tried in earnest already, and failed

    def table(self, count: int) -> int | None:
        """For a gate, its truth table on so many functions, as in `kernel.rules`."""
        return None

    def build(self, store: Store, operands: Sequence[Operand]) -> Diagram:
        return self.on_diagrams(store, *[diagram_of(store, operand) for operand in operands])

    def on_diagrams(self, store: Store, *diagrams: Any) -> Diagram:
        raise NotImplementedError

    def moves(self, inputs: Sequence[Any]) -> int:
        """About how many operations of the store this takes."""
        return 1


class Apply(Operation):
    """A binary operator of `kernel.rules`, on two functions or two families."""

    __slots__ = ("operator",)

    def __init__(self, operator: int) -> None:
        self.operator = operator

    def table(self, count: int) -> int:
        return self.operator

    def on_diagrams(self, store: Store, *diagrams: Diagram) -> Diagram:
        return store.apply(self.operator, *diagrams)


class Run(Operation):
    """A recursion of the base whose operands are all diagrams."""

    __slots__ = ("name",)

    def __init__(self, name: rules.Recursion) -> None:
        self.name: rules.Recursion = name

    def on_diagrams(self, store: Store, *diagrams: Any) -> Diagram:
        return store.run(self.name, *diagrams)


class _Same(Operation):
    def on_diagrams(self, store: Store, *diagrams: Diagram) -> Diagram:
        return diagrams[0]


class _Not(Operation):
    def table(self, count: int) -> int:
        return rules.NOT

    def on_diagrams(self, store: Store, *diagrams: Diagram) -> Diagram:
        return store.negate(*diagrams)


class _Ite(Operation):
    def table(self, count: int) -> int:
        return rules.ITE

    def on_diagrams(self, store: Store, *diagrams: Diagram) -> Diagram:
        return store.ite(*diagrams)


class Combine(Operation):
    """AND, OR or XOR of one or more functions."""

    __slots__ = ("operator",)

    def __init__(self, operator: int) -> None:
        self.operator = operator

    def build(self, store: Store, operands: Sequence[Operand]) -> Diagram:
        literals = [operand for operand in operands if isinstance(operand, int)]
        diagrams = [operand for operand in operands if not isinstance(operand, int)]
        if len(literals) > 2:
            diagrams.append(self._of_literals(store, literals))
        else:
            diagrams += [diagram_of(store, literal) for literal in literals]
        return store.combine(self.operator, diagrams)

    def table(self, count: int) -> int | None:
        if count == 3:
            first, second, third = rules.PROJECTIONS
            return rules.compose(self.operator, rules.compose(self.operator, first, second), third)
        return self.operator if count == 2 else None

    def moves(self, inputs: Sequence[Any]) -> int:
        return max(1, function_count(inputs))

    def _of_literals(self, store: Store, literals: list[int]) -> Diagram:
        """A cube, a clause or a parity, with no synthesis."""
        level_of = store.level_of
        if self.operator == rules.XOR:
            odd: set[int] = set()
            for literal in literals:
                odd ^= {level_of[literal >> 1]}
            terms = [(level, 1, True) for level in sorted(odd)]
            return store.residue_among(terms, b"\1\0" if sum(literals) & 1 else b"\0\1")
        is_clause = self.operator == rules.OR
        distinct = set(literals)
        path = {level_of[literal >> 1]: literal & 1 == is_clause for literal in distinct}
        if len(path) < len(distinct):  # a variable and its negation
            return store.constant(is_clause)
        return store.clause(list(path.items())) if is_clause else store.cube(list(path.items()))


class Quantify(Operation):
    """`exists` may have two operands, whose conjunction is then never built."""

    __slots__ = ("name", "variables")

    def __init__(self, name: Quantifier, variables: Scope) -> None:
        self.name: Quantifier = name
        self.variables = variables

    def on_diagrams(self, store: Store, *diagrams: Diagram) -> Diagram:
        if len(diagrams) == 2:
            return store.and_exists(diagrams[0], diagrams[1], self.variables)
        return store.quantify(self.name, diagrams[0], self.variables)


class Substitute(Operation):
    """The operands are a function, and then what replaces each of the variables."""

    __slots__ = ("variables",)

    def __init__(self, variables: Sequence[int]) -> None:
        self.variables = variables

    def build(self, store: Store, operands: Sequence[Operand]) -> Diagram:
        return store.substitute(diagram_of(store, operands[0]), dict(zip(self.variables, operands[1:], strict=True)))


class Table(Operation):
    """A function known only by its BDD. The operands stand for the levels that have nodes, top first."""

    __slots__ = ("packed",)

    def __init__(self, packed: Packed) -> None:
        self.packed = packed

    def build(self, store: Store, operands: Sequence[Operand]) -> Diagram:
        packed = self.packed
        levels = [store.level_of[each >> 1] for each in operands if isinstance(each, int) and not each & 1]
        if len(set(levels)) == len(operands):
            if levels == sorted(levels):
                return store.adopt(packed.relabel(levels) if levels else packed)
            if packed.node_count > FEW_NODES:
                apart = Store()
                places = apart.add_variables(len(levels))
                moving = apart.adopt(packed.relabel(places))
                apart.reorder(sorted(places, key=levels.__getitem__))
                return store.adopt(moving.packed().relabel(sorted(levels)))
        tests = {level: diagram_of(store, each) for level, each in zip(packed.levels(), operands, strict=True)}
        made = [store.constant(False), store.constant(True)]
        for node in range(2, packed.node_count):
            limits.spend(256)
            level, lo, hi = packed.node(node)
            made.append(store.ite(tests[level], made[hi], made[lo]))
        return made[packed.root]


class Given(Operation):
    """A large function known only by its BDD, which stays in the workspace's store. It has no operands."""

    __slots__ = ("diagram", "home")

    def __init__(self, home: Store, diagram: Diagram) -> None:
        self.home, self.diagram = home, diagram


def as_table(store: Store, diagram: Diagram) -> tuple[Table, tuple[int, ...]]:
    """An operation and its operands, which outlast any change of the order."""
    packed, variable_at = diagram.packed(), store.variable_at
    return Table(packed), tuple([2 * variable_at[level] for level in packed.levels()])


APPLY = [Apply(operator) for operator in range(16)]
COMBINE = {operator: Combine(operator) for operator in (rules.AND, rules.OR, rules.XOR)}
FILTER = Apply(rules.AND)  # of a family by a function
SAME, NOT, ITE, JOIN = _Same(), _Not(), _Ite(), Run("join")
