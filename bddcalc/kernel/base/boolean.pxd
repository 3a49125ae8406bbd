from bddcalc.kernel.base.layout cimport BaseMemory
from bddcalc.kernel.runtime.intrinsics cimport u32

cdef u32 ITE, IMPLIES, FILTER

cdef u32 _apply(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _ite(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _median(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _and3(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _implies(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _constrain(BaseMemory* m, u32 f, u32 care, u32 h) noexcept
cdef u32 _simplify(BaseMemory* m, u32 f, u32 care, u32 h) noexcept
cdef u32 _filter(BaseMemory* m, u32 family, u32 g, u32 h) noexcept
cdef u32 _dual(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
