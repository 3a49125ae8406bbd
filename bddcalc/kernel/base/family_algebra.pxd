from bddcalc.kernel.base.layout cimport BaseMemory
from bddcalc.kernel.runtime.intrinsics cimport u32

cdef u32 _product(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _meet(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _quotient(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _nonsubsets(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _nonsupersets(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _maximal(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _minimal(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _drop(BaseMemory* m, u32 f, u32 g, u32 nested) noexcept
cdef u32 _hits_all(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _least_solutions(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _near_zero(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _hitting(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _closure(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
