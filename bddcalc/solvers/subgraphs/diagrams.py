"""The diagram of a filtered family, in the workspace's order."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from bddcalc.kernel import rules
from bddcalc.kernel.packed import Packed, constant
from bddcalc.kernel.queries.members import each_set
from bddcalc.kernel.runtime import limits
from bddcalc.solvers.frontier.builder import Builder, Spec
from bddcalc.solvers.frontier.filters import LEAVE, TAKE, Filtered, Listed
from bddcalc.solvers.frontier.machine import HEAVIEST
from bddcalc.solvers.subgraphs.conditions import Bound, Conditions
from bddcalc.solvers.turns import NANOSECONDS_PER_STEP, Method, Work, race
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.solvers.subgraphs.kinds import Kind

Watch = Callable[[float], None]

# Costs are as in `turns`. Benchmarks: graphs, paths.
COST_PER_STEP = 5_000  # to set up a spec
COST_PER_WORD = 50  # of a state
COST_PER_WINDOW = 150
MOST_WINDOWS = 3  # in one search; each may need a table of distances


def choices(steps: Sequence[int], conditions: Conditions) -> bytes:
    return bytes(
        LEAVE * (step not in conditions.required) + TAKE * (step not in conditions.forbidden) for step in steps
    )


def has_empty_set(spec: Spec | bool) -> bool:
    """For a spec that has no steps."""
    return spec if isinstance(spec, bool) else Builder(spec, []).finish().root == 1


def building(kind: Kind, conditions: Conditions, watch: Watch | None = None) -> Work[Packed]:
    """A plain build along a narrow frontier tells `watch` what it will cost in all, if its width stays as it is."""
    if conditions.cases is not None:
        store = kind.workspace.store
        diagrams = [store.constant(False, rules.ZDD)]
        for case in conditions.each_case():
            diagrams.append(store.adopt((yield from building(kind, case))))
        return store.combine(rules.OR, diagrams).packed()
    settled = conditions.settled(kind.largest)
    if settled is None:
        return constant(rules.ZDD, False)
    if settled.is_heavy:
        return (yield from _building_by_rounding(kind, settled))
    steps = kind.steps(settled.forbidden)
    if settled.bounds or not kind.is_narrow(steps):
        settled, watch = settled.also((), (yield from kind.useless(settled))), None
        steps = kind.steps(settled.forbidden)
    if not settled.bounds:
        return (yield from _sweep(kind, steps, settled, 0, watch))
    # Bounds prune a search, but also keep states apart; on a diagram that is built, they do only the first.
    later = [Method(lambda _: _sweep(kind, steps, settled, 0))] if kind.is_searched else []
    return (yield from race([*later, Method(lambda _: _sweep(kind, steps, settled, MOST_WINDOWS))]))


def _sweep(
    kind: Kind, steps: list[int], conditions: Conditions, windows: int, watch: Watch | None = None
) -> Work[Packed]:
    """Build with so many of the bounds, and then apply the others to the diagram."""
    yield COST_PER_STEP * len(steps)
    level_of = kind.workspace.store.level_of
    step_on = {level_of[kind.variables[step]]: step for step in polled(steps)}
    first = conditions._replace(bounds=conditions.bounds[:windows])
    packed = yield from _filtering(kind.spec(steps), step_on, first, watch)
    for start in range(windows, len(conditions.bounds), MOST_WINDOWS):
        later = Conditions(bounds=conditions.bounds[start : start + MOST_WINDOWS])
        packed = yield from _filtering(Listed(packed), {level: step_on[level] for level in packed.levels()}, later)
    return packed


def _filtering(
    spec: Spec | bool, step_on: dict[int, int], conditions: Conditions, watch: Watch | None = None
) -> Work[Packed]:
    steps = list(step_on.values())
    if isinstance(spec, bool) or not steps:
        passes = not conditions.required and all(bound.admits(0) for bound in conditions.bounds)
        return constant(rules.ZDD, has_empty_set(spec) and passes)
    if not conditions.required.issubset(steps):
        return constant(rules.ZDD, False)
    if conditions.bounds or conditions.required or not conditions.forbidden.isdisjoint(steps):
        spec = Filtered(spec, choices(steps, conditions), [window(bound, steps) for bound in conditions.bounds])
    builder = Builder(spec, list(step_on))
    price = COST_PER_WORD * builder.words + COST_PER_WINDOW * len(conditions.bounds)
    while builder.width:
        if watch:
            watch(price * (builder.total + builder.width * (len(steps) - len(builder.widths))))
        yield price * builder.width
        limits.spend(builder.width * price // NANOSECONDS_PER_STEP)
        builder.advance()
    return builder.finish()


def window(bound: Bound, steps: Sequence[int]) -> tuple[list[int], int, int]:
    low = -HEAVIEST if bound.low is None else max(-HEAVIEST, min(bound.low, HEAVIEST))
    high = HEAVIEST if bound.high is None else max(-HEAVIEST, min(bound.high, HEAVIEST))
    return [bound.weights.get(step, 0) for step in polled(steps)], low, high


def _building_by_rounding(kind: Kind, conditions: Conditions) -> Work[Packed]:
    """With rounded weights a few members are in doubt, and those are weighed exactly, one by one."""
    store = kind.workspace.store
    wider = store.adopt((yield from building(kind, conditions.coarse(wider=True))))
    narrower = store.adopt((yield from building(kind, conditions.coarse(wider=False))))
    step_on = {store.level_of[variable]: step for step, variable in enumerate(kind.variables)}
    doubtful = each_set(store.apply(rules.BUT_NOT, wider, narrower).packed())
    passing = (
        levels
        for levels in polled(map(list, doubtful), 64)
        if all(bound.admits(bound.total(map(step_on.__getitem__, levels))) for bound in conditions.bounds)
    )
    return store.apply(rules.OR, narrower, store.from_sets(passing)).packed()
