cimport cython

from bddcalc.kernel.melding cimport Melder
from bddcalc.kernel.memory cimport Block
from bddcalc.kernel.packed cimport Node, Packed
from bddcalc.kernel.reduction cimport Reducer


@cython.final
cdef class Synthesizer:
    cdef readonly unsigned long long templates_made
    cdef Melder melder
    cdef Reducer reducer
    cdef Block results, doubts
    cpdef Packed apply(self, int operator, Packed f, Packed g)
    cdef Packed _reduce(self, int rule)
    cdef int _reduce_tier(self, size_t tier, Node* links, size_t first, size_t count) except -1
    cpdef void release_scratch(self) noexcept
