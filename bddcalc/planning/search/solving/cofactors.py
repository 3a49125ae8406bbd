"""Functions of up to 64 variables, as an automaton that is built while it is used.

A state is a node of a quasi-reduced BDD: its branches are about the very next variable, and only the sinks 0 and 1
stand at any height. Fixing a variable takes its position out. So a state knows no names, equal functions are the same
state, all constraints of one shape share their states, and "k of these n" has only about kn of them.
"""

from collections.abc import Sequence

import cython
from cython import cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.packed import check_node_count
from cython.cimports.bddcalc.kernel.runtime.intrinsics import multiply_high, scramble, u32, u64
from cython.cimports.bddcalc.planning.search.solving.cofactors import STATE_WORDS, State, cofactor
from cython.cimports.bddcalc.planning.search.solving.storage import Pool, reserve
from cython.cimports.libc.string import memset


class Cofactors:
    def __init__(self, nodes: Sequence[tuple[int, int]]) -> None:
        """The branches of states 2, 3, …, which must all differ."""
        self.pool = Pool()
        self.records, self.moves, self.slots = self.pool.lists(1), self.pool.lists(1), self.pool.lists(1)
        self.count, self.work = 0, 0
        self._make_room()
        everything: u64 = ~cast(u64, 0)
        self.states[0], self.states[1] = State(0, 0, 0, 0, 0, 0, 0), State(everything, everything, 0, 1, 1, 0, 0)
        self.count = 2
        for lo, hi in nodes:
            self._state(lo, hi)

    def work_out(self, state: u32, position: u32, value: cython.bint) -> cython.int:
        lo: u32 = self.states[state].lo
        hi: u32 = self.states[state].hi
        result: u32 = hi if value else lo
        if position:
            lo = cofactor(self, lo, position - 1, value)
            result = self._state(lo, cofactor(self, hi, position - 1, value))
        self.moves.data[self.states[state].moves + 2 * position + value] = result + 1
        self.work += 40
        return result

    def _state(self, lo: u32, hi: u32) -> cython.int:
        if lo == hi and lo < 2:
            return lo
        self._make_room()
        slot: size_t = self._slot(lo, hi)
        if not self.slots.data[slot]:
            left: State = self.states[lo]
            right: State = self.states[hi]
            height: u32 = min(max(left.height, right.height) + 1, 64)  # a taller one is in no table: it was cut
            self.states[self.count] = State(
                ((left.may_be_false | right.may_be_false) << 1) | (lo != 0),
                ((left.may_be_true | right.may_be_true) << 1) | (hi != 0),
                ((left.support | right.support) << 1) | (lo != hi),
                lo,
                hi,
                height,
                self.moves.size,
            )
            memset(self.moves.data + self.moves.size, 0, 2 * height * sizeof(u32))
            self.moves.size += 2 * height
            self.slots.data[slot] = self.count
            self.count += 1
        return self.slots.data[slot]

    def _slot(self, lo: u32, hi: u32) -> size_t:
        slot: size_t = multiply_high(scramble((cast(u64, lo) << 32) | hi), self.slots.size)
        while self.slots.data[slot]:
            if self.states[self.slots.data[slot]].lo == lo and self.states[self.slots.data[slot]].hi == hi:
                break
            slot = slot + 1 if slot + 1 < self.slots.size else 0
        return slot

    def _make_room(self) -> cython.int:
        if self.moves.size >> 31:
            with cython.gil:
                check_node_count(self.moves.size)
        self.records.size = self.count * cast(size_t, STATE_WORDS)
        reserve(self.records, 2 * STATE_WORDS)
        self.states = cast(pointer[State], self.records.data)
        reserve(self.moves, 128)
        if 2 * self.count >= self.slots.size:
            reserve(self.slots, self.slots.size + 64)
            self.slots.size += self.slots.size + 64
            memset(self.slots.data, 0, self.slots.size * sizeof(u32))
            state: u32
            for state in range(2, self.count):
                self.slots.data[self._slot(self.states[state].lo, self.states[state].hi)] = state
        return 0
