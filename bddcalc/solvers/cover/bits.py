"""What is left of an exact cover problem, renumbered into short bit vectors.

Each slot has a row of the options that it rules out, with its own bit if it is an uncovered item. A move then clears
those rows from a copy of what is left, and nothing needs undoing.
"""

import cython
from cython import address, cast, p_void, pointer, size_t, sizeof
from cython.cimports.bddcalc.kernel.runtime.intrinsics import u32, u64
from cython.cimports.bddcalc.kernel.runtime.memory import try_reallocate
from cython.cimports.bddcalc.solvers.cover.bits import Matrix, Table, bit
from cython.cimports.bddcalc.solvers.search.walker import NONE
from cython.cimports.libc.string import memcpy, memset

MOST_BYTES = cython.declare(size_t, 1 << 24)


def _make_room(
    table: pointer[Table], option_count: size_t, entry_count: size_t, slot_count: size_t, depth: size_t
) -> cython.bint:
    row_count: size_t = slot_count + depth + 1
    numbers: size_t = 2 * option_count + 1 + entry_count + slot_count
    size: size_t = row_count * table.width * sizeof(u64) + numbers * sizeof(u32) + 64
    if size > table.capacity:
        moved: p_void = try_reallocate(table.memory, 2 * size) if size <= MOST_BYTES else cython.NULL
        if moved == cython.NULL:
            return False
        table.memory, table.capacity = moved, 2 * size
    table.conflicts = cast(pointer[u64], table.memory)
    table.rows = table.conflicts + slot_count * table.width
    table.options = cast(pointer[u32], table.conflicts + row_count * table.width)
    table.starts = table.options + option_count
    table.conflicts_at = table.starts + option_count + 1
    table.items = table.conflicts_at + entry_count
    return True


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _add_user(
    table: pointer[Table], local: pointer[u32], slot: u32, column: pointer[u64], option_bit: u64, used: pointer[u32]
) -> u32:
    """Enter an option in the slot's row, which may be a new one. Give the place of that row."""
    place: u32 = local[slot]
    if place == NONE:
        place = used[0] * table.width
        table.items[used[0]], local[slot] = slot, place
        used[0] += 1
    column[place] |= option_bit
    return place


def pack_table(
    table: pointer[Table],
    matrix: pointer[Matrix],
    options: pointer[u32],
    option_count: u32,
    items: pointer[u32],
    item_count: u32,
) -> u64:
    """Build the table for these options and uncovered items. Give the cost of that, or 0 if there is no room."""
    words: u32 = (option_count + 63) >> 6
    width: u32 = words + ((item_count + 63) >> 6)
    table.words, table.width, table.item_count = words, width, item_count
    entry_count: size_t = 0
    option: u32
    for option in range(option_count):
        entry_count += matrix.starts[options[option] + 1] - matrix.starts[options[option]]
    slot_count: size_t = item_count + min(
        2 * entry_count, matrix.slot_count - matrix.primary_count + matrix.slack_count
    )
    if not _make_room(table, option_count, entry_count, slot_count, option_count if matrix.bounded else item_count):
        return 0
    conflicts: pointer[u64] = table.conflicts
    local: pointer[u32] = matrix.local
    slots: pointer[u32] = matrix.slots
    conflicts_at: pointer[u32] = table.conflicts_at
    first_colour: u32 = matrix.item_count
    memset(conflicts, 0, (slot_count + 1) * width * sizeof(u64))
    memcpy(table.options, options, option_count * sizeof(u32))

    # `items` goes on past the uncovered ones, with every slot that has a row.
    item: u32
    for item in range(item_count):
        table.items[item], local[items[item]] = items[item], item * width
        conflicts[item * width + words + (item >> 6)] = bit(item)
        table.rows[words + (item >> 6)] |= bit(item)
    used: u32 = item_count
    filled: u32 = 0
    entry: u32
    slot: u32
    for option in range(option_count):
        column: pointer[u64] = conflicts + (option >> 6)
        table.starts[option] = filled
        table.rows[option >> 6] |= bit(option)
        for entry in range(matrix.starts[options[option]], matrix.starts[options[option] + 1]):
            slot = slots[entry]
            if slot >= first_colour:
                _add_user(table, local, matrix.item_of[slot], column, bit(option), address(used))
            conflicts_at[filled] = _add_user(table, local, slot, column, bit(option), address(used))
            filled += 1
    table.starts[option_count], table.slot_count = filled, used

    word: u32
    for entry in range(item_count, used):
        slot = table.items[entry]
        if slot >= first_colour:  # a colour rules out the other users of its item
            for word in range(words):
                conflicts[local[slot] + word] ^= conflicts[local[matrix.item_of[slot]] + word]
    for entry in range(used):
        local[table.items[entry]] = NONE
    return 2 * entry_count + slot_count * width
