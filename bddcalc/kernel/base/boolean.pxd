from bddcalc.kernel.base.layout cimport Machine
from bddcalc.kernel.runtime.intrinsics cimport u32

cdef u32 ITE, IMPLIES

cdef u32 _apply(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _ite(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _median(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _and3(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _implies(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _constrain(Machine* m, u32 f, u32 care, u32 h) noexcept
cdef u32 _simplify(Machine* m, u32 f, u32 care, u32 h) noexcept
cdef u32 _dual(Machine* m, u32 f, u32 g, u32 h) noexcept
