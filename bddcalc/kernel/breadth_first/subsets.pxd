cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.kernel.packed cimport Packed
from bddcalc.kernel.breadth_first.node_sets cimport Descent
from bddcalc.kernel.breadth_first.queues cimport Workers
from bddcalc.kernel.breadth_first.reduction cimport Reducer
from bddcalc.kernel.breadth_first.synthesis cimport Synthesizer


@cython.final
cdef class SubsetSweep:
    cdef Descent descent
    cdef Packed f
    cdef Synthesizer synthesizer
    cdef Reducer reducer
    cdef Workers workers
    cdef Block outputs, piles, marks, roles, firsts, links, results
    cdef size_t pile_count
    cdef int _assign_roles(self, object quantified) except -1
    cdef Py_ssize_t _descend(self, u32 run) except -1
    cdef Packed _reduce(self)
    cdef void _clear(self) noexcept
