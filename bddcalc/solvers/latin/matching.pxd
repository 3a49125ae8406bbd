from bddcalc.kernel.runtime.intrinsics cimport u8, u64

# One all-different problem: each variable in the set `variables` takes one of the values in its domain.
cdef struct Matching:
    u64* domains  # by variable
    u64* takers  # the variables that may take a value, at `stride` times the value
    size_t stride
    u8* value_of
    u8[64] variable_of
    u64 variables
    u64 values  # those that are matched

cdef bint complete_matching(Matching* matching) noexcept nogil
cdef u64 strong_component(Matching* matching) noexcept nogil
cdef int _find_layers(Matching* matching, u64 free, u64* layers) noexcept nogil
cdef bint _augment(Matching* matching, int start, u64* layers, int last) noexcept nogil
