from bddcalc.kernel.runtime.intrinsics cimport u32, u64
from bddcalc.kernel.breadth_first.loops cimport Cut
from bddcalc.kernel.breadth_first.numbering cimport Merge
from bddcalc.kernel.breadth_first.queues cimport Batch, Queue, Worker

cdef enum:
    BRANCHES_OF_BATCH = 1024

cdef struct Tier:
    u32 level
    u32[3] starts  # the operands' first nodes on this tier or above
    u32 first_template
    u32 decisive  # the sink that decides its quantifier, or UNQUANTIFIED

cdef struct Operand:
    u64* nodes
    u32 root
    # For each of the lowest nodes, where levels are narrow, and then for each block of 16: twice the tier of its last
    # node, plus 1 if it has nodes of lower tiers too.
    u32* guide
    u32 single_count

cdef struct Sweep:
    size_t arity
    Operand[3] operands
    Cut cut
    Tier* tiers
    size_t tier
    Queue* far  # for each worker and tier
    size_t far_stride, far_count
    size_t chunk_count
    Merge coming  # the queues of the next tier
    Merge merge  # those of this one. Its slots are the templates' links, and its numbers the templates

cdef void send_far(Sweep* sweep, Worker* worker, Batch* batch, size_t count) noexcept nogil
cdef void copy_chunk(void* context, Worker* worker, size_t chunk) noexcept nogil
cdef void meld_part(void* context, Worker* worker, size_t part) noexcept nogil
cdef void adopt_queue(void* context, Worker* worker, size_t source) noexcept nogil
cdef void pass_queue(void* context, Worker* worker, size_t source) noexcept nogil


cdef inline u32 guide_place(Operand operand, u32 node) noexcept nogil:
    return min(node, operand.single_count + (node >> 4))
