from bddcalc.kernel.base.layout cimport BaseMemory
from bddcalc.kernel.runtime.intrinsics cimport u32

cdef u32 _quantify(BaseMemory* m, u32 f, u32 chain, u32 h) noexcept
cdef u32 _diff(BaseMemory* m, u32 f, u32 chain, u32 h) noexcept
cdef u32 _and_exists(BaseMemory* m, u32 f, u32 g, u32 chain) noexcept
cdef u32 _substitute(BaseMemory* m, u32 f, u32 chain, u32 h) noexcept

cdef enum:
    LONGEST_WALK = 6  # two walks and an OR must fit in MOST_CALLS
