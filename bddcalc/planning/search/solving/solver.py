"""Satisfiability by conflict-driven clause learning, on top of any decisions and for any part of the variables.

The variables that are `wanted` must share no live constraint with the rest, and the rest must be satisfiable. A search
first tries the values of the last `model`, in turn. Only at a conflict does it set up its heap of activities.

On small dense puzzles, learned clauses are long and cost ten times what they save. So a search `may_backtrack` plainly
instead, until it has had many conflicts. The learned clauses are not watched meanwhile.
"""

import cython
from cython import address, cast, pointer, size_t
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u8, u32, u64
from cython.cimports.bddcalc.planning.search.solving.assignment import (
    ALONE,
    BY_SUM,
    CLAUSE,
    HEAD,
    PAIR,
    Assignment,
    Origin,
    Span,
    coded,
)
from cython.cimports.bddcalc.planning.search.solving.solver import PAUSED, SATISFIABLE, UNSATISFIABLE
from cython.cimports.bddcalc.planning.search.solving.storage import Heap, Pool, Words, push
from cython.cimports.libc.math import sqrt
from cython.cimports.libc.string import memmove

from bddcalc.planning.search.formula import Formula

# The usual values of the literature. Benchmark: counting.
DECAY = cython.declare(cython.double, 0.95)
SLOW_DECAY = cython.declare(cython.double, 0.9999)
MOST_BACKTRACKS = cython.declare(u64, 10_000)
CONFLICTS_PER_RUN = cython.declare(u64, 100)
CONFLICTS_PER_TIDYING = cython.declare(u64, 1000)
KEPT_GLUE = cython.declare(u32, 2)
GOOD_GLUE = cython.declare(u32, 6)
REACH = cython.declare(cython.int, 12)

IN_LESSON = cython.declare(u8, 1)
NOT_IMPLIED = cython.declare(u8, 2)


