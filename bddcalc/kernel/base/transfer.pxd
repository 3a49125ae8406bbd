from bddcalc.kernel.base.nodes cimport Base
from bddcalc.kernel.runtime.intrinsics cimport u32
from bddcalc.kernel.packed cimport Packed

cdef struct Extent:
    u32 nodes  # with both sinks
    u32 levels

# A node that a search has met. Its branches are indices of other visits, and the sinks are visits 0 and 1.
cdef struct Visit:
    u32 lo
    u32 hi
    u32 level
    u32 node
    u32 link

cdef u32 share(Base base, Packed packed) except? 0xFFFFFFFF
cdef Packed pack(Base base, u32 root, int rule)
cdef Extent measure(Base base, u32 root) except *
cdef bint matches(Base base, u32 root, Packed packed) except -1
