cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.kernel.breadth_first.merging cimport Merger
from bddcalc.kernel.packed cimport Node, Packed, Run


@cython.final
cdef class Reducer:
    cdef int rule
    cdef Block nodes, runs
    cdef Merger merger
    cdef readonly size_t node_count
    cdef size_t run_count
    cdef int restart(self, int rule) except -1
    cdef int add_level(self, u32 level, Node* pairs, size_t count, u32* ids) except -1
    cdef int add_translated_level(self, u32 level, Node* links, u32* translation, size_t count, u32* ids) except -1
    cdef Node* open_level(self, size_t most) except NULL
    cdef int close_level(self, u32 level, size_t added) except -1
    cpdef Packed finish(self, u32 root)
    cpdef Packed extract(self, u32 root)
    cdef int copy_reachable(self, Node* nodes, Run* runs, size_t count, u32* ids) except -1
