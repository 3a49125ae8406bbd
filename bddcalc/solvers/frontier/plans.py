"""The tables that specs read: which cell holds each thing while it is on the frontier, and when it comes and goes."""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence
from heapq import heappop, heappush
from typing import NamedTuple

from bddcalc.values.polling import polled

DEAD = 0xFFFFFFFF  # in a counter's moves: no allowed total can be reached any more


class Seating(NamedTuple):
    cell_of: dict[Hashable, int]
    cell_count: int
    first_step: dict[Hashable, int]
    last_step: dict[Hashable, int]


def seat(touches: Sequence[Iterable[Hashable]]) -> Seating:
    """Give each thing one cell, from the first step that touches it to the last, after which the cell is vacant."""
    last_step = {thing: step for step, things in enumerate(polled(touches, 64)) for thing in things}
    cell_of: dict[Hashable, int] = {}
    first_step: dict[Hashable, int] = {}
    vacant: list[int] = []
    cell_count = 0
    for step, things in enumerate(polled(touches, 64)):
        for thing in things:
            if thing not in cell_of:
                cell_of[thing], first_step[thing] = heappop(vacant) if vacant else cell_count, step
                cell_count = max(cell_count, cell_of[thing] + 1)
        for thing in set(things):
            if last_step[thing] == step:
                heappush(vacant, cell_of[thing])
    return Seating(cell_of, cell_count, first_step, last_step)


def edge_table(edges: Sequence[tuple[int, int]], roles: Mapping[int, int]) -> tuple[array[int], Seating]:
    """Two of the builder's `End` for each edge. A vertex's role is 0 unless `roles` has it."""
    seating = seat(edges)
    remaining = Counter(end for edge in polled(edges) for end in edge)
    table = array("I")
    for step, edge in enumerate(polled(edges)):
        for end in edge:
            remaining[end] -= 1
        for end in edge:
            last = seating.last_step[end]
            enters, departure = seating.first_step[end] == step, 2 * last + edges[last].index(end)
            table.extend((seating.cell_of[end], enters, remaining[end], departure, roles.get(end, 0)))
    return table, seating


def rows_table(rows: Iterable[Iterable[int]]) -> tuple[array[int], array[int]]:
    """Rows of different lengths: row k is entries[starts[k]] up to entries[starts[k + 1]]."""
    starts, entries = array("I", [0]), array("I")
    for row in polled(rows, 64):
        entries.extend(row)
        starts.append(len(entries))
    return starts, entries


class CounterPlan(NamedTuple):
    starts: array[int]
    entries: array[int]  # for each step, pairs of a cell and where its moves start
    moves: array[int]  # by 2 * value + choice: the next value, or DEAD
    cell_count: int
    largest_value: int


def counter_plan(touches: Sequence[Sequence[int]], allowed: Sequence[frozenset[int]]) -> CounterPlan:
    """Taking a step adds 1 to each counter that it touches, and each counter has a set of allowed totals.

    A cell holds no count but the number of a set of further amounts that would do, so that equal futures merge.
    """
    seating = seat(touches)
    totals = Counter(counter for counters in polled(touches) for counter in counters)
    moves = array("I")
    known: dict[tuple[frozenset[int], int], list[int]] = {}
    upcoming = {}
    for counter, total in polled(totals.items()):
        if (allowed[counter], total) not in known:
            known[allowed[counter], total] = _add_moves(moves, allowed[counter], total)
        upcoming[counter] = iter(known[allowed[counter], total])
    rows = (
        [word for each in counters for word in (seating.cell_of[each], next(upcoming[each]))] for counters in touches
    )
    return CounterPlan(*rows_table(rows), moves, seating.cell_count, max(set(moves) - {DEAD}, default=0))


def _add_moves(moves: array[int], allowed: frozenset[int], total: int) -> list[int]:
    """Append one counter's moves, and give where those of each of its steps start. Sets of amounts are bit masks."""
    futures = {sum(1 << amount for amount in allowed if 0 <= amount <= total): 0}
    starts = []
    for remaining in polled(range(total, 0, -1), 16):
        starts.append(len(moves))
        reachable = (1 << remaining) - 1
        following = [(future >> choice) & reachable for future in futures for choice in (0, 1)]
        futures = {future: value for value, future in enumerate(dict.fromkeys(filter(None, following)))}
        moves.extend(futures.get(future, DEAD) for future in following)
    return starts


class FlagStep(NamedTuple):
    """What choosing one variable has to do with the flags."""

    guards: Collection[Hashable]  # it cannot be chosen if one of these is up
    raises: Collection[Hashable]
    barred: bool = False  # it cannot be chosen at all


def flag_rows(steps: Sequence[FlagStep], required: Collection[Hashable]) -> tuple[array[int], array[int], int]:
    """Four rows of cells for each step (guards, raised, required now, lowered), and the number of cells."""
    last_guard = {flag: index for index, step in enumerate(polled(steps, 64)) for flag in step.guards}
    raised = [
        [flag for flag in step.raises if flag in required or last_guard.get(flag, 0) > index]
        for index, step in enumerate(polled(steps, 64))
    ]
    touches = [[*step.guards, *flags] for step, flags in polled(zip(steps, raised, strict=True), 64)]
    seating = seat(touches)

    def rows() -> Iterable[Iterable[int]]:
        for index, step in enumerate(steps):
            lowered = [flag for flag in touches[index] if seating.last_step[flag] == index]
            for flags in (step.guards, raised[index], [flag for flag in lowered if flag in required], lowered):
                yield map(seating.cell_of.__getitem__, flags)

    return *rows_table(rows()), seating.cell_count
