"""A file's functions are built at once, in the order that wins a race, or else deferred with their order *open*.

An open order is a guess that nothing has seen yet. Counts do not need a better one. Before anything else looks at it,
the race is run again with more patience, and the workspace becomes what it would have been had `load` waited.
"""

from __future__ import annotations

from _weakref import ref  # the module `weakref` would slow the start
from collections.abc import Callable, Sequence
from contextlib import suppress
from math import inf
from typing import Any

from bddcalc.kernel.errors import OutOfMemory, OutOfSteps, TooLarge
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.runtime.events import untraced
from bddcalc.kernel.scope import Scope
from bddcalc.planning.drafts import adopted, arrange, declare_in_order, fitted, settle
from bddcalc.planning.race import Entry, race
from bddcalc.values.function import Function
from bddcalc.values.names import Label
from bddcalc.values.workspace import Workspace

# What is spent on the order for a question that needs no diagram: five or ten seconds. Benchmark: counting.
ORDER_PATIENCE = 600_000_000
_UNDECLARED = Label("", (-1,))


def load_functions(
    workspace: Workspace,
    labels: Sequence[Label],
    entries: Callable[[], Sequence[Entry]],
    patience: float,
    guess: Callable[[], Sequence[int]],
    defer: Callable[[list[int]], list[Function]],
    file_order: bool,
) -> tuple[list[int], list[Function]]:
    """The variables of the labels, and the functions: those of an entry, or what `defer` makes of the variables."""
    if patience > 0:
        with suppress(OutOfSteps, OutOfMemory):
            variables, diagrams = settle(workspace, labels, *race(workspace, labels, entries(), patience))
            scope = Scope(variables)
            return variables, [Function(workspace, diagram, scope) for diagram in diagrams]
    old_count = len(workspace.labels)
    with workspace.transaction():
        order = [item for item in fitted(workspace, labels, guess()) if item < len(labels)]
        variables = declare_in_order(workspace, labels, order)
        functions = defer(variables)
    if not file_order:
        workspace.deferred.open_orders.append(_OpenOrder(workspace, variables, old_count, entries, functions))
    return variables, functions


class _OpenOrder:
    def __init__(
        self,
        workspace: Workspace,
        variables: list[int],
        old_count: int,
        entries: Callable[[], Sequence[Entry]],
        functions: Sequence[Function],
    ) -> None:
        self.workspace, self.variables, self.old_count, self.entries = workspace, variables, old_count, entries
        self.scope, self.count, self.last = Scope(variables), len(workspace.labels), workspace.labels[-1:]
        self.waiting: dict[int, Any] = {place: ref(f) for place, f in enumerate(functions) if f.is_deferred}

    def close(self, needs_diagram: bool) -> None:
        workspace, variables = self.workspace, self.variables
        last = workspace.labels[self.count - 1 : self.count]
        if not last or last[0] is not self.last[0]:  # an error has taken the variables back
            return
        wanted = {place: f for place, reference in self.waiting.items() if (f := reference()) is not None}
        wanted = {place: f for place, f in wanted.items() if f.is_deferred}
        as_then = [workspace.labels[each] if each < self.old_count else _UNDECLARED for each in variables]
        patience = inf if needs_diagram and wanted else ORDER_PATIENCE
        limits.set_heading("looking for the order of a file's variables")
        try:
            with untraced(), suppress(OutOfSteps, OutOfMemory, TooLarge):
                draft, diagrams = race(workspace, as_then, self.entries(), patience)
                order = [variables[item] for item in draft.variable_at if item < len(variables)]
                arrange(workspace, order, self.old_count)
                results = adopted(workspace.store, variables, draft, [diagrams[place] for place in wanted])
                for f, diagram in zip(wanted.values(), results, strict=True):
                    f.settle(diagram)
        finally:
            limits.set_heading("")
