cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u8, u32, u64
from bddcalc.planning.search.solving.assignment cimport Assignment, Span
from bddcalc.planning.search.solving.storage cimport Heap, Pool, Words

cdef enum:
    UNSATISFIABLE = 0
    SATISFIABLE = 1
    PAUSED = 2


@cython.final
cdef class Solver:
    cdef readonly Assignment known
    cdef Pool pool
    cdef Heap activity
    cdef double increment
    cdef u8* model
    cdef u8* phases
    cdef u8* is_wanted
    cdef u8* marks
    cdef u32* level_stamps
    cdef Words* wanted
    cdef Words* lesson
    cdef Words* marked
    cdef size_t cursor, first_learned
    cdef u32 floor
    cdef bint struggling
    cdef bint backtracking
    cdef public bint may_backtrack
    cdef u8* is_flipped
    cdef readonly u64 conflicts
    cdef u64 next_restart, next_tidying, last_backtrack, run_index, run_length
    cdef int try_literal(self, u32 literal) except -1 nogil
    cdef int want_all(self) except -1 nogil
    cdef int begin(self) except -1 nogil
    cdef int _switch(self, bint backtracking) except -1 nogil
    cdef int solve(self, u64 until_work) except -1 nogil
    cdef int _flip(self) except -1 nogil
    cdef int _finish(self, int verdict) noexcept nogil
    cdef u32 _next_decision(self) noexcept nogil
    cdef void _struggle(self) noexcept nogil
    cdef void _retreat(self, u32 depth) noexcept nogil
    cdef int _learn(self) except -1 nogil
    cdef int _analyse(self) except -1 nogil
    cdef int _is_implied(self, u32 variable, int reach) except -1 nogil
    cdef void _bump(self, u32 variable) noexcept nogil
    cdef void _unwatch_lessons(self) noexcept nogil
    cdef int _tidy(self) except -1 nogil
