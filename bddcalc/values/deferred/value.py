"""A function or a family whose diagram is made when something asks for it."""

from __future__ import annotations

from _weakref import ref  # the module `weakref` would slow the start
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import count
from typing import TYPE_CHECKING, Any, Self

from bddcalc.kernel.runtime import limits
from bddcalc.values.deferred.deriving import keep_description
from bddcalc.values.deferred.operations import SAME, Operation
from bddcalc.values.solvable import DiagramValue

if TYPE_CHECKING:
    from bddcalc.kernel.scope import Scope
    from bddcalc.kernel.store import Diagram
    from bddcalc.values.workspace import Workspace

# A long line of operations holds on to all their operands, so now and then it is given a chance to be built. The
# chance costs about what writing the line did. Benchmark: base, edits.
FIRST_CHANCE = 1 << 10  # operations; a large operand counts as several
CHANCE_GROWTH = 4
STEPS_PER_CHANCE = 1 << 23  # for the operation that began the line
STEPS_PER_OPERATION = 1 << 10
STEPS_PER_HELD_NODE = 16
STEPS_BEFORE_REORDERING = 1 << 26

_serials = count(1)


class Deferred(DiagramValue):
    """Reading `diagram` builds it, in the workspace's order. From then on it is a value like any other.

    `operation` makes it of the `inputs`, which are values and literals. `findings` is for whoever answers questions
    about it, to keep what serves the next one.
    """

    __slots__ = ("__weakref__", "backlog", "findings", "inputs", "is_deferred", "operation", "passes", "serial")

    backlog: tuple[int, int, int]  # what its longest line of operations holds, may spend, and must hold for a chance

    def __init__(
        self, workspace: Workspace, operation: Operation, inputs: Sequence[Any], scope: Scope, description: Any = None
    ) -> None:
        self.workspace, self.scope, self.description = workspace, scope, description
        self.operation, self.inputs = operation, inputs
        self.is_deferred, self.serial = True, next(_serials)
        self.findings: Any = None
        self.passes = 0  # how many builds have done without it
        self.backlog = 0, 0, FIRST_CHANCE
        workspace.deferred.add(self)

    @classmethod
    def put_off(
        cls, workspace: Workspace, operation: Operation, inputs: Sequence[Any], scope: Scope, description: Any
    ) -> Self:
        value = cls(workspace, operation, inputs, scope, description)
        longest, nodes = value.backlog, 0
        for each in inputs:
            if isinstance(each, int):
                continue
            if each.is_deferred:
                longest = max(longest, each.backlog)
            elif not isinstance(each.description, int):
                nodes += each.diagram.estimate
        held, steps, chance = longest
        held += 1 + min(nodes >> 10, FIRST_CHANCE // 4)
        steps += STEPS_PER_OPERATION + STEPS_PER_HELD_NODE * nodes
        value.backlog = held, steps, (chance if held < chance else chance * CHANCE_GROWTH)
        if held >= chance:
            value.builds_within(STEPS_PER_CHANCE + steps)
        return value

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name == "diagram":
                from bddcalc.values.deferred.building import Build

                Build([self]).run()
            return object.__getattribute__(self, name)

    def builds_within(self, steps: int) -> bool:
        limits.within(steps, self.built)
        return not self.is_deferred

    def settle(self, diagram: Diagram) -> None:
        self.diagram, self.is_deferred, self.inputs, self.findings = diagram, False, (), None
        if self.description is not None:
            keep_description(self, self.description)

    def with_scope(self, scope: Scope) -> Any:
        if not self.is_deferred:
            return super().with_scope(scope)
        return (
            self if scope == self.scope else self.deferred_kind(self.workspace, SAME, (self,), scope, self.description)
        )

    def answer(self, question: Callable[..., Any], *arguments: Any) -> Any:
        """The answer to a `solvable.question`, if there is a quicker way than by the diagram; else NotImplemented."""
        return NotImplemented


class DeferredValues:
    """Those of a workspace that are still wanted, oldest first."""

    def __init__(self) -> None:
        self._references: list[ref[Deferred]] = []
        self._tidy_at, self._untried = FIRST_CHANCE, 1
        self.open_orders: list[Any] = []  # of files, oldest first: see `planning.loading`

    def add(self, value: Deferred) -> None:
        if len(self._references) >= self._tidy_at:
            self._references = [ref(each) for each in self]
            self._tidy_at = FIRST_CHANCE + 2 * len(self._references)
        self._references.append(ref(value))

    def __iter__(self) -> Iterator[Deferred]:
        return (value for each in self._references if (value := each()) is not None and value.is_deferred)

    def close_orders(self, scope: Scope | None, needs_diagram: bool) -> None:
        """Settle the order of these variables, or of all. No caller may be holding levels.

        A file's order is fitted to that of the earlier files with which it shares variables, so those come first.
        """
        due = []
        for order in reversed(self.open_orders):
            if scope is None or len(scope & order.scope):
                due.append(order)
                scope = None if scope is None else scope | order.scope
        for order in reversed(due):
            order.close(needs_diagram)
            self.open_orders.remove(order)

    def build_all(self, since: int = 0) -> None:
        """With a serial, only the later values, and none for which a better way is known."""
        from bddcalc.values.deferred.building import Build

        def outermost() -> list[Deferred]:
            """The values that these are made from are dropped on the way, unless they have another owner."""
            inner = {id(each) for value in self for each in value.inputs}
            values = [value for value in self if id(value) not in inner]
            return [value for value in values if not since or (value.serial >= since and value.findings is None)]

        if next(iter(self), None) is not None:
            import gc

            gc.collect()  # a race leaves values that nobody wants in cycles
        while goals := outermost():
            Build(goals).run()

    def build_before_reordering(self) -> None:
        """The present order may be the one that suits the operations, so each value has a chance to be built in it."""
        self.close_orders(None, False)
        since, self._untried = self._untried, next(_serials)
        if any(value.serial >= since for value in self):
            limits.within(STEPS_BEFORE_REORDERING, partial(self.build_all, since))
