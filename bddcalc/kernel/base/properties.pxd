from bddcalc.kernel.base.layout cimport Machine
from bddcalc.kernel.runtime.intrinsics cimport u32

cdef u32 _monotone(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _polarities(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _horn(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _krom(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _is_cut_by_cube(Machine* m, u32 f, u32 whole, u32 h) noexcept
cdef u32 _forced(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _common_literals(Machine* m, u32 f, u32 g, u32 h) noexcept
