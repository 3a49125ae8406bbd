"""Exact cover with colours and multiplicities: branch on the first item with fewest ways to go on, and try its options
in the order of the input. Once every item has what it needs, take or drop the options that are left, one by one.

Near the root the state is in sparse sets (see `sets`). Where little enough is left, a subtree goes over to bit vectors
(see `bits`), and to shorter ones further down. Both make the same choices.
"""

import cython
from cython import address, cast, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import lowest_bit, popcount, u32, u64
from cython.cimports.bddcalc.kernel.runtime.memory import release
from cython.cimports.bddcalc.solvers.cover.bits import (
    ALL_COVERED,
    Item,
    Table,
    bit,
    common_count,
    first_common,
    list_members,
    pack_table,
    scarcest_item,
)
from cython.cimports.bddcalc.solvers.cover.sets import DROP, Entry, SetWalker, Stage
from cython.cimports.bddcalc.solvers.cover.walker import TABLE_COUNT
from cython.cimports.bddcalc.solvers.search.walker import NONE, SOLVED
from cython.cimports.libc.string import memcpy, memset

# When to change from sets to a table, which is quick on few options but dear to make. Benchmark: solvers.
LEVELS_AHEAD = cython.declare(u32, 8)
WORDS_PER_ENTRY = cython.declare(u64, 8)  # a table counts about so many words while a set hides one entry


