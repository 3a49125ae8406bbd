from bddcalc.kernel.runtime.intrinsics cimport u32, u64
from bddcalc.solvers.cover.bits cimport Table
from bddcalc.solvers.cover.sets cimport SetWalker, Stage

cdef enum:
    TABLE_COUNT = 4


cdef class CoverWalker(SetWalker):
    cdef Table[TABLE_COUNT] tables
    cdef u64* key_places  # by slot: the bit where its field starts, or 0
    cdef u32 most_words
    cdef bint plain  # no secondary items, and no bounds

    cdef u32 branch(self, u32 level, u32 branch_item) noexcept nogil
    cdef void enter(self, u32 level, u64 move) noexcept nogil
    cdef void write_key(self, u32 level) noexcept nogil

    cdef size_t _lay_out_key(self) except? 0
    cdef bint _is_binary(self, u32 level, u32 item) noexcept nogil
    cdef u32 _take_or_drop(self, u32 level, u64 move, int size) noexcept nogil
    cdef u32 _first_primary(self, u32 option) noexcept nogil
    cdef u32 _branch_in_sets(self, u32 level, u32 item) noexcept nogil
    cdef u32 _branch_in_table(self, u32 level, u32 branch_item) noexcept nogil
    cdef bint _shortening_pays(self, u32 level) noexcept nogil
    cdef void _pack(self, u32 level) noexcept nogil
    cdef void _enter_with_bounds(self, u32 level, u64 move) noexcept nogil
    cdef void _write_rooms(self, Stage* stage) noexcept nogil
