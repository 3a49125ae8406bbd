cimport cython

from bddcalc.kernel.runtime.intrinsics cimport u8, u32
from bddcalc.planning.search.solving.assignment cimport Assignment
from bddcalc.planning.search.solving.solver cimport Solver
from bddcalc.planning.search.solving.storage cimport Pool


@cython.final
cdef class Backbone:
    cdef Solver solver
    cdef Pool pool
    cdef u8* seen


cdef bint _refutes(Assignment known, u32 literal) except -1
cdef void _detach(Assignment known, u32 literal, u32 blocker, u32 what) noexcept
cdef u32 _shorten(Assignment known, u32* literals, u32 size) except? 0
