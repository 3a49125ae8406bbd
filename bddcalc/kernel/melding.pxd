cimport cython

from bddcalc.kernel.intrinsics cimport i64, u8, u32, u64
from bddcalc.kernel.memory cimport Block
from bddcalc.kernel.packed cimport Node, Packed, Run
from bddcalc.kernel.queues cimport Lanes, Queue

cdef enum:
    UNDECIDED = 2  # neither sink

cdef struct Tier:
    u32 level
    u32 f_start, g_start  # the operands' first nodes on this tier or above
    u32 first_template

cdef struct Operand:
    Node* nodes
    # For each block of 2**shift nodes: twice the tier of its last node, plus 1 if it has lower ones too.
    u32* guide
    int shift

cdef struct Sweep:
    Operand f, g
    u8[12] outcomes  # by 4 * min(f, 2) + min(g, 2): a sink, or UNDECIDED
    u32 skipped_hi_mask
    Tier* tiers
    size_t tier
    Node* links
    Queue* queues
    size_t lane_count, part_count, stride
    u32 f_root, g_root, f_top_start
    i64 template_count


@cython.final
cdef class Melder:
    cdef Sweep sweep
    cdef size_t tier_count
    cdef Lanes lanes
    cdef Block tiers, links, queues, f_guide, g_guide
    cdef int meld(self, int operator, Packed f, Packed g) except -1
    cdef int _lay_out_tiers(self, Packed f, Packed g) except -1
    cdef int _lay_out_queues(self, Packed f, Packed g) except -1
    cdef Py_ssize_t _copy_top(self, Packed g) except -1
    cdef int _meld_tier(self, size_t tier) except -1
    cpdef void clear(self) noexcept
