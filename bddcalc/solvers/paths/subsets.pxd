cimport cython

from bddcalc.kernel.runtime.intrinsics cimport i64, u32, u64
from bddcalc.solvers.frontier.machine cimport Machine


@cython.final
cdef class SubsetMachine(Machine):
    cdef object tables
    cdef i64* starts
    cdef i64* heads
    cdef i64* weights
    cdef i64* homeward
    cdef u64 mandatory, roots
    cdef size_t step
