from bddcalc.kernel.intrinsics cimport lowest_bit, u32, u64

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
    u32 level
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
