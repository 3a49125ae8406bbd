cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32, u64
from bddcalc.solvers.frontier.builder cimport End, Spec

cdef enum:
    MARKED = 1
    FOLLOWER = 2  # and above: plus the cell of the leader


@cython.final
cdef class Components(Spec):
    cdef object table, departure_table
    cdef End* ends
    cdef u32* departures  # by cell
    cdef bint acyclic, one_tree, all_entered
    cdef size_t last_entry

    cdef inline u32 _leader(self, u64* state, u32 cell) noexcept nogil
    cdef inline bint _unite(self, u64* state) noexcept nogil
