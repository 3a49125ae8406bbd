cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32, u64
from bddcalc.planning.search.solving.storage cimport Pool, Words

# Bit k of a mask is about the k-th variable from the top.
cdef struct State:
    u64 may_be_false, may_be_true, support
    u32 lo, hi
    u32 height
    u32 moves  # where its cofactors are noted, each plus 1

cdef enum:
    STATE_WORDS = 10


@cython.final
cdef class Cofactors:
    cdef Pool pool
    cdef Words* records
    cdef Words* moves
    cdef Words* slots
    cdef State* states
    cdef u32 count
    cdef u64 work
    cdef int work_out(self, u32 state, u32 position, bint value) except -1 nogil
    cdef int _state(self, u32 lo, u32 hi) except -1 nogil
    cdef size_t _slot(self, u32 lo, u32 hi) noexcept nogil
    cdef int _make_room(self) except -1 nogil


cdef inline int cofactor(Cofactors table, u32 state, u32 position, bint value) except -1 nogil:
    if position >= table.states[state].height:
        return state
    cdef u32 noted = table.moves.data[table.states[state].moves + 2 * position + value]
    return noted - 1 if noted else table.work_out(state, position, value)
