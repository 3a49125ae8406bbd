cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32, u64
from bddcalc.planning.search.solving.storage cimport Pool, Words

cdef struct Key:
    u32* words
    u32 size
    u32 hash

cdef Key key_of(u32* words, u32 size) noexcept nogil


@cython.final
cdef class Memo:
    cdef Pool pool
    cdef Words* entries
    cdef Words* slots
    cdef size_t count
    cdef size_t byte_count(self) noexcept nogil
    cdef u32 find(self, Key key) noexcept nogil
    cdef int add(self, Key key, u32 node) except -1 nogil
    cdef void _enter(self, size_t entry) noexcept nogil
