cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32
from bddcalc.solvers.frontier.builder cimport Spec


@cython.final
cdef class Counters(Spec):
    cdef object plan
    cdef u32* moves
    cdef u32* entries
    cdef size_t entry_count
