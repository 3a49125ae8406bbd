from bddcalc.kernel.runtime.intrinsics cimport u8, u32, u64

# One all-different problem: each variable in the set `variables` takes one of the values in its domain.
cdef struct Matching:
    u64* domains  # by variable
    u64* takers  # the variables that may take a value, at `stride` times the value
    size_t stride
    u8* value_of
    u8[64] variable_of
    u64 variables
    u64 values  # those that are matched
    void* narrator  # the Walker whose log takes each step, or NULL
    u32 line, level  # for the log

cdef bint complete_matching(Matching* matching) noexcept nogil
cdef u64 strong_component(Matching* matching) noexcept nogil
cdef void _note_set(Matching* matching, u32 kind, u32 number, u64 members) noexcept nogil
cdef void _note_pair(Matching* matching, u32 kind, u32 variable) noexcept nogil
cdef void _note_forward(Matching* matching, u32 variable) noexcept nogil
cdef int _find_layers(Matching* matching, u64 free, u64* layers) noexcept nogil
cdef bint _augment(Matching* matching, int start, u64* layers, int last) noexcept nogil
