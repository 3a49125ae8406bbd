cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u8, u32
from bddcalc.kernel.breadth_first.melding cimport Melder
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.kernel.breadth_first.merging cimport MergeJob
from bddcalc.kernel.packed cimport Node, Packed
from bddcalc.kernel.breadth_first.reduction cimport Reducer

# The reduction of one tier. Tasks are given its job, which therefore comes first.
cdef struct Climb:
    MergeJob job
    u32* results
    u8* doubts
    int doubt_shift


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
