cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u32, u64
from bddcalc.kernel.runtime.memory cimport Block
from bddcalc.solvers.two_level.cubes cimport Cubes, Outputs


@cython.final
cdef class Chart:
    cdef Outputs outputs
    cdef readonly list terms
    cdef Cubes cubes
    cdef Block memory
    cdef size_t groups
    cdef size_t bits
    cdef u64* having
    cdef u64* covering
    cdef u64* shunned
    cdef u32* absent
    cdef size_t _read(self, u64* point) noexcept
    cdef size_t _count(self, size_t most) noexcept
    cdef int _descend(self, u64* point, size_t output) except -1
    cdef object _row(self)
