from bddcalc.kernel.runtime.intrinsics cimport lowest_bit, popcount, u32, u64

cdef enum:
    ALL_COVERED = 0x7FFFFFFF

# An option is a run of slots. A slot is an item, or (from `item_count` on) an item with a colour.
cdef struct Matrix:
    u32 primary_count
    u32 item_count
    u32 slot_count
    u32 option_count
    u32 slack_count  # primary items whose bounds differ
    bint bounded  # whether any choice may be binary
    u32* starts
    u32* slots
    u32* item_of
    u32* local  # scratch, by slot; NONE between uses

cdef struct Item:
    u32 start  # of its sparse set
    u32 size
    u32 painters  # chosen options that give it a colour
    int need  # how many more options a primary item must have; it is uncovered while that is positive
    int room  # how many more it may have

# A row has `words` words of options, then a bit for each uncovered item: `width` words in all.
cdef struct Table:
    u32 words
    u32 width
    u32 item_count
    u32 slot_count  # those with a row of conflicts; the uncovered items come first
    u32* options
    u32* items
    u32* starts
    u32* conflicts_at  # for each slot of each option, where its row of conflicts is
    u64* conflicts
    u64* rows  # what is left on each level
    void* memory
    size_t capacity

cdef u64 pack_table(Table* table, Matrix* matrix, u32* options, u32 option_count, u32* items, u32 item_count) noexcept nogil
cdef bint _make_room(Table* table, size_t option_count, size_t entry_count, size_t slot_count, size_t depth) noexcept nogil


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


cdef inline u32 first_common(u64* first, u64* second) noexcept nogil:
    # The sets must meet.
    cdef u32 word = 0
    while not first[word] & second[word]:
        word += 1
    return 64 * word + lowest_bit(first[word] & second[word])


cdef inline u32 common_count(u64* first, u64* second, u32 words) noexcept nogil:
    cdef u32 count = 0
    cdef u32 word
    for word in range(words):
        count += popcount(first[word] & second[word])
    return count


cdef inline u32 degree_of(int size, int need) noexcept nogil:
    # How many of an uncovered item's options can be the first that it takes.
    return max(0, size + 1 - need)


cdef inline u64 scarcest_item(Table* table, u64* row, Item* items, u64* cost) noexcept nogil:
    # The least degree (or ALL_COVERED) in the high half, and the first item that has it in the low half.
    # Without `items`, every need is 1.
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
            if items:
                size = degree_of(size, items[table.items[item]].need)
            best = min(best, size << 32 | item)
            rest &= rest - 1
    return best
