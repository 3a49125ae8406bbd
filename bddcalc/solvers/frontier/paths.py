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
from cython import address, cast, pointer, size_t
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32, u64
from cython.cimports.bddcalc.kernel.runtime.memory import words_of
from cython.cimports.bddcalc.solvers.frontier.builder import ACCEPT, GO_ON, REJECT, End, Spec, any_bits, get, put
from cython.cimports.bddcalc.solvers.frontier.paths import CLOSED, FRESH, OPEN, SOURCE, TARGET, WANTS_IN, WANTS_OUT

from bddcalc.solvers.frontier.plans import edge_table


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
