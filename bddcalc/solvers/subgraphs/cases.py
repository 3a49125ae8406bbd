"""The filters that are no plain conditions: split into a few cases that are, or else built."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from typing import TYPE_CHECKING, Any

from bddcalc.kernel import rules
from bddcalc.kernel.errors import OutOfSteps
from bddcalc.kernel.runtime import limits
from bddcalc.solvers.subgraphs.conditions import Bound, Conditions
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


def with_cases(
    conditions: Conditions, store: Store, late: Sequence[Late], position_of: Mapping[int, int]
) -> Conditions | None:
    """With the filters as a few cases, if they come to that."""
    splitter = _Splitter(store, position_of)
    for split in (splitter.paths, splitter.all_of):
        with suppress(_TooManyCases):
            cases = split(late)
            return conditions._replace(
                cases=tuple(cases if conditions.cases is None else _both(conditions.cases, cases))
            )
    return None


def combined(operator: int, left: Conditions, right: Conditions) -> Conditions | None:
    """What an operator of families makes of two conditions on one kind, if that comes to a few cases."""
    lefts, rights = left.each_case(), right.each_case()
    operator, cases = (rules.NOT_BUT, list(lefts)) if operator == rules.OR else (operator, [])
    try:
        if operator & rules.AND:
            cases += _both(lefts, rights)
        if operator & rules.BUT_NOT:
            cases += _without(lefts, rights)
        if operator & rules.NOT_BUT:
            cases += _without(rights, lefts)
        return cases[0] if len(cases) == 1 else Conditions(cases=tuple(_few(cases)))
    except _TooManyCases:
        return None


def _both(cases: Iterable[Conditions], others: Sequence[Conditions]) -> list[Conditions]:
    joined = (case.within(other) for case in cases for other in polled(others, 1))
    return _few([case for case in joined if not case.is_contradictory])


def _without(cases: list[Conditions], others: Iterable[Conditions]) -> list[Conditions]:
    for other in others:
        cases = _both(cases, _few(list(islice(_breaches(other), MOST_CASES + 1))))
    return cases


def _breaches(case: Conditions) -> Iterator[Conditions]:
    """The ways to miss the conditions, by the first that is missed."""
    met = Conditions()
    for position in sorted(case.required):
        yield met.also((), [position])
        met = met.also([position])
    for position in sorted(case.forbidden):
        yield met.also([position])
        met = met.also((), [position])
    for weights, low, high in case.bounds:
        if low is not None:
            yield met.also((), (), Bound(weights, None, low - 1))
            met = met.also((), (), Bound(weights, low, None))
        if high is not None:
            yield met.also((), (), Bound(weights, high + 1, None))
            met = met.also((), (), Bound(weights, None, high))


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
                cases = _both(cases, self._cases(part, holds))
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
