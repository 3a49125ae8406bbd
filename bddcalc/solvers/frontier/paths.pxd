cimport cython

from bddcalc.kernel.runtime.intrinsics cimport i64, u32, u64
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.solvers.frontier.builder cimport End, Forecast, Spec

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


@cython.final
cdef class DistanceForecast(Forecast):
    cdef Paths spec
    cdef Block memory
    cdef i64* table
    cdef i64 far
    cdef size_t width
    cdef size_t entries[2]  # the steps at which the source and the target come in
    cdef u32 waiting[2]  # the rows of those that have not yet
    cdef size_t waiting_count

    cdef void _add_edge(self, i64* table, u32 first, u32 second, i64 weight) noexcept
    cdef void _vacate(self, i64* table, u32 row, u32 heir) noexcept
