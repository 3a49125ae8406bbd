"""Build a ZDD from the top down, by merging the equal states of a spec a level at a time (exercises 55 and 225).

Only one level of states exists at once. Each leaves two links to the next level on a stack, which shrinks again while
Algorithm R works its way up.

States are merged by key. The key of a sink is its number, and any other key has its top bit set, so that the merger
takes a sink for a node that the ZDD rule leaves out. A state of one word is its own key. A longer one is merged by a
fingerprint and then compared with the state that it was merged with, so a collision costs only a second try.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import TYPE_CHECKING, Any

import cython
from cython import NULL, address, cast, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.breadth_first.merging import Merger
from cython.cimports.bddcalc.kernel.breadth_first.reduction import Reducer
from cython.cimports.bddcalc.kernel.packed import ZDD_RULE, Node, Packed
from cython.cimports.bddcalc.kernel.runtime.intrinsics import atomic_add, highest_bit, i64, scramble, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import report, spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.bddcalc.kernel.runtime.team import run_in_chunks
from cython.cimports.bddcalc.solvers.frontier.builder import ACCEPT, GO_ON, REJECT
from cython.cimports.libc.string import memcmp, memcpy

from bddcalc.kernel.packed import constant

LIVE = cython.declare(u64, 0x8000000000000000)
WORDS_PER_CHUNK = cython.declare(size_t, 2048)


class Spec:
    """A family, as a machine that reads one choice a step. It starts with every cell 0.

    The fewer states stand for the same future, the smaller the search; so a cell goes back to 0 when it is done with.
    """

    if TYPE_CHECKING:
        cells: Any
        at_end: int

    def lay_out(self, cell_count: size_t, largest_value: u32) -> cython.int:
        self.cells.bits = highest_bit(largest_value | 1) + 1
        self.cells.per_word = 63 // self.cells.bits
        self.cells.words = max(1, (cell_count + self.cells.per_word - 1) // self.cells.per_word)
        self.cells.mask = (cast(u64, 1) << self.cells.bits) - 1
        self.cells.lows = ((cast(u64, 1) << (self.cells.bits * self.cells.per_word)) - 1) // self.cells.mask
        return 0

    def begin(self, step: size_t) -> cython.int:
        """Get ready for a step. The steps come in order."""
        raise NotImplementedError

    def advance(self, state: pointer[u64], take: cython.bint) -> cython.int:
        """Change `state` for taking or leaving this step's variable. Many threads call this at once."""
        return REJECT

    def forecast(self, weights: Sequence[int]) -> Forecast:
        """For a weight on each step. A spec may know better than this."""
        return Forecast(weights)


class Forecast:
    """Bounds on the weight that a state has yet to take on, if it is to be accepted."""

    if TYPE_CHECKING:
        floor: int
        ceiling: int

    def __init__(self, weights: Sequence[int]) -> None:
        self.floors = list(accumulate([min(0, each) for each in reversed(weights)], initial=0))[::-1]
        self.ceilings = list(accumulate([max(0, each) for each in reversed(weights)], initial=0))[::-1]

    def begin(self, done: size_t) -> cython.int:
        """Get ready for the states that have had so many steps."""
        self.floor, self.ceiling = self.floors[done], self.ceilings[done]
        return 0

    def least(self, state: pointer[u64]) -> i64:
        return self.floor

    def most(self, state: pointer[u64]) -> i64:
        return self.ceiling


