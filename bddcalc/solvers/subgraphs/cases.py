"""The filters that are no plain conditions: split into a few cases that are, or else built."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from bddcalc.kernel import rules
from bddcalc.kernel.errors import OutOfSteps
from bddcalc.kernel.runtime import limits
from bddcalc.solvers.subgraphs.conditions import Conditions
from bddcalc.solvers.subgraphs.filters import MOST_CASES, Late, of_literal, windows_of
from bddcalc.values.deferred.operations import NOT, SAME, Apply, Combine, Given
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.kernel.store import Diagram, Store

# What the splitting may cost. No benchmark chose these.
MOST_PARTS = 128
STEPS_FOR_CASES = 1 << 20


class _TooManyCases(Exception):
    pass


def cases_of(store: Store, late: Sequence[Late], position_of: Mapping[int, int]) -> tuple[Conditions, ...] | None:
    """The filters as a few conditions that do not overlap, if they come to that."""
    splitter = _Splitter(store, position_of)
    try:
        return tuple(splitter.paths(late))
    except _TooManyCases:
        pass
    try:
        return tuple(splitter.all_of(late))
    except _TooManyCases:
        return None


class _Splitter:
    def __init__(self, store: Store, position_of: Mapping[int, int]) -> None:
        self._store, self._position_of = store, position_of
        self._parts_left = MOST_PARTS

    def paths(self, late: Iterable[Late]) -> list[Conditions]:
        """The paths to ⊤ of the filters' BDD."""
        store, outer = self._store, limits.allow_steps(STEPS_FOR_CASES)
        try:
            packed = store.combine(rules.AND, list(each_test(store, late))).packed()
            cases: list[Conditions] = []
            pending: list[tuple[int, list[int], list[int]]] = [(packed.root, [], [])]
            while pending:
                limits.spend(256)
                node, required, forbidden = pending.pop()
                if node > 1:
                    level, lo, hi = packed.node(node)
                    if (position := self._position_of.get(store.variable_at[level])) is None:
                        pending.append((lo, required, forbidden))
                    else:
                        pending += [(lo, required, [*forbidden, position]), (hi, [*required, position], forbidden)]
                elif node:
                    cases = _few([*cases, Conditions().also(required, forbidden)])
            return cases
        except OutOfSteps:
            raise _TooManyCases from None
        finally:
            limits.restore_bound(outer)

    def all_of(self, late: Iterable[Late]) -> list[Conditions]:
        """By the way that the filters were written, so that each bound stays whole."""
        cases = [Conditions()]
        for part, holds in late:
            if cases:
                others = self._cases(part, holds)
                both = (case.within(other) for case in cases for other in polled(others))
                cases = _few([case for case in both if case.required.isdisjoint(case.forbidden)])
        return cases

    def _cases(self, part: Any, holds: bool) -> list[Conditions]:
        if not self._parts_left:
            raise _TooManyCases
        self._parts_left -= 1
        if isinstance(part, int):
            return [of_literal(part ^ (not holds), self._position_of)]
        if (windows := windows_of(part, holds, self._position_of)) is not None:
            return [Conditions().also((), (), bound) for bound in windows]
        if (ways := _ways(part, holds)) is None:
            return self.paths([(part, holds)])
        return _few([case for way in ways for case in self.all_of(way)])


def _few(cases: list[Conditions]) -> list[Conditions]:
    if len(cases) > MOST_CASES:
        raise _TooManyCases
    return cases


def _ways(part: Any, holds: bool) -> Iterable[list[Late]] | None:
    """The ways, of which no two overlap, for the operands of a connective to give it this value."""
    operation, operands = part.operation, part.operands
    if operation is SAME or operation is NOT:
        return [[(operands[0], holds == (operation is SAME))]]
    if isinstance(operation, Apply):
        ways: list[list[Late]] = []
        for left in (False, True):
            rights = [right for right in (False, True) if bool(operation.operator & 8 >> 2 * left + right) == holds]
            if rights:
                ways.append([(operands[0], left), (operands[1], rights[0])][: 3 - len(rights)])
        return ways
    if isinstance(operation, Combine) and operation.operator in (rules.AND, rules.OR):
        idle = [(operand, operation.operator == rules.AND) for operand in operands]
        if holds == (operation.operator == rules.AND):
            return [idle]
        return ([*idle[:place], (operand, holds)] for place, operand in enumerate(operands))
    return None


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
