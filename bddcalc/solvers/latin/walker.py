"""The search for completions: branch on a smallest domain, and among those on the one that has run empty most often.

The root has one move, which draws the consequences of the givens. Below it a branch item is the option to try first,
and so also names a variable. What it learns is the tallies, by variable, and a seed. A seed other than 0 marks a hunt
for one completion: the first levels follow `beliefs`, the seed breaks ties, and the option with fewest rivals goes
first.
"""

import cython
from cython import address, cast, p_char, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import lowest_bit, popcount, scramble, u32, u64
from cython.cimports.bddcalc.solvers.latin.beliefs import Belief, likeliest_option
from cython.cimports.bddcalc.solvers.latin.board import (
    LINES,
    Board,
    Mark,
    line_after,
    option_at,
    turned,
    value_bit,
    variable_of,
)
from cython.cimports.bddcalc.solvers.search.walker import LOG_SIZE, NONE, SOLVED
from cython.cimports.libc.string import memcpy, memset

OPTIONS_PER_HOLE = cython.declare(size_t, 8)  # with more, a square needs no guesses
HOLES_PER_GUESS = cython.declare(size_t, 12)


class LatinWalker(Board):
    def __init__(self, order: size_t, cells: bytes, swaps: bool, narrating: bool = False) -> None:
        hole_count: size_t = self.lay_out(order, cells)
        self.swaps, self.narrating, self.learning = swaps, narrating, True
        self.marks = cast(pointer[Mark], self.claim(hole_count + 3, sizeof(Mark)))
        self.beliefs.capacity = OPTIONS_PER_HOLE * hole_count
        self.beliefs.options = cast(pointer[Belief], self.claim(self.beliefs.capacity, sizeof(Belief)))
        self.beliefs.totals = cast(pointer[cython.double], self.claim(LINES * order, sizeof(cython.double)))
        self.guessed_levels = hole_count // HOLES_PER_GUESS
        # Which swaps are still possible depends on what was placed, and not only on what is left.
        self.prepare(hole_count + 1, hole_count * order + 1, 0 if swaps else 3 * hole_count // 64 + 1)

    def learned(self) -> bytes:
        return cast(p_char, self.tallies)[: (LINES * self.order + 1) * sizeof(u32)]

    def teach(self, learned: bytes) -> None:
        size: size_t = (LINES * self.order + 1) * sizeof(u32)
        memset(self.tallies, 0, size)
        memcpy(self.tallies, cast(p_char, learned), min(size, cast(size_t, len(learned))))

    def branch(self, level: u32, branch_item: u32) -> u32:
        moves: pointer[u64] = self.levels[level].moves
        if level == 0:
            self.path[0].branch_item = moves[0] = 0
            return 1
        if self.failed:
            return 0
        if branch_item == NONE:
            branch_item = self._first_option(level)
            if branch_item == NONE:
                return SOLVED
        self.path[level].branch_item = moves[0] = branch_item
        degree: u32 = 1
        rest: u64 = self.domains[variable_of(self.order, branch_item)] ^ value_bit(branch_item)
        while rest:
            moves[degree] = branch_item & 0xC0FFFF | (lowest_bit(rest) << 16)
            degree += 1
            rest &= rest - 1
        return degree

    def _first_option(self, level: u32) -> u32:
        seed: u64 = self.tallies[LINES * self.order]
        if seed and level <= self.guessed_levels:
            guess: u32 = likeliest_option(self, address(self.beliefs), seed)
            if guess:
                return guess
        variable: u32 = self._choose(level, seed)
        if variable == NONE:
            return NONE
        best: u32 = 0
        best_rank: u64 = NONE
        rest: u64 = self.domains[variable_of(self.order, variable)]
        while rest:
            option: u32 = option_at(variable & 255, (variable >> 8) & 63, lowest_bit(rest))
            rank: u64 = self._rank(option, seed) if seed else 0
            if rank < best_rank:
                best, best_rank = option, rank
            rest &= rest - 1
        return best

    def _choose(self, level: u32, seed: u64) -> u32:
        best: u32 = NONE
        best_score: u64 = 0
        line: u32
        for line in range(LINES):
            rest: u64 = self.unset[line]
            while rest:
                variable: size_t = line * self.order + lowest_bit(rest)
                size: u64 = popcount(self.domains[variable])
                score: u64 = ((64 - size) << 48) | (cast(u64, self.tallies[variable]) << 16)
                if seed:
                    score |= scramble((seed << 16) | variable) >> 48
                if score > best_score:
                    best, best_score = line | (line_after(line, lowest_bit(rest)) << 8), score
                if self.logging:
                    self.note(LOG_SIZE, level, line | (line_after(line, lowest_bit(rest)) << 8), size, 0)
                self.counters.cost += 2
                rest &= rest - 1
        return best

    def _rank(self, option: u32, seed: u64) -> u64:
        """An option with few rivals is more likely to be part of a completion."""
        rivals: u64 = 1
        for _turn in range(3):
            rivals *= popcount(self.domains[variable_of(self.order, option)])
            option = turned(option)
        return (rivals << 8) | (scramble((seed << 24) | option) >> 56)

    def enter(self, level: u32, move: u64) -> cython.void:
        self.retreat(level)
        self.level = level
        if level == 0:
            self.start()
        else:
            self.place(cast(u32, move))
        self.settle()
        self.marks[level + 1] = self.mark

    def retreat(self, level: u32) -> cython.void:
        self.undo(self.marks[level])

    def write_key(self, level: u32) -> cython.void:
        self.retreat(level)
        memcpy(self.key, self.set_bits, self.memo.key_words * sizeof(u64))

    def write_choices(self, level: u32) -> cython.void:
        self._write_placed(self.marks[level].placed, self.marks[level + 1].placed)

    def write_solution(self, level: u32) -> cython.void:
        self._write_placed(0, self.mark.placed)

    def _write_placed(self, start: u32, stop: u32) -> cython.void:
        """Options go out as (row * order + column) * order + symbol, all from 0."""
        index: u32
        for index in range(start, stop):
            option: u32 = self.placed[index]
            while option & 192:
                option = turned(option)
            self.push(address(self.output), variable_of(self.order, option) * self.order + ((option >> 16) & 63))
