cimport cython

from bddcalc.kernel.packed cimport Packed


@cython.final
cdef class Synthesizer:
    cdef readonly unsigned long long templates_made
    cpdef Packed apply(self, int operator, Packed f, Packed g)
