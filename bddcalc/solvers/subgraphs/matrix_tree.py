"""The trees of a digraph that reach every vertex from a root: their number by Tutte's theorem, and the lightest.

An arc is its tail, its head and a whole number. The root has no arcs in, and there are no loops.
"""

from collections.abc import Collection, Sequence
from heapq import heapify, heappop, heappush

from bddcalc.kernel.runtime import limits
from bddcalc.solvers.turns import Unsuitable, Work
from bddcalc.values.polling import polled

Arc = tuple[int, int, int]

NANOSECONDS_PER_ENTRY = 300
MOST_BYTES = 1 << 15  # of a number; a division of longer ones would keep Ctrl-C waiting


def tree_sum(others: Collection[int], arcs: Sequence[Arc]) -> Work[int]:
    """The sum over the trees of the product of their arcs' numbers, which are positive. `others` lacks the root.

    This is a determinant, found by Bareiss's elimination on sparse rows, the shortest first. A row that a pivot does
    not touch would only be scaled, and that waits until it is needed.
    """
    rows = {vertex: {vertex: 0} for vertex in others}
    for tail, head, factor in polled(arcs):
        rows[head][head] += factor
        if tail in rows:
            rows[head][tail] = rows[head].get(tail, 0) - factor
            rows[tail].setdefault(head, 0)
    divisors = dict.fromkeys(rows, 1)  # the pivot with which each row was last brought up to date
    queue = [(len(row), vertex) for vertex, row in rows.items()]
    heapify(queue)
    pivot = 1
    while queue and pivot:
        length, vertex = heappop(queue)
        if vertex not in rows or length != len(rows[vertex]):
            continue
        row = {column: entry * pivot // divisors[vertex] for column, entry in rows.pop(vertex).items()}
        pivot = row.pop(vertex)
        price = NANOSECONDS_PER_ENTRY + (pivot.bit_length() // 30) ** 2 * 3
        for other in row:
            yield price * (len(row) + len(rows[other]))
            old, factor = rows[other], rows[other].pop(vertex)
            for column in old.keys() | row.keys():
                old[column] = (old.get(column, 0) * pivot - factor * row.get(column, 0)) // divisors[other]
                limits.spend(price // 4)
            divisors[other] = pivot
            heappush(queue, (len(old), other))
    return pivot


def tree_totals(others: Collection[int], arcs: Sequence[Arc]) -> Work[dict[int, int]]:
    """How many trees have each total of their arcs' numbers. The counts are the digits of one long sum."""
    count = yield from tree_sum(others, [(tail, head, 1) for tail, head, _ in arcs])
    if not count:
        return {}
    lightest = _lightest_into(arcs)
    offset = sum(weight for _, _, weight in lightest.values())  # each tree has one arc into each vertex
    excesses = [(tail, head, weight - lightest[head][2]) for tail, head, weight in arcs]
    heaviest = max((excess for _, _, excess in excesses), default=0)
    if not heaviest:
        return {offset: count}
    size = count.bit_length() // 8 + 1
    if size * heaviest * len(others) > MOST_BYTES:
        raise Unsuitable
    number = yield from tree_sum(others, [(tail, head, 1 << 8 * size * excess) for tail, head, excess in excesses])
    digits = number.to_bytes(number.bit_length() // 8 + 1, "little")
    starts = polled(range(0, len(digits), size))
    return {offset + start // size: int.from_bytes(digits[start : start + size], "little") for start in starts}


def _lightest_into(arcs: Sequence[Arc]) -> dict[int, Arc]:
    lightest: dict[int, Arc] = {}
    for arc in polled(arcs):
        if arc[2] < lightest.setdefault(arc[1], arc)[2]:
            lightest[arc[1]] = arc
    return lightest


def least_total(others: Collection[int], arcs: Sequence[Arc]) -> Work[int | None]:
    """Chu, Liu and Edmonds: pay for the lightest arc into each vertex, shrink their cycles, and repeat."""
    total, count = 0, len(others)
    while True:
        yield NANOSECONDS_PER_ENTRY * 2 * len(arcs)
        lightest = _lightest_into(arcs)
        if len(lightest) < count:
            return None
        total += sum(weight for _, _, weight in lightest.values())
        merged: dict[int, int] = {}
        walk_of: dict[int, int] = {}
        for start in polled(lightest):
            vertex = start
            while vertex in lightest and vertex not in walk_of:
                walk_of[vertex], vertex = start, lightest[vertex][0]
            leader = vertex
            while walk_of.get(leader) == start and vertex not in merged:
                merged[vertex], vertex = leader, lightest[vertex][0]
        if not merged:
            return total
        count -= len(merged) - len(set(merged.values()))
        shrunk = (
            (merged.get(tail, tail), merged.get(head, head), weight - lightest[head][2]) for tail, head, weight in arcs
        )
        arcs = [arc for arc in polled(shrunk) if arc[0] != arc[1]]
