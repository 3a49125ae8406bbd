cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32, u64
from bddcalc.solvers.frontier.builder cimport Cells, End, Spec


@cython.final
cdef class ConnectedSets(Spec):
    cdef object starts, entries, departure_table
    cdef u32* departures  # by cell
    cdef u32* neighbors
    cdef u32* leaving
    cdef u32* stop
    cdef u32 cell


@cython.final
cdef class Partitions(Spec):
    cdef object table, departure_table, allowed_table
    cdef End* ends
    cdef u32* departures  # by cell
    cdef u32* allowed  # by size
    cdef Cells leaders, sizes, borders
    cdef u32 cell_count, parts, largest
    cdef bint last

    cdef inline u32 _border(self, u32 first, u32 second) noexcept nogil
    cdef bint _decide(self, u64* state, bint take) noexcept nogil
    cdef bint _leave(self, u64* state, u32 cell) noexcept nogil
