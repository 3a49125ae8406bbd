"""The order of each row. LO leaves a node to the left of HI, so a node's own two arcs may cross, and that counts too.

Sifting moves each item to its best place between its neighbouring rows. To get out of a local optimum, one item is
moved at random and the rows beyond it follow; then all are sifted again. Effort is counted, never timed.
"""

from __future__ import annotations

from bisect import bisect, insort
from collections.abc import Sequence
from itertools import accumulate
from random import Random

from bddcalc.kernel.runtime import limits
from bddcalc.render.pictures.layout.layers import Item

Rows = list[list[Item]]

# In items sifted. With the first, a function of 8 variables is drawn in about 25 ms; with the second, in about 0.2 s,
# and with fewer crossings (the suite "pictures").
QUICK, THOROUGH = 1200, 20_000
TRIES_PER_ITEM = 2


def untangle(rows: Rows, thorough: bool) -> int:
    """Reorder all rows but the last, and give the number of crossings that remain."""
    _arrange(rows, rows)
    if not crossings(rows):
        return 0
    random = Random(0).random
    effort = _sift_all(rows)
    best, fewest = [row[:] for row in rows], _faults(rows)
    movable = [item for row in rows[:-1] if len(row) > 1 for item in row]
    for attempt in range(TRIES_PER_ITEM * len(movable)):
        if effort >= (THOROUGH if thorough else QUICK) or not any(fewest):
            break
        item = movable[int(random() * len(movable))]
        row = rows[item.row]
        row.insert(int(random() * len(row)), row.pop(item.place))
        _number(row)
        _follow(rows, item.row, downwards=attempt % 2 == 0)
        effort += _sift_all(rows)
        if (found := _faults(rows)) < fewest:
            best, fewest = [row[:] for row in rows], found
        elif found > fewest:
            _arrange(rows, best)
    _arrange(rows, best)
    return fewest[0]


def _faults(rows: Rows) -> tuple[int, int]:
    """The crossings, and how many of them are between the two arcs of one node, which are the harder to read."""
    forks = (item.below for row in rows for item in row if len(item.below) == 2)
    return crossings(rows), sum(lo.place > hi.place for (lo, _), (hi, _) in forks)


def crossings(rows: Sequence[Sequence[Item]]) -> int:
    total = 0
    for row in rows:
        ends: list[int] = []
        for item in row:
            for lower, _ in item.below:
                total += len(ends) - bisect(ends, lower.place)
                insort(ends, lower.place)
    return total


def _arrange(rows: Rows, order: Rows) -> None:
    for row, items in zip(rows, order, strict=True):
        row[:] = items
        _number(row)


def _number(row: Sequence[Item]) -> None:
    for place, item in enumerate(row):
        item.place = place


def _ends_above(item: Item) -> list[int]:
    return [2 * upper.place + side for upper, side in item.above]


def _ends_below(item: Item) -> list[int]:
    return [lower.place for lower, _ in item.below]


def _follow(rows: Rows, start: int, downwards: bool) -> None:
    """Sort each row beyond `start` by the middle of its links to the row before. An item without any stays."""
    ends_of = _ends_above if downwards else _ends_below
    for row in rows[start + 1 : -1] if downwards else rows[:start][::-1]:
        middles = {item: sum(ends) / len(ends) for item in row if (ends := ends_of(item))}
        for place, item in zip([item.place for item in middles], sorted(middles, key=middles.__getitem__), strict=True):
            row[place], item.place = item, place


def _sift_all(rows: Rows) -> int:
    """Sift until nothing moves, within reason, and give the effort."""
    effort = 0
    unsettled = set(range(len(rows)))
    while (numbers := sorted(unsettled & set(range(len(rows) - 1)))) and effort < THOROUGH:
        limits.poll()
        for number in numbers:
            unsettled.discard(number)
            if len(rows[number]) > 1 and effort < THOROUGH:
                effort += len(rows[number])
                if _sift(rows[number]):
                    unsettled |= {number - 1, number + 1}
    return effort


def _sift(row: list[Item]) -> bool:
    """Whether any item found a better place."""
    changes: list[list[list[int]]] = [[] for _ in row]
    for ends_of in (_ends_above, _ends_below):
        _add_changes(changes, [ends_of(item) for item in row])
    order = list(range(len(row)))
    has_moved = False
    for index, by_link in enumerate(changes):
        if by_link:
            change = by_link[0] if len(by_link) == 1 else list(map(sum, zip(*by_link, strict=True)))
            place = order.index(index)
            del order[place]
            costs = list(accumulate(map(change.__getitem__, order), initial=0))
            if (least := min(costs)) < costs[place]:
                place, has_moved = costs.index(least), True
            order.insert(place, index)
    if has_moved:
        row[:] = [row[index] for index in order]
        _number(row)
    return has_moved


def _add_changes(changes: list[list[list[int]]], ends: Sequence[Sequence[int]]) -> None:
    """For each link of an item, list the crossings that it gains as the item passes each other one to the right."""
    owners: dict[int, list[int]] = {}
    for index, places in enumerate(ends):
        for place in places:
            owners.setdefault(place, []).append(index)
    balance = list(map(len, ends))  # each item's ends to the right of this place, less those to its left
    for place in sorted(owners):
        for index in owners[place]:
            balance[index] -= 1
        here = balance[:]
        for index in owners[place]:
            balance[index] -= 1
            changes[index].append(here)
