"""Sets that meet each of some groups an allowed number of times: matchings, and subgraphs with given degrees."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import cython
from cython import address, pointer, size_t
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32, u64
from cython.cimports.bddcalc.kernel.runtime.memory import words_of
from cython.cimports.bddcalc.solvers.frontier.builder import ACCEPT, GO_ON, REJECT, Spec, get, put

from bddcalc.solvers.frontier import plans

DEAD = cython.declare(u32, plans.DEAD)


class Counters(Spec):
    if TYPE_CHECKING:
        moves: Any
        entries: Any

    def __init__(self, touches: Sequence[Sequence[int]], allowed: Sequence[frozenset[int]]) -> None:
        """`touches` has the counters of each step. One that no step touches is not checked."""
        self.plan = plans.counter_plan(touches, allowed)
        self.moves = words_of(self.plan.moves)
        self.at_end = ACCEPT
        self.lay_out(self.plan.cell_count, self.plan.largest_value)

    def begin(self, step: size_t) -> cython.int:
        starts: pointer[u32] = words_of(self.plan.starts)
        self.entries = words_of(self.plan.entries) + starts[step]
        self.entry_count = starts[step + 1] - starts[step]
        return 0

    def advance(self, state: pointer[u64], take: cython.bint) -> cython.int:
        entry: size_t
        for entry in range(0, self.entry_count, 2):
            cell: u32 = self.entries[entry]
            value: u32 = self.moves[self.entries[entry + 1] + 2 * get(address(self.cells), state, cell) + take]
            if value == DEAD:
                return REJECT
            put(address(self.cells), state, cell, value)
        return GO_ON
