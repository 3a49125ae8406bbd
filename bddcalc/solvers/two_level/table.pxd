cimport cython

from bddcalc.kernel.runtime.intrinsics cimport i64, u32, u64
from bddcalc.kernel.runtime.memory cimport Block

cdef struct Row:
    i64 price
    i64 slope
    u32 new_index
    bint gone

cdef struct Column:
    i64 cost
    i64 net  # its cost less the prices of its rows, when those gave the best bound
    i64 trial_net
    u32 name  # its index in the first table
    u32 new_index
    bint gone


@cython.final
cdef class Lists:
    cdef Block memory
    cdef u32 count
    cdef u64* signatures
    cdef size_t* starts
    cdef u32* items
    cdef void close(self, size_t end) noexcept
    cdef Lists transposed(self, u32 count)
    cdef u32 rarest_item(self, u32 index, Lists holders) noexcept
    cdef bint contains(self, u32 outer, u32 inner, i64* steps) noexcept


@cython.final
cdef class Table:
    cdef Block memory
    cdef Lists columns_of
    cdef Lists rows_of
    cdef Row* rows
    cdef Column* columns
    cdef readonly u32 row_count
    cdef readonly u32 column_count
    cdef readonly size_t entries
    cdef readonly list chosen
    cdef readonly i64 spent
    cdef i64 bound
    cdef int _adopt(self, Lists columns_of, u32 column_count) except -1
    cdef Table _rest(self, list taken)
    cdef list _forced_columns(self)
    cdef bint _mark_dominated_rows(self) except -1
    cdef bint _mark_dominated_columns(self) except -1
    cdef i64 _price_columns(self) noexcept


cdef inline size_t length_of(Lists lists, u32 index) noexcept:
    return lists.starts[index + 1] - lists.starts[index]
