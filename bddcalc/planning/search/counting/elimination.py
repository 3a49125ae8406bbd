"""A tree decomposition by the min-fill rule: take out next the vertex whose neighbours lack the fewest edges.

Each vertex's fill is kept up to date, edge by edge, so that none is ever counted afresh.
"""

from collections.abc import Iterable, Sequence

import cython
from cython import cast, p_double, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64, scramble, u8, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import pace
from cython.cimports.bddcalc.planning.search.solving.storage import Heap, Pool, Words, push


class Elimination:
    """Vertices count from 1, and those of a clique are all adjacent. The `early` ones go before any other."""

    def __init__(self, count: u32, cliques: Iterable[Sequence[int]], early: Iterable[int], seed: u64) -> None:
        self.pool, self.heap, self.count, self.stamp, self.work = Pool(), Heap(count + 1), count, 0, 0
        self.adjacent, self.touched = self.pool.lists(count + 1), self.pool.lists(1)
        self.degrees, self.stamps = self.pool.numbers(count + 1), self.pool.numbers(count + 1)
        self.fills = cast(pointer[i64], self.pool.zeroed((count + 1) * sizeof(i64)))
        self.handicaps = cast(p_double, self.pool.zeroed((count + 1) * sizeof(cython.double)))
        self.is_gone = cast(pointer[u8], self.pool.zeroed(count + 1))
        self.is_touched = cast(pointer[u8], self.pool.zeroed(count + 1))
        vertex: u32
        other: u32
        at: size_t
        index: size_t
        for clique in cliques:
            for vertex in clique:
                for other in clique:
                    push(self.adjacent + vertex, other)
            pace(len(clique) ** 2)
        for vertex in range(1, count + 1):
            self._compact(vertex)
            self.degrees[vertex] = self.adjacent[vertex].size
            self.handicaps[vertex] = 1e10 + (scramble(vertex + (seed << 32)) >> 56) / 256.0 * (8 if seed else 0)
        for vertex in early:
            self.handicaps[vertex] -= 1e10
        for vertex in range(1, count + 1):
            self._compact(vertex)
            degree: i64 = self.degrees[vertex]
            self.fills[vertex] += degree * (degree - 1)
            for at in range(degree):
                other = self.adjacent[vertex].data[at]
                if self.degrees[other] < degree or (self.degrees[other] == degree and other < vertex):
                    common: i64 = 0
                    for index in range(self.degrees[other]):
                        common += self.stamps[self.adjacent[other].data[index]] == self.stamp
                    self.fills[vertex] -= common
                    self.fills[other] -= common
                    self.work += self.degrees[other] >> 2
                    pace(self.degrees[other] >> 2)
        for vertex in range(1, count + 1):
            self.fills[vertex] >>= 1
            if self.degrees[vertex]:
                self.heap.offer(vertex)
                self._touch(vertex)
        self._update()

    def next_bag(self) -> list[int]:
        """Take out a vertex, and list it before its neighbours. At the end the list is empty."""
        if not self.heap.size:
            return []
        vertex: u32 = self.heap.pop()
        self._compact(vertex)
        around: Words = self.adjacent[vertex]
        at: size_t
        index: size_t
        for at in range(around.size):
            if self.fills[vertex]:
                self._compact(around.data[at])
                for index in range(at + 1, around.size):
                    if self.stamps[around.data[index]] != self.stamp:
                        self._connect(around.data[at], around.data[index])
        self.is_gone[vertex] = True
        for at in range(around.size):
            other: u32 = around.data[at]
            self.fills[other] -= self.degrees[other] - around.size
            self.degrees[other] -= 1
            self._touch(other)
        self._update()
        return [vertex] + [around.data[at] for at in range(around.size)]

    def rest(self) -> list[int]:
        return sorted([self.heap.items[place] for place in range(1, self.heap.size + 1)])

    def _compact(self, vertex: u32) -> cython.void:
        """Drop its neighbours that are repeated or gone, and stamp the others."""
        around: pointer[Words] = self.adjacent + vertex
        self.stamp += 1
        self.work += 4 + around.size
        kept: size_t = 0
        at: size_t
        for at in range(around.size):
            other: u32 = around.data[at]
            if other != vertex and not self.is_gone[other] and self.stamps[other] != self.stamp:
                self.stamps[other], around.data[kept] = self.stamp, other
                kept += 1
        around.size = kept

    def _connect(self, vertex: u32, other: u32) -> cython.int:
        """The neighbours of `vertex` have the stamp."""
        around: Words = self.adjacent[other]
        common: i64 = 0
        at: size_t
        for at in range(around.size):
            if self.stamps[around.data[at]] == self.stamp:
                common += 1
                self.fills[around.data[at]] -= 1
                self._touch(around.data[at])
        self.work += around.size
        self.fills[vertex] += self.degrees[vertex] - common
        self.fills[other] += self.degrees[other] - common
        self.degrees[vertex] += 1
        self.degrees[other] += 1
        self.stamps[other] = self.stamp
        push(self.adjacent + vertex, other)
        push(self.adjacent + other, vertex)
        return pace(around.size)

    def _touch(self, vertex: u32) -> cython.int:
        if not self.is_touched[vertex]:
            self.is_touched[vertex] = True
            push(self.touched, vertex)
        return 0

    def _update(self) -> cython.int:
        at: size_t
        for at in range(self.touched.size):
            vertex: u32 = self.touched.data[at]
            self.is_touched[vertex] = False
            self.heap.change(vertex, -self.handicaps[vertex] - self.fills[vertex] - self.degrees[vertex] / 1024.0)
        self.work += 8 * self.touched.size
        self.touched.size = 0
        return 0
