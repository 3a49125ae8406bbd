cimport cython

from bddcalc.kernel.runtime.intrinsics cimport i64, u8, u32, u64
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.kernel.packed cimport Node
from bddcalc.kernel.breadth_first.numbering cimport Merge
from bddcalc.kernel.breadth_first.queues cimport Workers, WorkerTask

cdef enum:
    NO_RULE = -1
    UNQUANTIFIED = 2
    PLAIN_ID = 0x7FFFFFFF  # the bit above them is the mark ALONE
    SHARE_LENGTH = 4096

cdef struct MergeJob:
    Node* pairs
    u32* translation
    size_t count, share_count
    int rule
    u32 decisive  # the sink that decides this level's quantifier, or UNQUANTIFIED
    u8* doubts  # only for copied nodes
    u32 doubt_mask
    Node* distinct
    u32 first_id
    Merge merge
    bint dropped  # whether the quantifier has cut off a node


@cython.final
cdef class Merger:
    cdef Workers workers
    cdef Block queues, doubts
    cdef i64 merge(self, u64* keys, size_t count, u32 first_id, u32* ids, u64* distinct) except -1
    cdef i64 merge_nodes(self, int rule, Node* pairs, u32* translation, size_t count, u32 first_id, u32* ids, Node* distinct) except -1
    cdef int start(self, MergeJob* job, size_t count, u32 first_id, u32* ids, Node* distinct) except -1
    cdef int raise_doubts(self, MergeJob* job) except -1
    cdef i64 finish(self, MergeJob* job) except -1
    cdef int _run(self, WorkerTask task, MergeJob* job, size_t item_count, size_t work) except -1
    cpdef void clear(self) noexcept

cdef size_t worker_count() noexcept
