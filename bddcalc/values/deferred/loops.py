"""Loops such as `f &= constraint`, whose turns join the total a group at a time.

Each turn by itself would pass over the whole total. So the turns first gather in a pile (see `kernel.schedule`).

- A *thin* total has the turns far below its top, where they only add to it. A group may grow to a fair share of it.
- A *wide* total is multiplied by what it must remember of the group. So groups stay small, and have only as many turns
  as the last one showed to be cheap. One that passes its budget is done a turn at a time.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.store import Diagram, Pile, Store
from bddcalc.values.deferred.deriving import is_far_below
from bddcalc.values.deferred.operations import APPLY, FILTER, JOIN, Apply

# Benchmarks: synthesis, base.
WIDE = 1 << 12  # nodes
THIN_SHARE, WIDE_SHARE = 4, 32  # a group is due when the total is only so many times larger
STEPS_PER_NODE = 12  # of a wide total, that one group should take
BUDGET_FACTOR = 4
GATHERING_STEPS_PER_NODE = 1 / 2

_ASSOCIATIVE = {APPLY[rules.AND], APPLY[rules.OR], APPLY[rules.XOR], JOIN, FILTER}


class _Step(NamedTuple):
    """What some turns do to the total: `operation` with `operand`.

    With no operation, the total becomes `operand` where it was true and `otherwise` elsewhere.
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
    if earlier.otherwise is None and earlier.operation is later.operation:
        step = _Step(earlier.operation, _after(store, later, earlier.operand))
    else:
        _, if_true, if_false = _choice(store, earlier[0].operator, earlier[1], True) if earlier[0] else earlier
        assert if_false is not None
        step = _Step(None, _after(store, later, if_true), _after(store, later, if_false))
    return _size(step), step


def _size(step: _Step) -> int:
    return step.operand.estimate + (0 if step.otherwise is None else step.otherwise.estimate)


class _Group:
    """The turns that lead from a total to the value `latest`."""

    def __init__(self, store: Store, total: Diagram, is_thin: bool) -> None:
        self.store, self.total, self.is_thin = store, total, is_thin
        self.pile = Pile(partial(_composed, store))
        self.turns = 0
        self.latest: Any = None  # held so that its id, the group's key, is not reused

    def add(self, step: _Step) -> bool:
        """False if that is too much work, and the group is as it was."""
        if self.is_thin or not self.turns:
            self.pile.push(_size(step), step)
        else:
            budget = int(GATHERING_STEPS_PER_NODE * self.total.estimate)
            both = limits.within(budget, partial(_composed, self.store, self.pile.top, step))
            if both is None or both[0] * WIDE_SHARE > self.total.estimate:
                return False
            self.pile.finish()
            self.pile.put(*both)
        self.turns += 1
        return True

    def result(self) -> Diagram:
        return _after(self.store, self.pile.finish(), self.total)


class Loops:
    """The groups that are gathering, each for the one value that will be its next turn."""

    def __init__(self, one_by_one: Callable[[Any], None]) -> None:
        self._one_by_one = one_by_one
        self._groups: dict[int, _Group] = {}
        self._most_turns = 2

    def __bool__(self) -> bool:
        return bool(self._groups)

    def turns(self) -> int:
        """That have not joined their totals yet."""
        return sum(group.turns for group in self._groups.values())

    def take(self, value: Any, uses: int) -> bool:
        """Take the value as one more turn of a loop, if that is what it looks like."""
        if type(value.operation) is not Apply and value.operation is not JOIN:
            return False
        left, right = value.inputs
        return self._take(value, uses, left, right) or (
            value.operation is not FILTER and self._take(value, uses, right, left)
        )

    def _take(self, value: Any, uses: int, total: Any, other: Any) -> bool:
        operation, store = value.operation, value.workspace.store
        if other.is_deferred or not (value.is_described or operation in _ASSOCIATIVE):
            return False  # families have no choice by `ite`
        group = self._groups.get(id(total)) if total.is_deferred else None
        if group is None and total.is_deferred:
            return False
        size = (total.diagram if group is None else group.total).estimate
        is_small = size >= max(WIDE, WIDE_SHARE * other.diagram.estimate) and operation is not JOIN
        if group is None:
            is_thin = is_far_below(store, total.diagram, other.diagram, len(total.scope))
            if uses > 1 or not (is_thin or is_small):
                return False
            group = _Group(store, total.diagram, is_thin)
        elif not (group.is_thin or is_small):
            return False
        if operation in _ASSOCIATIVE:
            step = _Step(operation, other.diagram)
        else:
            step = _choice(store, operation.operator, other.diagram, total is value.inputs[0])
        if (group.turns and self._is_due(group, value)) or not group.add(step):
            self.finish(total)
            return self._take(value, uses, total, other)
        self.forget(total)
        self._groups[id(value)], group.latest = group, value
        return True

    def _is_due(self, group: _Group, value: Any) -> bool:
        if not value.is_described and group.pile.top.operation is not value.operation:
            return True
        if group.is_thin:
            return len(group.pile) == 1 and THIN_SHARE * _size(group.pile.top) >= group.total.estimate
        return group.turns >= self._most_turns

    def forget(self, value: Any) -> None:
        self._groups.pop(id(value), None)

    def finish(self, value: Any) -> bool:
        """Build the value, if a group leads to it."""
        if (group := self._groups.get(id(value))) is None:
            return False
        aim, before = STEPS_PER_NODE * group.total.estimate, limits.steps_spent()
        result = None
        if group.turns > 1:
            result = group.result() if group.is_thin else limits.within(BUDGET_FACTOR * aim, group.result)
        del group.total  # so that it goes after the first turn, if memory is short
        if result is None:
            self._one_by_one(value)
        else:
            value.settle(result)
        self.forget(value)
        steps = limits.steps_spent() - before
        if not group.is_thin and steps > aim:
            self._most_turns = max(1, group.turns // 2)
        elif not group.is_thin and 2 * steps <= aim:
            self._most_turns = max(self._most_turns, 2 * group.turns)
        return True
