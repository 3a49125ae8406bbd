"""From a function that filters a family to the conditions that a search can use, however it was written."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import groupby
from typing import TYPE_CHECKING, Any

from bddcalc.solvers.subgraphs.conditions import Bound, Conditions
from bddcalc.values.deferred.conjuncts import conjuncts
from bddcalc.values.polling import polled
from bddcalc.values.quantities.sums import Compare, Count

if TYPE_CHECKING:
    from bddcalc.values.function import Function

Late = tuple[Any, bool]  # a description, and the value that it must have

# Each case takes a count of its own. No benchmark chose this.
MOST_CASES = 64


def with_filter(conditions: Conditions, f: Function, position_of: Mapping[int, int]) -> tuple[Conditions, list[Late]]:
    """The conditions with what they can hold of `f`, and the rest of it. A variable with no position is false."""
    required: list[int] = []
    forbidden: list[int] = []
    bounds: list[Bound] = []
    late = []
    for part, holds in conjuncts(f):
        if isinstance(part, int):
            case = of_literal(part, position_of)
            required += case.required
            forbidden += case.forbidden
            bounds += case.bounds
        elif len(windows := windows_of(part, holds, position_of) or []) == 1:
            bounds += windows
        else:
            late.append((part, holds))
    return conditions.also(required, forbidden, *bounds), late


def of_literal(literal: int, position_of: Mapping[int, int]) -> Conditions:
    if literal >> 1 not in position_of:
        return Conditions(bounds=() if literal & 1 else (Bound({}, 1, None),))
    alone = frozenset([position_of[literal >> 1]])
    return Conditions(forbidden=alone) if literal & 1 else Conditions(required=alone)


def windows_of(part: Any, holds: bool, position_of: Mapping[int, int]) -> list[Bound] | None:
    """If the part judges a sum of variables: the stretches of that sum where it has this value."""
    operation, literals = part.operation, part.operands
    if not isinstance(operation, Compare | Count) or not all(isinstance(each, int) for each in literals):
        return None
    ends: list[tuple[int | None, int | None]]
    if isinstance(operation, Count):
        runs = groupby(range(len(literals) + 1), operation.verdicts.at)
        stretches = [list(counts) for verdict, counts in runs if verdict == holds]
        weights, ends = [1] * len(literals), [(counts[0], counts[-1]) for counts in stretches]
    elif holds:
        weights, ends = list(operation.weights), [(operation.bound, operation.bound if operation.equality else None)]
    else:
        weights = list(operation.weights)
        ends = [(None, operation.bound - 1), (operation.bound + 1, None)][: 1 + operation.equality]
    if len(ends) > MOST_CASES:
        return None
    return [_on_positions(weights, literals, low, high, position_of) for low, high in ends or [(1, 0)]]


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
