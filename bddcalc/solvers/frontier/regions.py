"""Connected sets of vertices, and splits of the vertices into connected parts. Leaders are as in `components`."""

from __future__ import annotations

from array import array
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, Any

import cython
from cython import address, cast, pointer, size_t
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32, u64
from cython.cimports.bddcalc.kernel.runtime.memory import words_of
from cython.cimports.bddcalc.solvers.frontier.builder import ACCEPT, GO_ON, REJECT, End, Spec, get, put, replace, tally
from cython.cimports.bddcalc.solvers.frontier.components import FOLLOWER, MARKED

from bddcalc.solvers.frontier.plans import edge_table, rows_table, seat
from bddcalc.values.polling import polled


class ConnectedSets(Spec):
    """A step decides a vertex. Its cell is 0 if it is left out, MARKED if it leads its component, or else follows."""

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...

    def __init__(self, earlier: Sequence[Sequence[int]]) -> None:
        """`earlier` has for each step the earlier steps whose vertices are neighbours of its own."""
        touches = [sorted([*others, step]) for step, others in enumerate(polled(earlier))]
        cell_of, cell_count, _, last_step = seat(touches)
        rows = []
        for step, touched in enumerate(polled(touches)):
            rows += [(cell_of[step], last_step[step]), map(cell_of.__getitem__, earlier[step])]
            rows.append([cell_of[each] for each in touched if last_step[each] == step])
        self.starts, self.entries = rows_table(rows)
        self.departure_table = array("I", [0]) * cell_count
        self.departures, self.at_end = words_of(self.departure_table), REJECT
        self.lay_out(cell_count, FOLLOWER + cell_count)

    def begin(self, step: size_t) -> cython.int:
        starts: pointer[u32] = words_of(self.starts) + 3 * step
        entries: pointer[u32] = words_of(self.entries)
        self.cell = entries[starts[0]]
        self.departures[self.cell] = entries[starts[0] + 1]
        self.neighbors, self.leaving, self.stop = entries + starts[1], entries + starts[2], entries + starts[3]
        return 0

    def advance(self, state: pointer[u64], take: cython.bint) -> cython.int:
        leader: u32 = self.cell
        put(address(self.cells), state, leader, MARKED if take else 0)
        cell: pointer[u32] = self.neighbors if take else self.leaving
        while cell < self.leaving:
            value: u32 = get(address(self.cells), state, cell[0])
            other: u32 = cell[0] if value == MARKED else value - FOLLOWER
            if value and other != leader:
                if self.departures[other] + (other > leader) > self.departures[leader]:
                    leader, other = other, leader
                replace(address(self.cells), state, FOLLOWER + other, FOLLOWER + leader)
                put(address(self.cells), state, other, FOLLOWER + leader)
            cell += 1
        while cell < self.stop:
            if get(address(self.cells), state, cell[0]) == MARKED:
                return ACCEPT if tally(address(self.cells), state, MARKED) == 1 else REJECT
            put(address(self.cells), state, cell[0], 0)
            cell += 1
        return GO_ON


