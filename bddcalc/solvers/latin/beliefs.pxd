from bddcalc.kernel.runtime.intrinsics cimport u32, u64
from bddcalc.solvers.latin.board cimport Board

# An option, and for each of its variables how strongly the other two back it.
cdef struct Belief:
    u32 option
    u32[3] variables
    double[3] support

cdef struct Beliefs:
    Belief* options
    double* totals  # of the support, by variable
    size_t capacity

cdef u32 likeliest_option(Board board, Beliefs* beliefs, u64 seed) noexcept nogil
cdef size_t _gather(Board board, Beliefs* beliefs) noexcept nogil
cdef void _propagate(Belief* belief, double* totals) noexcept nogil
