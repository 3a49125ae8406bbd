from bddcalc.kernel.runtime.intrinsics cimport lowest_bit, popcount, u32, u64

cdef enum:
    ALL_COVERED = 0x7FFFFFFF

# An option is a run of slots. A slot is an item, or (from `item_count` on) an item with a colour.
cdef struct Matrix:
    u32 primary_count
    u32 item_count
    u32 slot_count
    u32 option_count
    u32* starts
    u32* slots
    u32* item_of
    u32* local  # scratch, by slot; NONE between uses

# A row has `words` words of options, then a bit for each primary item: `width` words in all.
cdef struct Table:
    u32 words
    u32 width
    u32 item_count
    u32* options
    u32* items
    u32* starts
    u32* conflicts_at  # for each slot of each option, where its row of conflicts is
    u64* conflicts
    u64* rows  # what is left on each level
    void* memory
    size_t capacity

cdef u64 pack_table(Table* table, Matrix* matrix, u32* options, u32 option_count, u32* items, u32 item_count) noexcept nogil
cdef bint _make_room(Table* table, size_t option_count, size_t entry_count, size_t slot_count) noexcept nogil


cdef inline u64 bit(size_t number) noexcept nogil:
    return (<u64>1) << (number & 63)


cdef inline u32 list_members(u64* bits, u32 words, u32* names, u32* members) noexcept nogil:
    # The members of a bit set in order, as `names` (unless NULL) calls them.
    cdef u32 count = 0
    cdef u32 word, member
    cdef u64 rest
    for word in range(words):
        rest = bits[word]
        while rest:
            member = 64 * word + lowest_bit(rest)
            members[count] = names[member] if names else member
            count += 1
            rest &= rest - 1
    return count


cdef inline u64 scarcest_item(Table* table, u64* row, u64* cost) noexcept nogil:
    # The least number of options (or ALL_COVERED) in the high half, and the first item with so few in the low half.
    cdef u64 best = <u64>ALL_COVERED << 32
    cdef size_t words = table.words
    cdef size_t width = table.width
    cdef size_t item_word, word
    cdef u64 rest, item, size
    cdef u64 first = row[0]
    cdef u64 second = row[1] if words > 1 else 0
    cdef u64* options
    for item_word in range(width - words):
        rest = row[words + item_word]
        cost[0] += popcount(rest) * (words + 1)
        while rest and (words <= 2 or best >> 32):  # on short vectors, a test for a dead end costs more than it saves
            item = 64 * item_word + lowest_bit(rest)
            options = table.conflicts + item * width
            size = popcount(first & options[0]) + popcount(second & options[1])
            for word in range(2, words):
                size += popcount(row[word] & options[word])
            best = min(best, size << 32 | item)
            rest &= rest - 1
    return best
