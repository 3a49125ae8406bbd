"""A table of which columns cover which rows, with its reductions and its Lagrangian bound.

    columns_of   row 0: 0 2    row 1: 1 2    row 2: 0 1 3        rows_of is the same by columns

A table never loses an entry. What is to go is marked, and `_rest` copies the remainder into a new table.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import cython
from cython import cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import i64, scramble, u32, u64
from cython.cimports.bddcalc.kernel.runtime.limits import spend
from cython.cimports.bddcalc.kernel.runtime.memory import Block, words_of
from cython.cimports.bddcalc.solvers.two_level.table import Column, Row, length_of
from cython.cimports.libc.string import memcpy

UNIT = cython.declare(i64, 1 << 16)  # prices are whole numbers of such parts of a cost, so that bounds are exact
NO_BOUND = cython.declare(i64, -(1 << 62))


class Lists:
    """Rising lists of numbers, end to end. A signature has a bit for each item, to tell most non-subsets at once."""

    if TYPE_CHECKING:
        count: int

    def __init__(self, most_lists: size_t, most_items: size_t) -> None:
        self.memory = Block()
        size: size_t = (2 * most_lists + 2) * sizeof(u64) + most_items * sizeof(u32)
        self.signatures = cast(pointer[u64], self.memory.zeroed(size))
        self.starts = cast(pointer[size_t], self.signatures + most_lists)
        self.items = cast(pointer[u32], self.starts + most_lists + 2)

    def close(self, end: size_t) -> cython.void:
        """Make a list of the items up to `end`."""
        at: size_t
        for at in range(self.starts[self.count], end):
            self.signatures[self.count] |= cast(u64, 1) << (scramble(self.items[at]) >> 58)
        self.count += 1
        self.starts[self.count] = end

    def transposed(self, count: u32) -> Lists:
        """For each of `count` items, the lists that have it."""
        result: Lists = Lists(count, self.starts[self.count])
        ends: pointer[size_t] = result.starts + 1
        at: size_t
        index: u32
        for at in range(self.starts[self.count]):
            ends[self.items[at] + 1] += 1
        for index in range(count):
            ends[index + 1] += ends[index]
        for index in range(self.count):
            for at in range(self.starts[index], self.starts[index + 1]):
                result.items[ends[self.items[at]]] = index
                ends[self.items[at]] += 1
            spend(4 + 4 * length_of(self, index))
        for index in range(count):
            result.close(ends[index])
        return result

    def rarest_item(self, index: u32, holders: Lists) -> u32:
        rarest: u32 = self.items[self.starts[index]]
        at: size_t
        for at in range(self.starts[index] + 1, self.starts[index + 1]):
            if length_of(holders, self.items[at]) < length_of(holders, rarest):
                rarest = self.items[at]
        return rarest

    def contains(self, outer: u32, inner: u32, steps: pointer[i64]) -> cython.bint:
        if self.signatures[inner] & ~self.signatures[outer] or length_of(self, inner) > length_of(self, outer):
            return False
        wanted: size_t = self.starts[inner]
        at: size_t = self.starts[outer]
        while wanted < self.starts[inner + 1] and at < self.starts[outer + 1] and self.items[at] <= self.items[wanted]:
            wanted += self.items[at] == self.items[wanted]
            at += 1
        steps[0] += 4 + 2 * (at - self.starts[outer])
        return wanted == self.starts[inner + 1]


def new_table(rows: Sequence[Any], costs: Sequence[int]) -> Table:
    """Each row is an `array("I")` of the columns that cover it, in rising order."""
    lists: Lists = Lists(len(rows), sum(map(len, rows)))
    for row in rows:
        length: size_t = len(row)
        if length:
            memcpy(lists.items + lists.starts[lists.count], words_of(row), length * sizeof(u32))
        lists.close(lists.starts[lists.count] + length)
        spend(64 + length)
    table: Table = Table()
    table._adopt(lists, len(costs))
    column: u32
    for column in range(table.column_count):
        table.columns[column].name, table.columns[column].cost = column, costs[column]
    spend(8 * table.column_count)
    return table


class Table:
    """What is still to be covered once the columns named in `chosen`, which cost `spent`, are taken."""

    if TYPE_CHECKING:
        chosen: list[int]
        spent: int
        bound: int

    def _adopt(self, columns_of: Lists, column_count: u32) -> cython.int:
        self.columns_of, self.rows_of = columns_of, columns_of.transposed(column_count)
        self.row_count, self.column_count = columns_of.count, column_count
        self.entries = columns_of.starts[columns_of.count]
        self.memory = Block()
        self.rows = cast(pointer[Row], self.memory.zeroed(self.row_count * sizeof(Row) + column_count * sizeof(Column)))
        self.columns = cast(pointer[Column], self.rows + self.row_count)
        self.chosen = []
        return spend(1024 + 4 * column_count)

    def _rest(self, taken: list) -> Table:
        """The table without what is marked, and with these columns taken. The marks are cleared."""
        row: u32
        column: u32
        at: size_t
        for column in taken:
            self.columns[column].gone = True
            for at in range(self.rows_of.starts[column], self.rows_of.starts[column + 1]):
                self.rows[self.rows_of.items[at]].gone = True
        kept: u32 = 0
        for column in range(self.column_count):
            self.columns[column].new_index = kept
            kept += not self.columns[column].gone
        room: size_t = 0
        for row in range(self.row_count):
            room += 0 if self.rows[row].gone else length_of(self.columns_of, row)
        lists: Lists = Lists(self.row_count, room + 1)
        end: size_t = 0
        for row in range(self.row_count):
            if not self.rows[row].gone:
                for at in range(self.columns_of.starts[row], self.columns_of.starts[row + 1]):
                    lists.items[end] = self.columns[self.columns_of.items[at]].new_index
                    end += not self.columns[self.columns_of.items[at]].gone
                self.rows[row].new_index = lists.count
                lists.close(end)
                spend(4 + 2 * length_of(self.columns_of, row))
        rest: Table = Table()
        rest._adopt(lists, kept)
        for row in range(self.row_count):
            if not self.rows[row].gone:
                rest.rows[self.rows[row].new_index].price = self.rows[row].price
            self.rows[row].gone = False
        for column in range(self.column_count):
            if not self.columns[column].gone:
                rest.columns[self.columns[column].new_index] = self.columns[column]
            self.columns[column].gone = False
        rest.chosen += self.chosen
        rest.spent = self.spent
        for column in taken:
            rest.chosen.append(self.columns[column].name)
            rest.spent += self.columns[column].cost
        return rest

    def core(self, taken: list[int], dropped: list[int]) -> Table | None:
        """Take and drop these columns, then all that is forced or dominated. None if no cover is left."""
        column: u32
        for column in dropped:
            self.columns[column].gone = True
        table: Table = self._rest(taken)
        while True:
            forced = table._forced_columns()
            if forced is None:
                return None
            if forced:
                table = table._rest(forced)
            if table._mark_dominated_rows():
                table = table._rest([])
            if not table._mark_dominated_columns():
                return table
            table = table._rest([])

    def _forced_columns(self) -> Any:
        """Those that are alone in a row, or None if a row is empty."""
        forced = set()
        row: u32
        for row in range(self.row_count):
            if length_of(self.columns_of, row) == 0:
                return None
            if length_of(self.columns_of, row) == 1:
                forced.add(self.columns_of.items[self.columns_of.starts[row]])
        return sorted(forced)

    def _mark_dominated_rows(self) -> cython.bint:
        """A row that has all the columns of another is covered when that one is."""
        found: cython.bint = False
        row: u32
        at: size_t
        for row in range(self.row_count):
            if not self.rows[row].gone:
                column: u32 = self.columns_of.rarest_item(row, self.rows_of)
                steps: i64 = length_of(self.columns_of, row) + 2 * length_of(self.rows_of, column)
                for at in range(self.rows_of.starts[column], self.rows_of.starts[column + 1]):
                    other: u32 = self.rows_of.items[at]
                    if other == row or self.rows[other].gone:
                        continue
                    if self.columns_of.contains(other, row, cython.address(steps)):
                        self.rows[other].gone = found = True
                spend(steps)
        return found

    def _mark_dominated_columns(self) -> cython.bint:
        """A column is needless beside one that has all its rows and costs no more. Of twins, the first stays."""
        found: cython.bint = False
        column: u32 = self.column_count
        at: size_t
        while column:
            column -= 1
            if length_of(self.rows_of, column) == 0:
                self.columns[column].gone = found = True
                continue
            row: u32 = self.rows_of.rarest_item(column, self.columns_of)
            steps: i64 = length_of(self.rows_of, column)
            for at in range(self.columns_of.starts[row], self.columns_of.starts[row + 1]):
                other: u32 = self.columns_of.items[at]
                steps += 2
                if other == column or self.columns[other].gone or self.columns[other].cost > self.columns[column].cost:
                    continue
                if self.rows_of.contains(other, column, cython.address(steps)):
                    self.columns[column].gone = found = True
                    break
            spend(steps)
        return found

    def components(self) -> list[Table]:
        """The parts that share no column, each with nothing chosen yet."""
        memory: Block = Block()
        size: size_t = (2 * cast(size_t, self.row_count) + self.column_count) * sizeof(u32)
        part_of: pointer[u32] = cast(pointer[u32], memory.zeroed(size))
        queue: pointer[u32] = part_of + self.row_count
        column_part: pointer[u32] = queue + self.row_count
        parts: list[Table] = []
        first: u32
        index: u32
        at: size_t
        entry: size_t
        for first in range(self.row_count):
            if part_of[first]:
                continue
            number: u32 = len(parts) + 1
            part_of[first], queue[0] = number, first
            waiting: u32 = 1
            while waiting:
                waiting -= 1
                row: u32 = queue[waiting]
                for at in range(self.columns_of.starts[row], self.columns_of.starts[row + 1]):
                    column: u32 = self.columns_of.items[at]
                    if not column_part[column]:
                        column_part[column] = number
                        for entry in range(self.rows_of.starts[column], self.rows_of.starts[column + 1]):
                            if not part_of[self.rows_of.items[entry]]:
                                part_of[self.rows_of.items[entry]], queue[waiting] = number, self.rows_of.items[entry]
                                waiting += 1
            for index in range(self.row_count):
                self.rows[index].gone = part_of[index] != number
            for index in range(self.column_count):
                self.columns[index].gone = column_part[index] != number
            spend(4 * (self.row_count + self.column_count))
            part: Table = self._rest([])
            part.chosen, part.spent = [], 0
            parts.append(part)
        return parts

    def greedy_bound(self) -> int:
        """A lower bound that suits symmetric tables: each row, short ones first, takes what its columns can spare."""
        bound: i64 = 0
        row: u32
        column: u32
        at: size_t
        for column in range(self.column_count):
            self.columns[column].trial_net = self.columns[column].cost
        for _, row in sorted([(length_of(self.columns_of, row), row) for row in range(self.row_count)]):
            price: i64 = -NO_BOUND
            for at in range(self.columns_of.starts[row], self.columns_of.starts[row + 1]):
                price = min(price, self.columns[self.columns_of.items[at]].trial_net)
            for at in range(self.columns_of.starts[row], self.columns_of.starts[row + 1]):
                self.columns[self.columns_of.items[at]].trial_net -= price
            bound += price
            spend(256 + 2 * length_of(self.columns_of, row))
        return bound

    def relax(self, most: i64, rounds: cython.int) -> int:
        """A lower bound on the cost of the rows that are left. Past `most` it need not go.

        Each row is paid a price, and a column is taken if it earns more than it costs. The prices move along
        subgradients, from where the table that this one came from left them.
        """
        pace: cython.double = 1
        row: u32
        column: u32
        self.bound = NO_BOUND
        for _ in range(rounds):
            spend(self.entries + 4 * (self.row_count + self.column_count))
            bound: i64 = self._price_columns()
            if bound > self.bound:
                self.bound = bound
                for column in range(self.column_count):
                    self.columns[column].net = self.columns[column].trial_net
            else:
                pace *= cast(cython.double, rounds) / (rounds + 6)
            steepness: i64 = 0
            for row in range(self.row_count):
                if self.rows[row].slope > 0 or self.rows[row].price:
                    steepness += self.rows[row].slope * self.rows[row].slope
            if bound > most * UNIT or steepness == 0:
                break
            step: i64 = cast(i64, pace * ((most + 1) * UNIT - bound) / steepness)
            for row in range(self.row_count):
                dearest: i64 = UNIT * self.columns[self.columns_of.items[self.columns_of.starts[row]]].cost
                self.rows[row].price = min(dearest, max(0, self.rows[row].price + step * self.rows[row].slope))
        return max(0, (self.bound + UNIT - 1) // UNIT)

    def _price_columns(self) -> i64:
        """The bound at the current prices. A row's slope becomes 1 less the number of its columns that pay."""
        bound: i64 = 0
        row: u32
        column: u32
        at: size_t
        for row in range(self.row_count):
            bound += self.rows[row].price
            self.rows[row].slope = 1
        for column in range(self.column_count):
            net: i64 = UNIT * self.columns[column].cost
            for at in range(self.rows_of.starts[column], self.rows_of.starts[column + 1]):
                net -= self.rows[self.rows_of.items[at]].price
            self.columns[column].trial_net = net
            if net < 0:
                bound += net
                for at in range(self.rows_of.starts[column], self.rows_of.starts[column + 1]):
                    self.rows[self.rows_of.items[at]].slope -= 1
        return bound

    def choices(self, most: i64) -> list[tuple[list[int], list[int]]]:
        """After `relax`: columns to take and to drop, the most hopeful way last, that miss no cover within `most`."""
        slack: i64 = most * UNIT - self.bound
        if slack < 0:
            return []
        column: u32
        taken, dropped = [], []
        for column in range(self.column_count):
            if self.columns[column].net > slack:
                dropped.append(column)
            elif self.columns[column].net < -slack:
                taken.append(column)
        if taken or dropped:
            return [(taken, dropped)]
        shortest: u32 = 0
        row: u32
        for row in range(self.row_count):
            spare: i64 = length_of(self.columns_of, shortest) - length_of(self.columns_of, row)
            if spare > 0 or (spare == 0 and self.rows[row].price > self.rows[shortest].price):
                shortest = row
        column = self.columns_of.items[self.columns_of.starts[shortest]]
        at: size_t
        for at in range(self.columns_of.starts[shortest], self.columns_of.starts[shortest + 1]):
            if self.columns[self.columns_of.items[at]].net < self.columns[column].net:
                column = self.columns_of.items[at]
        return [([], [column]), ([column], [])]
