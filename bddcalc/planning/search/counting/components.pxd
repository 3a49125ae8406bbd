cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u8, u32, u64
from bddcalc.planning.search.solving.assignment cimport Assignment, Table
from bddcalc.planning.search.counting.memo cimport Key
from bddcalc.planning.search.solving.storage cimport Pool, Words

cdef struct Component:
    size_t start  # in the stack: its variables, then its links
    size_t key_start
    u32 variable_count, link_count, key_size, hash
    u32 node  # 0 until it is known
    u32 is_broken  # whether the model fails one of its constraints

cdef enum:
    COMPONENT_WORDS = 10


@cython.final
cdef class Components:
    cdef Assignment known
    cdef Pool pool
    cdef u8* model
    cdef Words* stack
    cdef Words* neighbours
    cdef Words* live
    cdef Words* records
    cdef Component* found
    cdef size_t count
    cdef u32* leaders
    cdef u32* homes
    cdef u32* scores
    cdef int _add(self) except -1 nogil
    cdef int split(self, size_t whole) except -1 nogil
    cdef int _join(self, Component whole) except -1 nogil
    cdef void _join_literals(self, u32 record) noexcept nogil
    cdef void _join_table(self, Table* table) noexcept nogil
    cdef void _join_sum(self, Table* table) noexcept nogil
    cdef Key make_key(self, size_t index) noexcept nogil
    cdef Key key(self, size_t index) noexcept nogil


cdef inline u32 leader_of(u32* leaders, u32 variable) noexcept nogil:
    while leaders[variable] != variable:
        leaders[variable] = leaders[leaders[variable]]
        variable = leaders[variable]
    return variable


cdef inline u32 unite(u32* leaders, u32 leader, u32 variable) noexcept nogil:
    # The least variable of a set leads it.
    cdef u32 other = leader_of(leaders, variable)
    if other < leader:
        leaders[leader] = other
        return other
    leaders[other] = leader
    return leader


cdef inline u8* write_number(u8* cursor, u64 number) noexcept nogil:
    while number >= 128:
        cursor[0] = number | 128
        cursor += 1
        number >>= 7
    cursor[0] = number
    return cursor + 1