class Builder:
    """Call `advance` while there is a `width`, and then `finish`."""

    if TYPE_CHECKING:
        widths: list[int]
        width: int
        total: int
        spec: Spec
        merger: Merger
        states: Block
        children: Block
        keys: Block
        links: Block
        ids: Any
        words: int
        going_on: int
        salt: int
        fingerprint_mask: int
        collisions: int

    def __init__(self, spec: Spec, levels: Sequence[int], fingerprint_bits: int = 63) -> None:
        """The spec's steps decide these levels, top first. Tests shorten the fingerprints."""
        self.spec, self.levels, self.words, self.merger = spec, levels, spec.cells.words, Merger()
        self.states, self.children, self.keys, self.links = Block(), Block(), Block(), Block()
        self.fingerprint_mask = (1 << fingerprint_bits) - 1
        self.states.zeroed(self.words * sizeof(u64))
        self.widths = []
        self.width = 1 if levels else 0

    def advance(self) -> None:
        step: size_t = len(self.widths)
        steps: size_t = len(self.levels)
        report(b"searching the frontier", step, steps)
        self.spec.begin(step)
        self.going_on = GO_ON if step + 1 < steps else self.spec.at_end
        self.widths.append(self.width)
        self.total, self.width = self.total + self.width, self._descend(self.width, self.total)
        spend(64)

    def finish(self) -> Packed:
        return self._reduce(self.levels, self.widths) if self.levels else constant(ZDD_RULE, self.spec.at_end)

    def _descend(self, width: size_t, first_link: size_t) -> i64:
        """Replace the `width` states by those of the next level, and give their number."""
        self.ids = cast(pointer[u32], self.links.reserve((first_link + width) * sizeof(Node))) + 2 * first_link
        self.keys.fresh(2 * width * sizeof(u64))
        if self.words > 1:
            self.children.fresh(2 * width * self.words * sizeof(u64))
        run_in_chunks(_branch, cast(p_void, self), width, 1 + WORDS_PER_CHUNK // self.words)
        if self.words > 1:
            return self._merge_long_states(2 * width)
        self.states, self.keys = self.keys, self.states
        return self._merge(2 * width)

    def _merge(self, count: size_t) -> i64:
        if self.words == 1:
            states: pointer[Node] = cast(pointer[Node], self.states.data)
            return self.merger.merge_nodes(ZDD_RULE, states, NULL, count, 2, self.ids, states)
        return self.merger.merge_nodes(ZDD_RULE, cast(pointer[Node], self.keys.data), NULL, count, 2, self.ids, NULL)

    def _merge_long_states(self, count: size_t) -> i64:
        chunk: size_t = 1 + WORDS_PER_CHUNK // self.words
        while True:
            run_in_chunks(_fingerprint, cast(p_void, self), count, chunk)
            found: i64 = self._merge(count)
            self.states.fresh(found * self.words * sizeof(u64))
            run_in_chunks(_elect, cast(p_void, self), count, WORDS_PER_CHUNK)
            self.collisions = 0
            run_in_chunks(_gather, cast(p_void, self), count, chunk)
            if self.collisions == 0:
                return found
            self.salt += 1
            self.fingerprint_mask = (self.fingerprint_mask << 1) | 1
            child: size_t
            for child in range(count):
                cast(pointer[u64], self.keys.data)[child] = min(self.ids[child], GO_ON)

    def _reduce(self, levels: Sequence[int], widths: Sequence[int]) -> Packed:
        reducer: Reducer = Reducer(ZDD_RULE)
        reducer.merger = self.merger
        self.states.clear()
        self.children.clear()
        self.keys.clear()
        stride: size_t = max(widths) + 2
        memory: Block = Block()
        below: pointer[u32] = cast(pointer[u32], memory.fresh(2 * stride * sizeof(u32)))
        above: pointer[u32] = below + stride
        below[0], below[1], above[0], above[1] = 0, 1, 0, 1
        top: size_t = sum(widths)
        step: i64
        for step in range(len(widths) - 1, -1, -1):
            report(b"reducing", len(widths) - step, len(widths))
            width: size_t = widths[step]
            top -= width
            links: pointer[Node] = cast(pointer[Node], self.links.data) + top
            reducer.add_translated_level(levels[step], links, below, width, above + 2)
            self.links.shrink(top * sizeof(Node))
            below, above = above, below
        return reducer.finish(below[2])

    def _branch(self, start: size_t, stop: size_t) -> cython.void:
        words: size_t = self.words
        keys: pointer[u64] = cast(pointer[u64], self.keys.data)
        states: pointer[u64] = cast(pointer[u64], self.states.data)
        children: pointer[u64] = keys if words == 1 else cast(pointer[u64], self.children.data)
        index: size_t
        word: size_t
        take: cython.int
        for index in range(start, stop):
            for take in range(2):
                child: pointer[u64] = children + (2 * index + take) * words
                child[0] = states[index * words] & ~LIVE
                for word in range(1, words):
                    child[word] = states[index * words + word]
                outcome: u64 = self.spec.advance(child, take)
                outcome = self.going_on if outcome == GO_ON else outcome
                keys[2 * index + take] = child[0] | LIVE if outcome == GO_ON else outcome

    def _fingerprint(self, start: size_t, stop: size_t) -> cython.void:
        keys: pointer[u64] = cast(pointer[u64], self.keys.data)
        children: pointer[u64] = cast(pointer[u64], self.children.data)
        child: size_t
        word: size_t
        for child in range(start, stop):
            mixed: u64 = self.salt
            for word in range(child * self.words, (child + 1) * self.words):
                mixed = scramble(mixed ^ children[word])
                mixed ^= mixed >> 29
            keys[child] = mixed & self.fingerprint_mask | LIVE if keys[child] > ACCEPT else keys[child]

    def _elect(self, start: size_t, stop: size_t) -> cython.void:
        """Let one child, whichever writes last, stand for each id. The keys have served, and lend their room."""
        elected: pointer[u32] = cast(pointer[u32], self.keys.data)
        child: size_t
        for child in range(start, stop):
            if self.ids[child] > ACCEPT:
                elected[self.ids[child]] = child

    def _gather(self, start: size_t, stop: size_t) -> cython.void:
        elected: pointer[u32] = cast(pointer[u32], self.keys.data)
        children: pointer[u64] = cast(pointer[u64], self.children.data)
        states: pointer[u64] = cast(pointer[u64], self.states.data)
        words: size_t = self.words
        child: size_t
        for child in range(start, stop):
            state: size_t = self.ids[child]
            if state <= ACCEPT:
                continue
            if elected[state] == child:
                memcpy(states + (state - 2) * words, children + child * words, words * sizeof(u64))
            elif memcmp(children + elected[state] * words, children + child * words, words * sizeof(u64)):
                atomic_add(address(self.collisions), 1)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _branch(builder: p_void, start: size_t, stop: size_t) -> cython.void:
    cast(Builder, builder)._branch(start, stop)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _fingerprint(builder: p_void, start: size_t, stop: size_t) -> cython.void:
    cast(Builder, builder)._fingerprint(start, stop)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _elect(builder: p_void, start: size_t, stop: size_t) -> cython.void:
    cast(Builder, builder)._elect(start, stop)


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _gather(builder: p_void, start: size_t, stop: size_t) -> cython.void:
    cast(Builder, builder)._gather(start, stop)


def build(spec: Spec, levels: Sequence[int]) -> Packed:
    builder = Builder(spec, levels)
    while builder.width:
        builder.advance()
    return builder.finish()
