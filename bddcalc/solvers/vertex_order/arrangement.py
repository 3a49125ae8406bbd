"""The vertices of a simple graph in a row: what a frontier search along it would cost, and annealing to lower that.

The frontier after a place is the set of later vertices that have a neighbour at or before it.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import cython
from cython import cast, double, p_double, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import scramble, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.libc.math import exp2, ldexp, log2

# A vertex on the frontier multiplies the states by about 4. In a search that tracks degrees, as for paths, that
# falls to about 3 if the vertex is thin: if it has only one edge behind it, or only one ahead.
THIN_BITS = cython.declare(double, 1.585)
THICK_BITS = cython.declare(double, 2)
LONGEST_MOVE = cython.declare(u32, 48)
ROUNDS = cython.declare(cython.int, 32)


class Arrangement:
    if TYPE_CHECKING:
        count: int
        noise: int
        work: int
        starts: Any
        neighbors: Any
        vertex_at: Any
        place_of: Any
        opener: Any
        widths: Any
        met: Any
        prices: Any

    def __init__(self, adjacency: Sequence[Sequence[int]], tracks_degrees: bool) -> None:
        count: size_t = len(adjacency)
        words: size_t = 6 * count + 1 + sum(map(len, adjacency))
        self.count, self.memory = count, Block()
        self.thin_bits = THIN_BITS if tracks_degrees else THICK_BITS
        self.prices = cast(p_double, self.memory.zeroed((count + 1) * sizeof(double) + words * sizeof(u32)))
        self.vertex_at = cast(pointer[u32], self.prices + count + 1)
        self.place_of = self.vertex_at + count
        self.opener = self.place_of + count
        self.widths = self.opener + count
        self.met = self.widths + count
        self.starts = self.met + count
        self.neighbors = self.starts + count + 1
        filled: u32 = 0
        vertex: u32
        for vertex in range(count):
            for neighbor in adjacency[vertex]:
                self.neighbors[filled] = neighbor
                filled += 1
            self.starts[vertex + 1] = filled
            spend(filled - self.starts[vertex] + 1)

    def arrange(self, order: Sequence[int]) -> float:
        """Take on an order of all the vertices, and give the log₂ of an estimate of the states that it leads to."""
        place: u32
        for place in range(self.count):
            vertex: u32 = order[place]
            self.vertex_at[place], self.place_of[vertex] = vertex, place
            self.opener[vertex], self.met[vertex] = vertex, 0
        width: u32 = 0
        thick: u32 = 0
        total: double = 0
        link: u32
        for place in range(self.count):
            vertex = self.vertex_at[place]
            width -= self.met[vertex] > 0
            thick -= _is_thick(self.starts + vertex, self.met[vertex])
            for link in range(self.starts[vertex], self.starts[vertex + 1]):
                later: u32 = self.neighbors[link]
                if self.place_of[later] > place:
                    if self.met[later] == 0:
                        self.opener[later] = vertex
                        width += 1
                    thick -= _is_thick(self.starts + later, self.met[later])
                    self.met[later] += 1
                    thick += _is_thick(self.starts + later, self.met[later])
            self.widths[place] = width
            bits: double = self.thin_bits * (width - thick) + THICK_BITS * thick
            total = max(total, bits) + log2(1 + exp2(min(total, bits) - max(total, bits)))
            spend(self.starts[vertex + 1] - self.starts[vertex] + 8)
        return total

    def anneal(self, work: u64, heat: double) -> list[int]:
        """Improve the order in about so many steps, cooling from `heat`. The same calls give the same orders."""
        remaining: cython.int
        for remaining in range(ROUNDS - 1, -1, -1):
            temperature: double = self._set_prices() * heat * remaining * remaining / (ROUNDS * ROUNDS)
            stop: u64 = self.work + work // ROUNDS
            while self.work < stop:
                before: u64 = self.work
                self._wander(temperature)
                spend(self.work - before)
        return [self.vertex_at[place] for place in range(self.count)]

    def _set_prices(self) -> double:
        """Price each width at twice the one before, and give the price that is typical of the widest places."""
        widest: cython.int = 0
        index: cython.int
        for index in range(cast(cython.int, self.count)):
            widest = max(widest, cast(cython.int, self.widths[index]))
        for index in range(cast(cython.int, self.count) + 1):
            self.prices[index] = ldexp(1, max(-200, min(200, index - widest)))
        total: double = 0
        squares: double = 0
        for index in range(cast(cython.int, self.count)):
            total += self.prices[self.widths[index]]
            squares += self.prices[self.widths[index]] * self.prices[self.widths[index]]
        return squares / total

    def _wander(self, temperature: double) -> cython.void:
        """Slide one vertex some way along the row, then back to the last place that cost little enough."""
        start: u32 = self._random(self.count)
        forward: cython.bint = self._random(2)
        room: u32 = self.count - 1 - start if forward else start
        distance: u32 = min(room, 1 + self._random(1 + self._random(LONGEST_MOVE)))
        allowance: double = temperature * (16 - log2(1 + self._random(1 << 16)))
        change: double = 0
        kept: u32 = 0
        step: u32
        for step in range(distance):
            change += self._exchange(start + step if forward else start - 1 - step)
            if change <= allowance:
                kept, allowance = step + 1, min(allowance, change + temperature)
        for step in range(distance, kept, -1):
            self._exchange(start + step - 1 if forward else start - step)
        self.work += 8

    def _exchange(self, place: u32) -> double:
        """Swap the vertices at `place` and the next place, which changes one frontier, and give the change in price."""
        first: u32 = self.vertex_at[place]
        second: u32 = self.vertex_at[place + 1]
        old: u32 = self.widths[place]
        # The frontier after both stays as it is, so take from it what `first` is left to open.
        link: u32
        for link in range(self.starts[second], self.starts[second + 1]):
            neighbor: u32 = self.neighbors[link]
            self.opener[neighbor] = second if self.opener[neighbor] == first else self.opener[neighbor]
        if self.opener[second] == first:
            self.opener[second] = second
        width: u32 = self.widths[place + 1] + (self.opener[first] != first)
        for link in range(self.starts[first], self.starts[first + 1]):
            width -= self.opener[self.neighbors[link]] == first
        self.vertex_at[place], self.vertex_at[place + 1], self.widths[place] = second, first, width
        self.work += self.starts[first + 1] - self.starts[first] + self.starts[second + 1] - self.starts[second]
        return self.prices[width] - self.prices[old]

    def _random(self, bound: u32) -> u32:
        self.noise += 1
        return ((scramble(self.noise) >> 32) * bound) >> 32


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_thick(start: pointer[u32], met: u32) -> cython.bint:
    return met >= 2 and start[1] - start[0] - met >= 2
