"""Simple paths and cycles, Hamiltonian or not, directed or not (exercises 225-228).

The edges taken so far form pieces of path. The cell of a vertex at the end of a piece names its mate, the cell at the
other end, and in a digraph also the way that its next edge must point. A vertex is its own mate if the other end is
anchored: that end is one of the two ends of the whole path. A source or a target starts out so. Where they are not
given, a further cell counts the loose ends that have been anchored by leaving the frontier with one edge.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import cython
from cython import address, cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block, words_of
from cython.cimports.bddcalc.solvers.frontier.builder import (
    ACCEPT,
    GO_ON,
    REJECT,
    End,
    Forecast,
    Spec,
    any_bits,
    get,
    put,
)
from cython.cimports.bddcalc.solvers.frontier.pairing import MOST_ENDS, least_to_join
from cython.cimports.bddcalc.solvers.frontier.paths import CLOSED, FRESH, OPEN, SOURCE, TARGET, WANTS_IN, WANTS_OUT
from cython.cimports.libc.string import memcpy

from bddcalc.solvers.frontier import machine
from bddcalc.solvers.frontier.plans import edge_table

NEVER = cython.declare(i64, machine.NEVER)
MOST_DISTANCES = 1 << 24


class Paths(Spec):
    if TYPE_CHECKING:
        ends: Any

    def __init__(
        self, edges: Sequence[tuple[int, int]], terminals: Sequence[int] | None, directed: bool, spanning: bool
    ) -> None:
        """`terminals` is the source and a different target, the source alone or neither; None asks for cycles."""
        self.table, seating = edge_table(edges, dict(zip(terminals or (), (SOURCE, TARGET), strict=False)))
        self.closed, self.spanning, self.directed = terminals is None, spanning, directed
        self.loose_ends = 0 if terminals is None else 2 - len(terminals)
        self.loose_cell = seating.cell_count
        self.last_entry = max(seating.first_step.values(), default=0)
        self.at_end = REJECT
        self.lay_out(self.loose_cell + (self.loose_ends > 0), self._open(max(1, self.loose_cell) - 1, WANTS_IN))

    def begin(self, step: size_t) -> cython.int:
        self.ends = cast(pointer[End], words_of(self.table)) + 2 * step
        self.all_entered = step >= self.last_entry
        return 0

    def advance(self, state: pointer[u64], take: cython.bint) -> cython.int:
        self._enter(state, self.ends)
        self._enter(state, self.ends + 1)
        outcome: cython.int = self._link(state, self.ends[0].cell, self.ends[1].cell) if take else GO_ON
        if outcome == GO_ON and self.ends[0].remaining < 2:
            outcome = self._settle(state, self.ends)
        if outcome == GO_ON and self.ends[1].remaining < 2:
            outcome = self._settle(state, self.ends + 1)
        return outcome

    def forecast(self, weights: Sequence[int]) -> Forecast:
        width: size_t = self.loose_cell + 3
        fits = width <= MOST_ENDS and len(weights) * width * width <= MOST_DISTANCES
        return DistanceForecast(self, weights) if fits else Forecast(weights)

    def _open(self, mate: u32, wants: u32) -> u32:
        return OPEN + ((mate << self.directed) | wants & self.directed)

    def _enter(self, state: pointer[u64], end: pointer[End]) -> cython.void:
        if end.enters:
            wants: u32 = WANTS_IN if end.role == TARGET else WANTS_OUT
            put(address(self.cells), state, end.cell, self._open(end.cell, wants) if end.role else FRESH)

    def _link(self, state: pointer[u64], tail: u32, head: u32) -> cython.int:
        at_tail: u32 = get(address(self.cells), state, tail)
        at_head: u32 = get(address(self.cells), state, head)
        if at_tail == CLOSED or at_head == CLOSED:
            return REJECT
        if self.directed and ((at_tail & 1 == WANTS_IN and at_tail != FRESH) or at_head & 1 == WANTS_OUT):
            return REJECT
        first: u32 = tail if at_tail == FRESH else (at_tail - OPEN) >> self.directed
        last: u32 = head if at_head == FRESH else (at_head - OPEN) >> self.directed
        first_anchored: cython.bint = (at_tail != FRESH) & (first == tail)
        last_anchored: cython.bint = (at_head != FRESH) & (last == head)
        put(address(self.cells), state, tail, CLOSED)
        put(address(self.cells), state, head, CLOSED)
        if first == head or tail == head:
            return self._finish(state) if self.closed and first == head else REJECT
        if first_anchored & last_anchored:
            return self._finish(state)
        if not first_anchored:
            put(address(self.cells), state, first, self._open(first if last_anchored else last, WANTS_IN))
        if not last_anchored:
            put(address(self.cells), state, last, self._open(last if first_anchored else first, WANTS_OUT))
        return GO_ON

    def _settle(self, state: pointer[u64], end: pointer[End]) -> cython.int:
        """Deal with a vertex that has one edge to come, or none."""
        value: u32 = get(address(self.cells), state, end.cell)
        anchored: u32 = get(address(self.cells), state, self.loose_cell) if self.loose_ends else 0
        may_end: cython.bint = anchored < self.loose_ends and not end.role
        if value < OPEN:
            if end.remaining and may_end:
                return GO_ON
            put(address(self.cells), state, end.cell, CLOSED)
            return REJECT if self.spanning and value == FRESH else GO_ON
        if end.remaining:
            return GO_ON
        if not may_end:
            return REJECT
        mate: u32 = (value - OPEN) >> self.directed
        put(address(self.cells), state, end.cell, CLOSED)
        put(address(self.cells), state, self.loose_cell, anchored + 1)
        if mate == end.cell:
            return self._finish(state)
        put(address(self.cells), state, mate, self._open(mate, ~value))
        return GO_ON

    def _finish(self, state: pointer[u64]) -> cython.int:
        """The path or cycle is whole, and must be all there is."""
        if self.loose_ends:
            put(address(self.cells), state, self.loose_cell, 0)
        if self.spanning:
            return ACCEPT if self.all_entered and not any_bits(address(self.cells), state, ~cast(u64, 0)) else REJECT
        return REJECT if any_bits(address(self.cells), state, ~self.cells.lows) else ACCEPT


class DistanceForecast(Forecast):
    """The ends of the pieces must still be joined, by the edges to come.

    For each step a table has the distances by those edges, whatever their directions. It has a row for each cell, then
    for the source and the target until they come in, and last for a loose end, which is `far` from everything.
    """

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...

    def __init__(self, spec: Paths, weights: Sequence[int]) -> None:
        super().__init__(weights)
        width: size_t = spec.loose_cell + 3
        steps: size_t = len(weights)
        self.spec, self.width, self.far, self.memory = spec, width, self.ceilings[0], Block()
        table: pointer[i64] = cast(pointer[i64], self.memory.zeroed((steps + 1) * width * width * sizeof(i64)))
        table += steps * width * width
        row: u32
        for row in range(width):
            table[row * width + width - 1] = table[(width - 1) * width + row] = self.far
        table[width * width - 1] = 2 * self.far
        for row in range(width - 1):
            self._vacate(table, row, row)
        step: size_t
        side: size_t
        for step in range(steps, 0, -1):
            ends: pointer[End] = cast(pointer[End], words_of(spec.table)) + 2 * (step - 1)
            table = cast(pointer[i64], memcpy(table - width * width, table, width * width * sizeof(i64)))
            self._add_edge(table, ends[0].cell, ends[1].cell, max(0, weights[step - 1]))
            for side in range(1 if ends[0].cell == ends[1].cell else 2):
                role: u32 = ends[side].role
                if ends[side].enters:
                    self._vacate(table, ends[side].cell, spec.loose_cell + role - 1 if role else ends[side].cell)
                    if role:
                        self.entries[role - 1] = step
            spend(2 * width * width)

    def _add_edge(self, table: pointer[i64], first: u32, second: u32, weight: i64) -> cython.void:
        width: size_t = self.width
        one: size_t
        other: size_t
        for one in range(width - 1):
            to_second: i64 = table[one * width + first] + weight
            for other in range(width - 1):
                if to_second + table[second * width + other] < table[one * width + other]:
                    table[one * width + other] = table[other * width + one] = to_second + table[second * width + other]

    def _vacate(self, table: pointer[i64], row: u32, heir: u32) -> cython.void:
        """Clear a row, after handing its distances to another if that is not itself."""
        width: size_t = self.width
        other: size_t
        for other in range(width - 1):
            table[heir * width + other] = table[other * width + heir] = table[row * width + other]
        for other in range(width - 1):
            table[row * width + other] = table[other * width + row] = NEVER
        table[row * width + row] = table[heir * width + heir] = 0

    def begin(self, done: size_t) -> cython.int:
        Forecast.begin(self, done)
        self.table = cast(pointer[i64], self.memory.data) + done * self.width * self.width
        self.waiting_count = 0
        terminal: u32
        for terminal in range(2):
            self.waiting[self.waiting_count] = self.spec.loose_cell + terminal
            self.waiting_count += done < self.entries[terminal]
        return 0

    def least(self, state: pointer[u64]) -> i64:
        """The two anchored ends count as one piece, as if an edge joined the ends of the whole path."""
        ends = cython.declare(u32[104])
        cell_count: u32 = self.spec.loose_cell
        loose: u32 = self.spec.loose_ends
        loose -= get(address(self.spec.cells), state, cell_count) if loose else 0
        anchored: size_t
        cell: u32
        for anchored in range(self.waiting_count + loose):
            ends[anchored] = self.waiting[anchored] if anchored < self.waiting_count else self.width - 1
        anchored = self.waiting_count + loose
        count: size_t = 0 if self.spec.closed else 2
        for cell in range(cell_count):
            value: u32 = get(address(self.spec.cells), state, cell)
            mate: u32 = (value - OPEN) >> self.spec.directed
            if value >= OPEN and mate == cell:
                ends[anchored] = cell
                anchored += 1
            elif value >= OPEN and mate > cell:
                ends[count], ends[count + 1] = cell, mate
                count += 2
        return self.floor + max(0, least_to_join(ends, count, self.table, self.width, NEVER) - loose * self.far)
