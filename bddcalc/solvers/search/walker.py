"""Depth-first search in slices, which any thread can run and any walker of the same problem can take over.

A solver supplies `branch`, `enter` and `retreat`. The state at a level depends only on the moves above it, so a path
says all about a place in the search: what is left is its last move, and the later moves up to `stop` on every level.
"""

from typing import TYPE_CHECKING, Any

import cython
from cython import address, cast, p_char, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32, u64
from cython.cimports.bddcalc.kernel.runtime.memory import Block, release, try_reallocate
from cython.cimports.bddcalc.solvers.search.memo import clear_memo, find_entry, store_entry
from cython.cimports.bddcalc.solvers.search.walker import (
    LOG_BRANCH,
    LOG_SOLUTION,
    LOG_TRY,
    NONE,
    SOLVED,
    Counters,
    Level,
    Step,
    Words,
)
from cython.cimports.libc.string import memcpy, memset

from bddcalc.kernel.errors import OutOfMemory
from bddcalc.kernel.runtime import memory

WORDS_PER_SLICE = cython.declare(size_t, 1 << 18)  # of solutions and log
# The memo is used only where its hits repay its probes. Benchmark: solvers.
PROBE_COST = cython.declare(u64, 200)
MOST_WORTH = cython.declare(u64, 1 << 28)
# Beyond what it has saved there, the memo may spend on each level this much and a thousandth of the cost so far.
TRIAL_COST = cython.declare(u64, 1 << 17)


