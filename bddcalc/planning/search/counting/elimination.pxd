cimport cython

from bddcalc.kernel.runtime.intrinsics cimport i64, u8, u32, u64
from bddcalc.planning.search.solving.storage cimport Heap, Pool, Words


@cython.final
cdef class Elimination:
    cdef Pool pool
    cdef Heap heap
    cdef Words* adjacent
    cdef Words* touched
    cdef u32* degrees
    cdef u32* stamps
    cdef i64* fills
    cdef double* handicaps
    cdef u8* is_gone
    cdef u8* is_touched
    cdef u32 count, stamp
    cdef public u64 work
    cdef void _compact(self, u32 vertex) noexcept
    cdef int _touch(self, u32 vertex) except -1
    cdef int _connect(self, u32 vertex, u32 other) except -1
    cdef int _update(self) except -1
