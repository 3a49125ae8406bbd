cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.kernel.packed cimport Packed

# An edge is twice a node's number, plus 1 if it is complemented.
cdef struct Branching:
    u32 level
    u32 lo
    u32 hi


@cython.final
cdef class SignedDag:
    cdef Block _nodes, _table
    cdef readonly size_t count
    cdef readonly list roots
    cdef int _merge_level(self, u32 level, list runs, list diagrams, list edges) except -1
