"""The plain build: the operations that were put off, done in the workspace's order and in the sequence written.

Knowing what comes next, it passes over values that are only stepping stones: the turns of a loop join their total a
group at a time (`loops`), and a few gates on three diagrams take one sweep (`gates`). Such a value stays deferred.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import Any

from bddcalc.kernel.runtime import events, limits
from bddcalc.values.deferred.deriving import operands_of
from bddcalc.values.deferred.gates import Gates
from bddcalc.values.deferred.loops import Loops
from bddcalc.values.deferred.operations import JOIN

MOST_PASSES = 2  # a value that so many builds have passed over is in demand, and the next one makes it
GOAL = 1 << 30  # its uses


class Build:
    """It may be stopped at any point, and the values that it has built by then stay built."""

    def __init__(self, goals: Iterable[Any]) -> None:
        self._waiting = [goal for goal in goals if goal.is_deferred]
        self._goals = list(self._waiting)
        self._uses = Counter({id(goal): GOAL for goal in self._waiting})  # by the values that are still waiting
        self.moves = 0  # about how many operations of the store the values after the current one need
        for value in self._waiting:
            limits.spend(64)
            self.moves += value.operation.moves(value.inputs)
            for each in value.inputs:
                if not isinstance(each, int) and each.is_deferred:
                    self._uses[id(each)] += 1
                    if self._uses[id(each)] == 1:
                        self._waiting.append(each)
        self._waiting.sort(key=attrgetter("serial"), reverse=True)
        self.current: Any = None
        self.is_hopeless = any(value.operation.is_hopeless for value in self._waiting)
        self.gates, self.loops = Gates(_one_by_one), Loops(_one_by_one)

    def run(self, passes_over: bool = True) -> None:
        """With no trace and no autosift, for whoever asks for a diagram may be holding levels."""
        if not self._waiting:
            return
        store = self._waiting[0].workspace.store
        was_sifting, store.autosift = store.autosift, False
        try:
            with events.untraced():
                while self._waiting:
                    self.current = self._waiting.pop()
                    limits.spend(128)
                    if self.current.is_deferred:
                        self._make(self.current, passes_over)
                for goal in self._goals:
                    self._finish(goal)
        finally:
            store.autosift = was_sifting

    def _make(self, value: Any, may_pass: bool) -> None:
        inputs = value.inputs
        self.moves -= value.operation.moves(inputs)
        if may_pass and self._passes_over(value):
            value.passes += 1
            if value.passes > MOST_PASSES:
                self._finish(value)
        else:
            for each in self._if_any_wait(inputs):
                self._finish(each)
            value.settle(value.operation.build(value.workspace.store, operands_of(inputs)))
        for each in self._if_any_wait(inputs):
            self._uses[id(each)] -= 1
            if self._uses[id(each)] == 0:
                self.gates.forget(each)
                self.loops.forget(each)

    def _if_any_wait(self, inputs: Sequence[Any]) -> list[Any]:
        """Those of this build, unless no value at all has been passed over."""
        return [each for each in inputs if id(each) in self._uses] if self.gates or self.loops else []

    def _passes_over(self, value: Any) -> bool:
        if value.operation.table(len(value.inputs)) is None and value.operation is not JOIN:
            return False
        uses = self._uses[id(value)]
        if not self.loops.take(value, uses):
            while (crowding := self.gates.crowding_input(value)) is not None:
                self._finish(crowding)
            if not self.loops.take(value, uses):
                return self.gates.take(value, uses if uses < GOAL else 1)
        if uses > 1:  # a group leads to one next turn
            self._finish(value)
        return True

    def _finish(self, value: Any) -> None:
        if value.is_deferred and not self.loops.finish(value):
            self.gates.finish(value)


def _one_by_one(value: Any) -> None:
    Build([value]).run(passes_over=False)