class Walker:
    if TYPE_CHECKING:
        blocks: list[Block]
        deepest: int
        widest: int
        wanted: int
        past_cost: int
        skipped_cost: int
        logging: bool
        remembering: bool

        def __getattr__(self, name: str) -> Any: ...

    def __cinit__(self) -> None:
        self.blocks, self.limb_memory = [], Block()

    def __dealloc__(self) -> None:
        release(self.memo.entries)
        release(self.output.data)
        release(self.log.data)

    def claim(self, count: size_t, size: size_t) -> p_void:
        """A zeroed array that lasts as long as the walker. The padding keeps other threads off its cache lines."""
        block: Block = Block()
        self.blocks.append(block)
        return block.zeroed(count * size + 64)

    def prepare(self, depth: size_t, moves: size_t, key_words: size_t) -> cython.int:
        """Make room for paths of `depth` steps, whose degrees add up to at most `moves`."""
        self.level_count = depth + 2
        self.path = cast(pointer[Step], self.claim(self.level_count, sizeof(Step)))
        self.levels = cast(pointer[Level], self.claim(self.level_count, sizeof(Level)))
        self.levels[0].moves = cast(pointer[u64], self.claim(moves, sizeof(u64)))
        self.key = cast(pointer[u64], self.claim(key_words, sizeof(u64)))
        self.memo.key_words, self.serials = key_words, 1
        return self._set_limbs(2)

    def _set_limbs(self, limbs: size_t) -> cython.int:
        """`total` holds the number of solutions, then for each level what that was when its node was entered."""
        self.total = cast(pointer[u64], self.limb_memory.zeroed((self.level_count + 1) * limbs * sizeof(u64) + 64))
        clear_memo(address(self.memo))
        self.limbs = self.memo.value_words = limbs
        self.depth, self.overflowed = 0, False
        return 0

    def push(self, words: pointer[Words], word: u32) -> cython.void:
        if words.size == words.capacity:
            moved: p_void = try_reallocate(words.data, (2 * words.capacity + 256) * sizeof(u32))
            if moved == cython.NULL:
                self.exhausted = True
                return
            words.data, words.capacity = cast(pointer[u32], moved), 2 * words.capacity + 256
        words.data[words.size] = word
        words.size += 1

    def note(self, kind: u32, level: u32, first: u32, second: u32, third: u32) -> cython.void:
        self.push(address(self.log), kind)
        self.push(address(self.log), level)
        self.push(address(self.log), first)
        self.push(address(self.log), second)
        self.push(address(self.log), third)

    def branch(self, level: u32, branch_item: u32) -> u32:
        """Set this level's branch item (the best one, given NONE) and list its moves. Give their number, or SOLVED."""
        return 0

    def enter(self, level: u32, move: u64) -> cython.void:
        """Go back to the node on `level`, and make one of its moves. The low half of a move names it in paths."""

    def retreat(self, level: u32) -> cython.void:
        """Undo the moves from `level` on."""

    def write_key(self, level: u32) -> cython.void:
        """Fill `key` with something that determines the subproblem of the branching node on `level`."""

    def write_choices(self, level: u32) -> cython.void:
        """Push onto `output` the options that the move on `level` added to the solution."""
        self.push(address(self.output), self.path[level].move)

    def write_solution(self, level: u32) -> cython.void:
        """Push onto `output` the solution at hand."""
        word: size_t
        for word in range(level * sizeof(Step) // sizeof(u32)):
            self.push(address(self.output), cast(pointer[u32], self.path)[word])

    def learned(self) -> bytes:
        """What the search has learned, if that steers its choices. It travels with the task."""
        return b""

    def teach(self, learned: bytes) -> None:
        """Take over what another walker has `learned`."""

    def _seek(self, path: pointer[Step], depth: u32) -> cython.void:
        level: u32
        resuming: cython.bint = depth == self.depth and depth > 0
        for level in range(depth if resuming else 0):
            resuming &= (
                path[level].branch_item == self.path[level].branch_item and path[level].index == self.path[level].index
            )
        whole: cython.bint = resuming
        for level in range(depth, 0, -1):
            whole &= path[level - 1].stop == self.path[level - 1].stop
            self.levels[level - 1].memorable &= whole
        memcpy(self.path, path, depth * sizeof(Step))
        self.depth = depth
        if resuming:
            return
        self.retreat(0)
        for level in range(depth):
            self.levels[level + 1].moves = self.levels[level].moves + self.branch(level, path[level].branch_item)
            if level + 1 < depth:
                self.enter(level, self.levels[level].moves[path[level].index])

    def _walk(self, budget: u64) -> cython.bint:
        """Go on for at least one node. Say whether the task is finished."""
        depth: u32 = self.depth
        step: pointer[Step]
        while True:
            if depth:
                step = self.path + depth - 1
                move: u64 = self.levels[depth - 1].moves[step.index]
                step.move = cast(u32, move)
                if self.logging:
                    self.note(LOG_TRY, depth - 1, step.move, step.index, step.degree)
                self.enter(depth - 1, move)
            if self._visit(depth):
                depth += 1
            else:
                while depth:
                    if self.building:
                        self._link(depth - 1)
                    step = self.path + depth - 1
                    step.index += 1
                    if step.index < step.stop:
                        break
                    depth -= 1
                    if self.levels[depth].memorable:
                        self._remember(depth)
            if depth == 0 or self.counters.cost >= budget or self.wanted == 0 or self.log.size > WORDS_PER_SLICE:
                self.depth = depth
                return depth == 0

    def _visit(self, level: u32) -> cython.bint:
        """Look at a new node, and say whether to go below it."""
        node: pointer[Level] = self.levels + level
        node.nodes += 1
        self.deepest = max(self.deepest, level)
        self.counters.cost += 10
        self.value = 0
        degree: u32 = self.branch(level, NONE)
        if degree == SOLVED:
            self._solved(level)
            return False
        if self.logging:
            self.note(LOG_BRANCH, level, self.path[level].branch_item, degree, 0)
        if degree == 0:
            return False
        self.widest = max(self.widest, degree)
        node.memorable, node.serial = False, 0
        if self.remembering and degree > 1 and self._recall(level):
            return False
        self.path[level].degree = self.path[level].stop = degree
        self.path[level].index = 0
        node[1].moves = node.moves + degree
        return True

    def _solved(self, level: u32) -> cython.void:
        self.value = 1
        self.wanted -= 1
        limb: size_t = 0
        self.total[0] += 1
        while self.total[limb] == 0 and limb + 1 < self.limbs:
            limb += 1
            self.total[limb] += 1
        self.overflowed |= self.total[limb] == 0
        if self.logging:
            self.note(LOG_SOLUTION, level, 0, 0, 0)
        if self.keeping:
            start: size_t = self.output.size
            self.push(address(self.output), 0)
            self.write_solution(level)
            if not self.exhausted:
                self.output.data[start] = self.output.size - start - 1
            if self.output.size > WORDS_PER_SLICE or self.exhausted:
                self.wanted = 0

    def _link(self, level: u32) -> cython.void:
        """Record the arc to the child just finished, if that has solutions: parent, child, options, NONE."""
        node: pointer[Level] = self.levels + level
        if self.value:
            if node.serial == 0:
                self.serials += 1
                node.serial = self.serials
            self.push(address(self.output), node.serial)
            self.push(address(self.output), self.value)
            self.write_choices(level)
            self.push(address(self.output), NONE)
        self.value = node.serial

    def _recall(self, level: u32) -> cython.bint:
        """Settle this node from the memo, on levels where the memo earns its keep."""
        node: pointer[Level] = self.levels + level
        cost: u64 = self.past_cost + self.counters.cost
        if node.spent > node.saved + TRIAL_COST + (cost >> 10):
            return False
        price: u64 = PROBE_COST + 8 * self.memo.key_words + 2 * self.limbs
        node.spent += price
        self.counters.cost += price
        self.write_key(level)
        entry: pointer[u64] = find_entry(address(self.memo), self.key)
        if entry == cython.NULL:
            node.memorable, node.clock = True, cost + self.skipped_cost
            memcpy(self.total + (level + 1) * self.limbs, self.total, self.limbs * sizeof(u64))
            return False
        node.saved += entry[0] if node.saved >> 62 == 0 else 0
        self.skipped_cost += entry[0]
        self.counters.recalled += 1
        entry += 1 + self.memo.key_words
        if self.building:
            self.value = entry[0]
            return True
        carry: u64 = 0
        limb: size_t
        for limb in range(self.limbs):
            addend: u64 = entry[limb] + carry
            self.total[limb] += addend
            carry = addend < carry or self.total[limb] < addend
        self.overflowed |= carry != 0
        return True

    def _remember(self, level: u32) -> cython.void:
        count: pointer[u64] = self.total + (level + 1) * self.limbs
        borrow: u64 = 0
        nonzero: u64 = 0
        limb: size_t
        for limb in range(self.limbs):
            subtrahend: u64 = count[limb] + borrow
            borrow = subtrahend < borrow or self.total[limb] < subtrahend
            count[limb] = self.total[limb] - subtrahend
            nonzero |= count[limb]
        if self.building:
            count[0] = self.value
        elif self.keeping and nonzero:  # a listing may skip only what has no solutions
            return
        # The clock may wrap, which leaves its differences right.
        worth: u64 = self.past_cost + self.counters.cost + self.skipped_cost - self.levels[level].clock
        self.write_key(level)
        store_entry(address(self.memo), self.key, count, max(1, min(worth, MOST_WORTH)))

    def _run(self, path: bytes, budget: u64) -> cython.bint:
        steps: pointer[Step] = cast(pointer[Step], cast(p_char, path))
        depth: u32 = len(path) // sizeof(Step)
        logging: cython.bint = self.logging
        finished: cython.bint
        level: u32
        with cython.nogil:
            for level in range(self.deepest + 1):
                self.levels[level].nodes = 0
            self.past_cost += self.counters.cost
            self.logging = False
            self._seek(steps, depth)
            memset(address(self.counters), 0, sizeof(Counters))
            self.logging, self.deepest, self.output.size, self.log.size = logging, 0, 0, 0
            finished = self._walk(budget)
        if self.exhausted:
            raise OutOfMemory(memory.limit())
        return finished

    def _total(self) -> int:
        total = 0
        for limb in range(self.limbs, 0, -1):
            total = (total << 64) | self.total[limb - 1]
        return total

    def _take(self, words: pointer[Words]) -> bytes:
        return cast(p_char, words.data)[: words.size * sizeof(u32)] if words.size else b""

    def perform(
        self, path: bytes, learned: bytes, goal: str, wanted: u64, budget: u64, memo_bytes: size_t, logging: bool
    ) -> tuple[Any, ...]:
        """Do a `tasks.Slice`, and give the fields of its `tasks.Outcome`."""
        self.keeping, self.building, self.logging = goal == "list", goal == "diagram", logging
        # What a learning search skips changes what it learns, and so the order of what it lists.
        self.remembering = memo_bytes and self.memo.key_words and not (self.keeping and self.learning)
        self.memo.most_bytes = memo_bytes
        if learned != self.learned():
            self.teach(learned)
            self.depth = 0
        while True:
            before, self.wanted = self._total(), wanted
            finished = self._run(path, budget)
            if not self.overflowed:
                break
            self._set_limbs(4 * self.limbs)
        rest = None if finished else cast(p_char, self.path)[: self.depth * sizeof(Step)]
        profile = [self.levels[level].nodes for level in range(self.deepest + 1)]
        output, log = self._take(address(self.output)), self._take(address(self.log))
        return self._total() - before, rest, self.learned(), output, log, self.counters, profile, self.widest
