from bddcalc.kernel.base.nodes cimport Base
from bddcalc.kernel.base.recursion cimport Step
from bddcalc.kernel.runtime.intrinsics cimport i64, u32

cdef u32 define(str name, Step step, int rule, int arity=*) except 0
cdef int define_as(u32 code, str name, Step step, int rule) except -1
cdef int rule_of(u32 code) noexcept
cdef u32 evaluate(Base base, u32 code, u32 f, u32 g, u32 h, i64 budget, u32 live_limit, list partial) except? 0xFFFFFFFF