class Partitions(Spec):
    """An edge is taken just if its ends are in one part. A state is three rows of cells, each from a new word on.

    `leaders` has 0 for a leader, or else 1 more than its leader's cell. `sizes` has 1 less than the size of each
    leader's part, and last the number of finished parts. `borders` has a bit for every two leaders, which is 1 if an
    edge between their parts was left out, so that they must stay apart.
    """

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...

    def __init__(self, edges: Sequence[tuple[int, int]], parts: int, sizes: Collection[int]) -> None:
        self.table, seating = edge_table(edges, {})
        count = len(seating.cell_of)
        allowed = [size in sizes for size in range(1, count + 2)]
        allowed[count] = allowed[count - 1]
        # Sizes from `largest` on are alike: all allowed, or none.
        self.largest = max([size for size in range(1, count + 1) if allowed[size] != allowed[size - 1]], default=0)
        self.allowed_table, self.departure_table = array("I", allowed), array("I", [0]) * seating.cell_count
        self.allowed, self.departures = words_of(self.allowed_table), words_of(self.departure_table)
        self.cell_count, self.parts, self.at_end = seating.cell_count, parts, ACCEPT
        self.lay_out(self.cell_count, self.cell_count)
        self.leaders = self.cells
        self.lay_out(self.cell_count + 1, max(self.largest, self.parts))
        self.sizes = self.cells
        self.lay_out(self._border(self.cell_count, 0), 1)
        self.borders = self.cells
        self.cells.words += self.leaders.words + self.sizes.words

    def begin(self, step: size_t) -> cython.int:
        self.ends = cast(pointer[End], words_of(self.table)) + 2 * step
        self.departures[self.ends[0].cell] = self.ends[0].departure
        self.departures[self.ends[1].cell] = self.ends[1].departure
        self.last = 2 * (step + 1) * cython.sizeof(End) == len(self.table) * cython.sizeof(u32)
        return 0

    def advance(self, state: pointer[u64], take: cython.bint) -> cython.int:
        if not self._decide(state, take):
            return REJECT
        side: cython.int
        for side in range(1 if self.ends[0].cell == self.ends[1].cell else 2):
            if self.ends[side].remaining == 0 and not self._leave(state, self.ends[side].cell):
                return REJECT
        finished: u32 = get(address(self.sizes), state + self.leaders.words, self.cell_count)
        return GO_ON if (finished == self.parts) == self.last else REJECT

    def _border(self, first: u32, second: u32) -> u32:
        return max(first, second) * (max(first, second) - 1) // 2 + min(first, second)

    def _decide(self, state: pointer[u64], take: cython.bint) -> cython.bint:
        sizes: pointer[u64] = state + self.leaders.words
        borders: pointer[u64] = sizes + self.sizes.words
        leader: u32 = (get(address(self.leaders), state, self.ends[0].cell) or self.ends[0].cell + 1) - 1
        other: u32 = (get(address(self.leaders), state, self.ends[1].cell) or self.ends[1].cell + 1) - 1
        if leader == other:
            return take
        if not take:
            put(address(self.borders), borders, self._border(leader, other), 1)
            return True
        if get(address(self.borders), borders, self._border(leader, other)):
            return False
        if self.departures[other] > self.departures[leader]:
            leader, other = other, leader
        replace(address(self.leaders), state, other + 1, leader + 1)
        put(address(self.leaders), state, other, leader + 1)
        size: u32 = min(
            self.largest, get(address(self.sizes), sizes, leader) + get(address(self.sizes), sizes, other) + 1
        )
        put(address(self.sizes), sizes, leader, size)
        put(address(self.sizes), sizes, other, 0)
        third: u32
        for third in range(self.cell_count):
            if third != other and get(address(self.borders), borders, self._border(other, third)):
                put(address(self.borders), borders, self._border(other, third), 0)
                put(address(self.borders), borders, self._border(leader, third), 1)
        return size < self.largest or self.allowed[size]

    def _leave(self, state: pointer[u64], cell: u32) -> cython.bint:
        """Clear the cell of a vertex that is done with, and say whether its part may end, if that is the last of it."""
        if get(address(self.leaders), state, cell):
            put(address(self.leaders), state, cell, 0)
            return True
        sizes: pointer[u64] = state + self.leaders.words
        finished: u32 = get(address(self.sizes), sizes, self.cell_count)
        if finished == self.parts or not self.allowed[get(address(self.sizes), sizes, cell)]:
            return False
        put(address(self.sizes), sizes, cell, 0)
        put(address(self.sizes), sizes, self.cell_count, finished + 1)
        third: u32
        for third in range(self.cell_count):
            if third != cell:
                put(address(self.borders), sizes + self.sizes.words, self._border(cell, third), 0)
        return True
