cimport cython

from bddcalc.kernel.melding cimport Melder
from bddcalc.kernel.memory cimport Block
from bddcalc.kernel.packed cimport Packed
from bddcalc.kernel.reduction cimport Reducer


@cython.final
cdef class Synthesizer:
    cdef readonly unsigned long long templates_made
    cdef Melder melder
    cdef Reducer reducer
    cdef Block results
    cpdef Packed apply(self, int operator, Packed f, Packed g)
    cdef Packed _reduce(self, int rule)
    cpdef void release_scratch(self) noexcept
