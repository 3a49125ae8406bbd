"""Exact cover with colours: branch on the first item with fewest options, and try them in the order of the input.

Near the root each item has a sparse set of its options; undoing a move only enlarges sets again. Where little enough
is left, a subtree goes over to bit vectors (see `bits`), and to shorter ones further down. Both make the same choices.
"""

from typing import TYPE_CHECKING

import cython
from cython import address, cast, p_char, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import lowest_bit, popcount, u32, u64
from cython.cimports.bddcalc.kernel.runtime.memory import release
from cython.cimports.bddcalc.solvers.cover.bits import ALL_COVERED, Table, bit, list_members, pack_table, scarcest_item
from cython.cimports.bddcalc.solvers.cover.walker import TABLE_COUNT, Entry, Item, Stage
from cython.cimports.bddcalc.solvers.search.walker import LOG_SIZE, NONE, SOLVED, Walker
from cython.cimports.libc.string import memcpy, memset

# When to change from sets to a table, which is quick on few options but dear to make. Benchmark: solvers.
LEVELS_AHEAD = cython.declare(u32, 8)
WORDS_PER_ENTRY = cython.declare(u64, 8)  # a table counts about so many words while a set hides one entry


class CoverWalker(Walker):
    if TYPE_CHECKING:
        applied: int

    def __init__(self, primary_count: u32, starts: bytes, slots: bytes, item_of: bytes, most_words: u32) -> None:
        """The arrays are those of a `bits.Matrix`. No bit vector of options gets more than `most_words` words."""
        matrix = address(self.matrix)
        matrix.starts, matrix.slots, matrix.item_of = self._copy(starts), self._copy(slots), self._copy(item_of)
        matrix.primary_count, matrix.option_count, matrix.slot_count = (
            primary_count,
            len(starts) // sizeof(u32) - 1,
            len(item_of) // sizeof(u32),
        )
        matrix.local = cast(pointer[u32], self.claim(matrix.slot_count, sizeof(u32)))
        slot: u32
        for slot in range(matrix.slot_count):
            matrix.local[slot] = NONE
            matrix.item_count += matrix.item_of[slot] == slot
        self.most_words = most_words
        self.option_words, self.item_words = (matrix.option_count + 63) >> 6, (primary_count + 63) >> 6
        self.stages = cast(pointer[Stage], self.claim(primary_count + 2, sizeof(Stage)))
        self.stages[0].option_count = matrix.option_count
        self.hidden = cast(pointer[u32], self.claim(matrix.option_count, sizeof(u32)))
        self.listed_options = cast(pointer[u32], self.claim(matrix.option_count, sizeof(u32)))
        self.listed_items = cast(pointer[u32], self.claim(primary_count, sizeof(u32)))
        self._fill_sets()
        plain: cython.bint = matrix.item_count == primary_count
        self.prepare(primary_count, matrix.option_count, self.item_words if plain else self.option_words)

    def __dealloc__(self) -> None:
        for index in range(TABLE_COUNT):
            release(self.tables[index].memory)

    def _copy(self, numbers: bytes) -> pointer[u32]:
        return cast(pointer[u32], memcpy(self.claim(len(numbers), 1), cast(p_char, numbers), len(numbers)))

    def _fill_sets(self) -> cython.int:
        matrix = address(self.matrix)
        entry_count: u32 = matrix.starts[matrix.option_count]
        self.entries = cast(pointer[Entry], self.claim(entry_count, sizeof(Entry)))
        self.items = cast(pointer[Item], self.claim(matrix.item_count + 1, sizeof(Item)))
        self.members = cast(pointer[u32], self.claim(entry_count, sizeof(u32)))
        self.all_options = cast(pointer[u32], self.claim(entry_count, sizeof(u32)))
        self.colour_counts = cast(pointer[u32], self.claim(matrix.option_count, sizeof(u32)))
        self.live = cast(pointer[u64], self.claim(self.option_words, sizeof(u64)))
        self.uncovered = cast(pointer[u64], self.claim((matrix.item_count + 63) >> 6, sizeof(u64)))
        entry: u32
        item: u32
        option: u32
        for entry in range(entry_count):
            self.items[matrix.item_of[matrix.slots[entry]] + 1].start += 1
        for item in range(matrix.item_count):
            self.items[item + 1].start += self.items[item].start
        for item in range(matrix.primary_count):
            self.uncovered[item >> 6] |= bit(item)
        for option in range(matrix.option_count):
            self.live[option >> 6] |= bit(option)
            for entry in range(matrix.starts[option], matrix.starts[option + 1]):
                item = matrix.item_of[matrix.slots[entry]]
                place: u32 = self.items[item].start + self.items[item].size
                self.items[item].size += 1
                self.entries[entry] = Entry(item, option, place)
                self.members[place], self.all_options[place] = entry, option
                self.colour_counts[option] += item != matrix.slots[entry]
        return 0

    def branch(self, level: u32, branch_item: u32) -> u32:
        if self.stages[level].table == cython.NULL:
            return self._branch_in_sets(level, branch_item)
        return self._branch_in_table(level, branch_item)

    def _branch_in_sets(self, level: u32, item: u32) -> u32:
        stage: pointer[Stage] = self.stages + level
        if stage.dead:
            return 0
        if item == NONE:
            item = self._scarcest_in_sets(level)
            if item == NONE:
                return SOLVED
        self.path[level].branch_item = item
        words: u32 = (stage.option_count + 63) >> 6
        if self.items[item].size > 1 and words <= self.most_words and not self.logging:
            item_count: u64 = 0
            word: u32
            for word in range(self.item_words):
                item_count += popcount(self.uncovered[word])
            if item_count * words <= WORDS_PER_ENTRY * cast(u64, stage.effort):
                self._pack(level)
                if stage.table != cython.NULL:
                    return self._branch_in_table(level, item)
        degree: u32 = 0
        place: u32 = self.items[item].start
        while degree < self.items[item].size:
            option: u32 = self.all_options[place]
            self.levels[level].moves[degree] = option
            degree += (self.live[option >> 6] >> (option & 63)) & 1
            place += 1
        self.counters.cost += place - self.items[item].start
        return degree

    def _scarcest_in_sets(self, level: u32) -> u32:
        best: u32 = NONE
        least: u32 = NONE
        word: u32
        self.counters.cost += self.item_words
        for word in range(self.item_words):
            rest: u64 = self.uncovered[word]
            self.counters.cost += popcount(rest)
            while rest:
                item: u32 = 64 * word + lowest_bit(rest)
                if self.logging:
                    self.note(LOG_SIZE, level, item, self.items[item].size, 0)
                if self.items[item].size < least:
                    best, least = item, self.items[item].size
                rest &= rest - 1
            if least <= 1 and not self.logging:
                break
        return best

    def _pack(self, level: u32) -> cython.void:
        stage: pointer[Stage] = self.stages + level
        old: pointer[Table] = stage.table
        table: pointer[Table] = self.tables
        item_count: u32
        if old == cython.NULL:
            list_members(self.live, self.option_words, cython.NULL, self.listed_options)
            item_count = list_members(self.uncovered, self.item_words, cython.NULL, self.listed_items)
            self.counters.cost += self.option_words
        else:
            table = old + 1
            list_members(stage.row, old.words, old.options, self.listed_options)
            item_count = list_members(stage.row + old.words, old.width - old.words, old.items, self.listed_items)
        cost: u64 = pack_table(
            table, address(self.matrix), self.listed_options, stage.option_count, self.listed_items, item_count
        )
        if cost:
            self.counters.cost += cost
            stage.table, stage.row = table, table.rows

    def _shortening_pays(self, level: u32) -> cython.bint:
        """Whether a new table would save more than it costs, judging by the size of earlier subtrees at this depth."""
        stage: pointer[Stage] = self.stages + level
        words: u32 = (stage.option_count + 63) >> 6
        if 2 * words > stage.table.words or stage.table + 1 == self.tables + TABLE_COUNT:
            return False
        below: u64 = 0
        deeper: u32
        for deeper in range(level + 1, min(level + LEVELS_AHEAD, self.deepest) + 1):
            below += self.levels[deeper].nodes
        return below * (stage.table.words - words) >= stage.option_count * self.levels[level].nodes

    def _branch_in_table(self, level: u32, branch_item: u32) -> u32:
        stage: pointer[Stage] = self.stages + level
        table: pointer[Table] = stage.table
        item: u32 = 0
        if branch_item == NONE:
            best: u64 = scarcest_item(table, stage.row, address(self.counters.cost))
            if best >> 32 == 0:
                return 0
            if best >> 32 == ALL_COVERED:
                return SOLVED
            item = cast(u32, best)
            if best >> 32 > 1 and self._shortening_pays(level):
                self._pack(level)
                return self._branch_in_table(level, table.items[item])
        else:
            while table.items[item] != branch_item:
                item += 1
        self.path[level].branch_item = table.items[item]
        moves: pointer[u64] = self.levels[level].moves
        degree: u32 = 0
        word: u32
        for word in range(table.words):
            rest: u64 = stage.row[word] & table.conflicts[item * table.width + word]
            while rest:
                option: u64 = 64 * word + lowest_bit(rest)
                moves[degree] = (option << 32) | table.options[option]
                degree += 1
                rest &= rest - 1
        return degree

    def enter(self, level: u32, move: u64) -> cython.void:
        stage: pointer[Stage] = self.stages + level
        table: pointer[Table] = stage.table
        self.counters.cleansings += self.colour_counts[cast(u32, move)]
        stage[1].table = table
        if table == cython.NULL:
            self._enter_in_sets(level, cast(u32, move))
        else:
            width: size_t = table.width
            row: pointer[u64] = stage.row
            first: pointer[u32] = table.conflicts_at + table.starts[move >> 32]
            length: size_t = table.starts[(move >> 32) + 1] - table.starts[move >> 32]
            conflicts: pointer[u64] = table.conflicts
            option_count: u32 = 0
            word: size_t
            entry: size_t
            for word in range(width):
                ruled_out: u64 = 0
                for entry in range(length):
                    ruled_out |= conflicts[first[entry] + word]
                row[width + word] = row[word] & ~ruled_out
            for word in range(table.words):
                option_count += popcount(row[width + word])
            stage[1].row, stage[1].option_count = row + width, option_count
            self.counters.cost += width * length
        self.counters.updates += stage.option_count - stage[1].option_count

    def _enter_in_sets(self, level: u32, option: u32) -> cython.void:
        """A move has two halves. The first hides the options of the branch item, and serves all its moves."""
        parent: pointer[Stage] = self.stages + level
        stage: pointer[Stage] = parent + 1
        self._undo_to(2 * level + 1)
        if self.applied == 2 * level:
            branch_item: pointer[Item] = self.items + self.path[level].branch_item
            stage.hidden_count, stage.effort = parent.hidden_count, 0
            while branch_item.size:
                self._hide(stage, self.entries[self.members[branch_item.start + branch_item.size - 1]].option)
            parent.shared_count, parent.shared_effort = stage.hidden_count, stage.effort
            self.counters.cost += 4 * cast(u64, stage.effort)
        self.applied, parent.chosen = 2 * level + 2, option
        stage.hidden_count, stage.effort, stage.dead = parent.shared_count, 0, False
        self._toggle(option, 1)
        entry: u32
        place: u32
        for entry in range(self.matrix.starts[option], self.matrix.starts[option + 1]):
            item: pointer[Item] = self.items + self.entries[entry].item
            if item.painters > 1:  # only options of this colour are left
                continue
            for place in range(item.start + item.size, item.start, -1):
                rival: u32 = self.members[place - 1]
                if stage.dead:
                    break
                if item.painters == 0 or self.matrix.slots[rival] != self.matrix.slots[entry]:
                    self._hide(stage, self.entries[rival].option)
        stage.option_count = self.matrix.option_count - stage.hidden_count
        self.counters.cost += 4 * cast(u64, stage.effort)
        stage.effort += parent.shared_effort

    def _toggle(self, option: u32, change: cython.int) -> cython.void:
        """Cover the option's primary items and paint its coloured ones, or with a `change` of -1 undo that."""
        entry: u32
        for entry in range(self.matrix.starts[option], self.matrix.starts[option + 1]):
            slot: u32 = self.matrix.slots[entry]
            if slot < self.matrix.primary_count:
                self.uncovered[slot >> 6] ^= bit(slot)
            elif slot >= self.matrix.item_count:
                self.items[self.entries[entry].item].painters += change

    def _hide(self, stage: pointer[Stage], option: u32) -> cython.void:
        """Move each entry of the option to the end of its set, and shrink the set."""
        entries: pointer[Entry] = self.entries
        members: pointer[u32] = self.members
        first: u32 = self.matrix.starts[option]
        stop: u32 = self.matrix.starts[option + 1]
        self.hidden[stage.hidden_count] = option
        stage.hidden_count += 1
        stage.effort += stop - first
        self.live[option >> 6] ^= bit(option)
        entry: u32
        for entry in range(first, stop):
            item: u32 = entries[entry].item
            size: u32 = self.items[item].size - 1
            end: u32 = self.items[item].start + size
            place: u32 = entries[entry].place
            last: u32 = members[end]
            self.items[item].size = size
            members[place], members[end] = last, entry
            entries[last].place, entries[entry].place = place, end
            if size == 0 and self.uncovered[item >> 6] & bit(item) and not self.logging:
                stage.dead = True

    def retreat(self, level: u32) -> cython.void:
        self._undo_to(2 * level)

    def _undo_to(self, halves: u32) -> cython.void:
        index: u32
        entry: u32
        while self.applied > halves:
            self.applied -= 1
            stage: pointer[Stage] = self.stages + self.applied // 2
            start: u32 = stage.hidden_count
            stop: u32 = stage.shared_count
            if self.applied & 1:
                self._toggle(stage.chosen, -1)
                start, stop = stop, stage[1].hidden_count
            for index in range(start, stop):
                option: u32 = self.hidden[index]
                self.live[option >> 6] ^= bit(option)
                for entry in range(self.matrix.starts[option], self.matrix.starts[option + 1]):
                    self.items[self.entries[entry].item].size += 1

    def write_key(self, level: u32) -> cython.void:
        """The items left; with secondary items the options left, which forget what no longer matters of those."""
        plain: cython.bint = self.matrix.item_count == self.matrix.primary_count
        stage: pointer[Stage] = self.stages + level
        table: pointer[Table] = stage.table
        if table == cython.NULL:
            self.retreat(level)
            memcpy(self.key, self.uncovered if plain else self.live, self.memo.key_words * sizeof(u64))
            return
        listed: pointer[u32] = self.listed_items if plain else self.listed_options
        count: u32
        if plain:
            count = list_members(stage.row + table.words, table.width - table.words, table.items, listed)
        else:
            count = list_members(stage.row, table.words, table.options, listed)
        memset(self.key, 0, self.memo.key_words * sizeof(u64))
        index: u32
        for index in range(count):
            self.key[listed[index] >> 6] |= bit(listed[index])
