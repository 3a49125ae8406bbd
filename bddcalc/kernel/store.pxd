cimport cython

from bddcalc.kernel.packed cimport Packed
from bddcalc.kernel.synthesis cimport Synthesizer


@cython.final
cdef class Diagram:
    cdef readonly int rule
    cdef Packed _packed
    cpdef Packed packed(self)


@cython.final
cdef class Store:
    cdef readonly list level_of
    cdef readonly list variable_at
    cdef public str engine
    cdef public bint autosift
    cdef Synthesizer _synthesizer
    cpdef Diagram adopt(self, Packed packed)
    cpdef Diagram apply(self, int operator, Diagram f, Diagram g)
