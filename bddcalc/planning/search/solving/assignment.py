"""Values for some variables, and all that the constraints then force.

Literal 2v is variable v being true, and 2v + 1 its being false. Four kinds of constraint have records, which are
`size, info, literals…` in one array, and a fifth needs none:

    CLAUSE   one of the literals is true     the first two are watched
    GROUP    at most one of them is true     all are watched
    TABLE    any function of up to 64        has a state in `Cofactors`, which tells all that it forces
    SUM      a weighted sum reaches a bound  keeps its slack, and forces each literal that weighs more
    PAIR     a clause of two literals        lives in the lists of watchers

A literal's watchers are visited when it becomes true. Each is two words: a literal that makes the visit needless if it
is true, and the record with its kind.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import cython
from cython import NULL, cast, p_schar, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.packed import check_node_count
from cython.cimports.bddcalc.kernel.runtime.intrinsics import highest_bit, i64, lowest_bit, popcount, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import pace
from cython.cimports.bddcalc.planning.search.solving.assignment import (
    ALONE,
    BY_SUM,
    CLAUSE,
    GROUP,
    HEAD,
    PAIR,
    SUM,
    TABLE,
    Level,
    Origin,
    Residue,
    Span,
    Table,
    coded,
    signed_literal,
)
from cython.cimports.bddcalc.planning.search.solving.cofactors import Cofactors, State, cofactor
from cython.cimports.bddcalc.planning.search.solving.storage import Pool, Words, push, put, reserve

from bddcalc.planning.search.formula import Formula

ONE = cython.declare(u64, 1)


class Assignment:
    if TYPE_CHECKING:
        conflict: Any

    def __init__(self, formula: Formula) -> None:
        count: size_t = formula.variable_count + 1
        check_node_count(max(8 * count, 256 * len(formula.tables)))
        self.pool, self.cofactors = Pool(), Cofactors(formula.nodes[2:])
        self.variable_count, self.contradictory, self.is_learning = formula.variable_count, False, True
        self.trail_size = self.propagated = self.depth = self.change_count = self.work = self.steps = 0
        self.values = cast(p_schar, self.pool.zeroed(2 * count))  # by literal: 1 if true, -1 if false
        self.origins = cast(pointer[Origin], self.pool.zeroed(count * sizeof(Origin)))
        self.trail, self.conflict_literals = self.pool.numbers(count), self.pool.numbers(64 + count)
        self.levels = cast(pointer[Level], self.pool.zeroed(2 * count * sizeof(Level)))
        self.records, self.scratch = self.pool.lists(1), self.pool.lists(1)
        self.watchers = self.pool.lists(2 * count)
        self.places = self.pool.lists(count)  # of each variable in the tables
        self.terms = self.pool.lists(2 * count)  # the sums that each literal takes from, and its positions there
        table_count: size_t = len(formula.tables) + len(formula.sums)
        self.tables = cast(pointer[Table], self.pool.zeroed(table_count * sizeof(Table)))
        positions: size_t = sum(map(len, formula.operands()))
        self.changes = cast(pointer[Residue], self.pool.zeroed(positions * sizeof(Residue)))
        push(self.records, 0)  # so that no record is at 0, which is the reason of a decision
        at: size_t
        for group in formula.groups:
            self.code(group)
            record: u32 = self.store(self.scratch.data, self.scratch.size, GROUP)
            for at in range(self.scratch.size):
                self._watch(self.scratch.data[at], self.scratch.data[at] ^ 1, (record << 2) | GROUP)
        for index, (root, literals) in enumerate(formula.tables):
            self._add_table(index, root, literals)
        for index, (weights, literals, bound) in enumerate(formula.sums, len(formula.tables)):
            self._add_sum(index, weights, literals, bound)
        for clause in formula.clauses:
            self.add_clause(clause)
        self.contradictory = self.contradictory or not self.propagate()

    def fixed(self) -> list[int]:
        """The true literals."""
        return [signed_literal(self.trail[at]) for at in range(self.trail_size)]

    def value(self, literal: cython.int) -> int:
        return self.values[coded(literal)]

    def take_work(self) -> int:
        """The steps since the last call. `steps` adds them up."""
        work: u64 = self.work + self.cofactors.work
        self.work = self.cofactors.work = 0
        self.steps += work
        return work

    def code(self, literals: Iterable[int]) -> cython.int:
        """Put signed literals into `scratch`."""
        self.scratch.size = 0
        for literal in literals:
            push(self.scratch, coded(literal))
        self.work += 16 + 8 * self.scratch.size
        return pace(16 + self.scratch.size)

    def _add_table(self, index: u32, root: u32, literals: Iterable[int]) -> cython.int:
        self.code(literals)
        size: u32 = self.scratch.size
        record: u32 = self.store(self.scratch.data, size, (index << 2) | TABLE)
        self.tables[index] = Table(Residue(~cast(u64, 0) >> (64 - size), 0, root, index), root, record, 0, 0, NULL, 0)
        position: u32
        for position in range(size):
            literal: u32 = self.scratch.data[position]
            push(self.places + (literal >> 1), (index << 7) | (position << 1) | (literal & 1))
        return self._follow(self.tables + index)

    def _add_sum(self, index: u32, weights: Iterable[int], literals: Iterable[int], bound: i64) -> cython.int:
        self.code(literals)
        table: pointer[Table] = self.tables + index
        table.record = self.store(self.scratch.data, self.scratch.size, (index << 2) | SUM)
        table.weights, table.bound = cast(pointer[i64], self.pool.zeroed(self.scratch.size * sizeof(i64))), bound
        table.now = Residue(0, sum(weights) - bound, 0, index)
        position: u32
        for position, weight in enumerate(weights):
            table.weights[position] = weight
            push(self.terms + (self.scratch.data[position] ^ 1), index)
            push(self.terms + (self.scratch.data[position] ^ 1), position)
        self._enforce(table)
        return 0

    def add_clause(self, literals: Iterable[int]) -> cython.int:
        """Before any decision. It may repeat a variable. What it forces is not propagated yet."""
        self.code(literals)
        kept: pointer[u32] = self.scratch.data
        size: u32 = 0
        satisfied: cython.bint = False
        at: size_t
        for at in range(self.scratch.size):  # each is made false for a moment, which shows up its repeats
            literal: u32 = kept[at]
            satisfied |= self.values[literal] > 0
            if not self.values[literal]:
                self.values[literal], self.values[literal ^ 1] = -1, 1
                kept[size] = literal
                size += 1
        for at in range(size):
            self.values[kept[at]] = self.values[kept[at] ^ 1] = 0
        if satisfied:
            return 0
        if size == 0:
            self.contradictory = True
        elif size == 1:
            self.assign(kept[0], 0)
        else:
            self.attach(kept, size, self.store(kept, size, CLAUSE) if size > 2 else 0)
        return 0

    def store(self, literals: pointer[u32], size: u32, info: u32) -> cython.int:
        record: size_t = self.records.size
        if (record + size) >> 30:
            with cython.gil:
                check_node_count(4 * (record + size))
        reserve(self.records, HEAD + size)
        put(self.records, size)
        put(self.records, info)
        at: u32
        for at in range(size):
            put(self.records, literals[at])
        return record

    def attach(self, literals: pointer[u32], size: u32, record: u32) -> cython.int:
        what: u32 = record << 2 if size > 2 else PAIR
        self._watch(literals[0] ^ 1, literals[1], what)
        return self._watch(literals[1] ^ 1, literals[0], what)

    def _watch(self, literal: u32, blocker: u32, what: u32) -> cython.int:
        reserve(self.watchers + literal, 2)
        put(self.watchers + literal, blocker)
        put(self.watchers + literal, what)
        return 0

    def assign(self, literal: u32, reason: u32) -> cython.void:
        self.values[literal], self.values[literal ^ 1] = 1, -1
        self.origins[literal >> 1].reason, self.origins[literal >> 1].level = reason, self.depth
        self.origins[literal >> 1].place, self.trail[self.trail_size] = self.trail_size, literal
        self.trail_size += 1

    def open_level(self) -> cython.void:
        self.levels[self.depth] = Level(self.trail_size, self.change_count)
        self.depth += 1

    def back_to(self, depth: u32) -> cython.void:
        if depth >= self.depth:
            return
        level: Level = self.levels[depth]
        at: size_t
        for at in range(level.trail_size, self.trail_size):
            self.values[self.trail[at]] = self.values[self.trail[at] ^ 1] = 0
        for at in range(self.change_count, level.change_count, -1):
            self.tables[self.changes[at - 1].table].now = self.changes[at - 1]
        self.trail_size = self.propagated = level.trail_size
        self.depth, self.change_count = depth, level.change_count

    def propagate(self) -> cython.int:
        """False at a conflict, which is then a clause of false literals."""
        while self.propagated < self.trail_size:
            literal: u32 = self.trail[self.propagated]
            self.propagated += 1
            self.work += 4 + self.watchers[literal].size + self.places[literal >> 1].size
            if not self._visit_watchers(literal):
                return False
            if self.places[literal >> 1].size and not self._visit_tables(literal):
                return False
            if self.terms[literal].size and not self._visit_sums(literal):
                return False
        return True

    def _visit_watchers(self, literal: u32) -> cython.int:
        values: p_schar = self.values
        watchers: pointer[Words] = self.watchers + literal
        reading: pointer[u32] = watchers.data
        writing: pointer[u32] = reading
        end: pointer[u32] = reading + watchers.size
        consistent: cython.bint = True
        at: u32
        while reading < end:
            blocker: u32 = reading[0]
            what: u32 = reading[1]
            writing[0], writing[1] = blocker, what
            reading += 2
            writing += 2
            if values[blocker] > 0 or not consistent:
                continue
            if what == PAIR:
                consistent = self._imply(blocker, literal)
                continue
            members: pointer[u32] = self.records.data + (what >> 2) + HEAD
            size: u32 = self.records.data[what >> 2]
            if what & GROUP:
                self.work += size
                for at in range(size):
                    if consistent and members[at] != literal and values[members[at]] >= 0:
                        consistent = self._imply(members[at] ^ 1, literal)
                continue
            other: u32 = members[0] ^ members[1] ^ literal ^ 1
            (writing - 2)[0] = other
            if values[other] > 0:
                continue
            at = 2
            while at < size and values[members[at]] < 0:
                at += 1
            self.work += 6 + at
            members[0], members[1] = other, literal ^ 1
            if at < size:
                members[1], members[at] = members[at], literal ^ 1
                writing -= 2
                self._watch(members[1] ^ 1, other, what)
            elif values[other]:
                self.conflict, consistent = Span(members, size), False
            else:
                self.assign(other, what)
        watchers.size = writing - watchers.data
        return consistent

    def _imply(self, literal: u32, cause: u32) -> cython.bint:
        if not self.values[literal]:
            self.assign(literal, ((cause ^ 1) << 2) | PAIR)
            return True
        self.conflict_literals[0], self.conflict_literals[1] = literal, cause ^ 1
        self.conflict = Span(self.conflict_literals, 2)
        return False

    def _visit_tables(self, literal: u32) -> cython.int:
        places: Words = self.places[literal >> 1]
        at: size_t
        for at in range(places.size):
            place: u32 = places.data[at]
            table: pointer[Table] = self.tables + (place >> 7)
            bit: u64 = ONE << ((place >> 1) & 63)
            if not table.now.open & bit:
                continue
            self.changes[self.change_count] = table.now
            self.change_count += 1
            self.work += 7
            position: u32 = popcount(table.now.open & (bit - 1))
            table.now.state = cofactor(self.cofactors, table.now.state, position, not (place ^ literal) & 1)
            table.now.open ^= bit
            table.now.used |= bit
            if table.now.state == 1:
                table.now.open = 0
            elif table.now.state:
                self._follow(table)
            else:
                size: u32 = self._blame(table, table.now.used, -1, self.is_learning, self.conflict_literals)
                self.conflict = Span(self.conflict_literals, size)
                return False
        return True

    def _follow(self, table: pointer[Table]) -> cython.int:
        """Assign what the state forces, and close the positions on which it no longer depends."""
        state: pointer[State] = self.cofactors.states + table.now.state
        forced: u64 = ~(state.may_be_false & state.may_be_true)
        may_be_true: u64 = state.may_be_true
        idle: u64 = ~state.support & (~cast(u64, 0) >> (64 - popcount(table.now.open)))
        rest: u64 = table.now.open
        position: u32 = 0
        while forced | idle:
            place: u32 = lowest_bit(rest)
            rest &= rest - 1
            if idle & 1:
                table.now.state = cofactor(self.cofactors, table.now.state, position, False)
                table.now.open ^= ONE << place
            else:
                position += 1
            if forced & 1:
                literal: u32 = self.records.data[table.record + HEAD + place] ^ (~may_be_true & 1)
                if not self.values[literal]:  # if it is false, its own turn will show the conflict
                    self.assign(literal, (table.now.table << 8) | (place << 2) | TABLE)
                    self.origins[literal >> 1].used = table.now.used
            forced, idle, may_be_true = forced >> 1, idle >> 1, may_be_true >> 1
        return 0

    def _visit_sums(self, literal: u32) -> cython.bint:
        terms: Words = self.terms[literal]
        at: size_t
        for at in range(terms.size >> 1):
            table: pointer[Table] = self.tables + terms.data[2 * at]
            self.changes[self.change_count] = table.now
            self.change_count += 1
            table.now.used -= table.weights[terms.data[2 * at + 1]]
            if cast(i64, table.now.used) < 0:
                self.conflict = self._blame_sum(table, self.trail_size, 0)
                return False
            self._enforce(table)
        return True

    def _enforce(self, table: pointer[Table]) -> cython.void:
        record: pointer[u32] = self.records.data + table.record
        at: u32 = 0
        while at < record[0] and table.weights[at] > cast(i64, table.now.used):
            if not self.values[record[HEAD + at]]:
                self.assign(record[HEAD + at], ((table.now.table + 1) << 2) | BY_SUM)
                self.origins[record[HEAD + at] >> 1].used = table.weights[at]
            at += 1
        self.work += 4 + at

    def _blame_sum(self, table: pointer[Table], before: u32, lacking: i64) -> Span:
        """Enough of the literals that were false before a place of the trail to put the bound out of reach."""
        record: pointer[u32] = self.records.data + table.record
        reach: i64 = -lacking
        at: u32
        for at in range(record[0]):
            reach += table.weights[at]
        size: u32 = 0
        for at in range(record[0]):
            literal: u32 = record[HEAD + at]
            if reach >= table.bound and self.values[literal] < 0 and self.origins[literal >> 1].place < before:
                reach -= table.weights[at]
                self.conflict_literals[size] = literal
                size += 1
        self.work += 2 * record[0]
        return Span(self.conflict_literals, size)

    def explain(self, variable: u32, briefly: cython.bint, room: pointer[u32], cause: pointer[Span]) -> cython.int:
        """The false literals that forced a variable. They may be put in `room`, which holds 64.

        Those of a sum take the place of the conflict's, and last only until the next call.
        """
        origin: Origin = self.origins[variable]
        if origin.reason & 3 == CLAUSE:
            record: pointer[u32] = self.records.data + (origin.reason >> 2)
            cause[0] = Span(record + HEAD + 1, record[0] - 1)
        elif origin.reason & 3 == PAIR:
            room[0] = origin.reason >> 2
            cause[0] = Span(room, 1)
        elif origin.reason == ALONE:
            cause[0] = Span(room, 0)
        elif origin.reason & 3 == BY_SUM:
            cause[0] = self._blame_sum(self.tables + (origin.reason >> 2) - 1, origin.place, origin.used)
        else:
            table: pointer[Table] = self.tables + (origin.reason >> 8)
            cause[0] = Span(room, self._blame(table, origin.used, (origin.reason >> 2) & 63, briefly, room))
        return 0

    def _blame(
        self, table: pointer[Table], used: u64, implied: cython.int, briefly: cython.bint, room: pointer[u32]
    ) -> cython.int:
        """List the literals at the `used` positions. A brief list leaves out each that the others can do without."""
        members: pointer[u32] = self.records.data + table.record + HEAD
        state: u32 = table.root
        unfixed: u64 = ~cast(u64, 0)
        briefly = briefly and table.examined < 256 + 8 * table.spared  # or else it does not repay its cost
        if briefly and implied >= 0:
            state = cofactor(self.cofactors, state, implied, self.values[members[implied]] < 0)
            unfixed ^= ONE << implied
        size: u32 = 0
        while used:
            place: u32 = lowest_bit(used)
            used &= used - 1
            is_true: cython.bint = self.values[members[place]] > 0
            if briefly:
                trial: u32 = state
                others: u64 = used
                while others and trial > 1:
                    other: u32 = highest_bit(others)
                    others ^= ONE << other
                    position: u32 = popcount(unfixed & ((ONE << other) - 1))
                    trial = cofactor(self.cofactors, trial, position, self.values[members[other]] > 0)
                    self.work += 6
                table.examined += 1
                if not trial:
                    table.spared += 1
                    continue
                state = cofactor(self.cofactors, state, popcount(unfixed & ((ONE << place) - 1)), is_true)
                unfixed ^= ONE << place
            room[size] = members[place] ^ is_true
            size += 1
        return size
