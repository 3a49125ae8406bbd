cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32, u64
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.solvers.two_level.cubes cimport Cubes, Outputs


@cython.final
cdef class Expander:
    cdef Outputs outputs
    cdef Block memory
    cdef Block target_memory
    cdef u64* stuck
    cdef u64* trial
    cdef u32* bits
    cdef u64 draws
    cdef size_t _below(self, size_t bound) noexcept
    cdef size_t _loose_bits(self, u64* cube, size_t words) noexcept
    cdef bint _can_lose(self, u64* cube, size_t bit) noexcept
    cdef int _find_stuck(self, u64* cube) except -1
    cdef int _reach_out(self, u64* cube, Cubes cubes) except -1
    cdef int _make_prime(self, u64* cube, size_t words) except -1
