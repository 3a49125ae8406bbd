cimport cython

from bddcalc.kernel.building.signed_dag cimport Branching
from bddcalc.kernel.runtime.intrinsics cimport u8, u32, u64
from bddcalc.kernel.runtime.memory cimport Block

cdef enum Phase:
    FORCED, TRYING_FALSE, TRYING_TRUE

cdef struct Frame:
    Phase phase
    u32 trail_length  # before this level's decision
    u32 lo
    size_t memo

cdef struct Tally:
    u32 length
    u32 not_false
    u32 true_count

# A memo is words in the arena: its node, its level, the number of facts, and the facts.
cdef struct Slot:
    u64 hash
    size_t memo


@cython.final
cdef class Descent:
    cdef list blocks
    cdef object clause_arrays
    cdef u32 level_count, level, result
    cdef bint rising
    cdef u32* literals
    cdef u32* starts
    cdef u32* holders
    cdef u32* holder_starts
    cdef Tally* tallies
    cdef u8* is_true
    cdef u32* trail
    cdef u32 trail_length, propagated
    cdef u32* facts
    cdef u32* fact_place
    cdef u32 fact_count
    cdef u64 hash
    cdef Frame* frames
    cdef Block arena, table, nodes
    cdef size_t arena_length, memo_count, slot_count, node_count, work
    cdef void* _zeroed(self, size_t size) except NULL
    cdef int _make_room(self) except -1
    cdef void _step_down(self) noexcept
    cdef void _step_up(self) noexcept
    cdef void _decide(self, u32 literal) noexcept
    cdef u32 _node(self, u32 lo, u32 hi) noexcept
    cdef bint _recall(self) noexcept
    cdef void _toggle(self, u32 fact) noexcept
    cdef void _assign(self, u32 literal) noexcept
    cdef bint _propagate(self) noexcept
    cdef void _undo(self, u32 trail_length) noexcept
