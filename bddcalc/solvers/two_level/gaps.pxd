cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u64
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.solvers.two_level.cubes cimport Cubes, Outputs, Region


@cython.final
cdef class Cover:
    cdef Outputs outputs
    cdef Cubes cubes
    cdef Block memory
    cdef Block branches
    cdef u64** near
    cdef u64** rivals
    cdef size_t near_count
    cdef size_t rival_count
    cdef u64* seen
    cdef int _gather(self, u64* cube, size_t skipped) except -1
    cdef bint _serves(self, u64* cube, size_t output) noexcept
    cdef Py_ssize_t _open_branches(self, u64* cube, Region* ones) except -1
    cdef u64* _gap(self, u64* cube, size_t output) except? NULL
    cdef u64* _propagate(self, u64* cube, u64* count) noexcept
    cdef bint _narrow(self, size_t index, u64* result, u64* probe) except -1
