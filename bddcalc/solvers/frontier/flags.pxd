cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u64
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.solvers.frontier.builder cimport Spec


cdef class Flags(Spec):
    cdef object steps, starts, entries
    cdef Block masks
    cdef u64* guards
    cdef u64* raised
    cdef u64* required
    cdef u64* lowered
    cdef bint barred, complemented


@cython.final
cdef class Cliques(Flags):
    pass
