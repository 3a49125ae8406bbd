"""Forests, trees that reach some terminals, and edge sets that connect them (exercise 55).

The leader of a component is the member that will stay longest on the frontier, so no cell is ever renamed when a vertex
leaves, and a component is finished when its leader is. The other members name the leader's cell. The leader's own cell
is MARKED if the component has yet to be joined to the terminals.
"""

from __future__ import annotations

from array import array
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, Any

import cython
from cython import address, cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32, u64
from cython.cimports.bddcalc.kernel.runtime.memory import words_of
from cython.cimports.bddcalc.solvers.frontier.builder import ACCEPT, GO_ON, REJECT, End, Spec, get, put, replace, tally
from cython.cimports.bddcalc.solvers.frontier.components import FOLLOWER, MARKED
from cython.cimports.libc.string import memset

from bddcalc.solvers.frontier.plans import edge_table


class Components(Spec):
    if TYPE_CHECKING:
        ends: Any
        departures: Any

    def __init__(self, edges: Sequence[tuple[int, int]], terminals: Collection[int], acyclic: bool) -> None:
        """Each terminal must have an edge. With terminals and `acyclic`, the edges form a single tree."""
        self.table, seating = edge_table(edges, dict.fromkeys(terminals, MARKED))
        self.departure_table = array("I", [0]) * seating.cell_count
        self.departures = words_of(self.departure_table)
        self.acyclic, self.one_tree = acyclic, acyclic and bool(terminals)
        self.last_entry = max(map(seating.first_step.__getitem__, terminals), default=0)
        self.at_end = ACCEPT
        self.lay_out(seating.cell_count, FOLLOWER + seating.cell_count - 1)

    def begin(self, step: size_t) -> cython.int:
        self.ends = cast(pointer[End], words_of(self.table)) + 2 * step
        self.departures[self.ends[0].cell] = self.ends[0].departure
        self.departures[self.ends[1].cell] = self.ends[1].departure
        self.all_entered = step >= self.last_entry
        return 0

    def advance(self, state: pointer[u64], take: cython.bint) -> cython.int:
        side: cython.int
        for side in range(2):
            if self.ends[side].enters:
                put(address(self.cells), state, self.ends[side].cell, self.ends[side].role)
        if take and not self._unite(state) and self.acyclic:
            return REJECT
        if not self.acyclic and self.all_entered and tally(address(self.cells), state, MARKED) <= 1:
            # The terminals are connected, so nothing matters any more.
            memset(state, 0, self.cells.words * sizeof(u64))
            return GO_ON
        for side in range(2):
            if self.ends[side].remaining == 0:
                if get(address(self.cells), state, self.ends[side].cell) == MARKED:
                    return ACCEPT if self.all_entered and tally(address(self.cells), state, MARKED) == 1 else REJECT
                put(address(self.cells), state, self.ends[side].cell, 0)
        return GO_ON

    def _leader(self, state: pointer[u64], cell: u32) -> u32:
        value: u32 = get(address(self.cells), state, cell)
        return cell if value < FOLLOWER else value - FOLLOWER

    def _unite(self, state: pointer[u64]) -> cython.bint:
        """Join the components at the edge's ends, unless they are one already."""
        first: u32 = self._leader(state, self.ends[0].cell)
        second: u32 = self._leader(state, self.ends[1].cell)
        if first == second:
            return False
        leader: u32 = first if self.departures[first] > self.departures[second] else second
        other: u32 = first ^ second ^ leader
        mark: u32 = get(address(self.cells), state, first) | get(address(self.cells), state, second) | self.one_tree
        replace(address(self.cells), state, FOLLOWER + other, FOLLOWER + leader)
        put(address(self.cells), state, other, FOLLOWER + leader)
        put(address(self.cells), state, leader, mark)
        return True
