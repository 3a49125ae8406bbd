cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32, u64

cdef enum:
    BDD_RULE = 0
    ZDD_RULE = 1
    SINK_LEVEL = 0x7FFFFFFF
    NODE_LIMIT = 0x7FFFFFFF

cdef struct Node:
    u32 lo
    u32 hi

# The nodes of one level: from `start` up to the next run's `start`.
cdef struct Run:
    u32 level
    u32 start


@cython.final
cdef class Packed:
    cdef Node* nodes  # nodes 0 and 1 are the sinks
    cdef Run* runs  # run 0 holds the sinks, and runs[run_count].start == node_count
    cdef readonly u32 node_count
    cdef readonly u32 run_count
    cdef readonly u32 root
    cdef readonly int rule
    cpdef bint equals(self, Packed other) except -1
    cpdef u32 size(self) except 0

cdef Packed new_packed(int rule, size_t node_count, size_t run_count)
cdef int check_node_count(size_t count) except -1


cdef inline bint is_redundant(int rule, u32 lo, u32 hi) noexcept nogil:
    # Whether the rule leaves this node out in favour of its LO branch.
    return hi == (lo if rule == BDD_RULE else 0)


cdef inline u32 run_of(const Run* runs, u32 above, u32 node) noexcept nogil:
    # The run that holds `node`, known to lie below run `above`. Near runs are found soonest.
    cdef u32 step = 1
    cdef u32 low = above - 1
    cdef u32 middle
    while runs[low].start > node:
        above = low
        low = low - step if low > step else 0
        step *= 2
    while above - low > 1:
        middle = (low + above) >> 1
        if runs[middle].start > node:
            above = middle
        else:
            low = middle
    return low
