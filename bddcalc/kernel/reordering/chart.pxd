cimport cython

from bddcalc.kernel.runtime.intrinsics cimport i64, u8, u32, u64
from bddcalc.kernel.packed cimport Node

cdef enum:
    DEPTHS = 26
    # A subfunction's traits are a bit for each variable that it needs a node for, and these bits about families.
    IS_FAMILY = 29
    HAS_MEMBERS = 30
    HAS_EMPTY_SET = 31

# The subfunctions at one depth of a quasi-reduced diagram. Branches index the next row.
cdef struct Row:
    Node* nodes
    u32* traits
    size_t width

cdef struct Room:
    void* data
    size_t capacity

# What is left once the variables in `subset` are fixed: a row for each variable before the last one fixed, and leaves.
cdef struct Frame:
    u32 subset
    Row rows[DEPTHS]
    Room rooms[DEPTHS]

cdef struct Visitor:
    Frame frames[DEPTHS]
    Room copies[2]
    Room table
    int depth
    i64 subset, block_start  # the subsets still to do in its block run down from the first to the second
    i64 steps, subsets_done
    bint starved, overflowed

cdef struct Survey:
    Visitor* visitors
    u32* costs
    u8* choices
    u32* blocks
    i64 next_block, block_count
    int variable_count, block_bits
    bint worst
    u64 bound


@cython.final
cdef class Chart:
    cdef Survey survey
    cdef size_t visitor_count
    cdef readonly size_t present_size  # in branch nodes
    cdef u32* first_rows
    cdef int _load(self, list rows, object leaves) except -1
    cdef int _survey_blocks(self, object blocks) except -1

cdef void _take_turn(void* context, size_t number, size_t _stop) noexcept nogil
cdef bint _is_hopeless(Survey* survey, u32 subset) noexcept nogil
cdef bint _reach_subset(Visitor* visitor) noexcept nogil
cdef bint _make_room(Room* room, size_t size) noexcept nogil
cdef bint _fix_variable(Visitor* visitor, int fixed) noexcept nogil
cdef size_t _merge(u64* keys, u32 count, u32* ids, u32* table, int table_bits) noexcept nogil
cdef void _derive_traits(Row* row, int variable) noexcept nogil
cdef void _tally(Row* row, u32* totals) noexcept nogil
cdef void _choose_way(Survey* survey, Visitor* visitor, Frame* frame) noexcept nogil
