"""The state of a search for exact covers: each item has a sparse set of its options. Undoing only enlarges sets.

An item that must be covered just once more is *covered* by each of its options in turn. Any other choice is *binary*:
take one option, or drop it.
"""

from typing import TYPE_CHECKING

import cython
from cython import address, cast, p_char, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import lowest_bit, popcount, u32, u64
from cython.cimports.bddcalc.solvers.cover.bits import Item, bit, degree_of
from cython.cimports.bddcalc.solvers.cover.sets import DROP, Entry, Stage
from cython.cimports.bddcalc.solvers.search.walker import LOG_SIZE, NONE, Step, Walker
from cython.cimports.libc.string import memcpy


class SetWalker(Walker):
    if TYPE_CHECKING:
        applied: int

    def __init__(self, primary_count: u32, starts: bytes, slots: bytes, item_of: bytes, bounds: bytes) -> None:
        """The arrays are those of a `bits.Matrix`.

        `bounds` has the least and the most times for each primary item. Without it, no choice is binary.
        """
        matrix = address(self.matrix)
        matrix.starts, matrix.slots, matrix.item_of = self._copy(starts), self._copy(slots), self._copy(item_of)
        matrix.primary_count, matrix.option_count, matrix.slot_count = (
            primary_count,
            len(starts) // sizeof(u32) - 1,
            len(item_of) // sizeof(u32),
        )
        slot: u32
        for slot in range(matrix.slot_count):
            matrix.item_count += matrix.item_of[slot] == slot
        matrix.bounded = len(bounds) > 0
        self.most_depth = matrix.option_count if matrix.bounded else primary_count
        self.option_words, self.item_words = (matrix.option_count + 63) >> 6, (primary_count + 63) >> 6
        self.stages = cast(pointer[Stage], self.claim(self.most_depth + 2, sizeof(Stage)))
        self.hidden = cast(pointer[u32], self.claim(matrix.option_count, sizeof(u32)))
        self.listed_options = cast(pointer[u32], self.claim(matrix.option_count, sizeof(u32)))
        self.listed_items = cast(pointer[u32], self.claim(matrix.item_count, sizeof(u32)))
        self._fill_sets()
        self._set_bounds(cast(pointer[u32], cast(p_char, bounds)))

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

    def _set_bounds(self, bounds: pointer[u32]) -> cython.void:
        """Where choices may be binary, the options that can be in no solution leave play for good."""
        matrix = address(self.matrix)
        number: u32
        for number in range(matrix.primary_count):
            item: pointer[Item] = self.items + number
            item.need = bounds[2 * number] if matrix.bounded else 1
            item.room = bounds[2 * number + 1] if matrix.bounded else 1
            matrix.slack_count += item.need < item.room
            self.uncovered[number >> 6] |= bit(number) if item.need else 0
            while item.size and not item.room:
                self._hide(self.stages, self._some_option(number))
        for number in range(matrix.option_count if matrix.bounded else 0):
            if matrix.starts[number] == matrix.starts[number + 1]:
                self._hide(self.stages, number)
        self.stages[0].option_count = matrix.option_count - self.stages[0].hidden_count
        self.stages[0].effort, self.stages[0].dead = 0, False

    def _some_option(self, item: u32) -> u32:
        return self.entries[self.members[self.items[item].start + self.items[item].size - 1]].option

    def _scarcest_in_sets(self, level: u32) -> u32:
        """The first uncovered item with fewest ways to go on, or NONE."""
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
                degree: u32 = degree_of(self.items[item].size, self.items[item].need)
                if degree < least:
                    best, least = item, degree
                rest &= rest - 1
            if least <= 1 and not self.logging:
                break
        return best

    def _enter_in_sets(self, level: u32, move: u32) -> cython.void:
        """A move has two halves. The first hides the options to choose from, and serves all the node's moves."""
        option: u32 = move & ~DROP
        parent: pointer[Stage] = self.stages + level
        stage: pointer[Stage] = parent + 1
        self._undo_to(2 * level + 1)
        if self.applied == 2 * level:
            stage.hidden_count, stage.effort = parent.hidden_count, 0
            if parent.binary:
                self._hide(stage, option)
            else:
                while self.items[self.path[level].branch_item].size:
                    self._hide(stage, self._some_option(self.path[level].branch_item))
            parent.shared_count, parent.shared_effort = stage.hidden_count, stage.effort
            self.counters.cost += 4 * cast(u64, stage.effort)
        self.applied, parent.chosen = 2 * level + 2, move
        stage.hidden_count, stage.effort, stage.dead = parent.shared_count, 0, False
        self._toggle(move, 1)
        entry: u32
        place: u32
        for entry in range(self.matrix.starts[option], self.matrix.starts[option + (move == option)]):
            item: pointer[Item] = self.items + self.entries[entry].item
            if item.room or item.painters > 1:  # it takes more, or only options of this colour are left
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

    def _toggle(self, move: u32, change: cython.int) -> cython.void:
        """Cover a taken option's primary items and paint its coloured ones, or with a `change` of -1 undo that."""
        if move & DROP:
            return
        entry: u32
        for entry in range(self.matrix.starts[move], self.matrix.starts[move + 1]):
            slot: u32 = self.matrix.slots[entry]
            if slot < self.matrix.primary_count:
                item: pointer[Item] = self.items + slot
                self.uncovered[slot >> 6] ^= bit(slot) if item.need == (change > 0) else 0
                item.need -= change
                item.room -= change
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
            if cast(cython.int, size) < self.items[item].need and not self.logging:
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

    def write_choices(self, level: u32) -> cython.void:
        if not self.path[level].move & DROP:
            self.push(address(self.output), self.path[level].move)

    def write_solution(self, level: u32) -> cython.void:
        """The steps that took an option."""
        above: u32
        word: size_t
        for above in range(level):
            if not self.path[above].move & DROP:
                for word in range(sizeof(Step) // sizeof(u32)):
                    self.push(address(self.output), cast(pointer[u32], self.path + above)[word])
