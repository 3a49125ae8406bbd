"""Sets whose members raise flags that keep others out, or that must be raised: most families of vertices."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Sequence
from typing import TYPE_CHECKING, Any

import cython
from cython import address, cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32, u64
from cython.cimports.bddcalc.kernel.runtime.memory import Block, words_of
from cython.cimports.bddcalc.solvers.frontier.builder import ACCEPT, GO_ON, REJECT, Spec, any_bits, put

from bddcalc.solvers.frontier.plans import FlagStep, flag_rows


class Flags(Spec):
    if TYPE_CHECKING:
        guards: Any
        raised: Any
        required: Any
        lowered: Any

    def __init__(
        self, steps: Sequence[FlagStep], required: Collection[Hashable] = (), complemented: bool = False
    ) -> None:
        """Some step must touch each required flag. `complemented` gives the complements of the sets."""
        self.starts, self.entries, cell_count = flag_rows(steps, required)
        self.steps, self.complemented, self.masks = steps, complemented, Block()
        self.at_end = ACCEPT
        self.lay_out(cell_count, 1)

    def begin(self, step: size_t) -> cython.int:
        words: size_t = self.cells.words
        masks: pointer[u64] = cast(pointer[u64], self.masks.zeroed(4 * words * sizeof(u64)))
        starts: pointer[u32] = words_of(self.starts) + 4 * step
        entries: pointer[u32] = words_of(self.entries)
        row: size_t
        entry: size_t
        for row in range(4):
            for entry in range(starts[row], starts[row + 1]):
                put(address(self.cells), masks + row * words, entries[entry], 1)
        self.guards, self.raised = masks, masks + words
        self.required, self.lowered = masks + 2 * words, masks + 3 * words
        self.barred = self.steps[step].barred
        return 0

    def advance(self, state: pointer[u64], take: cython.bint) -> cython.int:
        chosen: u64 = -cast(u64, take != self.complemented)
        faults: u64 = chosen & self.barred
        word: size_t
        for word in range(self.cells.words):
            flags: u64 = state[word] | (self.raised[word] & chosen)
            faults |= (state[word] & self.guards[word] & chosen) | (self.required[word] & ~flags)
            state[word] = flags & ~self.lowered[word]
        return REJECT if faults else GO_ON


class Cliques(Flags):
    """Here a flag lets a vertex in: it is up while all the chosen ones raise it, and down until one is chosen."""

    def advance(self, state: pointer[u64], take: cython.bint) -> cython.int:
        started: cython.bint = any_bits(address(self.cells), state, ~cast(u64, 0))
        welcome: cython.bint = not started
        word: size_t
        for word in range(self.cells.words):
            welcome |= state[word] & self.guards[word] != 0
            if take:
                state[word] = state[word] & self.raised[word] if started else self.raised[word]
            state[word] &= ~self.lowered[word]
        if take and not welcome:
            return REJECT
        return ACCEPT if (take or started) and not any_bits(address(self.cells), state, ~cast(u64, 0)) else GO_ON
