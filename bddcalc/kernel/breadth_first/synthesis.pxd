cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32
from bddcalc.kernel.breadth_first.melding cimport Melder
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.kernel.packed cimport Node, Packed
from bddcalc.kernel.breadth_first.reduction cimport Reducer

# An operation with more templates than this gives its scratch memory back as it goes; smaller ones keep it warm.
cdef enum:
    TEMPLATES_KEPT = 8388608


@cython.final
cdef class Synthesizer:
    cdef readonly unsigned long long templates_made
    cdef Melder melder
    cdef Reducer reducer
    cdef Block results
    cdef bint is_busy
    cdef Packed last_operand
    cpdef Packed apply(self, int operator, Packed f, Packed g, object quantified=*, u32 decisive=*, object watch=*)
    cdef Packed _reduce(self, tuple operands, bint is_second, bint is_last)
    cdef void _reuse_nodes(self, Packed operand) noexcept
    cdef int _reduce_tier(self, size_t tier, Node* links, size_t first, size_t count) except -1
    cdef void let_go(self) noexcept
    cpdef void release_scratch(self) noexcept
