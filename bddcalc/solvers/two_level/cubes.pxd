cimport cython

from bddcalc.kernel.runtime.intrinsics cimport i64, u32, u64
from bddcalc.kernel.runtime.memory cimport Block

cdef struct Branch:
    u64 visit
    u32 bit  # of its variable's positive literal
    u32 lo
    u32 hi
    u32 parent  # on the last visit

# The points that lead from a BDD's root to one sink. If few cubes make them up, those are asked in its place.
cdef struct Region:
    u32 root
    u32 sink
    u64* cubes  # or NULL
    u64* having
    size_t count


@cython.final
cdef class Cubes:
    cdef Block memory
    cdef u64* words
    cdef size_t width
    cdef size_t count
    cdef Block index_memory
    cdef object number(self, size_t index)
    cdef u64* index(self) except NULL


@cython.final
cdef class Outputs:
    cdef Block memory
    cdef Branch* nodes
    cdef Region* ones
    cdef Region* zeros
    cdef list listed
    cdef u32* stack
    cdef u64 visit
    cdef i64 steps
    cdef object last_step
    cdef readonly size_t count
    cdef readonly size_t variable_count
    cdef readonly size_t input_words
    cdef readonly size_t width
    cdef readonly size_t first_bar
    cdef int settle(self) except -1
    cdef bint meets(self, u64* cube, Region* region) noexcept
    cdef bint _reaches(self, u64* cube, u32 root, u32 sink) noexcept
    cdef void add_path(self, u64* cube, u32 root) noexcept
    cdef bint is_all_ones(self, u64* cube, size_t output) noexcept
    cdef bint admits(self, u64* cube) noexcept


cdef inline u64* cube_at(Cubes cubes, size_t index) noexcept:
    return cubes.words + index * cubes.width


cdef inline bint has(u64* cube, size_t bit) noexcept nogil:
    return (cube[bit >> 6] >> (bit & 63)) & 1


cdef inline void flip(u64* cube, size_t bit) noexcept nogil:
    cube[bit >> 6] ^= (<u64>1) << (bit & 63)


cdef inline u64 negations(u64 literals) noexcept nogil:
    return ((literals & 0x5555555555555555ULL) << 1) | ((literals >> 1) & 0x5555555555555555ULL)
