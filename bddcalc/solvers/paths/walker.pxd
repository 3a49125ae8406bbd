cimport cython

from bddcalc.kernel.runtime.intrinsics cimport i64, u8, u32, u64
from bddcalc.solvers.search.walker cimport Walker

# The path after so many moves.
cdef struct Place:
    i64 total
    u32 vertex
    u32 missing  # mandatory vertices

# The arcs at v are those from starts[v] up to starts[v + 1].
cdef struct Arcs:
    i64* starts
    i64* ends
    i64* weights


@cython.final
cdef class PathsWalker(Walker):
    cdef tuple tables
    cdef Arcs leaving, entering
    cdef i64* mandatory
    cdef i64* first_twin
    cdef i64* homeward
    cdef i64* distances
    cdef u8* measured
    cdef u8* visited
    cdef u8* queued
    cdef u32* queue
    cdef Place* places
    cdef u32 count, roots, root, length
    cdef i64 low, high, reach
    cdef bint lists_vertices

    cdef int _reverse_arcs(self) except -1
    cdef void _measure(self, Arcs* arcs, u32 source, u32 lowest, i64* distances) noexcept nogil
