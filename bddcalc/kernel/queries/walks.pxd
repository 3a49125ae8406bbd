from bddcalc.kernel.runtime.intrinsics cimport u32

# A HI branch that is still to be tried: the place of its level, where it leads, and how many 1s were set above it.
cdef struct Fork:
    size_t place
    u32 node
    size_t ones
