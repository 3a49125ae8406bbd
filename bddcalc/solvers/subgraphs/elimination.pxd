cimport cython

from bddcalc.kernel.runtime.intrinsics cimport i64, u64
from bddcalc.kernel.runtime.memory cimport Block


@cython.final
cdef class Laplacian:
    cdef object tables
    cdef Block memory
    cdef size_t order
    cdef i64* arc_starts
    cdef i64* tails
    cdef i64* exponents
    cdef i64* left_starts
    cdef i64* left
    cdef i64* right_starts
    cdef i64* right

cdef u64 _power(u64 base, u64 exponent, u64 prime) noexcept
