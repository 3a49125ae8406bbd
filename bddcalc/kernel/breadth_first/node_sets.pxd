from bddcalc.kernel.runtime.intrinsics cimport i64, u8, u32
from bddcalc.kernel.packed cimport Node, Run
from bddcalc.kernel.breadth_first.piles cimport Pile
from bddcalc.kernel.breadth_first.queues cimport Worker

cdef enum:
    KEPT, QUANTIFIED, ABSORBED

cdef struct Scratch:
    u32* words
    size_t capacity

# What one thread fills.
cdef struct Output:
    Pile* near  # by part, for the next step
    Pile* current  # which were `near` a step ago
    Pile* far  # by run
    Scratch found  # the members of the set that is being made
    Scratch tables  # for merging a part
    u8* marks  # by node: whether it is in `found`. The sink that changes nothing always is
    u8* wanted  # by node: whether it is a set by itself
    char[64] apart

cdef struct Descent:
    Node* nodes
    Run* runs
    u8* roles  # by run
    u32 decisive
    u32 run
    u32 next_run, near_run  # the highest and the lowest of the next step
    Output* outputs
    size_t output_count
    size_t part_count, next_part_count, share_count
    u32* singles  # by node: the template of the set of it alone, or 0
    u32* links
    char[64] apart
    i64 next_id
    char[64] apart_too

cdef void take_item(void* context, Worker* worker, size_t item) noexcept nogil
