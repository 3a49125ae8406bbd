"""Annealing for an order of vertices, several at once on the threads, where twins on the frontier count as one.

The frontier is here the earlier vertices that have a later neighbour, and they are twins if their later edges are the
same. A cut moves along the row, and the classes of twins at it are kept in a table by a hash of those edges. A
collision only spoils an estimate.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import cython
from cython import cast, double, p_double, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64, scramble, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import poll, spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.bddcalc.kernel.runtime.team import run_in_chunks
from cython.cimports.bddcalc.solvers.vertex_order.twin_frontier import MANY, SIGNATURE_BITS, Link, Vertex
from cython.cimports.libc.math import exp2, log2

UNITS_PER_BIT = cython.declare(double, 256)
# The bits that a class adds to a state, by the ends of pieces of path that it has room for. Benchmark: paths.
BITS_OF_ONE_END = 1.585
BITS_OF_TWO_ENDS = 2.1
BITS_PER_DOUBLING = 1.5
STEEPNESS = cython.declare(double, 0.6)  # prices that rose as fast as the states would leave narrow places unheeded
LONGEST_MOVE = cython.declare(u32, 64)
WORK_PER_ROUND = 1 << 20
LEAST_ROUNDS = 32


class TwinFrontier:
    if TYPE_CHECKING:
        bits: int
        work: int
        cut: int

        def __getattr__(self, name: str) -> Any: ...

    def __init__(self, links: Sequence[Sequence[tuple[int, int]]], pinned: int, seed: int) -> None:
        """`links` has each vertex's neighbours, with the kinds of the edges. The first places may be pinned."""
        count: size_t = len(links)
        self.count, self.pinned, self.noise, self.memory = count, pinned, scramble(seed), Block()
        size: size_t = (count + 1) * (2 * sizeof(double) + sizeof(Vertex) + sizeof(u32))
        size += sum(map(len, links)) * sizeof(Link) + ((MANY + 1) << SIGNATURE_BITS) * sizeof(u32)
        self.prices = cast(p_double, self.memory.zeroed(size))
        self.trial = self.prices + count + 1
        self.vertices = cast(pointer[Vertex], self.trial + count + 1)
        self.vertex_at = cast(pointer[u32], self.vertices + count + 1)
        self.members = self.vertex_at + count + 1
        self.links = cast(pointer[Link], self.members + ((MANY + 1) << SIGNATURE_BITS))
        filled: u32 = 0
        vertex: u32
        for vertex in range(count):
            for neighbor, kind in links[vertex]:
                self.links[filled] = Link(neighbor, scramble(cast(u64, kind) * count + vertex + 1) >> 32)
                self.vertices[cast(u32, neighbor)].signature += self.links[filled].salt
                self.vertices[cast(u32, neighbor)].later += 1
                filled += 1
            self.vertices[vertex + 1].first_link = filled
            spend(16 * len(links[vertex]))
        for later in range(MANY + 1):
            for members in range(MANY):
                self.gains[later][members] = _units(members + 1, later) - _units(members, later)

    def arrange(self, order: Sequence[int]) -> float:
        """Take on an order, and give the log₂ of an estimate of the states that it leads to."""
        self._seek(0)
        total: double = 0
        place: u32
        for place in range(self.count):
            self.vertex_at[place] = order[place]
            self._seek(place + 1)
            bits: double = self.bits / UNITS_PER_BIT
            total = max(total, bits) + log2(1 + exp2(min(total, bits) - max(total, bits)))
        spend(16 * self.count + self.vertices[self.count].first_link)
        return total

    def order(self) -> list[int]:
        return [self.vertex_at[place] for place in range(self.count)]

    def _enlist(self, vertex: pointer[Vertex], change: cython.int) -> cython.void:
        later: u32 = min(vertex.later, MANY)
        members: pointer[u32] = self.members + (later << SIGNATURE_BITS) + (vertex.signature >> (32 - SIGNATURE_BITS))
        self.bits += change * self.gains[later][min(members[0] - (change < 0), MANY)]
        members[0] += change

    def _toggle(self, vertex: u32) -> cython.void:
        """Move a vertex to the other side of the cut."""
        moved: pointer[Vertex] = self.vertices + vertex
        change: cython.int = 1 if moved.passed else -1
        moved.passed ^= 1
        self._enlist(moved, -change)
        link: u32
        for link in range(moved.first_link, moved[1].first_link):
            neighbor: pointer[Vertex] = self.vertices + self.links[link].neighbor
            if neighbor.passed:
                self._enlist(neighbor, -1)
            neighbor.signature += change * self.links[link].salt
            neighbor.later += change
            if neighbor.passed:
                self._enlist(neighbor, 1)
        self.work += 3 + moved[1].first_link - moved.first_link

    def _seek(self, cut: u32) -> cython.void:
        while self.cut < cut:
            self._toggle(self.vertex_at[self.cut])
            self.cut += 1
        while self.cut > cut:
            self.cut -= 1
            self._toggle(self.vertex_at[self.cut])

    def _price(self) -> double:
        return exp2(min(200, STEEPNESS * (self.bits - self.offset) / UNITS_PER_BIT))

    def _survey(self) -> double:
        """Price every cut afresh, and give the price that is typical of the widest ones."""
        self.offset = 0
        cut: u32
        for cut in range(self.count + 1):
            self._seek(self.count - cut)
            self.offset = max(self.offset, self.bits)
        total: double = 0
        squares: double = 0
        for cut in range(self.count + 1):
            self._seek(cut)
            self.prices[cut] = self._price()
            total += self.prices[cut]
            squares += self.prices[cut] * self.prices[cut]
        return squares / total

    def _slide(self, temperature: double) -> cython.void:
        """Slide a vertex beside the cut some way from it, and leave it at the last place that cost little enough."""
        way: cython.int = 1 if self._random(2) else -1
        start: i64 = self.cut if way > 0 else self.cut - 1
        room: u32 = self.count - 1 - start if way > 0 else start - self.pinned
        distance: cython.int = min(room, 1 + self._random(1 + self._random(1 + self._random(LONGEST_MOVE))))
        allowance: double = temperature * (16 - log2(1 + self._random(1 << 16)))
        change: double = 0
        kept: cython.int = 0
        step: cython.int
        for step in range(1, distance + 1):
            self._toggle(self.vertex_at[start + way * step])
            self.trial[step] = self._price()
            change += self.trial[step] - self.prices[cast(i64, self.cut) + way * step]
            if change <= allowance:
                kept, allowance = step, min(allowance, change + temperature)
        for step in range(1, distance + 1):
            self._toggle(self.vertex_at[start + way * step])
        vertex: u32 = self.vertex_at[start]
        for step in range(1, kept + 1):
            self.vertex_at[start + way * (step - 1)] = self.vertex_at[start + way * step]
            self.prices[cast(i64, self.cut) + way * step] = self.trial[step]
        self.vertex_at[start + way * kept] = vertex
        self.work += 8

    def _round(self) -> cython.void:
        cut: u32 = self.cut
        temperature: double = self.heat * self._survey()
        while self.work < self.goal:
            cut = cut + 1 if self.pinned < cut + 1 < self.count else self.pinned + 1
            self._seek(cut)
            self._slide(temperature)
            self._slide(temperature)

    def _random(self, bound: u32) -> u32:
        self.noise += 1
        return ((scramble(self.noise) >> 32) * bound) >> 32


