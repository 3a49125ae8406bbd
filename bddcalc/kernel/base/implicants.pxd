from bddcalc.kernel.base.layout cimport BaseMemory
from bddcalc.kernel.runtime.intrinsics cimport u32

cdef u32 _primes(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _irredundant(BaseMemory* m, u32 lower, u32 upper, u32 h) noexcept
cdef u32 _sum_of_terms(BaseMemory* m, u32 terms, u32 g, u32 h) noexcept
cdef u32 _monomials(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
