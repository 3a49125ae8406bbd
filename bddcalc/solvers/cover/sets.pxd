from bddcalc.kernel.runtime.intrinsics cimport u32, u64
from bddcalc.solvers.cover.bits cimport Item, Matrix, Table
from bddcalc.solvers.search.walker cimport Walker

# A move is an option to take, or with this bit one to drop; `problem.DROP` is the same.
cdef enum:
    DROP = 0x40000000

cdef struct Entry:
    u32 item
    u32 option
    u32 place  # in `members`

cdef struct Stage:
    Table* table  # NULL while the sparse sets are in use
    u64* row
    u32 option_count
    u32 hidden_count
    u32 shared_count  # hidden after the first half of a move
    u32 shared_effort
    u32 chosen  # the move
    u32 effort  # entries that the last move took out of sets
    bint binary
    bint dead


cdef class SetWalker(Walker):
    cdef Matrix matrix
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
    cdef u32 option_words, item_words, most_depth
    cdef u32 applied  # halves of moves

    cdef void retreat(self, u32 level) noexcept nogil
    cdef void write_choices(self, u32 level) noexcept nogil
    cdef void write_solution(self, u32 level) noexcept nogil

    cdef u32* _copy(self, bytes numbers) except NULL
    cdef int _fill_sets(self) except -1
    cdef void _set_bounds(self, u32* bounds) noexcept
    cdef u32 _some_option(self, u32 item) noexcept nogil
    cdef u32 _scarcest_in_sets(self, u32 level) noexcept nogil
    cdef void _enter_in_sets(self, u32 level, u32 move) noexcept nogil
    cdef void _undo_to(self, u32 halves) noexcept nogil
    cdef void _hide(self, Stage* stage, u32 option) noexcept nogil
    cdef void _toggle(self, u32 move, int change) noexcept nogil
