from bddcalc.kernel.runtime.intrinsics cimport i64, u32

# The partial sums that are still undecided at some level, with their nodes, and the sinks for lesser and greater ones.
cdef struct Window:
    i64 first, last
    u32* nodes
    u32 below, above