class Solver:
    """A learned clause's info is 4 times its glue (the levels that it spans), plus the tidyings it will survive."""

    def __init__(self, formula: Formula) -> None:
        count: size_t = formula.variable_count + 1
        self.known, self.pool, self.activity = Assignment(formula), Pool(), Heap(count)
        self.model = cast(pointer[u8], self.pool.zeroed(count))
        self.phases = cast(pointer[u8], self.pool.zeroed(count))
        self.is_wanted = cast(pointer[u8], self.pool.zeroed(count))
        self.marks = cast(pointer[u8], self.pool.zeroed(count))
        self.is_flipped = cast(pointer[u8], self.pool.zeroed(2 * count + 1))
        self.level_stamps = self.pool.numbers(2 * count + 1)
        self.wanted, self.lesson, self.marked = self.pool.lists(1), self.pool.lists(1), self.pool.lists(1)
        self.increment, self.conflicts, self.struggling = 1.0, 0, False
        self.may_backtrack = self.backtracking = False
        self.next_restart = self.run_index = self.run_length = 0
        self.first_learned, self.next_tidying = self.known.records.size, CONFLICTS_PER_TIDYING

    def assume(self, literal: cython.int) -> bool:
        """Decide a literal, on a level of its own. After False, only `back_to` an earlier level may follow."""
        return bool(self.try_literal(coded(literal)))

    def back_to(self, depth: u32) -> None:
        self.known.back_to(depth)

    def add_lemma(self, literals: list[int]) -> None:
        """A clause of one or two literals, before any decision."""
        self.known.add_clause(literals)
        self.known.contradictory = self.known.contradictory or not self.known.propagate()

    def start(self) -> None:
        """Ask about all the variables."""
        self.want_all()
        self.begin()

    def resume(self, steps: u64) -> bool | None:
        """Whether there is a solution, or None if that takes more steps."""
        verdict: cython.int = self.solve(self.known.work + steps)
        return None if verdict == PAUSED else verdict == SATISFIABLE

    def give_up(self) -> None:
        self._finish(PAUSED)

    def holds(self, variable: u32) -> bool:
        """In the last solution."""
        return bool(self.model[variable])

    def try_literal(self, literal: u32) -> cython.int:
        self.known.open_level()
        if self.known.contradictory or self.known.values[literal]:
            return not self.known.contradictory and self.known.values[literal] > 0
        if self.conflicts >= self.next_tidying:
            self._tidy()
        self.known.assign(literal, 0)
        if self.known.propagate():
            return True
        if not self.may_backtrack:
            self._learn()
        return False

    def want_all(self) -> cython.int:
        self.wanted.size = 0
        variable: u32
        for variable in range(1, self.known.variable_count + 1):
            push(self.wanted, variable)
        return 0

    def begin(self) -> cython.int:
        self.floor, self.cursor = self.known.depth, 0
        self.last_backtrack = self.conflicts + MOST_BACKTRACKS
        self.known.work += 2 * self.wanted.size
        return self._switch(self.may_backtrack)

    def _switch(self, backtracking: cython.bint) -> cython.int:
        if backtracking and not self.backtracking:
            self._unwatch_lessons()
        elif self.backtracking and not backtracking:
            self._tidy()
        self.backtracking, self.known.is_learning = backtracking, not backtracking
        return 0

    def solve(self, until_work: u64) -> cython.int:
        """At the end it is back on the level where it began, to which it may have added forced literals."""
        while not self.known.contradictory:
            if self.known.propagate():
                if self.known.work > until_work:
                    return PAUSED
                if self.struggling and not self.backtracking and self.conflicts >= self.next_restart:
                    self._retreat(self.floor)
                    if self.run_index & -self.run_index == self.run_length:  # Knuth's reluctant doubling
                        self.run_index, self.run_length = self.run_index + 1, 1
                    else:
                        self.run_length *= 2
                    self.next_restart = self.conflicts + CONFLICTS_PER_RUN * self.run_length
                if self.conflicts >= self.next_tidying:
                    self._tidy()
                decision: u32 = self._next_decision()
                if not decision:
                    return self._finish(SATISFIABLE)
                self.known.open_level()
                self.is_flipped[self.known.depth] = False
                self.known.assign(decision, 0)
            elif self.known.depth == 0:
                self.known.contradictory = True
            elif self.backtracking:
                if not self._flip():
                    break
            else:
                reason: u32 = self._learn()
                if self.known.depth == self.floor:
                    break
                if not self.struggling:
                    self._struggle()
                level: u32 = self.known.origins[self.lesson.data[1] >> 1].level if self.lesson.size > 1 else 0
                self._retreat(max(level, self.floor))
                self.known.assign(self.lesson.data[0], reason)
        return self._finish(UNSATISFIABLE)

    def _flip(self) -> cython.int:
        """Learn nothing, and try the other value of the last decision that has one left."""
        at: u32
        for at in range(self.known.conflict.size):
            self._bump(self.known.conflict.data[at] >> 1)
        self.conflicts += 1
        self.increment /= SLOW_DECAY
        self.next_tidying += 1
        depth: u32 = self.known.depth
        while depth > self.floor and self.is_flipped[depth]:
            depth -= 1
        if depth == self.floor:
            return False
        if not self.struggling:
            self._struggle()
        if self.conflicts > self.last_backtrack:
            self._retreat(self.floor)
            self._switch(False)
            return True
        literal: u32 = self.known.trail[self.known.levels[depth - 1].trail_size]
        self._retreat(depth - 1)
        self.known.open_level()
        self.is_flipped[depth] = True
        self.known.assign(literal ^ 1, 0)
        return True

    def _finish(self, verdict: cython.int) -> cython.int:
        at: size_t
        for at in range(self.wanted.size):
            variable: u32 = self.wanted.data[at]
            self.is_wanted[variable] = False
            if verdict == SATISFIABLE:
                self.model[variable] = self.known.values[2 * variable] > 0
        self.activity.clear()
        self.struggling = False
        self.known.back_to(self.floor)
        return verdict

    def _next_decision(self) -> u32:
        variable: u32
        while self.activity.size:
            variable = self.activity.pop()
            self.known.work += 8
            if not self.known.values[2 * variable]:
                return 2 * variable + 1 - self.phases[variable]
        while not self.struggling and self.cursor < self.wanted.size:
            variable = self.wanted.data[self.cursor]
            self.cursor += 1
            if not self.known.values[2 * variable]:
                return 2 * variable + 1 - self.model[variable]
        return 0

    def _struggle(self) -> cython.void:
        at: size_t
        for at in range(self.wanted.size):
            variable: u32 = self.wanted.data[at]
            self.is_wanted[variable], self.phases[variable] = True, self.model[variable]
            if not self.known.values[2 * variable]:
                self.activity.offer(variable)
        self.struggling, self.run_index, self.run_length = True, 1, 1
        self.next_restart = self.conflicts + CONFLICTS_PER_RUN

    def _retreat(self, depth: u32) -> cython.void:
        at: u32
        if depth < self.known.depth:
            for at in range(self.known.levels[depth].trail_size, self.known.trail_size):
                literal: u32 = self.known.trail[at]
                if self.is_wanted[literal >> 1]:
                    self.phases[literal >> 1] = not literal & 1
                    self.activity.offer(literal >> 1)
            self.known.back_to(depth)

    def _learn(self) -> cython.int:
        """Keep the conflict's `lesson`, its two latest literals first, and give it as a reason."""
        self._analyse()
        self.conflicts += 1
        self.increment /= DECAY
        literals: pointer[u32] = self.lesson.data
        origins: pointer[Origin] = self.known.origins
        size: u32 = 1
        glue: u32 = 1
        at: size_t
        for at in range(1, self.lesson.size):
            literal: u32 = literals[at]
            if not self._is_implied(literal >> 1, REACH):
                level: u32 = origins[literal >> 1].level
                glue += self.level_stamps[level] != cast(u32, self.conflicts)
                self.level_stamps[level] = self.conflicts
                literals[size] = literal
                if level > origins[literals[1] >> 1].level:
                    literals[1], literals[size] = literal, literals[1]
                size += 1
        for at in range(self.marked.size):
            self.marks[self.marked.data[at]] = 0
        self.lesson.size = size
        if size == 1:
            return ALONE
        record: u32 = self.known.store(literals, size, 4 * glue + (glue <= GOOD_GLUE)) if size > 2 else 0
        self.known.attach(literals, size, record)
        return cast(cython.int, record << 2 if size > 2 else (literals[1] << 2) | PAIR)

    def _analyse(self) -> cython.int:
        """Resolve the conflict until one literal of the last level is left."""
        room = cython.declare(u32[64])
        cause: Span = self.known.conflict
        origins: pointer[Origin] = self.known.origins
        self.lesson.size = self.marked.size = 0
        push(self.lesson, 0)
        pending: u32 = 0
        place: u32 = self.known.trail_size
        at: u32
        while True:
            self.known.work += 16 + 8 * cause.size
            for at in range(cause.size):
                variable: u32 = cause.data[at] >> 1
                if not self.marks[variable] and origins[variable].level:
                    self.marks[variable] = IN_LESSON
                    push(self.marked, variable)
                    self._bump(variable)
                    if origins[variable].level == self.known.depth:
                        pending += 1
                    else:
                        push(self.lesson, cause.data[at])
            place -= 1
            while not self.marks[self.known.trail[place] >> 1]:
                place -= 1
            pending -= 1
            if not pending:
                self.lesson.data[0] = self.known.trail[place] ^ 1
                return 0
            variable = self.known.trail[place] >> 1
            reason: u32 = origins[variable].reason
            if reason & 3 == CLAUSE and reason >> 2 >= self.first_learned:
                info: pointer[u32] = self.known.records.data + (reason >> 2) + 1
                info[0] = (info[0] & ~3) + 1 + (info[0] >> 2 <= GOOD_GLUE)
            self.known.explain(variable, True, room, address(cause))

    def _is_implied(self, variable: u32, reach: cython.int) -> cython.int:
        """Whether the other literals of the lesson force this one."""
        room = cython.declare(u32[64])
        cause = cython.declare(Span)
        reason: u32 = self.known.origins[variable].reason
        if not reach or not reason or (reason & 3 == BY_SUM and reason != ALONE):
            return False
        self.known.explain(variable, False, room, address(cause))
        self.known.work += 12 + 3 * cause.size
        at: u32
        for at in range(cause.size):
            other: u32 = cause.data[at] >> 1
            if not self.marks[other] and self.known.origins[other].level:
                implied: cython.bint = self._is_implied(other, reach - 1)
                self.marks[other] = IN_LESSON if implied else NOT_IMPLIED
                push(self.marked, other)
            if self.marks[other] == NOT_IMPLIED:
                return False
        return True

    def _bump(self, variable: u32) -> cython.void:
        self.activity.change(variable, self.activity.keys[variable] + self.increment)
        other: u32
        if self.increment > 1e100:
            self.increment *= 1e-100
            for other in range(self.known.variable_count + 1):
                self.activity.keys[other] = self.activity.keys[other] * 1e-100

    def _unwatch_lessons(self) -> cython.void:
        literal: u32
        at: size_t
        for literal in range(2 * self.known.variable_count + 2):
            watchers: pointer[Words] = self.known.watchers + literal
            kept: size_t = 0
            for at in range(0, watchers.size, 2):
                if watchers.data[at + 1] == PAIR or watchers.data[at + 1] >> 2 < self.first_learned:
                    watchers.data[kept], watchers.data[kept + 1] = watchers.data[at], watchers.data[at + 1]
                    kept += 2
            self.known.work += 1 + watchers.size
            watchers.size = kept

    def _tidy(self) -> cython.int:
        """Forget the learned clauses that have been idle for too long."""
        self.next_tidying = self.conflicts + CONFLICTS_PER_TIDYING + cast(u64, 4 * sqrt(self.conflicts))
        self._unwatch_lessons()
        records: pointer[u32] = self.known.records.data
        at: size_t = self.first_learned
        kept: size_t = at
        while at < self.known.records.size:
            size: u32 = records[at]
            origin: pointer[Origin] = self.known.origins + (records[at + HEAD] >> 1)
            is_reason: cython.bint = self.known.values[records[at + HEAD]] > 0 and origin.reason == at << 2
            if is_reason or records[at + 1] & 3 or records[at + 1] >> 2 <= KEPT_GLUE:
                records[at + 1] -= records[at + 1] & 3 != 0
                memmove(records + kept, records + at, 4 * (HEAD + size))
                self.known.attach(records + kept + HEAD, size, kept)
                origin.reason = kept << 2 if is_reason else origin.reason
                kept += HEAD + size
            at += HEAD + size
        self.known.records.size = kept
        return 0
