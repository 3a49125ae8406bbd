from bddcalc.kernel.reordering.rows cimport Rows
from bddcalc.kernel.runtime.intrinsics cimport u32

cdef struct Best:
    u32 size
    u32 position

cpdef int sift_row(Rows rows, u32 row, double growth) except -1
