"""Cheap covers of a table by swapping columns, with ever more weight on the rows that stay bare."""

from __future__ import annotations

from collections.abc import Container

import cython
from cython import cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64, multiply_high, scramble, u32
from cython.cimports.bddcalc.kernel.runtime.limits import spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block
from cython.cimports.bddcalc.solvers.two_level.local_search import ColumnState, RowState, Taken
from cython.cimports.bddcalc.solvers.two_level.table import Lists, Table, length_of


class LocalSearch:
    """`best` names the columns of an irredundant cover. The columns in hand always cost less, and leave rows bare."""

    def __init__(self, table: Table, start: Container[int]) -> None:
        self.table = table
        self.memory = Block()
        size: size_t = table.row_count * (sizeof(RowState) + sizeof(u32))
        size += table.column_count * (sizeof(ColumnState) + sizeof(Taken))
        self.rows = cast(pointer[RowState], self.memory.zeroed(size))
        self.columns = cast(pointer[ColumnState], self.rows + table.row_count)
        self.taken = cast(pointer[Taken], self.columns + table.column_count)
        self.bare = cast(pointer[u32], self.taken + table.column_count)
        self.bare_count = table.row_count
        self.taken_count = self.cost = self.clock = self.steps = 0
        index: u32
        for index in range(table.row_count):
            self.rows[index].weight, self.rows[index].place, self.bare[index] = 1, index, index
        for index in range(table.column_count):
            if table.columns[index].name in start:
                self._take(index)
        while self.bare_count:
            self._take(self._best_for(self.bare[0], self.clock + 1))
            self._settle()
        self._record()

    def run(self, steps: i64) -> None:
        while steps > 0:
            luck: cython.ulonglong = scramble(self.clock)
            column: u32 = self._best_for(self.bare[multiply_high(luck, self.bare_count)], self.clock - (luck >> 20) % 5)
            self._take(column)
            while self.cost >= self.best_cost:
                self._drop(self._least_needed(column))
            if self.bare_count == 0:
                self._record()
            index: u32
            for index in range(self.bare_count):
                self.rows[self.bare[index]].weight += 1
            self.steps += 32 + self.bare_count
            steps -= self._settle()

    def _settle(self) -> i64:
        """Account for the steps since the last call, and give their number."""
        steps: i64 = self.steps
        self.steps = 0
        spend(steps)
        return steps

    def _record(self) -> cython.int:
        """Keep the cover in hand, less the columns that it can spare, and then drop one more."""
        place: u32 = self._least_needed(-1)
        while self.taken[place].loss == 0:
            self._drop(place)
            place = self._least_needed(-1)
            self._settle()
        self.best = [self.table.columns[self.taken[index].column].name for index in range(self.taken_count)]
        self.best_cost = self.cost
        self._drop(place)
        return spend(16 * self.taken_count)

    def _take(self, column: u32) -> cython.void:
        rows_of: Lists = self.table.rows_of
        loss: i64 = 0
        at: size_t
        for at in range(rows_of.starts[column], rows_of.starts[column + 1]):
            row: pointer[RowState] = self.rows + rows_of.items[at]
            if row.coverers == 1:
                self.taken[self.columns[row.owner].place].loss -= row.weight
            elif row.coverers == 0:
                loss += row.weight
                self.bare_count -= 1
                self.bare[row.place] = self.bare[self.bare_count]
                self.rows[self.bare[row.place]].place = row.place
            row.coverers += 1
            row.owner ^= column
        self.clock += 1
        self.columns[column].moved, self.columns[column].place = self.clock, self.taken_count
        entry: pointer[Taken] = self.taken + self.taken_count
        entry.loss, entry.cost, entry.column = loss, self.table.columns[column].cost, column
        self.taken_count += 1
        self.cost += entry.cost
        self.steps += 4 * length_of(rows_of, column)

    def _drop(self, place: u32) -> cython.void:
        rows_of: Lists = self.table.rows_of
        column: u32 = self.taken[place].column
        self.cost -= self.taken[place].cost
        self.taken_count -= 1
        self.taken[place] = self.taken[self.taken_count]
        self.columns[self.taken[place].column].place = place
        at: size_t
        for at in range(rows_of.starts[column], rows_of.starts[column + 1]):
            row: pointer[RowState] = self.rows + rows_of.items[at]
            row.coverers -= 1
            row.owner ^= column
            if row.coverers == 1:
                self.taken[self.columns[row.owner].place].loss += row.weight
            elif row.coverers == 0:
                row.place, self.bare[self.bare_count] = self.bare_count, rows_of.items[at]
                self.bare_count += 1
        self.clock += 1
        self.columns[column].moved = self.clock
        self.steps += 4 * length_of(rows_of, column)

    def _least_needed(self, spared: i64) -> u32:
        """The place of the column that loses the least weight for its cost; of equals, the one longest in hand."""
        best: u32 = 1 if self.taken[0].column == spared and self.taken_count > 1 else 0
        place: u32
        for place in range(best + 1, self.taken_count):
            entry: pointer[Taken] = self.taken + place
            excess: i64 = entry.loss * self.taken[best].cost - self.taken[best].loss * entry.cost
            if excess > 0 or entry.column == spared:
                continue
            if excess < 0 or self.columns[entry.column].moved < self.columns[self.taken[best].column].moved:
                best = place
        self.steps += self.taken_count
        return best

    def _best_for(self, row: u32, barred_since: i64) -> u32:
        """The row's column that gains the most weight for its cost; of equals, the one longest out of hand."""
        columns_of: Lists = self.table.columns_of
        rows_of: Lists = self.table.rows_of
        best: u32 = columns_of.items[columns_of.starts[row]]
        best_gain: i64 = -1
        at: size_t
        entry: size_t
        for at in range(columns_of.starts[row], columns_of.starts[row + 1]):
            column: u32 = columns_of.items[at]
            gain: i64 = 0
            if self.columns[column].moved < barred_since:
                for entry in range(rows_of.starts[column], rows_of.starts[column + 1]):
                    state: pointer[RowState] = self.rows + rows_of.items[entry]
                    gain += state.weight * (state.coverers == 0)
            excess: i64 = gain * self.table.columns[best].cost - best_gain * self.table.columns[column].cost
            if excess > 0 or (excess == 0 and self.columns[column].moved < self.columns[best].moved):
                best, best_gain = column, gain
            self.steps += 8 + length_of(rows_of, column)
        return best
