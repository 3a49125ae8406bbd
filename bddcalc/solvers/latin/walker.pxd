from bddcalc.kernel.runtime.intrinsics cimport u32, u64
from bddcalc.solvers.latin.beliefs cimport Beliefs
from bddcalc.solvers.latin.board cimport Board, Mark


cdef class LatinWalker(Board):
    cdef Mark* marks
    cdef Beliefs beliefs
    cdef u32 guessed_levels

    cdef u32 branch(self, u32 level, u32 branch_item) noexcept nogil
    cdef void enter(self, u32 level, u64 move) noexcept nogil
    cdef void retreat(self, u32 level) noexcept nogil
    cdef void write_key(self, u32 level) noexcept nogil
    cdef void write_choices(self, u32 level) noexcept nogil
    cdef void write_solution(self, u32 level) noexcept nogil

    cdef u32 _first_option(self, u32 level) noexcept nogil
    cdef u32 _choose(self, u32 level, u64 seed) noexcept nogil
    cdef u64 _rank(self, u32 option, u64 seed) noexcept nogil
    cdef void _write_placed(self, u32 start, u32 stop) noexcept nogil
