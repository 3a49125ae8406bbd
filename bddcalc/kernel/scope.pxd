cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32


@cython.final
cdef class Scope:
    cdef u32* bounds  # start, stop, start, stop, ..., strictly increasing
    cdef u32 bound_count
    cdef u32 length
    cdef u32[4] nearby
    cpdef Scope union(self, Scope other)
    cdef Scope _combine(self, Scope other, int operator)
    cdef int _make_room(self, size_t bound_count) except -1
