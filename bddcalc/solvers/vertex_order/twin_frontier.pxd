cimport cython

from bddcalc.kernel.runtime.intrinsics cimport i64, u8, u32, u64
from bddcalc.kernel.runtime.memory cimport Block

cdef enum:
    MANY = 15  # members or later neighbours of a class
    SIGNATURE_BITS = 12

cdef struct Link:
    u32 neighbor
    u32 salt  # what this end adds to the neighbour's signature while it is to come

cdef struct Vertex:
    u32 first_link
    u32 signature  # of its edges to later vertices
    u32 later  # the number of those
    u32 passed


@cython.final
cdef class TwinFrontier:
    cdef Block memory
    cdef u32 count, pinned, cut
    cdef Vertex* vertices
    cdef Link* links
    cdef u32* vertex_at
    cdef u32* members  # by signature and number of later neighbours
    cdef double* prices  # of the frontier after so many vertices
    cdef double* trial
    cdef int gains[MANY + 1][MANY + 1]
    cdef i64 bits, offset
    cdef u64 noise, work, goal
    cdef double heat

    cdef inline void _enlist(self, Vertex* vertex, int change) noexcept nogil
    cdef void _toggle(self, u32 vertex) noexcept nogil
    cdef void _seek(self, u32 cut) noexcept nogil
    cdef double _price(self) noexcept nogil
    cdef double _survey(self) noexcept nogil
    cdef void _slide(self, double temperature) noexcept nogil
    cdef void _round(self) noexcept nogil
    cdef u32 _random(self, u32 bound) noexcept nogil

cdef void _rounds(void* rows, size_t start, size_t stop) noexcept nogil
