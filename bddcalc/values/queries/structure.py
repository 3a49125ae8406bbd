"""The shape of diagrams: their sizes and profiles, alone or sharing nodes."""

from collections import Counter
from collections.abc import Sequence

from bddcalc.kernel.packed import Packed
from bddcalc.kernel.queries import census
from bddcalc.kernel.scope import Scope, union_of
from bddcalc.values.arrays import VariableArray
from bddcalc.values.errors import CalcError
from bddcalc.values.quantities.quantity import Quantity, digits_above
from bddcalc.values.sets import VariableSet
from bddcalc.values.solvable import DiagramValue, question


class Variables(VariableSet):
    """A scope or a support: a set that also equals the list of its variables, in declaration order."""

    __slots__ = ()
    __hash__ = VariableSet.__hash__

    def __eq__(self, other: object) -> bool:
        listed = other.as_list() if isinstance(other, VariableArray) else other
        if not isinstance(listed, list):
            return super().__eq__(other)
        return len(listed) == len(self) and all(map(_is_same, self.as_list(), listed))


def _is_same(variable: object, other: object) -> bool:
    """`==` on a range variable gives a function."""
    return variable is other or (isinstance(variable, DiagramValue) and (variable == other) is True)


def _packed_forms(values: Sequence[DiagramValue]) -> list[Packed]:
    if any(value.is_deferred for value in values):
        from bddcalc.values.deferred.building import Build

        Build(values).run()  # together, so that they can share sweeps
    return [diagram.packed() for diagram in {id(value.diagram): value.diagram for value in values}.values()]


def _census(values: Sequence[DiagramValue]) -> tuple[Counter[int], int]:
    """The branch nodes by level, and the number of sinks. Functions and families share only their sinks."""
    diagrams = _packed_forms(values)
    widths: Counter[int] = Counter()
    for rule in {diagram.rule for diagram in diagrams}:
        widths.update(census.shared_widths([diagram for diagram in diagrams if diagram.rule == rule]))
    sinks = {min(diagram.root, 1) for diagram in diagrams}
    if any(diagram.size() == diagram.node_count for diagram in diagrams):
        sinks.add(0)
    return widths, len(sinks)


def shared_levels(values: Sequence[DiagramValue]) -> list[int]:
    """The levels of all their scopes, top first."""
    return values[0].widened(union_of([value.scope for value in values])).scope_levels() if values else []


def size(values: Sequence[DiagramValue]) -> int:
    if len(values) == 1:
        return values[0].diagram.packed().size()
    widths, sinks = _census(values)
    return widths.total() + sinks


def profile(values: Sequence[DiagramValue]) -> list[int]:
    """The nodes on each level of the scope, and then the sinks."""
    widths, sinks = _census(values)
    return [widths[level] for level in shared_levels(values)] + [sinks]


def quasi_profile(values: Sequence[DiagramValue]) -> list[int]:
    """The distinct subtables at each level of the scope, and then the constant ones."""
    if len({value.diagram.rule for value in values}) > 1:
        raise CalcError(
            "a quasi-profile is of functions or of families, not of both", "`function(F)` converts a family"
        )
    return census.quasi_widths(_packed_forms(values), shared_levels(values)) if values else [0]


def support(value: DiagramValue | Quantity) -> Scope:
    """The variables that a function or a quantity depends on, or that occur in some member of a family."""
    if isinstance(value, Quantity):
        if value.is_linear:
            return Scope(value.weights)
        digits = digits_above(value, value.bounds()[0], value.denominator())
        return union_of([support(digit) for digit in digits])
    return _tested_variables(value)


@question
def _tested_variables(value: DiagramValue) -> Scope:
    variable_at = value.workspace.store.variable_at
    return Scope([variable_at[level] for level in value.diagram.packed().levels()])
