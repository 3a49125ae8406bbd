"""Counting the members of a filtered family by weight, with no diagram."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import TYPE_CHECKING

from bddcalc.solvers.frontier.filters import SpecMachine
from bddcalc.solvers.frontier.question import Goal, Question, Tallied
from bddcalc.solvers.frontier.tally import tallying
from bddcalc.solvers.subgraphs.conditions import HEAVIEST_SUM, Bound, Conditions
from bddcalc.solvers.subgraphs.diagrams import COST_PER_STEP, choices, has_empty_set
from bddcalc.solvers.turns import Method, Unsuitable, Work, race
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.solvers.subgraphs.kinds import Kind

SHARE_BESIDE_OWN_METHOD = 1 / 32  # Benchmark: paths
BY_FILTERS = "the filters alone"


def counting(kind: Kind, conditions: Conditions) -> Work[tuple[int, str]]:
    """The number of members, and the method that found it."""
    if conditions.cases is not None:
        count, method = 0, BY_FILTERS
        for case in conditions.each_case():
            more, way = yield from counting(kind, case)
            count, method = count + more, method if way == BY_FILTERS else way
        return count, method
    if conditions.is_heavy:
        most, method = yield from counting(kind, conditions.coarse(wider=True))
        if most and most != (yield from counting(kind, conditions.coarse(wider=False)))[0]:
            raise Unsuitable
        return most, method
    found = yield from totals(kind, conditions, {}, Goal.COUNT)
    return sum(found.totals.values()), found.method


def totals(kind: Kind, conditions: Conditions, weights: Mapping[int, int], goal: Goal) -> Work[Tallied]:
    """How many members have each total of these weights. Unlike those of a `Question`, all the counts are right."""
    kept: Counter[int] = Counter()
    method = BY_FILTERS
    for case in conditions.each_case():
        found, method = yield from _totals_of_case(kind, case, weights, goal)
        kept.update(found)
    return Tallied({min(kept): kept[min(kept)]} if kept and goal is Goal.LEAST else kept, method)


def _totals_of_case(kind: Kind, conditions: Conditions, weights: Mapping[int, int], goal: Goal) -> Work[Tallied]:
    settled = conditions.settled(kind.largest)
    if settled is None:
        return Tallied({}, BY_FILTERS)
    measure, bounds = Bound(weights, None, None), list(settled.bounds)
    for bound in settled.bounds:
        for same in (bound, bound.negated()):
            if same.weights == weights or (goal is Goal.COUNT and not measure.weights):
                measure = same
                bounds.remove(bound)
                break
    if bounds or (goal is Goal.LEAST and measure.low is not None):
        found = yield from _several_sums(kind, settled, measure, bounds)
    else:
        found = yield from _answering(kind, settled, measure, goal)
    kept = {total: ways for total, ways in polled(found.totals.items()) if ways and measure.admits(total)}
    return Tallied(kept, found.method)


def _several_sums(kind: Kind, conditions: Conditions, measure: Bound, bounds: list[Bound]) -> Work[Tallied]:
    """The sums are the digits of one. The most significant has a cap if any does, since that is the one that prunes."""
    fields = sorted([measure, *bounds], key=lambda bound: (bound.high is not None, len(bound.weights)))
    weights: Counter[int] = Counter()
    scale = 1
    for field in fields:
        weights.update({position: scale * weight for position, weight in field.weights.items()})
        cap = None if field.high is None else field.high * scale + scale // 2
        scale *= 2 * field.span + 1
    found = yield from _answering(kind, conditions, Bound(weights, None, cap), Goal.TOTALS)
    kept: Counter[int] = Counter()
    for packed, ways in polled(found.totals.items()):
        sums = []
        for field in fields:
            packed, digit = divmod(packed + field.span, 2 * field.span + 1)
            sums.append(digit - field.span)
        if all(map(Bound.admits, fields, sums)):
            kept[next(total for field, total in zip(fields, sums, strict=True) if field is measure)] += ways
    return Tallied(kept, found.method)


def _answering(kind: Kind, conditions: Conditions, measure: Bound, goal: Goal) -> Work[Tallied]:
    weights = [measure.weights.get(position, 0) for position in polled(range(len(kind.variables)))]
    question = Question(conditions.required, conditions.forbidden, weights, measure.low, measure.high, goal)
    methods = [Method(lambda _: kind.tally(question))] if kind.has_own_method else []
    if measure.span <= HEAVIEST_SUM:
        share = SHARE_BESIDE_OWN_METHOD if kind.favours_own_method else 1
        methods.append(Method(lambda _: by_spec(kind, conditions, question), share))
    return (yield from race(methods))


def by_spec(kind: Kind, conditions: Conditions, question: Question) -> Work[Tallied]:
    yield COST_PER_STEP * len(kind.variables)
    steps = yield from kind.reordered(kind.steps(conditions.forbidden))
    spec = kind.spec(steps)
    found: Mapping[int, int] = {}
    if isinstance(spec, bool) or not steps:
        found = {0: int(has_empty_set(spec) and not conditions.required)}
    elif conditions.required.issubset(steps):
        machine = SpecMachine(spec, choices(steps, conditions), [question.weights[step] for step in steps])
        found = yield from tallying(machine, question.high, question.goal is Goal.LEAST)
    return Tallied(found, "a frontier search in an order of its own")
