cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u8, u32
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.kernel.packed cimport Node, Packed, Run
from bddcalc.kernel.breadth_first.queues cimport Workers, Merge, Queue

cdef enum:
    UNDECIDED = 2  # neither sink

cdef struct Tier:
    u32 level
    u32 f_start, g_start  # the operands' first nodes on this tier or above
    u32 first_template

cdef struct Operand:
    Node* nodes
    # For each of the lowest nodes, where levels are narrow, and then for each block of 16: twice the tier of its last
    # node, plus 1 if it has nodes of lower tiers too.
    u32* guide
    u32 single_count

cdef struct Sweep:
    Operand f, g
    u8[12] outcomes  # by 4 * min(f, 2) + min(g, 2): a sink, or UNDECIDED
    u32 skipped_hi_mask
    Tier* tiers
    size_t tier
    Queue* queues
    u32 f_root, g_root, f_top_start
    Merge merge  # its slots are the templates' links, and its numbers the templates


@cython.final
cdef class Melder:
    cdef Sweep sweep
    cdef size_t tier_count
    cdef size_t first_copied_tier
    cdef Workers workers
    cdef Block tiers, links, queues, f_guide, g_guide
    cdef int meld(self, int operator, Packed f, Packed g) except -1
    cdef int _lay_out_tiers(self, Packed f, Packed g) except -1
    cdef int _lay_out_queues(self, Packed f, Packed g) except -1
    cdef Py_ssize_t _copy_top(self, Packed g) except -1
    cdef int _meld_tier(self, size_t tier) except -1
    cpdef void clear(self) noexcept
