cimport cython

from bddcalc.kernel.base.layout cimport Handle, BaseMemory
from bddcalc.kernel.runtime.intrinsics cimport u32, u64
from bddcalc.kernel.runtime.memory cimport Block


@cython.final
cdef class Base:
    cdef BaseMemory m
    cdef Handle ring
    cdef Block node_memory, table_memory, memo_memory, hint_memory, call_memory
    cdef readonly list level_of
    cdef bint indexed  # whether the links and the table lead to every node
    cdef bint littered  # whether a handle has let go of a node since the last collection
    cdef readonly u32 survivors  # of the last collection, with the sinks
    cdef u32 peak
    cdef object unfinished  # takes the base, does one stint of upkeep, and replaces itself when it is done
    cdef u32 stint, cursor
    cdef size_t handle_count
    cdef readonly u64 collections
    cdef long long steps  # of all its recursions
    cdef u64 misses_at_count  # when the nodes of a large result were last counted
    cdef int reserve(self, size_t extra) except -1
    cdef size_t room(self) noexcept
    cdef int _resize_table(self, size_t size) except -1
    cdef int _index(self) except -1
    cdef int resize_cache(self, size_t size) except -1
    cdef void forget(self) noexcept
    cdef void _cut_cache(self, size_t size) noexcept
    cdef int settle(self, bint may_stop) except -1
    cpdef int collect(self, bint may_stop=*) except -1
    cdef void _end_collection(self) noexcept
    cdef int _translate_cache(self) except -1
    cpdef void shrink(self) noexcept
