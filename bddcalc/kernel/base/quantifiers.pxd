from bddcalc.kernel.base.layout cimport Machine
from bddcalc.kernel.runtime.intrinsics cimport u32

cdef u32 _quantify(Machine* m, u32 f, u32 chain, u32 h) noexcept
cdef u32 _diff(Machine* m, u32 f, u32 chain, u32 h) noexcept
cdef u32 _and_exists(Machine* m, u32 f, u32 g, u32 chain) noexcept
cdef u32 _substitute(Machine* m, u32 f, u32 chain, u32 h) noexcept
