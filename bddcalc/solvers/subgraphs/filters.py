"""From a function that filters a family to the conditions that a search can use, however it was written."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any

from bddcalc.kernel import rules
from bddcalc.kernel.errors import OutOfSteps
from bddcalc.kernel.runtime import limits
from bddcalc.solvers.subgraphs.conditions import Bound, Case, Conditions
from bddcalc.values.deferred.conjuncts import conjuncts
from bddcalc.values.deferred.operations import Given
from bddcalc.values.polling import polled
from bddcalc.values.quantities.sums import Compare, Count

if TYPE_CHECKING:
    from bddcalc.kernel.store import Diagram, Store
    from bddcalc.values.function import Function

Late = tuple[Any, bool]  # a description, and the value that it must have

# Each case takes a count of its own. No benchmark chose these.
MOST_CASES = 64
STEPS_FOR_CASES = 1 << 20


def with_filter(conditions: Conditions, f: Function, position_of: Mapping[int, int]) -> tuple[Conditions, list[Late]]:
    """The conditions with what they can hold of `f`, and the rest of it. A variable with no position is false."""
    required: list[int] = []
    forbidden: list[int] = []
    bounds, late = [], []
    for part, holds in conjuncts(f):
        if isinstance(part, int) and part >> 1 in position_of:
            (forbidden if part & 1 else required).append(position_of[part >> 1])
        elif isinstance(part, int):
            bounds += [] if part & 1 else [Bound({}, 1, None)]
        elif (bound := _bound(part, holds, position_of)) is not None:
            bounds.append(bound)
        else:
            late.append((part, holds))
    return conditions.also(required, forbidden, *bounds), late


def _bound(part: Any, holds: bool, position_of: Mapping[int, int]) -> Bound | None:
    operation, literals = part.operation, part.operands
    if not isinstance(operation, Compare | Count) or not all(isinstance(each, int) for each in literals):
        return None
    if isinstance(operation, Count):
        counts = [count for count in range(len(literals) + 1) if operation.verdicts.at(count) == holds]
        if counts and len(counts) <= counts[-1] - counts[0]:
            return None
        return _on_positions(
            [1] * len(literals), literals, *((counts[0], counts[-1]) if counts else (1, 0)), position_of
        )
    if not holds:
        return (
            None
            if operation.equality
            else _on_positions(operation.weights, literals, None, operation.bound - 1, position_of)
        )
    high = operation.bound if operation.equality else None
    return _on_positions(operation.weights, literals, operation.bound, high, position_of)


def _on_positions(
    weights: Iterable[int], literals: Iterable[int], low: int | None, high: int | None, position_of: Mapping[int, int]
) -> Bound:
    offset, sums = 0, Counter[int]()
    for weight, literal in polled(zip(weights, literals, strict=True)):
        offset += weight * (literal & 1)
        if literal >> 1 in position_of:
            sums[position_of[literal >> 1]] += -weight if literal & 1 else weight
    low, high = (None if end is None else end - offset for end in (low, high))
    return Bound({position: weight for position, weight in sums.items() if weight}, low, high)


def cases_of(store: Store, late: Iterable[Late], position_of: Mapping[int, int]) -> tuple[Case, ...] | None:
    """The paths to ⊤ of the filters' BDD, if that is small and they are few."""
    outer = limits.allow_steps(STEPS_FOR_CASES)
    try:
        packed = store.combine(rules.AND, list(each_test(store, late))).packed()
        cases: list[Case] = []
        pending: list[tuple[int, list[int], list[int]]] = [(packed.root, [], [])]
        while pending and len(cases) <= MOST_CASES:
            limits.spend(256)
            node, required, forbidden = pending.pop()
            if node > 1:
                level, lo, hi = packed.node(node)
                if (position := position_of.get(store.variable_at[level])) is None:
                    pending.append((lo, required, forbidden))
                else:
                    pending += [(lo, required, [*forbidden, position]), (hi, [*required, position], forbidden)]
            elif node:
                cases.append((required, forbidden))
    except OutOfSteps:
        return None
    finally:
        limits.restore_bound(outer)
    return tuple(cases) if len(cases) <= MOST_CASES else None


def each_test(store: Store, late: Iterable[Late]) -> Iterator[Diagram]:
    for description, holds in late:
        diagram = _diagram_of(store, description)
        yield diagram if holds else store.negate(diagram)


def _diagram_of(store: Store, description: Any) -> Diagram:
    made: dict[Any, Diagram] = {}
    pending = [description]
    while pending:
        part = pending[-1]
        if missing := [each for each in part.operands if not isinstance(each, int) and each not in made]:
            pending += missing
        elif pending.pop() not in made:
            operands = [each if isinstance(each, int) else made[each] for each in part.operands]
            is_given = isinstance(part.operation, Given)
            made[part] = part.operation.diagram if is_given else part.operation.build(store, operands)
    return made[description]
