from bddcalc.kernel.base.layout cimport Machine
from bddcalc.kernel.runtime.intrinsics cimport u32

cdef u32 _product(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _meet(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _quotient(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _nonsubsets(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _nonsupersets(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _maximal(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _minimal(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _drop(Machine* m, u32 f, u32 g, u32 nested) noexcept
cdef u32 _hits_all(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _least_solutions(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _hitting(Machine* m, u32 f, u32 g, u32 h) noexcept
cdef u32 _closure(Machine* m, u32 f, u32 g, u32 h) noexcept
