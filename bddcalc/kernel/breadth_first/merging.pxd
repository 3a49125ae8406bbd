cimport cython

from bddcalc.kernel.runtime.intrinsics cimport i64, u32, u64
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.kernel.packed cimport Node
from bddcalc.kernel.breadth_first.queues cimport Batch, Worker, Workers, WorkerTask, Merge, Queue

cdef enum:
    NO_RULE = -1

cdef struct MergeJob:
    Node* pairs
    u32* translation
    size_t count
    int rule
    Node* distinct
    u32 first_id
    Queue* queues
    Merge merge


@cython.final
cdef class Merger:
    cdef Workers workers
    cdef Block queues
    cdef i64 merge(self, u64* keys, size_t count, u32 first_id, u32* ids, u64* distinct) except -1
    cdef i64 merge_nodes(self, int rule, Node* pairs, u32* translation, size_t count, u32 first_id, u32* ids, Node* distinct) except -1
    cdef int start(self, MergeJob* job, size_t count, u32 first_id, u32* ids, Node* distinct) except -1
    cdef int run(self, WorkerTask task, MergeJob* job) except -1
    cdef i64 finish(self, MergeJob* job) except -1
    cpdef void clear(self) noexcept

cdef void deal(MergeJob* job, Worker* worker, Batch* batch, size_t count) noexcept nogil
cdef size_t worker_count() noexcept
cdef size_t parts_for(size_t entries) noexcept


cdef inline size_t share_start(MergeJob* job, size_t share) noexcept nogil:
    # The input is dealt in as many shares as there are parts.
    return job.count * share // job.merge.part_count
