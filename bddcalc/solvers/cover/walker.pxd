from bddcalc.kernel.runtime.intrinsics cimport u32, u64
from bddcalc.solvers.cover.bits cimport Matrix, Table
from bddcalc.solvers.search.walker cimport Walker

cdef enum:
    TABLE_COUNT = 4

cdef struct Entry:
    u32 item
    u32 option
    u32 place  # in `members`

cdef struct Item:
    u32 start  # of its set in `members`
    u32 size
    u32 painters  # chosen options that give it a colour

cdef struct Stage:
    Table* table  # NULL while the sparse sets are in use
    u64* row
    u32 option_count
    u32 hidden_count
    u32 shared_count  # hidden once the branch item is covered
    u32 shared_effort
    u32 chosen
    u32 effort  # entries that the last move took out of sets
    bint dead


cdef class CoverWalker(Walker):
    cdef Matrix matrix
    cdef Table[TABLE_COUNT] tables
    cdef Entry* entries
    cdef Item* items
    cdef Stage* stages
    cdef u32* members
    cdef u32* all_options
    cdef u32* colour_counts
    cdef u32* hidden
    cdef u32* listed_options
    cdef u32* listed_items
    cdef u64* live
    cdef u64* uncovered
    cdef u32 option_words, item_words, most_words
    cdef u32 applied  # halves of moves, in the sparse sets

    cdef u32 branch(self, u32 level, u32 branch_item) noexcept nogil
    cdef void enter(self, u32 level, u64 move) noexcept nogil
    cdef void retreat(self, u32 level) noexcept nogil
    cdef void write_key(self, u32 level) noexcept nogil

    cdef u32* _copy(self, bytes numbers) except NULL
    cdef int _fill_sets(self) except -1
    cdef u32 _branch_in_sets(self, u32 level, u32 item) noexcept nogil
    cdef u32 _branch_in_table(self, u32 level, u32 branch_item) noexcept nogil
    cdef u32 _scarcest_in_sets(self, u32 level) noexcept nogil
    cdef bint _shortening_pays(self, u32 level) noexcept nogil
    cdef void _pack(self, u32 level) noexcept nogil
    cdef void _enter_in_sets(self, u32 level, u32 option) noexcept nogil
    cdef void _undo_to(self, u32 halves) noexcept nogil
    cdef void _hide(self, Stage* stage, u32 option) noexcept nogil
    cdef void _toggle(self, u32 option, int change) noexcept nogil
