"""Values that have solutions: functions, families, cover problems and latin squares.

Event `counted` (Algorithm C): diagram, counts (each node's c_k, over the scope from its level down), total, and the
levels of the scope.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn, TypeVar, cast

from bddcalc.kernel import rules
from bddcalc.kernel.packed import Packed
from bddcalc.kernel.runtime import events, limits
from bddcalc.values.errors import CalcError
from bddcalc.values.roots import Rooted
from bddcalc.values.value import Value, a_kind

if TYPE_CHECKING:
    from random import Random

    from bddcalc.kernel.scope import Scope
    from bddcalc.kernel.store import Diagram
    from bddcalc.values.quantities.forms import Quantity
    from bddcalc.values.quantities.polynomial import Polynomial
    from bddcalc.values.sets import VariableSet
    from bddcalc.values.value import Number
    from bddcalc.values.workspace import Workspace

Question = TypeVar("Question", bound=Callable[..., Any])


def question(on_diagram: Question) -> Question:
    """Mark a query whose first argument is a function or a family. A deferred one may answer without its diagram.

    It is asked about the declared values of range variables alone.
    """

    @wraps(on_diagram)
    def ask(value: Any, *arguments: Any) -> Any:
        if value.workspace.ranges is not None and on_diagram.__name__ != "_has_solution":
            value = value.workspace.ranges.guarded(value)
        if value.is_deferred and not events.listening():
            answer = value.answer(on_diagram, *arguments)
            if answer is not NotImplemented:
                return answer
        return on_diagram(value, *arguments)

    return cast(Question, ask)


class Solvable(Value):
    """Every verb can work on `as_diagram()`. A search problem is a `Problem`, which has quicker ways for some."""

    __slots__ = ()

    def as_diagram(self) -> DiagramValue:
        raise NotImplementedError

    def present(self, solution: VariableSet) -> VariableSet:
        """A solution of `as_diagram()` in the form that users should see, such as a completed square."""
        return solution

    def count(self, **options: Any) -> int:
        for name in options:
            self.reject_option(name)
        return self.as_diagram().solution_count()

    def reject_option(self, name: str) -> NoReturn:
        raise CalcError(f"`{name}=` does not apply to {a_kind(self)}")


class Problem(Solvable):
    """A value whose solutions are found by search."""

    __slots__ = ()

    workspace: Workspace

    def sample(self, length: int, generator: Random) -> list[Any] | None:
        """Uniform solutions, as `present` would give them. None leaves that to the diagram, here and below."""
        return None

    def top(self, objective: Quantity, length: int) -> list[tuple[Number, VariableSet]] | None:
        """What `objectives.top` would give."""
        return None

    def gf(self) -> Polynomial | None:
        return None

    def solutions(self, limit: int | None, **options: Any) -> list[Any]:
        """The first solutions in the order of the search, each as `present` would give it."""
        raise NotImplementedError


class DiagramValue(Rooted, Solvable):
    """A function or a family: an immutable diagram, and the variables that it is about."""

    __slots__ = ("description", "diagram", "guarded", "scope", "workspace")

    guarded: Any  # unset, unless `values.ranges` has had to do with it

    # See `values.deferred`.
    is_deferred = False
    is_described: ClassVar[bool] = False
    built_kind: ClassVar[Any]
    deferred_kind: ClassVar[Any]

    def __init__(self, workspace: Workspace, diagram: Diagram, scope: Scope, description: Any = None) -> None:
        self.workspace = workspace
        self.diagram = diagram
        self.scope = scope
        self.description = description

    def __init_subclass__(cls) -> None:
        if "kind" in vars(cls):
            cls.built_kind = cls

    def built(self) -> DiagramValue:
        """This value, once it has its diagram."""
        _ = self.diagram
        return self

    def with_diagram(self, diagram: Diagram, scope: Scope) -> Any:
        return self.built_kind(self.workspace, diagram, scope)

    def as_operand(self) -> Diagram | int:
        return self.diagram

    def as_diagram(self) -> DiagramValue:
        return self

    def scope_levels(self) -> list[int]:
        """The levels of the scope's variables, top first."""
        return sorted(map(self.workspace.store.level_of.__getitem__, self.scope))

    def widened(self, variables: Scope | None) -> DiagramValue:
        """The same, about these variables too. They are free in a function, and absent from a family's members."""
        return self if variables is None else self.with_scope(self.scope.union(variables))

    def with_scope(self, scope: Scope) -> DiagramValue:
        return self.built_kind(self.workspace, self.diagram, scope, self.description)

    def free_count(self, packed: Packed) -> int:
        """How many variables of the scope have no node and may take either value."""
        return len(self.scope) - (packed.run_count - 1) if packed.rule == rules.BDD else 0

    @question
    def is_empty(self) -> bool:
        """Whether there is no solution."""
        return self.diagram.constant is False

    @question
    def solution_count(self) -> int:
        from bddcalc.kernel.queries.fold import Fold

        packed = self.diagram.packed()
        if not events.listening():
            return Fold(packed).count() << self.free_count(packed)
        fold = Fold(packed, keep=True)
        total = fold.count() << self.free_count(packed)
        places = {level: place for place, level in enumerate(reversed(self.scope_levels()))}
        counts = [0, 1]
        for rank, (level, width) in enumerate(zip(packed.levels()[::-1], packed.widths()[::-1], strict=True)):
            free_below = places[level] - rank if packed.rule == rules.BDD else 0
            for node in range(len(counts), len(counts) + width):
                limits.spend(64)
                counts.append(fold.value(node) << free_below)
        events.emit("counted", diagram=packed, counts=counts, total=total, levels=self.scope_levels())
        return total

    @question
    def _has_solution(self, solution: VariableSet) -> bool:
        from bddcalc.kernel.queries.walks import is_solution

        return is_solution(self.diagram.packed(), set(map(self.workspace.store.level_of.__getitem__, solution.members)))
