"""What is left of a formula under an assignment, in parts that share no variable.

A component lists its variables and its links, both in rising order. A link is twice the record of a live constraint,
plus 1 if the assignment has changed it. The variables alone tell which pairs, groups and unchanged constraints a
component has. So they and the changed links are its key, which is written as differences, seven bits to a byte.
"""

import cython
from cython import cast, p_schar, pointer, size_t
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64, lowest_bit, u8, u32, u64
from cython.cimports.bddcalc.planning.search.counting.components import (
    COMPONENT_WORDS,
    Component,
    leader_of,
    unite,
    write_number,
)
from cython.cimports.bddcalc.planning.search.counting.memo import Key, key_of
from cython.cimports.bddcalc.planning.search.solving.assignment import CLAUSE, HEAD, PAIR, SUM, TABLE, Table
from cython.cimports.bddcalc.planning.search.solving.solver import Solver
from cython.cimports.bddcalc.planning.search.solving.storage import Pool, Words, push, put, reserve


class Components:
    """A stack of components, of which the first is the whole formula. The solver must have learned nothing yet."""

    def __init__(self, solver: Solver) -> None:
        self.known, self.model, self.pool = solver.known, solver.model, Pool()
        count: u32 = self.known.variable_count + 1
        self.stack, self.live, self.records = self.pool.lists(1), self.pool.lists(1), self.pool.lists(1)
        self.neighbours = self.pool.lists(count)  # the lesser variables with which each is in a pair
        self.leaders, self.homes = self.pool.numbers(count), self.pool.numbers(count)
        self.scores = self.pool.numbers(count)  # how much each variable is constrained; 0 if it is free
        literal: u32
        at: size_t
        for literal in range(2, 2 * count):
            watchers: Words = self.known.watchers[literal]
            for at in range(0, watchers.size, 2):
                if watchers.data[at + 1] == PAIR and watchers.data[at] < literal:
                    push(self.neighbours + (literal >> 1), watchers.data[at] >> 1)
        for at in range(1, count):
            push(self.stack, at)
        at = 1
        while at < self.known.records.size:
            push(self.stack, 2 * at)
            at += HEAD + self.known.records.data[at]
        self.count = 0
        self._add()
        self.found[0].variable_count, self.found[0].link_count = count - 1, self.stack.size - (count - 1)

    def _add(self) -> cython.int:
        self.records.size = self.count * COMPONENT_WORDS
        reserve(self.records, COMPONENT_WORDS)
        self.found = cast(pointer[Component], self.records.data)
        self.found[self.count] = Component(0, 0, 0, 0, 0, 0, 0, 0)
        self.count += 1
        return 0

    def split(self, whole: size_t) -> cython.int:
        """Add the components of this one, and leave room for their keys."""
        outer: Component = self.found[whole]
        first: size_t = self.count
        self._join(outer)
        reserve(self.stack, 5 * cast(size_t, outer.variable_count) + 6 * cast(size_t, outer.link_count))
        variables: pointer[u32] = self.stack.data + outer.start
        homes: pointer[u32] = self.homes
        part: pointer[Component]
        at: size_t
        for at in range(outer.variable_count):
            variable: u32 = variables[at]
            if self.scores[variable]:
                if self.leaders[variable] == variable:
                    homes[variable] = self.count
                    self._add()
                else:
                    homes[variable] = homes[self.leaders[variable]]
                self.found[homes[variable]].variable_count += 1
        for at in range(0, self.live.size, 2):
            part = self.found + homes[self.live.data[at + 1] >> 1]
            part.link_count += 1
            part.is_broken |= self.live.data[at + 1] & 1
        for at in range(first, self.count):
            part = self.found + at
            part.start = part.key_start = self.stack.size  # which serves as a cursor until the key is made
            self.stack.size += part.variable_count + part.link_count
        for at in range(outer.variable_count):
            if self.scores[variables[at]]:
                part = self.found + homes[variables[at]]
                self.stack.data[part.key_start] = variables[at]
                part.key_start += 1
        for at in range(0, self.live.size, 2):
            part = self.found + homes[self.live.data[at + 1] >> 1]
            self.stack.data[part.key_start] = self.live.data[at]
            part.key_start += 1
        return 0

    def _join(self, whole: Component) -> cython.int:
        """Unite the variables of each live constraint. `live` gets its link, and twice a variable plus 1 if broken."""
        variables: pointer[u32] = self.stack.data + whole.start
        values: p_schar = self.known.values
        leaders: pointer[u32] = self.leaders
        scores: pointer[u32] = self.scores
        work: size_t = 40 + 5 * whole.variable_count + 3 * whole.link_count
        at: size_t
        index: size_t
        for at in range(whole.variable_count):
            variable: u32 = variables[at]
            leaders[variable], scores[variable] = variable, 0
            if values[2 * variable]:
                self.model[variable] = values[2 * variable] > 0
                continue
            leader: u32 = variable
            neighbours: Words = self.neighbours[variable]
            work += neighbours.size
            for index in range(neighbours.size):
                other: u32 = neighbours.data[index]
                if not values[2 * other]:
                    leader = unite(leaders, leader, other)
                    scores[other] += 2
                    scores[variable] += 2
        self.known.work += work
        self.live.size = 0
        reserve(self.live, 2 * whole.link_count)
        for at in range(whole.variable_count, whole.variable_count + whole.link_count):
            info: u32 = self.known.records.data[(variables[at] >> 1) + 1]
            if info & 3 == TABLE:
                self._join_table(self.known.tables + (info >> 2))
            elif info & 3 == SUM:
                self._join_sum(self.known.tables + (info >> 2))
            else:
                self._join_literals(variables[at] >> 1)
        return 0

    def _join_literals(self, record: u32) -> cython.void:
        literals: pointer[u32] = self.known.records.data + record + HEAD
        size: u32 = self.known.records.data[record]
        is_clause: cython.bint = self.known.records.data[record + 1] == CLAUSE
        values: p_schar = self.known.values
        open_count: u32 = 0
        at: u32
        for at in range(size):
            if values[literals[at]] > 0:
                return
            open_count += not values[literals[at]]
        self.known.work += 2 * size
        if open_count < 2:
            return
        score: u32 = (2 if open_count == 2 else 1) if is_clause else 2
        leader: u32 = 0
        holds: u32 = not is_clause  # the model never fails a group or a pair
        for at in range(size):
            if not values[literals[at]]:
                variable: u32 = literals[at] >> 1
                leader = unite(self.leaders, leader, variable) if leader else leader_of(self.leaders, variable)
                self.scores[variable] += score
                holds |= self.model[variable] ^ (literals[at] & 1)
        put(self.live, 2 * record + (is_clause and open_count < size))
        put(self.live, 2 * leader + 1 - holds)

    def _join_table(self, table: pointer[Table]) -> cython.void:
        literals: pointer[u32] = self.known.records.data + table.record + HEAD
        rest: u64 = table.now.open
        state: u32 = table.now.state
        leader: u32 = 0
        while rest:
            literal: u32 = literals[lowest_bit(rest)]
            rest &= rest - 1
            leader = unite(self.leaders, leader, literal >> 1) if leader else leader_of(self.leaders, literal >> 1)
            self.scores[literal >> 1] += 2 if table.now.used else 1
            is_true: cython.bint = self.model[literal >> 1] ^ (literal & 1)
            state = self.known.cofactors.states[state].hi if is_true else self.known.cofactors.states[state].lo
            self.known.work += 3
        if leader:
            put(self.live, 2 * table.record + (table.now.used != 0))
            put(self.live, 2 * leader + 1 - state)

    def _join_sum(self, table: pointer[Table]) -> cython.void:
        """What the sum still needs is left in `open`, for the key."""
        record: pointer[u32] = self.known.records.data + table.record
        need: i64 = table.bound
        at: u32
        for at in range(record[0]):
            need -= table.weights[at] if self.known.values[record[HEAD + at]] > 0 else 0
        self.known.work += 3 * record[0]
        if need <= 0:
            return
        table.now.open = need
        leader: u32 = 0
        for at in range(record[0]):
            literal: u32 = record[HEAD + at]
            if not self.known.values[literal]:
                leader = unite(self.leaders, leader, literal >> 1) if leader else leader_of(self.leaders, literal >> 1)
                self.scores[literal >> 1] += 1 + 4 * table.weights[at] // table.weights[0]
                need -= table.weights[at] if self.model[literal >> 1] ^ (literal & 1) else 0
        put(self.live, 2 * table.record + 1)
        put(self.live, 2 * leader + (need > 0))

    def make_key(self, index: size_t) -> Key:
        part: pointer[Component] = self.found + index
        members: pointer[u32] = self.stack.data + part.start
        start: pointer[u8] = cast(pointer[u8], self.stack.data + self.stack.size)
        cursor: pointer[u8] = start
        previous: u32 = 0
        at: size_t
        for at in range(part.variable_count):
            cursor = write_number(cursor, members[at] - previous)
            previous = members[at]
        cursor, previous = write_number(cursor, 0), 0
        for at in range(part.variable_count, part.variable_count + part.link_count):
            if members[at] & 1:
                cursor = write_number(cursor, (members[at] >> 1) - previous)
                previous = members[at] >> 1
                info: u32 = self.known.records.data[previous + 1]
                if info & 3 != CLAUSE:
                    cursor = write_number(cursor, self.known.tables[info >> 2].now.state)
                    cursor = write_number(cursor, self.known.tables[info >> 2].now.open)
        while (cursor - start) & 3:
            cursor = write_number(cursor, 0)
        key: Key = key_of(cast(pointer[u32], start), (cursor - start) >> 2)
        part.key_start, part.key_size, part.hash = self.stack.size, key.size, key.hash
        self.stack.size += key.size
        return key

    def key(self, index: size_t) -> Key:
        part: pointer[Component] = self.found + index
        return Key(self.stack.data + part.key_start, part.key_size, part.hash)
