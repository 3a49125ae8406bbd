"""A BDD from the top down: search with unit propagation, remembering each subproblem (Huang and Darwiche).

It never builds a function of only some of the clauses, so it suits formulas with few solutions, where those are huge.
A subproblem is told by its facts: the literals that are forced below the current level, and the clauses that have lost
a literal but are not yet true. Literal 2k is level k being true, and 2k + 1 its being false.
"""

from array import array
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import cython
from cython import cast, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.building.signed_dag import Branching
from cython.cimports.bddcalc.kernel.packed import BDD_RULE, Packed, check_node_count
from cython.cimports.bddcalc.kernel.runtime.intrinsics import multiply_high, scramble, u8, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block, words_of
from cython.cimports.bddcalc.planning.clauses.descent import FORCED, TRYING_FALSE, TRYING_TRUE, Frame, Slot, Tally
from cython.cimports.libc.string import memcpy

from bddcalc.kernel.store import Store

MEMO_HEAD = cython.declare(size_t, 3)
STEPS_PER_MOVE = cython.declare(size_t, 50_000)


class Descent:
    """Clause k is `literals[starts[k]:starts[k + 1]]`, two `array("I")`. It has two or more, on distinct levels."""

    if TYPE_CHECKING:
        facts: Any
        fact_count: int
        fact_place: Any
        frames: Any
        hash: int
        holder_starts: Any
        holders: Any
        is_true: Any
        level: int
        literals: Any
        memo_count: int
        propagated: int
        result: int
        rising: bool
        slot_count: int
        starts: Any
        tallies: Any
        trail: Any
        trail_length: int
        work: int

    def __init__(self, level_count: u32, literals: Sequence[int], starts: Sequence[int]) -> None:
        clause_count: size_t = len(starts) - 1
        total: size_t = len(literals)
        check_node_count(total + 2 * level_count)
        self.blocks: list[Block] = []
        self.clause_arrays, self.level_count = (literals, starts), level_count
        self.literals, self.starts = words_of(literals), words_of(starts)
        self.holders = cast(pointer[u32], self._zeroed(total * sizeof(u32)))
        self.holder_starts = cast(pointer[u32], self._zeroed((2 * level_count + 2) * sizeof(u32)))
        self.tallies = cast(pointer[Tally], self._zeroed(clause_count * sizeof(Tally)))
        self.is_true = cast(pointer[u8], self._zeroed(2 * level_count))
        self.trail = cast(pointer[u32], self._zeroed(level_count * sizeof(u32)))
        self.facts = cast(pointer[u32], self._zeroed((2 * level_count + clause_count) * sizeof(u32)))
        self.fact_place = cast(pointer[u32], self._zeroed((2 * level_count + clause_count) * sizeof(u32)))
        self.frames = cast(pointer[Frame], self._zeroed(level_count * sizeof(Frame)))
        self.arena, self.table, self.nodes = Block(), Block(), Block()
        self.arena_length, self.node_count = 1, 2
        at: size_t
        for at in range(total):
            self.holder_starts[self.literals[at] + 2] += 1
        for at in range(2 * level_count):
            self.holder_starts[at + 2] += self.holder_starts[at + 1]
        clause: size_t
        for clause in range(clause_count):
            length: u32 = self.starts[clause + 1] - self.starts[clause]
            self.tallies[clause] = Tally(length, length, 0)
            for at in range(self.starts[clause], self.starts[clause + 1]):
                self.holders[self.holder_starts[self.literals[at] + 1]] = clause
                self.holder_starts[self.literals[at] + 1] += 1

    def _zeroed(self, size: size_t) -> p_void:
        block: Block = Block()
        self.blocks.append(block)
        return block.zeroed(size)

    def advance(self) -> bool:
        """Search for a moment, and say whether that was the end. A limit may stop it at no loss."""
        steps: size_t = 0
        while not (self.rising and self.level == 0):
            if steps > STEPS_PER_MOVE:
                return False
            self._make_room()
            if self.rising:
                self._step_up()
            else:
                self._step_down()
            work: size_t = 2 + self.work // 4
            self.work = 0
            steps += work
            spend(work)
        return True

    def diagram(self) -> Packed:
        self.arena.clear()
        self.table.clear()
        columns = [array("I", [0]) * self.node_count for _ in range(3)]
        levels: pointer[u32] = words_of(columns[0])
        los: pointer[u32] = words_of(columns[1])
        his: pointer[u32] = words_of(columns[2])
        node: size_t
        for node in range(2, self.node_count):
            made: Branching = cast(pointer[Branching], self.nodes.data)[node]
            levels[node], los[node], his[node] = made.level, made.lo, made.hi
        return Store.reduce_dag(BDD_RULE, columns[0], columns[1], columns[2], [self.result])[0]

    def _make_room(self) -> cython.int:
        """For one node and one memo, so that a step cannot fail half way."""
        check_node_count(self.node_count + 1)
        self.nodes.reserve((self.node_count + 1) * sizeof(Branching))
        self.arena.reserve((self.arena_length + MEMO_HEAD + self.fact_count) * sizeof(u32))
        if 2 * self.memo_count < self.slot_count:
            return 0
        count: size_t = 2 * self.slot_count + 64
        larger: Block = Block()
        slots: pointer[Slot] = cast(pointer[Slot], larger.zeroed(count * sizeof(Slot)))
        index: size_t
        for index in range(self.slot_count):
            old: Slot = cast(pointer[Slot], self.table.data)[index]
            if old.memo:
                at: size_t = multiply_high(old.hash, count)
                while slots[at].memo:
                    at = at + 1 if at + 1 < count else 0
                slots[at] = old
        self.table, self.slot_count = larger, count
        return 0

    def _step_down(self) -> cython.void:
        literal: u32 = 2 * self.level
        if self.level == self.level_count:
            self.result, self.rising = 1, True
        elif self.is_true[literal] or self.is_true[literal + 1]:
            self.frames[self.level].phase = FORCED
            self._toggle(literal + self.is_true[literal + 1])
            self.level += 1
        elif self._recall():
            self.rising = True
        else:
            self.frames[self.level].phase, self.frames[self.level].trail_length = TRYING_FALSE, self.trail_length
            self._decide(literal + 1)

    def _step_up(self) -> cython.void:
        """Take `result` to the level above."""
        self.level -= 1
        frame: pointer[Frame] = self.frames + self.level
        is_false: cython.bint = self.is_true[2 * self.level + 1]
        self._toggle(2 * self.level + is_false)
        if frame.phase == FORCED:
            self.result = self._node(self.result, 0) if is_false else self._node(0, self.result)
            return
        self._undo(frame.trail_length)
        if frame.phase == TRYING_FALSE:
            frame.phase, frame.lo = TRYING_TRUE, self.result
            self._decide(2 * self.level)
        else:
            self.result = self._node(frame.lo, self.result)
            cast(pointer[u32], self.arena.data)[frame.memo] = self.result

    def _decide(self, literal: u32) -> cython.void:
        self._assign(literal)
        self._toggle(literal)
        self.level += 1
        self.result, self.rising = 0, not self._propagate()

    def _node(self, lo: u32, hi: u32) -> u32:
        if lo == hi:
            return lo
        cast(pointer[Branching], self.nodes.data)[self.node_count] = Branching(self.level, lo, hi)
        self.node_count += 1
        return self.node_count - 1

    def _recall(self) -> cython.bint:
        """Find the result of this subproblem, or else start a memo for it."""
        arena: pointer[u32] = cast(pointer[u32], self.arena.data)
        slots: pointer[Slot] = cast(pointer[Slot], self.table.data)
        key: u64 = scramble(self.hash + self.level)
        at: size_t = multiply_high(key, self.slot_count)
        self.work += 16 + self.fact_count
        while slots[at].memo:
            memo: pointer[u32] = arena + slots[at].memo
            if slots[at].hash == key and memo[1] == self.level and memo[2] == self.fact_count:
                matched: u32 = 0
                while matched < self.fact_count and self.fact_place[memo[MEMO_HEAD + matched]]:
                    matched += 1
                if matched == self.fact_count:
                    self.result = memo[0]
                    return True
            at = at + 1 if at + 1 < self.slot_count else 0
        slots[at] = Slot(key, self.arena_length)
        self.frames[self.level].memo = self.arena_length
        arena[self.arena_length + 1], arena[self.arena_length + 2] = self.level, self.fact_count
        memcpy(arena + self.arena_length + MEMO_HEAD, self.facts, self.fact_count * sizeof(u32))
        self.arena_length += MEMO_HEAD + self.fact_count
        self.memo_count += 1
        return False

    def _toggle(self, fact: u32) -> cython.void:
        """Add or remove a literal, or a clause, whose facts come after the literals'."""
        self.hash ^= scramble(fact + 1)
        place: u32 = self.fact_place[fact]
        if place:
            self.fact_count -= 1
            self.facts[place - 1] = self.facts[self.fact_count]
            self.fact_place[self.facts[place - 1]] = place
            self.fact_place[fact] = 0
        else:
            self.facts[self.fact_count] = fact
            self.fact_count += 1
            self.fact_place[fact] = self.fact_count

    def _assign(self, literal: u32) -> cython.void:
        self.is_true[literal] = True
        self.trail[self.trail_length] = literal
        self.trail_length += 1
        self._toggle(literal)

    def _propagate(self) -> cython.bint:
        """False at a conflict. Each literal is tallied wholly or not at all, so that `_undo` can mirror it."""
        consistent: cython.bint = True
        at: u32
        other: u32
        while consistent and self.propagated < self.trail_length:
            literal: u32 = self.trail[self.propagated]
            self.propagated += 1
            self.work += 4 * (self.holder_starts[(literal | 1) + 1] - self.holder_starts[literal & ~1])
            for at in range(self.holder_starts[literal], self.holder_starts[literal + 1]):
                tally: pointer[Tally] = self.tallies + self.holders[at]
                tally.true_count += 1
                if tally.true_count == 1 and tally.not_false < tally.length:
                    self._toggle(2 * self.level_count + self.holders[at])
            for at in range(self.holder_starts[literal ^ 1], self.holder_starts[(literal ^ 1) + 1]):
                clause: u32 = self.holders[at]
                tally = self.tallies + clause
                tally.not_false -= 1
                if tally.true_count:
                    continue
                if tally.not_false == tally.length - 1:
                    self._toggle(2 * self.level_count + clause)
                consistent = consistent and tally.not_false > 0
                for other in range(self.starts[clause], self.starts[clause + (tally.not_false == 1)]):
                    if not self.is_true[self.literals[other]] and not self.is_true[self.literals[other] ^ 1]:
                        self._assign(self.literals[other])
        return consistent

    def _undo(self, trail_length: u32) -> cython.void:
        at: u32
        while self.trail_length > trail_length:
            self.trail_length -= 1
            literal: u32 = self.trail[self.trail_length]
            self.is_true[literal] = False
            self._toggle(literal)
            if self.trail_length >= self.propagated:
                continue
            self.propagated = self.trail_length
            for at in range(self.holder_starts[literal ^ 1], self.holder_starts[(literal ^ 1) + 1]):
                tally: pointer[Tally] = self.tallies + self.holders[at]
                tally.not_false += 1
                if not tally.true_count and tally.not_false == tally.length:
                    self._toggle(2 * self.level_count + self.holders[at])
            for at in range(self.holder_starts[literal], self.holder_starts[literal + 1]):
                tally = self.tallies + self.holders[at]
                tally.true_count -= 1
                if not tally.true_count and tally.not_false < tally.length:
                    self._toggle(2 * self.level_count + self.holders[at])
