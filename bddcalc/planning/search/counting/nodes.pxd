cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32
from bddcalc.planning.search.solving.storage cimport Pool, Words

cdef enum:
    FALSE_NODE = 0
    TRUE_NODE = 1


@cython.final
cdef class Nodes:
    cdef Pool pool
    cdef Words* operands
    cdef Words* ends
    cdef readonly u32 leaf_count
    cdef int close(self, bint is_sum) except -1 nogil
    cdef int either(self, u32 left, u32 right) except -1 nogil
    cdef u32* first_of(self, u32 node) noexcept nogil
    cdef u32* end_of(self, u32 node) noexcept nogil
