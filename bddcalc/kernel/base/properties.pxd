from bddcalc.kernel.base.layout cimport BaseMemory
from bddcalc.kernel.runtime.intrinsics cimport u32

cdef u32 _monotone(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _polarities(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _horn(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _krom(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _is_cut_by_cube(BaseMemory* m, u32 f, u32 whole, u32 h) noexcept
cdef u32 _forced(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _common_literals(BaseMemory* m, u32 f, u32 g, u32 h) noexcept
