from bddcalc.kernel.runtime.intrinsics cimport u32
from bddcalc.kernel.breadth_first.loops cimport Cut

cdef void tabulate_two(Cut* cut, int operator, int f_rule, int g_rule) noexcept
cdef void tabulate_three(Cut* cut, u32 first, u32 second) noexcept
