from bddcalc.kernel.runtime.intrinsics cimport multiply_high, u64

cdef u64 _multiply_add(u64 left, u64 right, u64 addend) noexcept
