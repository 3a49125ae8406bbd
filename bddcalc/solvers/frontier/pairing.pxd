from bddcalc.kernel.runtime.intrinsics cimport i64, u32

cdef enum:
    MOST_ENDS = 104

cdef i64 least_to_join(u32* ends, size_t count, i64* distances, size_t width, i64 room) noexcept nogil
