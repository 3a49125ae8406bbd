"""The plain build: the operations that were put off, done in the workspace's order and in the sequence written.

One thing changes. A loop such as `f &= clause` would copy a long, thin diagram for each clause far below its top, so
there the steps first gather in a pile (see `kernel.schedule`), and join the main diagram a group at a time.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import partial
from operator import attrgetter
from typing import Any, NamedTuple

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import events, limits
from bddcalc.kernel.store import Diagram, Pile, Store
from bddcalc.values.deferred.deriving import is_far_below, operands_of
from bddcalc.values.deferred.operations import APPLY, JOIN, Apply

_ASSOCIATIVE = {APPLY[rules.AND], APPLY[rules.OR], APPLY[rules.XOR], JOIN}


class _Step(NamedTuple):
    """What some turns of a loop do to its total: `operation` with `operand`.

    With no operation, the total becomes `operand` where it was true and `otherwise` elsewhere. With neither, this is
    the total itself.
    """

    operation: Any
    operand: Diagram
    otherwise: Diagram | None = None


def _choice(store: Store, operator: int, operand: Diagram, total_is_left: bool) -> _Step:
    def outcome(truth: bool) -> Diagram:
        sink = store.constant(truth)
        return store.apply(operator, sink, operand) if total_is_left else store.apply(operator, operand, sink)

    return _Step(None, outcome(True), outcome(False))


def _after(store: Store, step: _Step, total: Diagram) -> Diagram:
    if step.otherwise is None:
        return step.operation.on_diagrams(store, total, step.operand)
    return store.ite(total, step.operand, step.otherwise)


def _composed(store: Store, earlier: _Step, later: _Step) -> tuple[int, _Step]:
    if earlier.otherwise is None and earlier.operation in (None, later.operation):
        step = _Step(earlier.operation, _after(store, later, earlier.operand))
    else:
        _, if_true, if_false = _choice(store, earlier[0].operator, earlier[1], True) if earlier[0] else earlier
        assert if_false is not None
        step = _Step(None, _after(store, later, if_true), _after(store, later, if_false))
    return _size(step), step


def _size(step: _Step) -> int:
    return step.operand.estimate + (0 if step.otherwise is None else step.otherwise.estimate)


class Build:
    """It may be stopped at any point, and the values that it has built by then stay built."""

    def __init__(self, goals: Iterable[Any]) -> None:
        self._waiting = [goal for goal in goals if goal.is_deferred]
        self._uses = Counter({id(goal): 2 for goal in self._waiting})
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
        self._piles: dict[int, Pile[_Step]] = {}  # of the values that one step alone is waiting for
        self.current: Any = None
        self.is_hopeless = any(value.operation.is_hopeless for value in self._waiting)

    def run(self) -> None:
        """With no trace and no autosift, for whoever asks for a diagram may be holding levels."""
        if not self._waiting:
            return
        store = self._waiting[0].workspace.store
        was_sifting, store.autosift, listener = store.autosift, False, events.listen(None)
        try:
            while self._waiting:
                self.current = self._waiting.pop()
                limits.spend(128)
                if self.current.is_deferred:
                    self._make(store, self.current)
        finally:
            store.autosift = was_sifting
            events.listen(listener)

    def _make(self, store: Store, value: Any) -> None:
        operation = value.operation
        self.moves -= operation.moves(value.inputs)
        if type(operation) is Apply or operation is JOIN:
            left, right = value.inputs
            if self._gathers(store, value, left, right) or self._gathers(store, value, right, left):
                return
        if self._piles:
            for each in value.inputs:
                self._finish(each)
        value.settle(operation.build(store, operands_of(value.inputs)))

    def _gathers(self, store: Store, value: Any, total: Any, other: Any) -> bool:
        """Take the value as one more step of a loop on `total`, if that is what it looks like."""
        operation, pile = value.operation, self._piles.get(id(total))
        if other.is_deferred:
            return False
        if pile is None:
            if self._uses[id(value)] > 1 or total.is_deferred:
                return False
            if not is_far_below(store, total.diagram, other.diagram, len(total.scope)):
                return False
            pile = Pile(partial(_composed, store))
            pile.push(total.diagram.estimate, _Step(None, total.diagram))
        if not value.is_described and (operation not in _ASSOCIATIVE or pile.top.operation not in (None, operation)):
            return False  # families have no choice by `ite`
        self._piles.pop(id(total), None)
        if operation in _ASSOCIATIVE:
            step = _Step(operation, other.diagram)
        else:
            step = _choice(store, operation.operator, other.diagram, total is value.inputs[0])
        pile.push(_size(step), step)
        self._piles[id(value)] = pile
        if len(pile) == 1 or self._uses[id(value)] > 1:
            self._finish(value)
        return True

    def _finish(self, value: Any) -> None:
        if (pile := self._piles.pop(id(value), None)) is not None:
            value.settle(pile.finish().operand)
