cimport cython

from bddcalc.kernel.base.nodes cimport Base
from bddcalc.kernel.reordering.swapping cimport Descent, Row
from bddcalc.kernel.runtime.intrinsics cimport u32, u64
from bddcalc.kernel.runtime.memory cimport Block


@cython.final
cdef class Rows:
    cdef Base base
    cdef Block row_memory, position_memory, table_memory, user_memory
    cdef Row* rows  # numbered as they stood at the start
    cdef u32* row_at  # by position
    cdef u64* users  # `words` for each row: a bit for each diagram that has nodes there
    cdef u32 words
    cdef u32 free  # a list of nodes, linked through LO
    cdef u32 live, most_live
    cdef Descent descent  # of the swap that is under way
    cdef u32 closing_pass, rows_closed, closed, closed_in_row
    cdef bint has_families
    cdef list levels  # by position
    cdef readonly u32 count
    cdef readonly u32 first  # the positions above this stay as they are
    cdef readonly u64 swaps
    cdef readonly u64 work
    cdef int _find_users(self) except -1
    cpdef u32 size(self) noexcept
    cdef bint interact(self, u32 one, u32 other) noexcept
    cdef int account(self, u64 work) except -1
    cdef int swap(self, u32 position) except -1
    cdef int _exchange(self, u32 upper, u32 lower) except -1
    cdef bint _advance_swap(self, Base base) noexcept
    cdef int _end_swap(self) except -1
    cdef int _prepare(self, u32 upper, u32 lower, size_t tangled_count) except -1
    cpdef int move(self, u32 row, u32 position) except -1
