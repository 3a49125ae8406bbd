cimport cython

from bddcalc.kernel.intrinsics cimport i64, u32, u64
from bddcalc.kernel.memory cimport Block
from bddcalc.kernel.packed cimport Node
from bddcalc.kernel.queues cimport Lanes, Queue

cdef enum:
    NO_RULE = -1

cdef struct Job:
    Node* pairs
    u32* translation
    size_t count
    int rule
    u32* ids
    u64* distinct
    i64 first_id, next_id
    Queue* queues
    size_t lane_count, part_count, stride


@cython.final
cdef class Merger:
    cdef Lanes lanes
    cdef Block queues
    cdef i64 merge(self, u64* keys, size_t count, u32 first_id, u32* ids, u64* distinct) except -1
    cdef i64 merge_nodes(self, int rule, Node* pairs, u32* translation, size_t count, u32 first_id, u32* ids, Node* distinct) except -1
    cpdef void clear(self) noexcept

cdef size_t lane_count() noexcept
cdef size_t parts_for(size_t entries) noexcept
