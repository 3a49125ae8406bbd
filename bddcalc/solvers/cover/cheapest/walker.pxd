from bddcalc.kernel.runtime.intrinsics cimport i64, u32, u64
from bddcalc.solvers.cover.sets cimport SetWalker

# What a node still asks of an item, and how the relaxed solutions so far have met that.
cdef struct Demand:
    i64 least
    i64 most
    double mean_use
    double slope


cdef class CheapestWalker(SetWalker):
    cdef i64* costs
    cdef i64* spent  # by level
    cdef i64* prices  # a row for each level, with a price for each item
    cdef i64* trial  # prices by slot; a colour costs nothing
    cdef u32* uses  # by slot
    cdef Demand* demands  # by item
    cdef i64* reduced  # by option
    cdef double* shares  # by option: how often the relaxed solutions had it
    cdef u32* order  # of the options, or NULL
    cdef u32 row_count, item_count
    cdef i64 cutoff, highest_price
    cdef bint priced  # whether the root has been
    cdef bytes taught

    cdef u32 branch(self, u32 level, u32 branch_item) noexcept nogil
    cdef void enter(self, u32 level, u64 move) noexcept nogil

    cdef void _guess_prices(self) noexcept
    cdef i64* _prices_on(self, u32 level) noexcept nogil
    cdef u32 _choose(self, u32 level) noexcept nogil
    cdef u32 _most_promising(self, u32 level, u32 item) noexcept nogil
    cdef bint _tighten(self, u32 level) noexcept nogil
    cdef void _list_demands(self, u32 level) noexcept nogil
    cdef i64 _raise_bound(self, u32 level) noexcept nogil
    cdef i64 _relax(self, u32 level, double weight) noexcept nogil
    cdef bint _step(self, i64* prices, double rise) noexcept nogil