def _units(members: int, later: int) -> int:
    ends = min(members * min(2, later), later * min(2, members))
    bits = ends * BITS_OF_ONE_END if ends <= 1 else BITS_OF_TWO_ENDS + BITS_PER_DOUBLING * log2(ends / 2)
    return int(bits * UNITS_PER_BIT)


def _rounds(rows: p_void, start: size_t, stop: size_t) -> cython.void:
    cast(TwinFrontier, cast(pointer[p_void], rows)[start])._round()


def anneal(rows: Sequence[TwinFrontier], heats: Sequence[float], work: int) -> None:
    """Improve the order of each in about so many steps, cooling from its heat. The threads make no difference."""
    memory: Block = Block()
    pointers: pointer[p_void] = cast(pointer[p_void], memory.fresh(len(rows) * sizeof(p_void)))
    rounds = max(LEAST_ROUNDS, work // WORK_PER_ROUND)
    row: TwinFrontier
    index: size_t
    for remaining in range(rounds - 1, -1, -1):
        for index in range(len(rows)):
            row = rows[index]
            if row.count < row.pinned + 2:
                return
            row.heat, row.goal = heats[index] * (remaining / rounds) ** 2, row.work + work // rounds
            pointers[index] = cast(p_void, row)
        run_in_chunks(_rounds, pointers, len(rows), 1)
        spend(len(rows) * work // rounds)
        poll()
