"""Gates on large functions, several in one sweep.

    z --+-- ^ --+-- ^ -- sum        A gate waits while it and the waiting gates beneath it, its cone, have at most
    p --'       |   |               three built functions for leaves. The cone is then one truth table of those, and
    c ----------)---+               two cones with the same leaves share their meld: a full adder takes one sweep
                '-- & -- … carry    instead of five, and a negation none.

The meld of three can be far larger than those of the single gates, whose results are reduced on the way. So it has a
budget, after which the gates are done one by one.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from bddcalc.kernel import rules
from bddcalc.kernel.runtime import limits
from bddcalc.kernel.store import Diagram, Store
from bddcalc.values.deferred.operations import ITE

LARGE = 1 << 11  # nodes; on less, a sweep costs no more than looking for a better one
MOST_GATES = 8
MOST_USES = 2  # of a gate whose work is repeated in the cone of each user
STEPS_PER_NODE = 16  # twice what an adder takes. Benchmark: synthesis.
REST_GROWTH = 4  # after each sweep that passes its budget, so many times more cones are not tried
PARITIES = 0b01101001, 0b10010110


class _Cone(NamedTuple):
    leaves: list[Diagram]
    table: int
    sweeps: int  # that its gates would take one by one


def _cone(root: Any, leaves: list[Diagram]) -> _Cone | None:
    """None if there are too many leaves or gates. The `leaves` that are given keep their places."""
    leaves, tables = list(leaves), {}
    gates = [root]
    for gate in gates:
        if gate.operation.table(len(gate.inputs)) is None or not gate.is_described or len(gates) > MOST_GATES:
            return None
        for each in gate.inputs:
            if each.is_deferred:
                gates += [] if any(each is other for other in gates) else [each]
            elif each.diagram.constant is not None:
                tables[id(each)] = 0xFF * each.diagram.constant
            else:
                leaves += [] if each.diagram in leaves else [each.diagram]
                if len(leaves) > 3:
                    return None
                tables[id(each)] = rules.PROJECTIONS[leaves.index(each.diagram)]
    for gate in sorted(gates, key=lambda each: each.serial):
        operands = [tables[id(each)] for each in gate.inputs]
        tables[id(gate)] = rules.compose(gate.operation.table(len(operands)), *operands)
    return _Cone(leaves, tables[id(root)], sum(len(gate.inputs) - (gate.operation is not ITE) for gate in gates))


class Gates:
    """Those that wait, and that a goal or a value to come still needs."""

    def __init__(self, one_by_one: Callable[[Any], None]) -> None:
        self._one_by_one = one_by_one
        self._by_leaves: dict[frozenset[int], dict[int, Any]] = {}
        self._keys: dict[int, frozenset[int]] = {}
        self._resting, self._rest = 0, 1
        self.spared = 0  # operations of the store

    def __bool__(self) -> bool:
        return bool(self._keys)

    def crowding_input(self, value: Any) -> Any:
        """One that must be built before the value can have a cone: that with the most leaves, or else the oldest.

        A gate that was written far away is taken for the end of another formula, or all later cones might be askew.
        """
        waiting = [each for each in value.inputs if each.is_deferred]
        for each in waiting:
            if value.serial - each.serial > MOST_GATES and len(each.inputs) > 1:
                return each
        if not waiting or _cone(value, []) is not None:
            return None
        return max(waiting, key=lambda each: (len(self._keys.get(id(each), ())), -each.serial))

    def take(self, value: Any, uses: int) -> bool:
        if not any(each.is_deferred or each.diagram.estimate > LARGE for each in value.inputs):
            return False
        if (cone := _cone(value, [])) is None:
            return False
        key = self._keys[id(value)] = frozenset(map(id, cone.leaves))
        self._by_leaves.setdefault(key, {})[id(value)] = value
        if uses > MOST_USES and cone.sweeps:
            self.finish(value)
        return True

    def forget(self, value: Any) -> None:
        if (key := self._keys.pop(id(value), None)) is not None:
            del self._by_leaves[key][id(value)]
            if not self._by_leaves[key]:
                del self._by_leaves[key]

    def finish(self, value: Any) -> None:
        self._try_cone(value)
        if value.is_deferred:
            self._one_by_one(value)

    def _try_cone(self, value: Any) -> None:
        """Build it, and with it another gate on the same three leaves. Its leaves are not held beyond that."""
        key = self._keys.get(id(value), frozenset())
        self.forget(value)
        store, cone = value.workspace.store, _cone(value, [])
        if cone is not None and len(cone.leaves) < 3:
            value.settle(_of_two(store, cone))
        elif cone is not None and self._resting == 0:
            sibling = next(iter(self._by_leaves.get(key, {}).values()), None)
            second = _cone(sibling, cone.leaves) if sibling is not None and sibling.is_deferred else None
            self._sweep(store, [(value, cone)] if second is None else [(value, cone), (sibling, second)])
        elif cone is not None:
            self._resting -= 1

    def _sweep(self, store: Store, gates: list[tuple[Any, _Cone]]) -> None:
        leaves, sweeps = gates[0][1].leaves, sum(cone.sweeps for _, cone in gates)
        # Of two gates, the first often cuts its operands down by enough to pay for itself, unless it is an XOR.
        if (sweeps < 3 and gates[0][1].table not in PARITIES) or not store.sweeps_three(leaves):
            return
        budget = STEPS_PER_NODE * sum(leaf.estimate for leaf in leaves)
        results = limits.within(budget, partial(store.apply_three, [cone.table for _, cone in gates], leaves))
        if results is None:
            self._resting = self._rest = REST_GROWTH * self._rest
            return
        self.spared += sweeps - 1
        for (value, _), diagram in zip(gates, results, strict=True):
            self.forget(value)
            value.settle(diagram)


def _of_two(store: Store, cone: _Cone) -> Diagram:
    f, g, *_ = *cone.leaves, store.constant(False), store.constant(False)
    operator = sum((cone.table >> 2 * row & 1) << row for row in range(4))
    return store.negate(f) if operator == rules.NOT_LEFT else store.apply(operator, f, g)
