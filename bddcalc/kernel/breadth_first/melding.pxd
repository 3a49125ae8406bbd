cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32, u64
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.kernel.packed cimport Packed
from bddcalc.kernel.breadth_first.loops cimport Cut
from bddcalc.kernel.breadth_first.merging cimport Merge
from bddcalc.kernel.breadth_first.queues cimport Workers, Queue

cdef enum:
    BRANCHES_OF_BATCH = 1024

cdef struct Tier:
    u32 level
    u32 f_start, g_start  # the operands' first nodes on this tier or above
    u32 first_template
    u32 decisive  # the sink that decides its quantifier, or UNQUANTIFIED

cdef struct Operand:
    u64* nodes
    # For each of the lowest nodes, where levels are narrow, and then for each block of 16: twice the tier of its last
    # node, plus 1 if it has nodes of lower tiers too.
    u32* guide
    u32 single_count

cdef struct Sweep:
    Operand f, g
    Cut cut
    Tier* tiers
    size_t tier
    Queue* far  # for each worker and tier
    size_t far_stride, far_count
    u32 f_root, g_root
    size_t chunk_count
    Merge coming  # the queues of the next tier
    Merge merge  # those of this one. Its slots are the templates' links, and its numbers the templates


@cython.final
cdef class Melder:
    cdef Sweep sweep
    cdef size_t tier_count
    cdef size_t first_copied_tier
    cdef size_t bottom_count  # the nodes, from the sinks up, that are left for `link_bottom`
    cdef bint is_bottom_g
    cdef Workers workers
    cdef Block tiers, links, queues, coming_queues, far_queues, f_guide, g_guide
    cdef u32 meld(self, int operator, Packed f, Packed g, object quantified, u32 decisive, object watch) except 3
    cdef int _lay_out_tiers(self, Packed f, Packed g) except -1
    cdef Py_ssize_t _copy_top(self, Packed g) except -1
    cdef Py_ssize_t _find_bottom(self, int operator, Packed f, Packed g) except -1
    cdef bint _is_worth_copying(self, size_t tier) noexcept
    cdef int link_bottom(self, u32* wanted) except -1
    cdef Py_ssize_t _meld_tier(self, size_t tier) except -1
    cpdef void clear(self) noexcept


cdef inline int transposed(int operator) noexcept:
    # The same operator with its operands exchanged.
    return (operator & 0b1001) | ((operator & 0b0100) >> 1) | ((operator & 0b0010) << 1)
