cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32, u64
from bddcalc.solvers.frontier.builder cimport End, Spec

cdef enum:
    CLOSED = 0  # takes no more edges
    FRESH = 1  # has none yet
    OPEN = 2  # and above: the end of a piece
    WANTS_OUT = 0
    WANTS_IN = 1
    SOURCE = 1
    TARGET = 2


@cython.final
cdef class Paths(Spec):
    cdef object table
    cdef End* ends
    cdef bint closed, spanning, all_entered
    cdef u32 directed, loose_ends, loose_cell
    cdef size_t last_entry

    cdef inline u32 _open(self, u32 mate, u32 wants) noexcept nogil
    cdef inline void _enter(self, u64* state, End* end) noexcept nogil
    cdef inline int _link(self, u64* state, u32 tail, u32 head) noexcept nogil
    cdef inline int _settle(self, u64* state, End* end) noexcept nogil
    cdef int _finish(self, u64* state) noexcept nogil
