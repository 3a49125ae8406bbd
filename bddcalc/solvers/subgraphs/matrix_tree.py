"""The trees of a digraph that reach every vertex from a root: their number by Tutte's theorem, and the lightest.

An arc is its tail, its head and a whole number. The root has no arcs in, and there are no loops.
"""

from collections.abc import Collection, Iterator, Sequence
from heapq import heapify, heappop, heappush
from math import log2

from bddcalc.kernel.runtime import limits
from bddcalc.solvers.subgraphs.elimination import Laplacian
from bddcalc.solvers.turns import NANOSECONDS_PER_STEP, Unsuitable, Work
from bddcalc.values.polling import polled

Arc = tuple[int, int, int]

# Costs are as in `turns`. They are estimates, which no benchmark chose.
NANOSECONDS_PER_ENTRY = 300
NANOSECONDS_PER_UNION = 30  # for each vertex of a set
NANOSECONDS_PER_PRODUCT = 2
NANOSECONDS_PER_PRIME = 30_000
MOST_BYTES = 1 << 17  # of a determinant; to put it together takes time by the square of this


def tree_totals(others: Collection[int], arcs: Sequence[Arc]) -> Work[dict[int, int]]:
    """How many trees have each total of their arcs' numbers. `others` lacks the root.

    The counts are the digits of one determinant, in which an arc weighs a power of their base.
    """
    if (yield from greedy_total(others, arcs)) is None:
        return {}
    lightest = _lightest_into(arcs)
    offset = sum(weight for _, _, weight in lightest.values())  # each tree has one arc into each vertex
    later = yield from _fill_in(others, arcs)
    row_of = {vertex: row for row, vertex in enumerate(later)}
    tails, excesses, left = ([list[int]() for _ in later] for _ in range(3))
    for tail, head, weight in polled(arcs):
        tails[row_of[head]].append(row_of.get(tail, len(later)))
        excesses[row_of[head]].append(weight - lightest[head][2])
    if (span := sum(map(max, excesses))) > MOST_BYTES:
        raise Unsuitable
    right = [list(map(row_of.__getitem__, neighbours)) for neighbours in polled(later.values(), 16)]
    for row, columns in enumerate(polled(right, 16)):
        for column in columns:
            left[column].append(row)
    matrix = Laplacian(tails, excesses, left, right)
    price = NANOSECONDS_PER_PRODUCT * (sum((len(row) + 12) ** 2 for row in right) + 16 * len(arcs))
    count = yield from _determinant(matrix, 1, sum(log2(len(row)) for row in tails) + 1, price)
    if not span:
        return {offset: count}
    size = count.bit_length() // 8 + 1
    if size * span > MOST_BYTES:
        raise Unsuitable
    number = yield from _determinant(matrix, 1 << 8 * size, 8 * size * (span + 1), price)
    digits = number.to_bytes(number.bit_length() // 8 + 1, "little")
    starts = polled(range(0, len(digits), size))
    return {offset + start // size: int.from_bytes(digits[start : start + size], "little") for start in starts}


def _fill_in(others: Collection[int], arcs: Sequence[Arc]) -> Work[dict[int, set[int]]]:
    """The vertices in an order of elimination, the least degree first, each with the neighbours that it then has."""
    neighbours: dict[int, set[int]] = {vertex: set() for vertex in others}
    for tail, head, _ in polled(arcs):
        if tail in neighbours:
            neighbours[tail].add(head)
            neighbours[head].add(tail)
    queue = [(len(each), vertex) for vertex, each in neighbours.items()]
    heapify(queue)
    later: dict[int, set[int]] = {}
    while queue:
        degree, vertex = heappop(queue)
        if vertex in later or degree != len(neighbours[vertex]):
            continue
        clique = later[vertex] = neighbours[vertex]
        price = 2 * NANOSECONDS_PER_ENTRY + NANOSECONDS_PER_UNION * degree
        yield price * degree
        for other in clique:
            neighbours[other] |= clique
            neighbours[other] -= {vertex, other}
            heappush(queue, (len(neighbours[other]), other))
            limits.spend(price // NANOSECONDS_PER_STEP)
    return later


def _determinant(matrix: Laplacian, base: int, bits: float, price: int) -> Work[int]:
    """It is below 2**bits, and is put together from its remainders.

    No true pivot is 0 if there is a tree, so a remainder of 0 may only mean an unlucky prime, and is passed over.
    """
    number, modulus, primes = 0, 1, _primes()
    while modulus.bit_length() <= bits + 1:
        cost = NANOSECONDS_PER_PRIME + modulus.bit_length()
        yield cost + price
        limits.spend(cost // NANOSECONDS_PER_STEP)
        prime = next(primes)
        if remainder := matrix.determinant(base % prime, prime):
            number += modulus * ((remainder - number % prime) * pow(modulus % prime, -1, prime) % prime)
            modulus *= prime
    return number


def _primes() -> Iterator[int]:
    """Those of the form 4k + 3 below 2**30, downward. Miller and Rabin's test with these bases never errs there."""
    for odd in range((1 << 30) - 1, 7, -4):
        if all(pow(base, odd >> 1, odd) in (1, odd - 1) for base in (2, 3, 5, 7)):
            yield odd


def _lightest_into(arcs: Sequence[Arc]) -> dict[int, Arc]:
    lightest: dict[int, Arc] = {}
    for arc in polled(arcs):
        if arc[2] < lightest.setdefault(arc[1], arc)[2]:
            lightest[arc[1]] = arc
    return lightest


def greedy_total(others: Collection[int], arcs: Sequence[Arc]) -> Work[int | None]:
    """Of the tree that always takes the lightest arc to a new vertex. Without directions none is lighter (Prim)."""
    yield NANOSECONDS_PER_ENTRY * 4 * len(arcs)
    leaving: dict[int | None, list[tuple[int, int]]] = {}
    for tail, head, weight in polled(arcs):
        leaving.setdefault(tail if tail in others else None, []).append((weight, head))
    total, unreached, queue = 0, set(others), leaving.get(None, [])
    heapify(queue)
    while queue:
        limits.spend(128)
        weight, vertex = heappop(queue)
        if vertex in unreached:
            unreached.remove(vertex)
            total += weight
            for onward in leaving.get(vertex, ()):
                heappush(queue, onward)
    return None if unreached else total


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
