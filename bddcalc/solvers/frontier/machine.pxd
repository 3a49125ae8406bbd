from bddcalc.kernel.runtime.intrinsics cimport i64, u64

# The words of a move.
cdef enum:
    SOURCE = 0
    LEAST = 1
    WAYS = 2
    KEY = 3

cdef struct Pile:
    u64* words
    size_t size
    size_t capacity

# One thread's scratch space.
cdef struct Desk:
    i64 busy
    Pile moves, arrivals, slots, places
    size_t stride  # of a move
    size_t source  # where the counts of the state at hand start
    i64 least  # total of that state
    bint exhausted, overflowed
    u64 padding[8]


cdef class Machine:
    cdef readonly size_t steps
    cdef size_t key_words
    cdef int begin(self, size_t step) except -1
    cdef i64 least_rest(self, u64* key, i64 room) noexcept nogil
    cdef void expand(self, u64* key, Desk* desk) noexcept nogil


cdef i64* numbers_of(object numbers) except? NULL
cdef u64* move_to(Desk* desk, i64 weight, u64 ways) noexcept nogil
cdef void accept(Desk* desk, i64 weight, u64 ways) noexcept nogil
cdef bint make_room(Pile* pile, size_t more, Desk* desk) noexcept nogil


cdef inline bint is_accepted(const u64* key) noexcept nogil:
    # No state's key starts with a word of ones.
    return ~key[0] == 0
