cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32, u64
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.solvers.frontier.builder cimport Spec

cdef struct Slot:
    u32 first  # 1 more than the place of the first run in a state
    u32 copies


@cython.final
cdef class Beam:
    cdef Spec spec
    cdef size_t steps, room, wanted
    cdef readonly size_t step, width, words
    cdef readonly bint is_whole
    cdef Block states, children, slots, links
