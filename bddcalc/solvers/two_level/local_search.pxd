cimport cython

from bddcalc.kernel.runtime.intrinsics cimport i64, u32, u64
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.solvers.two_level.table cimport Lists, Table

cdef struct RowState:
    i64 weight
    u32 coverers
    u32 owner  # the XOR of the columns that cover it, and so the one if there is just one
    u32 place  # in `bare`

cdef struct ColumnState:
    i64 moved  # when it was last taken or dropped
    u32 place  # in `taken`

cdef struct Taken:
    i64 loss  # the weight of the rows that it alone covers
    i64 cost
    u32 column


@cython.final
cdef class LocalSearch:
    cdef Table table
    cdef Block memory
    cdef RowState* rows
    cdef ColumnState* columns
    cdef Taken* taken
    cdef u32* bare
    cdef u32 taken_count
    cdef u32 bare_count
    cdef i64 cost
    cdef i64 clock
    cdef i64 steps
    cdef public list best
    cdef public i64 best_cost
    cdef void _take(self, u32 column) noexcept
    cdef void _drop(self, u32 place) noexcept
    cdef u32 _least_needed(self, i64 spared) noexcept
    cdef u32 _best_for(self, u32 row, i64 barred_since) noexcept
    cdef int _record(self) except -1
    cdef i64 _settle(self) except -1
