"""Cycles by a depth-first search with a memo, for graphs whose frontier is wide.

What is left to do after a path depends only on its last vertex, its weight, and those of its vertices that are near
enough to get in the way. Those are the key. A move to any of some twins goes to the first that is free, so that all
such moves but one are found in the memo.
"""

from __future__ import annotations

import cython
from cython import address, cast, p_char, p_ushort, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64, u8, u32, u64
from cython.cimports.bddcalc.solvers.paths.walker import Arcs, Place
from cython.cimports.bddcalc.solvers.search.walker import SOLVED, Walker
from cython.cimports.libc.string import memset

from bddcalc.solvers.frontier import machine

NEVER = cython.declare(i64, machine.NEVER)
MOST_REMEMBERED = 4096  # vertices; the memo needs the distance between every two


class PathsWalker(Walker):
    def __init__(self, roots: int, low: int, high: int, reach: int, longest: int, *tables: bytes) -> None:
        """Count the cycles that weigh from `low` to `high`. None has more than `longest` vertices."""
        starts, heads, weights, mandatory, first_twin = self.tables = tables
        self.leaving = Arcs(_numbers(starts), _numbers(heads), _numbers(weights))
        self.mandatory, self.first_twin = _numbers(mandatory), _numbers(first_twin)
        self.roots, self.low, self.high, self.reach = roots, low, high, reach
        count: size_t = len(mandatory) // sizeof(i64)
        self.count = self.root = count
        self._reverse_arcs()
        self.homeward = cast(pointer[i64], self.claim(count, sizeof(i64)))
        self.visited, self.queued = cast(pointer[u8], self.claim(count, 1)), cast(pointer[u8], self.claim(count, 1))
        self.queue = cast(pointer[u32], self.claim(count, sizeof(u32)))
        self.places = cast(pointer[Place], self.claim(count + 2, sizeof(Place)))
        vertex: size_t
        for vertex in range(count):
            self.places[0].missing += self.mandatory[vertex]
        key_words = 0
        if count <= MOST_REMEMBERED:
            self.distances = cast(pointer[i64], self.claim(count * count, sizeof(i64)))
            self.measured = cast(pointer[u8], self.claim(count, 1))
            self.lists_vertices = 16 * longest < count
            key_words = 2 + ((16 * longest if self.lists_vertices else count) + 63) // 64
        self.prepare(count + 1, count + self.leaving.starts[count], key_words)

    def _reverse_arcs(self) -> cython.int:
        size: i64 = self.leaving.starts[self.count]
        starts: pointer[i64] = cast(pointer[i64], self.claim(self.count + 2 + 2 * size, sizeof(i64)))
        self.entering = Arcs(starts, starts + self.count + 2, starts + self.count + 2 + size)
        arc: i64
        vertex: u32
        for arc in range(size):
            starts[self.leaving.ends[arc] + 2] += 1
        for vertex in range(self.count):
            starts[vertex + 2] += starts[vertex + 1]
        for vertex in range(self.count):
            for arc in range(self.leaving.starts[vertex], self.leaving.starts[vertex + 1]):
                place: i64 = starts[self.leaving.ends[arc] + 1]
                starts[self.leaving.ends[arc] + 1] += 1
                self.entering.ends[place], self.entering.weights[place] = vertex, self.leaving.weights[arc]
        return 0

    def _measure(self, arcs: pointer[Arcs], source: u32, lowest: u32, distances: pointer[i64]) -> cython.void:
        """The distances within reach, through the vertices from `lowest` on. No arc counts below 0."""
        vertex: u32
        for vertex in range(self.count):
            distances[vertex] = NEVER
        distances[source], self.queue[0] = 0, source
        done: size_t = 0
        added: size_t = 1
        arc: i64
        while done < added:
            vertex = self.queue[done % self.count]
            done += 1
            self.queued[vertex] = False
            for arc in range(arcs.starts[vertex], arcs.starts[vertex + 1]):
                end: u32 = arcs.ends[arc]
                distance: i64 = distances[vertex] + max(0, arcs.weights[arc])
                if end >= lowest and distance < distances[end] and distance <= self.reach:
                    distances[end] = distance
                    if not self.queued[end]:
                        self.queued[end], self.queue[added % self.count] = True, end
                        added += 1
        self.counters.cost += self.count + 32 * added

    def branch(self, level: u32, branch_item: u32) -> u32:
        moves: pointer[u64] = self.levels[level].moves
        degree: u32 = 0
        self.path[level].branch_item = 0
        if level == 0:
            for degree in range(self.roots):
                moves[degree] = degree
            return self.roots
        place: pointer[Place] = self.places + level
        if level > 1 and place.vertex == self.root:
            return SOLVED
        arc: i64
        for arc in range(self.leaving.starts[place.vertex], self.leaving.starts[place.vertex + 1]):
            head: u32 = self.leaving.ends[arc]
            total: i64 = place.total + self.leaving.weights[arc]
            moves[degree] = arc
            if head == self.root:
                degree += level >= 3 and place.missing == 0 and self.low <= total <= self.high
            else:
                degree += (total + self.homeward[head] <= self.reach) & (not self.visited[head])
        self.counters.cost += 2 * (self.leaving.starts[place.vertex + 1] - self.leaving.starts[place.vertex])
        return degree

    def enter(self, level: u32, move: u64) -> cython.void:
        self.retreat(level)
        vertex: u32 = self.leaving.ends[move] if level else move
        if level == 0 and vertex != self.root:
            self.root = vertex
            self._measure(address(self.entering), vertex, vertex + 1, self.homeward)
        elif vertex != self.root:
            vertex = max(cast(u32, self.first_twin[vertex]), self.root + 1)
            while self.visited[vertex]:
                vertex += 1
        total: i64 = self.places[level].total + self.leaving.weights[move] if level else 0
        self.places[level + 1] = Place(total, vertex, self.places[level].missing - self.mandatory[vertex])
        self.visited[vertex], self.length = True, level + 1

    def retreat(self, level: u32) -> cython.void:
        while self.length > level:
            self.visited[self.places[self.length].vertex] = False
            self.length -= 1

    def write_key(self, level: u32) -> cython.void:
        memset(self.key, 0, self.memo.key_words * sizeof(u64))
        if level == 0:
            return
        place: pointer[Place] = self.places + level
        row: pointer[i64] = self.distances + cast(size_t, place.vertex) * self.count
        if not self.measured[place.vertex]:
            self.measured[place.vertex] = True
            self._measure(address(self.leaving), place.vertex, 1, row)
        fields: p_ushort = cast(p_ushort, self.key)
        fields[0], fields[1], fields[2], fields[3] = place.vertex, self.root, place.missing, min(level, 3)
        self.key[1] = place.total
        listed: p_ushort = cast(p_ushort, self.key + 2)
        found: size_t = 0
        earlier: u32
        for earlier in range(2, level):
            vertex: u32 = self.places[earlier].vertex
            if place.total + row[vertex] + self.homeward[vertex] > self.reach:
                continue
            if self.lists_vertices:
                slot: size_t = found
                while slot and listed[slot - 1] < vertex:
                    listed[slot] = listed[slot - 1]
                    slot -= 1
                listed[slot] = vertex
                found += 1
            else:
                self.key[2 + (vertex >> 6)] |= cast(u64, 1) << (vertex & 63)


@cython.cfunc
def _numbers(table: bytes) -> pointer[i64]:
    return cast(pointer[i64], cast(p_char, table))