class CoverWalker(SetWalker):
    def __init__(
        self, primary_count: u32, starts: bytes, slots: bytes, item_of: bytes, bounds: bytes, most_words: u32
    ) -> None:
        """No bit vector of options gets more than `most_words` words."""
        SetWalker.__init__(self, primary_count, starts, slots, item_of, bounds)
        matrix = address(self.matrix)
        matrix.local = cast(pointer[u32], self.claim(matrix.slot_count, sizeof(u32)))
        slot: u32
        for slot in range(matrix.slot_count):
            matrix.local[slot] = NONE
        self.most_words, self.plain = most_words, matrix.item_count == primary_count and not matrix.bounded
        key_words: size_t = self.item_words if self.plain else self._lay_out_key()
        self.prepare(self.most_depth, cast(size_t, matrix.option_count) * (1 + matrix.bounded), key_words)

    def __dealloc__(self) -> None:
        for index in range(TABLE_COUNT):
            release(self.tables[index].memory)

    def _lay_out_key(self) -> size_t:
        """After the options, a key has a field for each item that takes several. Give its length in words."""
        self.key_places = cast(pointer[u64], self.claim(self.matrix.slot_count, sizeof(u64)))
        place: u64 = 64 * cast(u64, self.option_words)
        item: u32
        for item in range(self.matrix.primary_count):
            if self.items[item].room > 1:
                width: u64 = 2
                while self.items[item].room >> width:
                    width += 1
                if (place & 63) + width > 64:
                    place = (place | 63) + 1
                self.key_places[item] = place
                place += width
        return (place + 63) >> 6

    def branch(self, level: u32, branch_item: u32) -> u32:
        if self.stages[level].table == cython.NULL:
            return self._branch_in_sets(level, branch_item)
        return self._branch_in_table(level, branch_item)

    def _is_binary(self, level: u32, item: u32) -> cython.bint:
        self.stages[level].binary = self.items[item].need != 1 or self.items[item].room != 1
        return self.stages[level].binary

    def _take_or_drop(self, level: u32, move: u64, size: cython.int) -> u32:
        """The moves of a binary choice for the branch item, which has `size` options."""
        need: cython.int = self.items[self.path[level].branch_item].need
        self.levels[level].moves[0], self.levels[level].moves[1] = move, move | DROP
        return (size >= need) + (size > need)

    def _first_primary(self, option: u32) -> u32:
        entry: u32 = self.matrix.starts[option]
        while self.matrix.slots[entry] >= self.matrix.primary_count:
            entry += 1
        return self.matrix.slots[entry]

    def _branch_in_sets(self, level: u32, item: u32) -> u32:
        stage: pointer[Stage] = self.stages + level
        if stage.dead:
            return 0
        if item == NONE:
            item = self._scarcest_in_sets(level)
        if item == NONE:
            if not (self.matrix.bounded and stage.option_count):
                return SOLVED
            item = self._first_primary(first_common(self.live, self.live))
        self.path[level].branch_item = item
        words: u32 = (stage.option_count + 63) >> 6
        size: cython.int = self.items[item].size
        if size > self.items[item].need and words <= self.most_words and not self.logging:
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
        binary: cython.bint = self._is_binary(level, item)
        while degree < (min(size, 1) if binary else size):
            option: u32 = self.all_options[place]
            self.levels[level].moves[degree] = option
            degree += (self.live[option >> 6] >> (option & 63)) & 1
            place += 1
        self.counters.cost += place - self.items[item].start
        return self._take_or_drop(level, self.levels[level].moves[0], size) if binary else degree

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
            best: u64
            if self.matrix.bounded:
                best = scarcest_item(table, stage.row, self.items, address(self.counters.cost))
            else:  # a call of its own, for the compiler to leave out the needs
                best = scarcest_item(table, stage.row, cython.NULL, address(self.counters.cost))
            if best >> 32 == 0:
                return 0
            if best >> 32 == ALL_COVERED:
                if not (self.matrix.bounded and stage.option_count):
                    return SOLVED
                first: u32 = table.options[first_common(stage.row, stage.row)]
                return self._branch_in_table(level, self._first_primary(first))
            item = cast(u32, best)
            if best >> 32 > 1 and self._shortening_pays(level):
                self._pack(level)
                return self._branch_in_table(level, table.items[item])
        else:
            while table.items[item] != branch_item:
                item += 1
        self.path[level].branch_item = table.items[item]
        users: pointer[u64] = table.conflicts + item * table.width
        option: u64
        if self.matrix.bounded and self._is_binary(level, table.items[item]):
            option = first_common(stage.row, users)
            size: u32 = common_count(stage.row, users, table.words)
            return self._take_or_drop(level, (option << 32) | table.options[option], size)
        moves: pointer[u64] = self.levels[level].moves
        degree: u32 = 0
        word: u32
        for word in range(table.words):
            rest: u64 = stage.row[word] & users[word]
            while rest:
                option = 64 * word + lowest_bit(rest)
                moves[degree] = (option << 32) | table.options[option]
                degree += 1
                rest &= rest - 1
        return degree

    def enter(self, level: u32, move: u64) -> cython.void:
        stage: pointer[Stage] = self.stages + level
        table: pointer[Table] = stage.table
        self.counters.cleansings += 0 if move & DROP else self.colour_counts[cast(u32, move)]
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
            if self.matrix.bounded:
                self._enter_with_bounds(level, move)
            else:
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

    def _enter_with_bounds(self, level: u32, move: u64) -> cython.void:
        """Fill the table's next row. The items keep their counts as in the sets, by a move that hides nothing."""
        stage: pointer[Stage] = self.stages + level
        table: pointer[Table] = stage.table
        self._undo_to(2 * level)
        self.applied, stage.chosen = 2 * level + 2, cast(u32, move)
        stage.shared_count = stage[1].hidden_count = stage.hidden_count
        self._toggle(stage.chosen, 1)
        row: pointer[u64] = stage.row + table.width
        option: u32 = move >> 32
        word: size_t
        for word in range(table.width):
            row[word] = stage.row[word]
        row[option >> 6] ^= bit(option)
        if move & DROP:
            return
        entries: pointer[Entry] = self.entries + self.matrix.starts[stage.chosen]
        index: u32
        for index in range(table.starts[option + 1] - table.starts[option]):
            item: pointer[Item] = self.items + entries[index].item
            if item.need <= 0:
                conflicts: pointer[u64] = table.conflicts + table.conflicts_at[table.starts[option] + index]
                for word in range(table.words if item.room else 0, table.width):
                    row[word] &= ~conflicts[word]

    def write_key(self, level: u32) -> cython.void:
        """The items left. In a problem that is not plain, the options left, which forget what no longer matters."""
        stage: pointer[Stage] = self.stages + level
        table: pointer[Table] = stage.table
        self.retreat(level)
        memset(self.key, 0, self.memo.key_words * sizeof(u64))
        if table == cython.NULL:
            words: size_t = self.item_words if self.plain else self.option_words
            memcpy(self.key, self.uncovered if self.plain else self.live, words * sizeof(u64))
        else:
            listed: pointer[u32] = self.listed_items if self.plain else self.listed_options
            count: u32
            if self.plain:
                count = list_members(stage.row + table.words, table.width - table.words, table.items, listed)
            else:
                count = list_members(stage.row, table.words, table.options, listed)
            index: u32
            for index in range(count):
                self.key[listed[index] >> 6] |= bit(listed[index])
        if self.matrix.bounded:
            self._write_rooms(stage)

    def _write_rooms(self, stage: pointer[Stage]) -> cython.void:
        """An item's room tells its need too. Once that is met, room beyond its options makes no difference."""
        table: pointer[Table] = stage.table
        index: u32
        for index in range(self.matrix.primary_count if table == cython.NULL else table.slot_count):
            slot: u32 = index if table == cython.NULL else table.items[index]
            place: u64 = self.key_places[slot]
            if place:
                room: u64 = self.items[slot].room
                if self.items[slot].need <= 0 and table == cython.NULL:
                    room = min(room, self.items[slot].size)
                elif self.items[slot].need <= 0:
                    room = min(room, common_count(stage.row, table.conflicts + index * table.width, table.words))
                self.key[place >> 6] |= room << (place & 63)
