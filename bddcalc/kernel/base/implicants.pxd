from bddcalc.kernel.base.layout cimport Machine
from bddcalc.kernel.runtime.intrinsics cimport u32

cdef u32 _primes(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _irredundant(Machine* m, u32 lower, u32 upper, u32 h) noexcept
cdef u32 _sum_of_terms(Machine* m, u32 terms, u32 g, u32 h) noexcept
