"""The first members of a spec's family, from the runs that come first in the lexicographic order at each step.

Only the last runs are ever dropped for want of room, so the members that are found are the very first.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import cython
from cython import cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import highest_bit, scramble, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.bddcalc.solvers.frontier.beam import Slot
from cython.cimports.bddcalc.solvers.frontier.builder import ACCEPT, GO_ON, REJECT, Spec
from cython.cimports.libc.string import memcmp, memcpy, memset

ACCEPTED = cython.declare(u64, 0x8000000000000000)  # the first word of a state that no spec has


class Beam:
    """Call `advance` for each step, and then `members`. It `is_whole` as long as it has not run out of room."""

    if TYPE_CHECKING:
        step: int
        width: int

        def __getattr__(self, name: str) -> Any: ...

    def __init__(self, spec: Spec, steps: size_t, room: size_t, wanted: size_t) -> None:
        """No state needs more runs than the members that are `wanted`."""
        self.spec, self.steps, self.room, self.wanted, self.words = spec, steps, room, wanted, spec.cells.words
        self.states, self.children, self.slots, self.links = Block(), Block(), Block(), Block()
        self.states.zeroed(self.words * sizeof(u64))
        self.width, self.is_whole = 1, True

    def advance(self) -> None:
        self.spec.begin(self.step)
        words: size_t = self.words
        size: size_t = words * sizeof(u64)
        bits: cython.int = highest_bit(self.width | 1) + 3
        slots: pointer[Slot] = cast(pointer[Slot], self.slots.zeroed(sizeof(Slot) << bits))
        children: pointer[u64] = cast(pointer[u64], self.children.fresh(2 * self.width * size))
        links: pointer[u32] = cast(pointer[u32], self.links.reserve((self.step + 1) * self.room * sizeof(u32)))
        kept: size_t = 0
        choice: size_t
        word: size_t
        for choice in range(2 * self.width):
            spend(4 * words)
            if kept == self.room:
                self.is_whole = False
                break
            child: pointer[u64] = children + kept * words
            memcpy(child, cast(pointer[u64], self.states.data) + (choice >> 1) * words, size)
            outcome: cython.int = REJECT if choice & 1 else ACCEPT
            if child[0] != ACCEPTED:
                outcome = self.spec.advance(child, choice & 1)
            if outcome == GO_ON and self.step + 1 == self.steps:
                outcome = self.spec.at_end
            if outcome == REJECT:
                continue
            if outcome == ACCEPT:
                memset(child, 0, size)
                child[0] = ACCEPTED
            mixed: u64 = 0
            for word in range(words):
                mixed = scramble(mixed ^ (mixed >> 29) ^ child[word])
            slot: size_t = mixed >> (64 - bits)
            while slots[slot].first and memcmp(children + (slots[slot].first - 1) * words, child, size):
                slot = (slot + 1) & ((cast(size_t, 1) << bits) - 1)
            if slots[slot].copies < self.wanted:
                slots[slot] = Slot(slots[slot].first or kept + 1, slots[slot].copies + 1)
                links[self.step * self.room + kept] = choice
                kept += 1
        self.states, self.children = self.children, self.states
        self.width, self.step = kept, self.step + 1

    def members(self) -> list[list[int]]:
        """The steps that each takes."""
        links: pointer[u32] = cast(pointer[u32], self.links.data)
        found: list[list[int]] = []
        place: size_t
        step: size_t
        for last in range(self.width):
            place, taken = last, []
            for step in range(self.steps, 0, -1):
                place = links[(step - 1) * self.room + place]
                if place & 1:
                    taken.append(step - 1)
                place >>= 1
            found.append(taken)
            spend(self.steps)
        return found
