"""Finding members by counting: the one of a given rank, and the lightest ones. A member is a list of positions."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from heapq import heappop, heappush
from math import gcd
from typing import TYPE_CHECKING

from bddcalc.kernel.queries import walks
from bddcalc.kernel.queries.fold import Fold
from bddcalc.solvers.frontier.beam import Beam
from bddcalc.solvers.frontier.filters import Filtered
from bddcalc.solvers.frontier.question import Goal
from bddcalc.solvers.subgraphs.conditions import HEAVIEST_SUM, Bound, Conditions
from bddcalc.solvers.subgraphs.diagrams import COST_PER_STEP, COST_PER_WORD, MOST_WINDOWS, building, choices, window
from bddcalc.solvers.subgraphs.tallies import counting, totals
from bddcalc.solvers.turns import Unsuitable, Work, for_a_while
from bddcalc.values.polling import polled

if TYPE_CHECKING:
    from bddcalc.solvers.subgraphs.kinds import Kind

Counting = Callable[[Conditions], Work[int]]

SMALL_DIAGRAM = 3e7  # what the diagram of a part may cost, as in `turns`: about as much as a few counts
RANKS_WORTH_A_DIAGRAM = 8
SHORTEST_TAIL = 4  # elements
NARROWEST_BEAM = 64  # runs for each member
MOST_BEAM_LINKS = 1 << 26
MOST_TO_SPELL = 1 << 15  # elements; their weights take memory by the square of this


def _count(kind: Kind, conditions: Conditions) -> Work[int]:
    return (yield from counting(kind, conditions))[0]


def at_ranks(
    kind: Kind, conditions: Conditions, total: int, ranks: Sequence[int], count: Counting | None = None
) -> Work[list[list[int]]]:
    """The members of these ranks in the lexicographic order, just as the diagram would give them.

    The more elements a member leaves out at the start, the earlier it comes. So bisection finds the first element of a
    rank's member, and that splits off a smaller part of the family.
    """
    count = count or (lambda part: _count(kind, part))
    found: dict[int, list[int]] = {}
    parts = [(conditions, kind.steps(()), 0, total, sorted(set(ranks)))]  # with the open steps, and the ranks it spans
    while parts:
        part, steps, start, stop, wanted = parts.pop()
        budget = SMALL_DIAGRAM * min(1, len(wanted) / RANKS_WORTH_A_DIAGRAM)
        if (packed := (yield from for_a_while(building(kind, part), budget))) is not None:
            counts = Fold(packed, keep=True)
            counts.count()
            for rank in polled(wanted, 64):
                found[rank] = _unrank(kind, counts, rank - start)
            continue
        part = part.also((), (yield from kind.useless(part)))
        steps = [step for step in steps if step not in part.forbidden]
        stops = {0: stop, len(steps) + 1: start}  # of the members that leave out so many steps
        while wanted:
            low = max(skipped for skipped, each in stops.items() if each > wanted[-1])
            high = min(skipped for skipped, each in stops.items() if each <= wanted[-1])
            while high - low > 1:
                middle = (low + high) // 2
                stops[middle] = start + (yield from count(part.also((), steps[:middle])))
                low, high = (middle, high) if stops[middle] > wanted[-1] else (low, middle)
            cut = bisect_left(wanted, stops[high])
            if low == len(steps):
                found[wanted[-1]] = sorted(part.required)
            else:
                parts.append(
                    (part.also([steps[low]], steps[:low]), steps[high:], stops[high], stops[low], wanted[cut:])
                )
            wanted = wanted[:cut]
    return [found[rank] for rank in ranks]


def first_in_tail(kind: Kind, conditions: Conditions, length: int) -> Work[list[list[int]]]:
    """So many of the first members, if the last few elements are enough to make them."""
    steps = [step for step in kind.steps(()) if step not in conditions.required]
    size = SHORTEST_TAIL
    while size < len(steps):
        yield COST_PER_STEP / 4 * len(steps)
        counts = Fold((yield from building(kind, conditions.also((), steps[:-size]))), keep=True)
        if counts.count() >= length:
            return [_unrank(kind, counts, rank) for rank in polled(range(length), 64)]
        size += 1 + size // 3
    raise Unsuitable


def first_in_beam(kind: Kind, conditions: Conditions, length: int) -> Work[list[list[int]]]:
    """So many of the first members, if the spec finds them without turning far back."""
    settled = None if conditions.cases is not None else conditions.settled(kind.largest)
    if settled is None or settled.is_heavy or len(settled.bounds) > MOST_WINDOWS:
        raise Unsuitable
    steps, room = kind.steps(settled.forbidden), NARROWEST_BEAM * length
    windows = [window(bound, steps) for bound in settled.bounds]
    while settled.required.issubset(steps) and 0 < room * len(steps) <= MOST_BEAM_LINKS:
        yield COST_PER_STEP * len(steps)
        if isinstance(spec := kind.spec(steps), bool):
            break
        beam = Beam(Filtered(spec, choices(steps, settled), windows), len(steps), room, length)
        while beam.width and beam.step < len(steps):
            yield COST_PER_WORD * beam.words * beam.width
            beam.advance()
        if beam.width == length or beam.is_whole:
            return [[steps[place] for place in member] for member in beam.members()]
        room *= 4
    raise Unsuitable


def _unrank(kind: Kind, counts: Fold, rank: int) -> list[int]:
    variable_at = kind.workspace.store.variable_at
    return [kind.position_of[variable_at[level]] for level in walks.unrank(counts, rank)]


def _without_bounds(kind: Kind, conditions: Conditions) -> list[Conditions]:
    """The cases that may have members, if none has a bound that matters."""
    parts = list(filter(None, (case.settled(kind.largest) for case in conditions.each_case())))
    if any(part.bounds for part in parts):
        raise Unsuitable
    return parts


def has_member(kind: Kind, conditions: Conditions) -> Work[bool]:
    """If the kind can find its lightest."""
    for part in _without_bounds(kind, conditions):
        if (yield from kind.lightest(part.required, part.forbidden, [1] * len(kind.variables))) is not None:
            return True
    return False


def lightest_directly(
    kind: Kind, conditions: Conditions, weights: Mapping[int, int], length: int
) -> Work[list[list[int]]]:
    """So many members, by weight and then lexicographically, if the kind can find its lightest (Lawler's method).

    Each element gets a bit of its own below its weight. That breaks the ties, and the least weight spells its member.
    """
    parts = _without_bounds(kind, conditions)
    if len(kind.variables) > MOST_TO_SPELL or (length > 1 and not kind.is_antichain):
        raise Unsuitable
    steps = kind.steps(())[::-1]
    spelled = [0] * len(kind.variables)
    for bit, step in enumerate(steps):
        spelled[step] = (weights.get(step, 0) << len(steps)) + (1 << bit)
    found: list[list[int]] = []
    candidates: list[tuple[int, Conditions]] = []
    while len(found) < length:
        for part in parts:
            if (least := (yield from kind.lightest(part.required, part.forbidden, spelled))) is not None:
                heappush(candidates, (least, part))
        if not candidates:
            break
        least, part = heappop(candidates)
        found.append([step for bit, step in enumerate(steps) if (least >> bit) & 1])
        free = [step for step in found[-1] if step not in part.required] if len(found) < length else []
        parts = [part.also(free[:place], [step]) for place, step in enumerate(free)]
    return found


def lightest_by_counting(
    kind: Kind, conditions: Conditions, weights: Mapping[int, int], length: int
) -> Work[list[list[int]]]:
    """The same for any kind: find how heavy they are, and then take those of each weight by their ranks."""
    unit = gcd(*weights.values())
    exact = Bound({position: weight // unit for position, weight in weights.items()}, None, None)
    rounded = exact.coarse(wider=True).weights
    doubt = kind.largest if exact.span > HEAVIEST_SUM else 0  # what rounding may take off a total
    tallied = (yield from totals(kind, conditions, rounded, Goal.LEAST)).totals
    if not tallied:
        return []

    def up_to(cap: int) -> Work[Mapping[int, int]]:
        light = conditions.also((), (), Bound(rounded, None, cap))
        return (yield from totals(kind, light, rounded, Goal.TOTALS)).totals

    least = cap = min(tallied)
    while sum(tallied.values()) < length and cap < sum(map(abs, rounded.values())):
        cap += 1 + (cap - least) // 2 + min(map(abs, rounded.values())) // 4
        tallied = yield from up_to(cap)
    if doubt:
        tallied = yield from up_to(cap + doubt)

    def count_lightest(part: Conditions) -> Work[int]:
        return (yield from totals(kind, part, rounded, Goal.LEAST)).totals.get(least, 0)

    found: list[list[int]] = []
    for total, ways in sorted(tallied.items()):
        if ranks := range(ways if doubt else min(ways, length - len(found))):
            level = conditions.also((), (), Bound(rounded, None if total == least else total, total))
            found += yield from at_ranks(kind, level, ways, ranks, count_lightest if total == least else None)
    bits = {step: 1 << bit for bit, step in enumerate(kind.steps(())[::-1])}
    return sorted(found, key=lambda member: (exact.total(member), sum(map(bits.__getitem__, member))))[:length]
