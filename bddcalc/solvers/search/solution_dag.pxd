cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32
from bddcalc.kernel.runtime.memory cimport Block

cdef struct DagNode:
    u32 level
    u32 lo
    u32 hi

# The family `others` ∪ (`cube` ⊔ `family`), and its node once that is known.
cdef struct Graft:
    u32 others
    u32 cube
    u32 family
    u32 result

cdef struct Call:
    Graft graft
    Graft high
    u32 level
    bint has_lo

# The solutions below a node of the search are `cube` ⊔ `family`.
cdef struct Product:
    u32 cube
    u32 family


@cython.final
cdef class DagBuilder:
    cdef Block node_memory, table_memory, cache_memory, call_memory, product_memory, level_memory
    cdef DagNode* nodes
    cdef u32* table
    cdef Graft* cache
    cdef size_t node_count, table_size, product_count
    cdef u32 root
    cdef int _grow(self) except -1
    cdef u32* _slot(self, u32 level, u32 lo, u32 hi) noexcept
    cdef u32 _node(self, u32 level, u32 lo, u32 hi) except? 0
    cdef Graft* _cached(self, Graft graft) noexcept
    cdef u32 _known(self, Graft graft) noexcept
    cdef Graft _open(self, Call* call, Graft graft) noexcept
    cdef u32 _graft(self, u32 others, u32 cube, u32 family) except? 0
    cdef int _add_arc(self, u32 parent, u32 child, u32 cube) except -1
