from bddcalc.kernel.runtime.intrinsics cimport i64, u32
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.kernel.breadth_first.queues cimport Queue, Worker, Workers

# What the parts of one merge have in common.
cdef struct Merge:
    Queue* queues
    size_t worker_count, part_count
    size_t stride  # from one worker's queues to the next one's
    u32* ids
    u32 mark  # ALONE or 0: for the id of a key that only one entry has
    char[64] apart  # keeps the counter off the lines that are only read
    i64 next_id
    char[64] apart_too

cdef int lay_out_parts(Merge* merge, Workers workers, size_t entries, Block queues) except -1
cdef bint make_room(Worker* worker, size_t entries) noexcept nogil
cdef size_t merge_part(Worker* worker, Merge* merge, size_t part, u32* first) noexcept nogil
